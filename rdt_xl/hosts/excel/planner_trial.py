"""Whether Excel really calculates the planner.

Its stored values, and its IFERRORs, hide calls that are not bound. So the requirement is changed,
and what Excel then shows is compared with what the embedded engine calculates.
"""

import io
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.formula import ArrayFormula

from rdt_xl.hosts.embedded import recalculate
from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.excel.formula_text import find_calls
from rdt_xl.hosts.files import read_file
from rdt_xl.udfs.errors import COM_ERRORS

# By their defined names. No template has this requirement.
_REQUIREMENT = {"target_life": 71_000, "reliability": 0.93, "confidence": 0.85, "units": 7}
_REQUIREMENT |= {"shape": 1.7}
_INSTRUCTION = "zero_failure_instruction"

Place = tuple[str, int, int]  # sheet, row, column


def as_shown(value: object) -> object:
    """A cell's Value2, with an error as its code."""
    return COM_ERRORS.get(value, value) if isinstance(value, int) else value


def wrong_cells(planner: Path, book: Any) -> tuple[list[str], int]:
    """What is wrong in `book`, which is `planner` open in Excel, and how many cells were read."""
    expected = _expected_values(planner)
    for name, value in _REQUIREMENT.items():
        book.Names.Item(name).RefersToRange.Value2 = value
    book.Application.CalculateFull()

    wrong = []
    for sheet in dict.fromkeys(sheet for sheet, _, _ in expected):
        places = [place for place in expected if place[0] == sheet]
        last_row, last_column = max(p[1] for p in places), max(p[2] for p in places)
        # One read for the sheet. A single cell would not come as a table.
        block = CellRange(None, 1, 1, last_column + 1, last_row).coord
        values = book.Worksheets.Item(sheet).Range(block).Value2
        for _, row, column in places:
            shown, right = as_shown(values[row - 1][column - 1]), expected[sheet, row, column]
            if not _agree(shown, right):
                cell = CellRange(None, column, row, column, row).coord
                wrong.append(f"{sheet}!{cell} shows {shown!r}, not {right!r}")
    return wrong, len(expected)


def _agree(shown: object, right: object) -> bool:
    if isinstance(shown, int | float) and isinstance(right, int | float):
        return math.isclose(shown, right, rel_tol=1e-6, abs_tol=1e-12)
    # Excel writes the numbers inside a sentence with the user's own separators.
    return _without_separators(shown) == _without_separators(right)


def _without_separators(value: object) -> str:
    return "" if value is None else re.sub(r"(?<=\d)[.,'’\s](?=\d)", "", str(value))


def _expected_values(planner: Path) -> dict[Place, object]:
    """Of the instruction, and of each cell that calls one of our functions."""
    content = read_file(planner)
    book, changed = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    for name, value in _REQUIREMENT.items():
        sheet, row, column = _place_of(book, name)
        book[sheet].cell(row, column).value = value
    book.save(changed)
    before, after = (
        openpyxl.load_workbook(io.BytesIO(version), data_only=True)
        for version in (content, recalculate(changed.getvalue()).content)
    )
    sheet, row, column = instruction = _place_of(book, _INSTRUCTION)
    if before[sheet].cell(row, column).value == after[sheet].cell(row, column).value:
        raise UserError(f"The plan in {planner.name} does not follow its requirement.")
    return {
        (sheet, row, column): after[sheet].cell(row, column).value
        for sheet, row, column in (instruction, *_calling_cells(book))
    }


def _place_of(book: openpyxl.Workbook, name: str) -> Place:
    if name not in book.defined_names:
        raise UserError(f"The planner has lost the name {name}.")
    sheet, cells = next(iter(book.defined_names[name].destinations))
    block = CellRange(cells)
    return sheet, block.min_row, block.min_col


def _calling_cells(book: openpyxl.Workbook) -> Iterator[Place]:
    for sheet in book.worksheets:
        for cells in sheet.iter_rows():
            for cell in cells:
                array = cell.value if isinstance(cell.value, ArrayFormula) else None
                if cell.data_type == "f" and find_calls(str(array.text if array else cell.value)):
                    block = CellRange(array.ref if array else cell.coordinate)
                    yield from ((sheet.title, row, column) for row, column in block.cells)
