"""Functions of single values on which formualizer 0.13 is wrong for everyday arguments.

Each takes admitted arguments, and returns the result or NotImplemented to leave it to the engine.
"""

import math
from collections.abc import Callable
from typing import Any

from rdt_xl.hosts.embedded.arguments import Takes, convert
from rdt_xl.hosts.embedded.text_formats import format_text
from rdt_xl.hosts.embedded.values import (
    BAD_NUMBER,
    BAD_VALUE,
    DIVIDES_BY_ZERO,
    NOT_AVAILABLE,
    Error,
    Scalar,
    comparable,
    to_15_digits,
    to_number,
    unchecked,
)


def _to_a_multiple(number: float, step: float = 1.0, *_: float) -> Any:
    """The engine takes 0.3 for a little less than three times 0.1."""
    quotient = to_15_digits(number / step)
    return to_15_digits(quotient * step) if quotient.is_integer() else NotImplemented


def _power(base: float, exponent: float) -> Any:
    if base == 0 and exponent <= 0:
        return DIVIDES_BY_ZERO if exponent else BAD_NUMBER
    return NotImplemented


def _error_type(value: Scalar) -> Any:
    numbers = {"#SPILL!": 9.0, "#CALC!": 14.0}
    return numbers.get(value.code, NotImplemented) if isinstance(value, Error) else NotImplemented


def _ifs(*pairs: Scalar) -> Scalar:
    for condition, result in zip(pairs[::2], pairs[1::2], strict=True):
        if flag := convert("IFS", Takes.FLAG, condition):
            return flag if isinstance(flag, Error) else result
    return NOT_AVAILABLE


def _switch(wanted: Scalar, *cases: Scalar) -> Scalar:
    for case, result in zip(cases[::2], cases[1::2], strict=False):
        if case is None or wanted is None or isinstance(case, Error):
            raise unchecked("SWITCH", "an empty cell or an error to compare")
        if type(case) is type(wanted) and comparable(case) == comparable(wanted):
            return result
    return cases[-1] if len(cases) % 2 else NOT_AVAILABLE


CORRECTIONS: dict[str, Callable[..., Any]] = {
    "CEILING": _to_a_multiple,
    "CEILING.MATH": _to_a_multiple,
    "ERROR.TYPE": _error_type,
    "FLOOR": _to_a_multiple,
    "FLOOR.MATH": _to_a_multiple,
    "HYPERLINK": lambda *target_and_label: target_and_label[-1],
    "IFS": _ifs,
    "INT": lambda x: math.floor(to_15_digits(x) if abs(x) < 1e15 else x),
    "LOWER": str.lower,
    "POWER": _power,
    "SWITCH": _switch,
    "TEXT": format_text,
    "TRIM": lambda text: " ".join(filter(None, text.split(" "))),
    "UPPER": lambda text: "ß".join(map(str.upper, text.split("ß"))),
    "VALUE": lambda value: BAD_VALUE if isinstance(value, bool) else to_number(value),
}
