"""Rectangles of cells, and finding the formulas that lie in one."""

import bisect
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Position = tuple[int, int]  # row and column, from 1

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def at(cls, sheet: int, position: Position, rows: int = 1, columns: int = 1) -> "Area":
        row, column = position
        return cls(sheet, row, column, row + rows - 1, column + columns - 1)

    @property
    def corner(self) -> Position:
        return self.top, self.left

    @property
    def rows(self) -> int:
        return self.bottom - self.top + 1

    @property
    def columns(self) -> int:
        return self.right - self.left + 1

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def is_on_sheet(self) -> bool:
        return 1 <= self.top <= self.bottom <= LAST_ROW and (
            1 <= self.left <= self.right <= LAST_COLUMN
        )

    @property
    def address(self) -> str:
        first = cell_name(self.corner)
        return first if self.is_cell else f"{first}:{cell_name((self.bottom, self.right))}"

    def positions(self) -> Iterator[Position]:
        return itertools.product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def enclose(self, other: "Area") -> "Area":
        top, left = min(self.top, other.top), min(self.left, other.left)
        bottom, right = max(self.bottom, other.bottom), max(self.right, other.right)
        return Area(self.sheet, top, left, bottom, right)

    def overlap(self, other: "Area") -> "Area | None":
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        shared = Area(self.sheet, top, left, bottom, right)
        return shared if self.sheet == other.sheet and shared.is_on_sheet else None


def cell_name(position: Position) -> str:
    return f"{get_column_letter(position[1])}{position[0]}"


def parse_area(text: str, sheet: int, shift: Position = (0, 0)) -> Area | None:
    """Read A1, $A1:B$2, A:B or 1:2. Relative parts move by `shift`, wrapping as in Excel."""
    corners = text.split(":")
    rows, columns = [], []
    for corner in corners:
        match = _CORNER.fullmatch(corner)
        if not match:
            return None
        fixed_column, letters, fixed_row, digits = match.groups()
        if letters:
            column = column_index_from_string(letters)
            columns.append(_move(column, 0 if fixed_column else shift[1], LAST_COLUMN))
        if digits:
            rows.append(_move(int(digits), 0 if fixed_row else shift[0], LAST_ROW))
    if (len(corners), len(rows), len(columns)) not in {(1, 1, 1), (2, 2, 2), (2, 2, 0), (2, 0, 2)}:
        return None
    rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
    area = Area(sheet, min(rows), min(columns), max(rows), max(columns))
    return area if area.is_on_sheet else None


def _move(index: int, by: int, last: int) -> int:
    return (index + by - 1) % last + 1 if 1 <= index <= last else 0


class AreaIndex:
    """Numbered areas, which may overlap."""

    def __init__(self) -> None:
        self._sheets: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(dict)

    def add(self, area: Area, number: int) -> None:
        for row, column in area.positions():
            bisect.insort(self._sheets[area.sheet].setdefault(column, []), (row, number))

    def remove(self, area: Area, number: int) -> None:
        for column in range(area.left, area.right + 1):
            entries = self._sheets[area.sheet][column]
            first = bisect.bisect_left(entries, (area.top,))
            after = bisect.bisect_left(entries, (area.bottom + 1,))
            entries[first:after] = [entry for entry in entries[first:after] if entry[1] != number]
            if not entries:
                del self._sheets[area.sheet][column]

    def first_in(self, area: Area) -> int | None:
        """The number of some area that overlaps this one."""
        return next(self.firsts_in(area), None) if self._sheets[area.sheet] else None

    def firsts_in(self, area: Area) -> Iterator[int]:
        """Each overlapping area in turn, provided that it is removed before the next is taken."""
        columns = self._sheets[area.sheet]
        wanted = range(area.left, area.right + 1)
        few, many = (wanted, columns) if len(wanted) < len(columns) else (columns, wanted)
        for column in list(filter(many.__contains__, few)):
            entries = columns.get(column, [])
            while (at := bisect.bisect_left(entries, (area.top,))) < len(entries):
                if entries[at][0] > area.bottom:
                    break
                yield entries[at][1]
