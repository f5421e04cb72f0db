"""TEXT, whose engine version prints the bare number for any format that it does not know."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from rdt_xl.hosts.embedded.values import CannotEvaluate, Scalar, number_text, to_number, unchecked

_LITERALS = r"""(?:"[^"]*"|\\.|[-+$€£¥() ])*"""
_DIGITS = r"(?:#,)?(?:#+0*|0+)(?:\.0*#*)?(?:(?<=[#0]),+)?"
_SECTION = rf"(?:\[Red\])?{_LITERALS}(?:{_DIGITS}{_LITERALS}%?)?{_LITERALS}"
_NUMBER_FORMAT = re.compile(rf"(?=[^;]*[#0]){_SECTION}(?:;{_SECTION}){{0,2}}")
_DATE = r"""(?:d|m|yy|"[^"]*"|[-/., ])*"""
_TIME = r"hh?(?::mm(?::ss)?)?(?: AM/PM)?"
_DATE_FORMAT = re.compile(rf"{_DATE}(?:{_TIME})?|(?:\[h\]:)?mm:ss|\[h\](?::mm)?", re.IGNORECASE)
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?E\+(0+)")
_GENERAL_WIDTH = 11


def format_text(value: Scalar, pattern: str) -> Any:
    """The text, or NotImplemented if the engine can be trusted to make it."""
    number = to_number(value)
    is_date = bool(pattern and _DATE_FORMAT.fullmatch(pattern))
    is_general = pattern.lower() in ("general", "@")
    scientific = _SCIENTIFIC.fullmatch(pattern)
    if not (is_date or is_general or scientific or _NUMBER_FORMAT.fullmatch(pattern)):
        raise CannotEvaluate(f'gives TEXT the format "{pattern}", which the embedded engine lacks')
    if not isinstance(number, float) or (pattern == "@" and isinstance(value, str)):
        return value
    if scientific:
        return _scientific(number, len(scientific[1] or ""), len(scientific[2]))
    if is_general and value is not None and len(number_text(number)) <= _GENERAL_WIDTH:
        return number_text(number)
    if is_general or (is_date and number < 0) or abs(number) >= 1e15:
        raise unchecked("TEXT", "a value that does not suit its format")
    return NotImplemented


def _scientific(number: float, places: int, exponent_digits: int) -> str:
    rounded = Context(places + 1, ROUND_HALF_UP).plus(Decimal(f"{number:.15g}"))
    exponent = rounded.adjusted() if number else 0
    return f"{rounded.scaleb(-exponent):.{places}f}E{exponent:+0{exponent_digits + 1}d}"
