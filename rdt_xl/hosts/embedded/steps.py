"""Applying one operator or built-in function, on Excel's terms."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rdt_xl.hosts.embedded.aggregates import AGGREGATES
from rdt_xl.hosts.embedded.arguments import Argument, Parameter, admit
from rdt_xl.hosts.embedded.blocks import Block, Holds
from rdt_xl.hosts.embedded.builtins import BUILTINS, RETURN_DATES, parameters
from rdt_xl.hosts.embedded.corrections import CORRECTIONS
from rdt_xl.hosts.embedded.criteria import CONDITIONAL
from rdt_xl.hosts.embedded.distributions import DISTRIBUTIONS
from rdt_xl.hosts.embedded.domains import FIRST_DATE, LAST_DATE
from rdt_xl.hosts.embedded.engine import Engine
from rdt_xl.hosts.embedded.lookups import LOOKUPS
from rdt_xl.hosts.embedded.values import (
    BAD_NUMBER,
    LONGEST_TEXT,
    CannotEvaluate,
    Error,
    Grid,
    Scalar,
    Value,
    as_grid,
    as_text,
    collapse,
    common_size,
    comparable,
    each,
    sort_key,
    stretch,
    to_number,
    unchecked,
)

_OURS = AGGREGATES | CONDITIONAL | CORRECTIONS | DISTRIBUTIONS | LOOKUPS
# An error from these may be one that they found among their arguments.
_PICK = {*CONDITIONAL, *LOOKUPS, "IFS", "SUBTOTAL", "SWITCH"}
_EDGE = "an argument at or beyond the edge of its domain"


def apply_sign(engine: Engine, operator: str, operand: Value) -> Value:
    text = engine.literal(each(to_number, operand))
    return engine.compute(f"{text}%" if operator == "%" else f"{operator}{text}")


def apply_operator(engine: Engine, operator: str, left: Value, right: Value) -> Value:
    sides = [left, right]
    if operator == "&":
        return for_each(operator, _join, sides)
    if operator in ("=", "<>", "<", "<=", ">", ">="):
        sides = [each(comparable, side) for side in sides]
        if operator not in ("=", "<>") and all(map(_has_text, sides)):
            sides = [each(sort_key, side) for side in sides]
    else:
        sides = [each(to_number, side) for side in sides]
    if operator == "^" and _reaches_zero(sides[0]):
        return apply_function(engine, "POWER", sides)
    if all(isinstance(side, list) for side in sides):
        size = common_size(sides)
        sides = [stretch(side, *size) for side in sides]
    return engine.compute(operator.join(map(engine.literal, sides)))


def _join(*sides: Scalar) -> Scalar:
    errors = [side for side in sides if isinstance(side, Error)]
    return errors[0] if errors else "".join(map(str, map(as_text, sides)))


def drop_noise(result: Value, left: Value) -> Value:
    """Excel makes 0 of a formula's last addition or subtraction if only rounding noise is left."""
    if isinstance(result, float) and isinstance(left, float) and abs(result) < abs(left) / 2**50:
        return 0.0
    return result


class _ForEngine(NamedTuple):
    expression: str


def apply_function(engine: Engine, name: str, arguments: Sequence[Argument | Grid]) -> Value:
    declared = parameters(name, len(arguments))
    planned = for_each(name, lambda *given: _remembered(engine, name, declared, given), arguments)
    # The elements of an array go to the engine together, which is several times quicker.
    items: list[Any] = [item for row in as_grid(planned) for item in row]
    asked = [it.expression for it in items if isinstance(it, _ForEngine)]
    if not asked:
        return planned
    answers = (_trusted(name, answer) for answer in engine.compute_all(asked))
    return for_each(name, lambda it: next(answers) if isinstance(it, _ForEngine) else it, [planned])


def for_each(name: str, function: Callable[..., Value], arguments: Sequence[Any]) -> Value:
    """Call a function once, or for each element if it is given arrays for single values."""
    grids = [argument for argument in arguments if isinstance(argument, list)]
    if not grids:
        return function(*arguments)
    rows, columns = common_size(grids)
    fitted = [stretch(argument, rows, columns) for argument in arguments]
    results: Any = [list(map(function, *lines)) for lines in zip(*fitted, strict=True)]
    if any(isinstance(result, list) for row in results for result in row):
        raise CannotEvaluate(f"asks {name} for an array of arrays")
    return collapse(results)


def _remembered(
    engine: Engine, name: str, declared: list[Parameter], given: Sequence[Argument]
) -> Any:
    """A column of formulas often repeats one call on a long range, such as SUM(B:B)."""
    blocks = [item for item in given if isinstance(item, Block)]
    if not blocks or not all(block.is_range for block in blocks):
        return _call(engine, name, declared, given)
    key = repr([name, *(tuple(it.area) if isinstance(it, Block) else it for it in given)])
    if key in blocks[0].results:
        return blocks[0].results[key]
    result = _call(engine, name, declared, given)
    if not isinstance(result, list | _ForEngine):
        blocks[0].results[key] = result
    return result


def _call(
    engine: Engine, name: str, declared: list[Parameter], given: Sequence[Argument]
) -> Value | _ForEngine:
    arguments = admit(name, declared, given)
    if isinstance(arguments, Error):
        return arguments
    if not BUILTINS[name].domain(*arguments):
        raise unchecked(name, _EDGE)
    result: Any = NotImplemented
    if name in _OURS:
        with np.errstate(all="ignore"):
            result = _OURS[name](*arguments)
    if result is NotImplemented:
        values = [_holidays(name, it) if isinstance(it, Block) else it for it in arguments]
        return _ForEngine(f"{name}({','.join(map(engine.literal, values))})")
    if result is not None and not isinstance(result, bool | str | Error | list):
        result = float(result) if math.isfinite(result) else BAD_NUMBER
    return _trusted(name, result)


def _trusted(name: str, result: Value) -> Value:
    """A result can show, as arguments can, that the call was at the edge of its domain."""
    if isinstance(result, Error):
        is_trusted = result.code in BUILTINS[name].errors or name in _PICK
    elif isinstance(result, float) and name in RETURN_DATES:
        is_trusted = FIRST_DATE <= result <= LAST_DATE
    else:
        is_trusted = not isinstance(result, str) or len(result) <= LONGEST_TEXT
    if not is_trusted:
        raise unchecked(name, _EDGE)
    return result


def _holidays(name: str, block: Block) -> Value:
    """The one kind of range that goes to the engine. Day 0 stands in for an empty list."""
    days = block.numbers.tolist()
    if (block.kinds > Holds.NUMBER).any() or not all(0 <= day <= LAST_DATE for day in days):
        raise unchecked(name, "holidays that are not dates")
    return [[day] for day in days] or 0.0


def _has_text(value: Value) -> bool:
    return any(isinstance(item, str) for row in as_grid(value) for item in row)


def _reaches_zero(value: Value) -> bool:
    return any(isinstance(item, float) and item <= 0 for row in as_grid(value) for item in row)
