"""A list's cells as numbers, by the list's own conventions. What stays ambiguous is refused."""

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from rdt_xl.planning.columns import Column, Kind
from rdt_xl.planning.figures import quoted
from rdt_xl.planning.reading.cells import Cell, Percentage
from rdt_xl.planning.reading.text_numbers import parse_number
from rdt_xl.planning.request import Unreadable
from rdt_xl.planning.time_units import split_per_unit, split_unit

_AMBIGUOUS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL_MARK = re.compile(r"[+-]?[0-9.,' ]*([.,])[0-9]+(?:[eE][+-]?[0-9]+)? ?%?")
_CURRENCY = re.compile(r"^[$€£¥₩\\] ?| ?[$€£¥₩원]$")
_NO_VALUE = {"", "-", "–", "—", "n/a", "na"}
_OTHER_MARK = {".": ",", ",": "."}
_CONVENTIONS = {
    ".": "This list uses decimal points, so {text} is read as {value:.15g}.",
    ",": "This list uses decimal commas, so {text} is read as {value:.15g}.",
}


def is_empty(cell: Cell, column: Column) -> bool:
    if isinstance(cell, str):
        text = cell.strip()
        return not text or (column.key != "item" and text.lower() in _NO_VALUE)
    return cell is None


def _digits(text: str, kind: Kind) -> str:
    # Not NFKC throughout, which would read 10³ as 103.
    text = "".join(
        letter if unicodedata.category(letter) == "No" else unicodedata.normalize("NFKC", letter)
        for letter in text
        if unicodedata.category(letter) != "Cf"
    ) if not text.isascii() else text  # fmt: skip
    text = text.strip().replace("’", "'").removeprefix("'")
    if kind is Kind.TIME:
        return split_unit(text)[0]
    return _CURRENCY.sub("", split_per_unit(text)[0]) if kind is Kind.COST else text


def decimal_mark(cells: Iterable[tuple[Kind, Cell]], usual: str) -> str:
    """The mark that all of a list's clear numbers agree on; `usual` if none has one; else ""."""
    marks = set()
    for kind, cell in cells:
        if kind is Kind.TEXT or not isinstance(cell, str):
            continue
        text = _digits(cell, kind)
        found = len(text) < 100 and _DECIMAL_MARK.fullmatch(text)
        if found and (kind.is_probability or not _AMBIGUOUS.fullmatch(text)):
            try:
                parse_number(text if "%" in text or "e" in text.lower() else f"{text}%")
            except ValueError:
                continue
            marks.add(_OTHER_MARK[found[1]] if text.count(found[1]) > 1 else found[1])
    return "" if len(marks) > 1 else next(iter(marks), usual)


@dataclass
class NumberReader:
    mark: str  # the decimal mark, or "" if the list does not show it
    resolved: dict[str, str] = field(default_factory=dict)  # an example for each kind of doubt

    def read(self, cell: Cell, column: Column) -> float | Percentage | Unreadable:
        if isinstance(cell, str):
            cell = self._from_text(cell, column.kind)
        if isinstance(cell, Percentage) and column.key.endswith("_humidity"):
            return 100 * cell.share
        if isinstance(cell, Percentage) and not column.kind.is_probability:
            return Unreadable(f"is {100 * cell.share:.12g}%; it must not be a percentage")
        if isinstance(cell, Percentage | Unreadable):
            return cell
        if isinstance(cell, bool):
            return Unreadable(f"is {str(cell).upper()}; it must be a number")
        if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            return Unreadable(f"is a date or a time of day ({cell}); enter it as a plain number")
        assert isinstance(cell, int | float)
        return float(cell) if abs(cell) < 1e308 else math.inf

    def _from_text(self, cell: str, kind: Kind) -> float | Percentage | Unreadable:
        text = _digits(cell, kind)
        if doubt := _AMBIGUOUS.fullmatch(text):
            return self._resolve(text, doubt[1], kind)
        try:
            value = parse_number(text)
        except ValueError as error:
            return Unreadable(f"is {quoted(cell)}; {error}")
        return Percentage(value) if text.endswith("%") else value

    def _resolve(self, text: str, mark: str, kind: Kind) -> float | Unreadable:
        whole, decimal = float(text.replace(mark, "")), float(text.replace(mark, "."))
        if kind.is_probability:
            return decimal
        if not self.mark:
            return Unreadable(
                f'is "{text}", which could mean {whole:g} or {decimal:g}, and the list\'s other '
                "numbers do not settle it; write it with no thousands separator or trailing zeros"
            )
        value = decimal if mark == self.mark else whole
        self.resolved.setdefault(mark, _CONVENTIONS[self.mark].format(text=text, value=value))
        return value


@dataclass(frozen=True)
class Scale:
    """How a column of probabilities is written, where a cell has no percent sign."""

    says_percent: bool  # in its heading
    has_percents: bool  # such as 90
    has_fractions: bool  # such as 0.9

    @classmethod
    def of(cls, values: Iterable[object], heading_unit: str) -> "Scale":
        bare = [value for value in values if isinstance(value, float)]
        return cls(
            heading_unit == "%",
            any(1 < value < 100 for value in bare),
            any(0 < value < 1 for value in bare),
        )

    def share(self, value: float | Percentage, kind: Kind) -> float | Unreadable:
        if isinstance(value, Percentage):
            if 0 < value.share < 1:
                return value.share
            return Unreadable(f"is {100 * value.share:.12g}%; {_RANGE}", out_of_range=True)
        if not 0 < value < 100:
            return Unreadable(f"is {value:.15g}; {_RANGE}", out_of_range=True)
        is_percent = (
            self._level_is_percent(value) if kind is Kind.LEVEL else self._risk_is_percent(value)
        )
        if is_percent is not None:
            return float(f"{value:.13f}e-2") if is_percent else value
        if value > 1:
            return Unreadable(
                f"is {value:.15g}, which is too low to be taken for a percentage; write "
                f"{value:.15g}% if that is meant",
                out_of_range=True,
            )
        return Unreadable(
            f"is {value:.15g}, which could mean {value:.15g}% or {100 * value:.12g}%; write it "
            "with a percent sign" + (" (100% can never be shown)" if value == 1 else ""),
            out_of_range=True,
        )

    def _level_is_percent(self, value: float) -> bool | None:
        if value < 1:
            return False
        return True if value >= 50 or (self.says_percent and value > 1) else None

    def _risk_is_percent(self, value: float) -> bool | None:
        in_percents = self.says_percent or self.has_percents
        if value == 1:
            return True if self.says_percent or (in_percents and not self.has_fractions) else None
        if value > 1 or (self.says_percent and self.has_percents):
            return True
        return None if in_percents else False


_RANGE = "it must be above 0% and below 100%"
