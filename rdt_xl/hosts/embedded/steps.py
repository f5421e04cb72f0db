"""Applying one operator or built-in function, on Excel's terms."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rdt_xl.hosts.embedded.aggregates import AGGREGATES
from rdt_xl.hosts.embedded.arguments import SKIPPED, Argument, Parameter, Takes, admit
from rdt_xl.hosts.embedded.blocks import Block, Holds
from rdt_xl.hosts.embedded.builtins import BUILTINS, FIRST_DATE, LAST_DATE, RETURN_DATES, parameters
from rdt_xl.hosts.embedded.corrections import CORRECTIONS
from rdt_xl.hosts.embedded.criteria import CONDITIONAL
from rdt_xl.hosts.embedded.distributions import DISTRIBUTIONS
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
_SKIPPED_AS = {Takes.NUMBER: 0.0, Takes.AMOUNT: 0.0, Takes.FLAG: False, Takes.TEXT: ""}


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


def apply_function(engine: Engine, name: str, arguments: Sequence[Argument | Grid]) -> Value:
    declared = parameters(name, len(arguments))
    return for_each(name, lambda *items: _remembered(engine, name, declared, items), arguments)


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
) -> Value:
    """A column of formulas often repeats one call on a long range, such as SUM(B:B)."""
    blocks = [item for item in given if isinstance(item, Block)]
    if not blocks or not all(block.is_range for block in blocks):
        return _call(engine, name, declared, given)
    key = repr([name, *(tuple(it.area) if isinstance(it, Block) else it for it in given)])
    if key in blocks[0].results:
        return blocks[0].results[key]
    result = _call(engine, name, declared, given)
    if not isinstance(result, list):
        blocks[0].results[key] = result
    return result


def _call(engine: Engine, name: str, declared: list[Parameter], given: Sequence[Argument]) -> Value:
    admitted = admit(name, declared, given)
    if isinstance(admitted, Error):
        return admitted
    arguments = [
        _SKIPPED_AS.get(takes, it if takes.one_value else Block.of([[0.0]]))
        if it is SKIPPED
        else it
        for it, (takes, _) in zip(admitted, declared, strict=True)
    ]
    builtin = BUILTINS[name]
    if not builtin.domain(*arguments):
        raise unchecked(name, _EDGE)
    result = _compute(engine, name, arguments)
    if isinstance(result, Error) and result.code not in builtin.errors and name not in _PICK:
        raise unchecked(name, _EDGE)
    if isinstance(result, str) and len(result) > LONGEST_TEXT:
        raise unchecked(name, _EDGE)
    if name in RETURN_DATES and isinstance(result, float) and not FIRST_DATE <= result <= LAST_DATE:
        raise unchecked(name, _EDGE)
    return result


def _compute(engine: Engine, name: str, arguments: list[Any]) -> Value:
    with np.errstate(all="ignore"):
        result = _OURS[name](*arguments) if name in _OURS else NotImplemented
    if result is NotImplemented:
        values = [_holidays(name, it) if isinstance(it, Block) else it for it in arguments]
        return engine.compute(f"{name}({','.join(map(engine.literal, values))})")
    if result is None or isinstance(result, bool | str | Error | list):
        return result
    return float(result) if math.isfinite(result) else BAD_NUMBER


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
