"""The one rule: a built-in is calculated only on the kinds of argument that it was checked on.

Excel's functions differ from one another over logicals, text, empty cells, errors and skipped
arguments. Whatever is not admitted here keeps its cell's old value.
"""

import enum
from collections.abc import Sequence
from typing import NamedTuple

from rdt_xl.hosts.embedded.blocks import Block
from rdt_xl.hosts.embedded.values import (
    BAD_VALUE,
    Error,
    Scalar,
    as_text,
    to_number,
    unchecked,
)


class Skipped(enum.Enum):
    ARGUMENT = enum.auto()


SKIPPED = Skipped.ARGUMENT

Argument = Scalar | Block | Skipped


class Takes(enum.Enum):
    # One value. Given an array, the function is applied to each element.
    NUMBER = "n"
    AMOUNT = "x"  # a number, or TRUE or FALSE as 1 or 0
    FLAG = "f"
    TEXT = "t"
    KEY = "k"  # any value, but an error is the result
    ANY = "v"
    # A range or an array, whole. An error in it is the result.
    NUMBERS = "z"
    FLAGS = "l"
    TEXTS = "j"
    PAIRED = "p"  # all of one size, and computed as an array even in a plain formula
    # The same, but an error in it is an item like any other.
    ITEMS = "i"
    RANGE = "r"  # cells, never an array
    TABLE = "b"
    ARRAY = "a"  # computed as an array even in a plain formula

    @property
    def one_value(self) -> bool:
        return self.value in "nxftkv"


class Parameter(NamedTuple):
    takes: Takes
    may_be_skipped: bool = False


# What may stand alone where a range is expected. Excel skips text and logicals in an array but
# converts them when alone, and an array of one cannot be told from a value here.
_ALONE: dict[Takes, tuple[type, ...]] = {
    Takes.FLAGS: (float, bool),
    Takes.TEXTS: (float, bool, str),
    Takes.ITEMS: (float, Error),
    Takes.RANGE: (),
}
_PASS_ON_ERRORS = (Takes.NUMBERS, Takes.FLAGS, Takes.TEXTS, Takes.PAIRED)
_KINDS = {
    bool: "TRUE or FALSE",
    str: "text",
    float: "a number",
    type(None): "an empty cell",
}


def admit(name: str, parameters: Sequence[Parameter], given: Sequence[Argument]) -> list | Error:
    """The arguments as their parameters take them, or the error that is the call's result."""
    admitted, errors, paired = [], [], set()
    for (takes, may_be_skipped), argument in zip(parameters, given, strict=True):
        if argument is SKIPPED:
            if not may_be_skipped:
                raise unchecked(name, "a skipped argument")
            if takes is not Takes.ANY:
                argument = convert(name, takes, None) if takes.one_value else Block.of([[0.0]])
        elif isinstance(argument, Block) or not takes.one_value:
            argument = _whole(name, takes, argument)
        else:
            argument = convert(name, takes, argument)
        admitted.append(argument)
        if isinstance(argument, Block):
            paired |= {argument.size} if takes is Takes.PAIRED else set()
            argument = argument.first_error() if takes in _PASS_ON_ERRORS else None
        if isinstance(argument, Error) and takes is not Takes.ANY:
            errors.append(argument)
    if len(paired) > 1:
        raise unchecked(name, "ranges of different sizes")
    if len({error.code for error in errors}) > 1:
        raise unchecked(name, "several different errors")
    return errors[0] if errors else admitted


def convert(name: str, takes: Takes, value: Scalar) -> Scalar:
    """One value as a parameter takes it. An empty cell is 0, FALSE or empty text."""
    if takes is Takes.TEXT:
        return as_text(value)
    if takes in (Takes.NUMBER, Takes.AMOUNT):
        if isinstance(value, bool) and takes is Takes.NUMBER:
            raise unchecked(name, "TRUE or FALSE for a number")
        return to_number(value)
    if takes is not Takes.FLAG or isinstance(value, Error):
        return value
    if not isinstance(value, str):
        return bool(value)
    if value.strip().lower() in ("true", "false") or any(map(str.isdigit, value)):
        raise unchecked(name, "text for TRUE or FALSE")
    return BAD_VALUE


def _whole(name: str, takes: Takes, argument: Scalar | Block) -> Block | Error:
    if not isinstance(argument, Block):
        if isinstance(argument, _ALONE.get(takes, (float,))):
            return Block.of([[argument]])
        if isinstance(argument, Error):
            return argument
        raise unchecked(name, f"{_KINDS[type(argument)]} in place of a range")
    if takes is Takes.RANGE and not argument.is_range:
        raise unchecked(name, "an array in place of a range")
    if takes is Takes.PAIRED and argument.size == (1, 1):
        return _whole(name, takes, argument.value(0))
    # Whether an empty cell has become 0 on its way into an array depends on the way.
    counts_cells = takes in (Takes.NUMBERS, Takes.FLAGS, Takes.TEXTS, Takes.ITEMS, Takes.PAIRED)
    is_sum = name in ("SUM", "SUMPRODUCT", "SUMSQ")
    if counts_cells and not is_sum and not argument.is_range and argument.empty_cells:
        raise unchecked(name, "an array made from empty cells")
    return argument
