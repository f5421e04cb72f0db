"""The values that cells hold, and how Excel rounds, prints and stretches them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Error:
    code: str
    reason: str = ""  # given only by the formula in which the error arises


Scalar = float | str | bool | Error | None
Grid = list[list[Scalar]]
Value = Scalar | Grid


BAD_NUMBER = Error("#NUM!")
NOT_AVAILABLE = Error("#N/A")
BAD_REFERENCE = Error("#REF!")
BAD_VALUE = Error("#VALUE!")
DIVIDES_BY_ZERO = Error("#DIV/0!")

MAX_ARRAY_CELLS = 10**6
LONGEST_TEXT = 32_767

_PLAIN_NUMBER = re.compile(r" *[-+]?([0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(%?) *")
_PLAIN_TEXT = re.compile(r"[A-Za-z0-9 ]*")
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d]+|[*?_#]")
_NUMBER_WORD = re.compile(
    r"e|[ap]m|[년월일年月日]|(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
    r"(?:r?uary?|ch|z|il|[eiyt]|ust|t?ember|ober)?",
    re.IGNORECASE,
)


class CannotEvaluate(Exception):
    """We cannot be sure of the value Excel would give. The message follows "The formula …"."""


def wrong_count(function: str) -> CannotEvaluate:
    return CannotEvaluate(f"gives {function} too few or too many arguments for the embedded engine")


def unchecked(function: str, what: str) -> CannotEvaluate:
    return CannotEvaluate(f"gives {function} {what}, on which Excel may differ")


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_ARRAY_CELLS:
        raise CannotEvaluate("works through more than a million cells, such as a whole column")


def as_grid(value: Value) -> Grid:
    return value if isinstance(value, list) else [[value]]


def collapse(grid: Grid) -> Value:
    return grid[0][0] if len(grid) == 1 and len(grid[0]) == 1 else grid


def each(change: Callable[[Scalar], Scalar], value: Value) -> Value:
    if isinstance(value, list):
        return [[change(item) for item in row] for row in value]
    return change(value)


def explained_errors(values: Sequence[Value]) -> dict[str, Error]:
    """For each code, the first error among the values that has a reason."""
    items = [item for value in values for row in as_grid(value) for item in row]
    return {item.code: item for item in reversed(items) if isinstance(item, Error) and item.reason}


def stretch(value: Value, rows: int, columns: int) -> Grid:
    """Fit a value to a size: a single row or column repeats, and the rest is #N/A."""
    grid = as_grid(value)
    wide = [
        row * columns if len(row) == 1 else (row + [NOT_AVAILABLE] * columns)[:columns]
        for row in grid
    ]
    missing: list[Scalar] = [NOT_AVAILABLE] * columns
    return wide * rows if len(wide) == 1 else (wide + [missing] * rows)[:rows]


def common_size(values: Sequence[Value]) -> tuple[int, int]:
    grids = [as_grid(value) for value in values]
    size = max(len(grid) for grid in grids), max(len(grid[0]) for grid in grids)
    check_size(*size)
    return size


def to_15_digits(number: float) -> float:
    """Excel compares and prints numbers at 15 significant digits."""
    return float(f"{number:.15g}") if abs(number) < 1e308 else number


def comparable(value: Scalar) -> Scalar:
    if isinstance(value, str):
        return value.lower()
    return to_15_digits(value) if isinstance(value, float) else value


def sort_key(value: Scalar) -> Any:
    """Refuse text whose order depends on the regional settings."""
    if not isinstance(value, str):
        return value
    if not _PLAIN_TEXT.fullmatch(value):
        raise CannotEvaluate("puts text with accents or punctuation in order")
    return value.lower()


def number_text(number: float) -> str:
    """A number as Excel joins it to text: plain if that takes at most 20 characters."""
    if number == 0:
        return "0"
    mantissa, _, power = f"{abs(number):.14E}".partition("E")
    digits, exponent = mantissa.replace(".", "").rstrip("0"), int(power)
    if exponent < 0:
        plain = "0." + "0" * (-exponent - 1) + digits
    else:
        plain = f"{digits[: exponent + 1]:0<{exponent + 1}}.{digits[exponent + 1 :]}".rstrip(".")
    scientific = f"{mantissa.rstrip('0').rstrip('.')}E{power}"
    return ("-" if number < 0 else "") + (plain if len(plain) <= 20 else scientific)


def numeral(text: str) -> float | None:
    """The number that this text is under all regional settings that write a decimal point."""
    match = _PLAIN_NUMBER.fullmatch(text)
    if not match or len(match[1].replace(".", "").strip("0")) > 15:  # Excel cuts further digits
        return None
    number = float(text.strip(" %")) / (100 if match[2] else 1)
    return number if abs(number) < 1e308 else None


def may_be_number(text: str) -> bool:
    """Whether some regional settings could read the text as a number, a date or a time."""
    return bool(_DIGIT.search(text)) and all(map(_NUMBER_WORD.fullmatch, _WORD.findall(text)))


def to_number(value: Scalar) -> float | Error:
    """A value where a number is expected."""
    if value is None or isinstance(value, bool):
        return float(bool(value))
    if not isinstance(value, str):
        return value
    if not _DIGIT.search(value):
        return BAD_VALUE
    if (number := numeral(value)) is not None:
        return number
    # Whether "1,000" or "1/2/2026" is a number, and which, depends on regional settings.
    raise CannotEvaluate(f'uses the text "{value[:40]}" as a number or date')


def as_text(value: Scalar) -> str | Error:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else value
