"""The inputs of a saved planner, found by their defined names wherever the user moved them."""

from openpyxl.utils import range_boundaries

from rdt_xl.hosts.errors import UserError
from rdt_xl.planning.figures import one_line, quoted
from rdt_xl.planning.reading.cells import Cell, Percentage, is_blank
from rdt_xl.planning.request import Unreadable
from rdt_xl.sheets.report.reading.workbook import NO_RESULT, UserWorkbook
from rdt_xl.sheets.templates.planner.inputs import FORMAT_NAME, FORMAT_VERSION, INPUTS
from rdt_xl.solver import PlanningError


def is_planner(workbook: UserWorkbook) -> bool:
    return FORMAT_NAME in workbook.book.defined_names


class PlannerCells:
    """Refusals mention inputs by their defined names."""

    def __init__(self, workbook: UserWorkbook) -> None:
        self._workbook = workbook
        self._sheets: dict[str, dict[int, list[Cell]]] = {}
        self._check_format()
        self._cells = {name: self._read(name) for name in INPUTS}
        if any(NO_RESULT in cells for cells in self._cells.values()):
            workbook.calculate_if_needed()
            self._sheets.clear()
            self._cells = {name: self._read(name) for name in INPUTS}
        self.lost = [name for name, cells in self._cells.items() if not cells]

    def is_filled(self, name: str) -> bool:
        return any(cell is not None for cell in self._cells[name])

    def is_example(self, name: str) -> bool:
        entry = INPUTS[name]
        shipped = entry.examples if entry.rows else (entry.value,)
        return [it for it in self._cells[name] if it is not None] == [
            it for it in shipped if it is not None
        ]

    def value(self, name: str, row: int = 0) -> float | Unreadable | None:
        cell = self._cell(name, row)
        if cell is None or isinstance(cell, Unreadable):
            return cell
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell)
        return Unreadable(f"is {quoted(str(cell))}; it must be a number")

    def number(self, name: str, row: int = 0) -> float:
        """The input, or what an empty cell means."""
        value, default = self.value(name, row), INPUTS[name].default
        where = f" in row {row + 1} of its table" if INPUTS[name].rows else ""
        if isinstance(value, Unreadable):
            raise PlanningError(f"`{name}`{where} {value.cause}.")
        if value is not None:
            return value
        if default is None:
            raise PlanningError(f"`{name}`{where} is missing.")
        return float(default)

    def text(self, name: str, row: int = 0, longest: int = 200) -> str:
        cell = self._cell(name, row)
        if isinstance(cell, Unreadable):
            return "#ERROR"
        return "" if cell is None else one_line(str(cell), longest)

    def choice(self, name: str, options: tuple[str, ...], row: int = 0) -> str:
        text = self.text(name, row).lower() or str(INPUTS[name].default or "")
        if text not in options:
            where = f" in row {row + 1} of its table" if INPUTS[name].rows else ""
            found = f"is {quoted(text)}" if text else "is missing"
            raise PlanningError(f"`{name}`{where} {found}; it must be one of {', '.join(options)}.")
        return text

    def filled_rows(self, *names: str) -> list[int]:
        rows = range(max(len(self._cells[name]) for name in names))
        return [row for row in rows if any(self._cell(name, row) is not None for name in names)]

    def _cell(self, name: str, row: int) -> Cell:
        cells = self._cells[name]
        return cells[row] if row < len(cells) else None

    def _check_format(self) -> None:
        constant = self._workbook.book.defined_names[FORMAT_NAME].attr_text or ""
        version = (
            int(constant) if constant.isdecimal() else next(iter(self._read(FORMAT_NAME)), None)
        )
        path = self._workbook.path
        if not isinstance(version, int | float) or version < 1:
            raise UserError(
                f"Cannot read {path}: its name {FORMAT_NAME} no longer gives the planner's format. "
                "Copy the inputs into a fresh planner."
            )
        if version > FORMAT_VERSION:
            raise UserError(
                f"Cannot read {path}: it is a planner of format {version:g}, and this rdt_xl reads "
                f"up to format {FORMAT_VERSION}. Update rdt_xl."
            )

    def _read(self, name: str) -> list[Cell]:
        """The cells of a name from the top down; none if it was deleted."""
        book = self._workbook.book
        defined = book.defined_names.get(name)
        if defined is None or "#REF!" in (defined.attr_text or "#REF!"):
            return []
        for title, address in defined.destinations:
            title = title.replace("''", "'")
            column, top, _, bottom = range_boundaries(address)
            if title in book.sheetnames and column and top and bottom:
                if title not in self._sheets:
                    self._sheets[title] = {n: list(it) for n, it in self._workbook.grid(title).rows}
                rows = self._sheets[title]
                last = max(top, min(bottom, max(rows, default=0)))
                return [_plain(rows.get(row, []), column) for row in range(top, last + 1)]
        return []


def _plain(cells: list[Cell], column: int) -> Cell:
    cell = cells[column - 1] if column <= len(cells) else None
    if isinstance(cell, Percentage):
        return cell.share
    return None if is_blank(cell) else cell
