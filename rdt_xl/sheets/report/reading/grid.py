"""The cells of a list before they have any meaning, and the search for its headings."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rdt_xl.hosts.errors import UserError
from rdt_xl.planning.reading.cells import Cell, Row, is_blank
from rdt_xl.planning.reading.headings import read_heading

MAX_ROWS = 100_000
HEADING_WITHIN = 100  # rows that are not empty
_DIGITS = "0123456789"  # which holds the empty text too


@dataclass
class Grid:
    rows: list[Row]  # without the empty ones
    sheet: str = ""
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)


def columns_named(cells: Sequence[Cell]) -> int:
    """How many columns this row names, or 0 if it cannot be the heading of a list."""
    words = [cell for cell in cells if isinstance(cell, str) and cell.strip()[:1] not in _DIGITS]
    figures = sum(1 for cell in cells if not is_blank(cell)) - len(words)
    if 2 * figures >= len(words):
        return 0
    # A title block names the document, the customer and the start too.
    keys = {it.column.key for it in map(read_heading, words) if it and it.column.marks_a_list}
    if 2 * figures >= len(keys):  # a test of item "A" by the method "mtbf" names two columns
        return 0
    return len(keys) if len(keys) >= (2 if keys & {"reliability", "bad_mtbf"} else 3) else 0


def has_heading(rows: Sequence[Row]) -> bool:
    return any(columns_named(cells) for _, cells in rows[:HEADING_WITHIN])


def find_tables(rows: Sequence[Row]) -> list[tuple[Sequence[Cell], list[Row]]]:
    """Each heading with the rows under it. What stands above the first is a title."""
    tables: list[tuple[Sequence[Cell], list[Row]]] = []
    for row in rows if has_heading(rows) else ():
        if columns_named(heading := row[1]) < (3 if tables else 1):
            if tables:
                tables[-1][1].append(row)
        elif tables and not tables[-1][1]:
            # A heading in two rows, such as names over symbols.
            pairs = itertools.zip_longest(tables[-1][0], heading)
            tables[-1] = [below if _names_a_column(below) else above for above, below in pairs], []
        elif not tables or heading != tables[-1][0]:
            tables.append((heading, []))
    return tables


def _names_a_column(cell: Cell) -> bool:
    return isinstance(cell, str) and read_heading(cell) is not None


def too_many_rows(path: Path) -> UserError:
    return UserError(
        f"Cannot read {path}: it has more than {MAX_ROWS:,} rows, which is the limit. "
        "Split it into several lists."
    )


def no_heading(path: Path) -> UserError:
    return UserError(
        f"Cannot read {path}: it is neither a planner nor a requirement list. A list needs a row "
        "of headings such as Item, Target life, Reliability, Confidence, Shape and Units."
    )
