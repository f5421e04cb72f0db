"""The cells of a list before they have any meaning."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from rdt_xl.planning.request import Unreadable


@dataclass(frozen=True, slots=True)
class Percentage:
    """A number typed or shown with a percent sign, so that its scale is not in doubt."""

    share: float


Cell = (
    str | float | bool | Percentage | Unreadable
    | datetime.date | datetime.time | datetime.timedelta | None
)  # fmt: skip
Row = tuple[int, Sequence[Cell]]  # numbered as in a spreadsheet


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
