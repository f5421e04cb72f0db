"""From a saved planner to the requests of its report."""

import datetime

from openpyxl.utils.datetime import to_excel

from rdt_xl.planning.planner import format_1, requests
from rdt_xl.planning.planner.cells import BROKEN, Cells
from rdt_xl.planning.planner.inputs import INPUTS, LISTS, NAMES, Sheet
from rdt_xl.planning.reading.cells import Cell
from rdt_xl.planning.request import Source, Unreadable
from rdt_xl.sheets.report.reading.planner_cells import PlannerCells
from rdt_xl.sheets.report.reading.workbook import UserWorkbook


def read_planner(workbook: UserWorkbook) -> Source:
    saved = PlannerCells(workbook)
    if saved.version == 1:
        return _read_format_1(saved)
    columns = saved.read(NAMES)
    return requests.read_source(
        Cells({name: _as_the_sheet_has_it(name, cells) for name, cells in columns.items()})
    )


def _read_format_1(saved: PlannerCells) -> Source:
    columns = saved.read(format_1.LABELS)
    cells = Cells(columns, format_1.LABELS, reads_text_numbers=False)
    source = Source(format_1.read_requests(cells))
    if lost := sorted({format_1.sheet_of(it) for it in format_1.LABELS if not columns.get(it)}):
        source.notes.append(f"Deleted input cells are taken as empty, in: {', '.join(lost)}.")
    return source


def _as_the_sheet_has_it(name: str, cells: list[Cell]) -> list[Cell]:
    """What RDT_PLANNER is given for these cells, so that it and the report agree."""
    if name in INPUTS and INPUTS[name].sheet is Sheet.REPORT:
        return [f"{it:%Y-%m-%d}" if isinstance(it, datetime.date) else it for it in cells]
    return [_as_a_value(it) for it in (cells if name in LISTS else cells[:1])] or [BROKEN]


def _as_a_value(cell: Cell) -> Cell:
    if isinstance(cell, Unreadable):
        return BROKEN
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.date):
        return float(to_excel(cell))
    return float(cell) if isinstance(cell, int) and abs(cell) < 1e308 else cell
