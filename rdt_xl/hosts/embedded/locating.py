"""The cells that INDEX, OFFSET and implicit intersection point at."""

from rdt_xl.hosts.embedded.areas import Area
from rdt_xl.hosts.embedded.values import BAD_REFERENCE, BAD_VALUE, CannotEvaluate, Error


def intersect(area: Area, caller: Area) -> Area | Error:
    """The cell in line with the formula, which a plain formula takes for the whole range."""
    row = area.top if area.rows == 1 else caller.top
    column = area.left if area.columns == 1 else caller.left
    return area.overlap(Area.at(area.sheet, (row, column))) or BAD_VALUE


def index(area: Area, row: int, column: int | None = None) -> Area | Error:
    if column is None and area.rows == 1:
        row, column = 1, row
    if column is None and area.columns > 1:
        raise CannotEvaluate("gives INDEX a table but no column")
    column = column or 0
    if row < 0 or column < 0:
        return BAD_VALUE
    if row > area.rows or column > area.columns:
        return BAD_REFERENCE
    if row:
        area = area._replace(top=area.top + row - 1, bottom=area.top + row - 1)
    if column:
        area = area._replace(left=area.left + column - 1, right=area.left + column - 1)
    return area


def offset(
    area: Area,
    down: int,
    across: int,
    rows: int | None = None,
    columns: int | None = None,
) -> Area | Error:
    rows = area.rows if rows is None else rows
    columns = area.columns if columns is None else columns
    if rows < 0 or columns < 0:
        raise CannotEvaluate("gives OFFSET a negative size")
    moved = Area.at(area.sheet, (area.top + down, area.left + across), rows, columns)
    return moved if moved.is_on_sheet else BAD_REFERENCE
