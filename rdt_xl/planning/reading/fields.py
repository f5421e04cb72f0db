"""The columns of one list: where each stands, what it means, and which are ignored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rdt_xl.planning import time_units
from rdt_xl.planning.columns import COLUMNS, STRESS_KEYS, Column, simplified
from rdt_xl.planning.figures import one_line, quoted
from rdt_xl.planning.reading import numbers
from rdt_xl.planning.reading.cells import Cell, Row, column_letters, is_blank
from rdt_xl.planning.reading.headings import read_heading


@dataclass(frozen=True)
class Field:
    index: int
    column: Column
    heading: str
    unit: str
    note: str  # for each row that fills it, if the heading may mean something else

    def cell(self, cells: Sequence[Cell]) -> Cell:
        if self.index >= len(cells) or (cell := cells[self.index]) in (None, ""):
            return None
        return None if numbers.is_empty(cell, self.column) else cell


def find_fields(heading: Sequence[Cell], rows: list[Row]) -> list[Field]:
    fields = []
    for index, cell in enumerate(heading):
        if isinstance(cell, str) and (found := read_heading(cell)):
            name = one_line(cell, 40)
            note = f"{quoted(name)} is read as {found.column.heading}, and {quoted(found.remark)}"
            note = f"{note} is ignored." if found.remark else ""
            fields.append(Field(index, found.column, name, found.unit, note))
    if not any(it.column.key in ("stress_law", "activation_energy") for it in fields):
        # Then a test temperature only describes the test.
        fields = [it for it in fields if it.column.key not in STRESS_KEYS]
    return [_in_context(field, fields, rows) for field in fields]


def _in_context(field: Field, fields: list[Field], rows: list[Row]) -> Field:
    """Two headings have a second usual meaning, taken only where the first gives no plan."""
    name = simplified(field.heading)
    if name == "units":
        cells = {field.cell(cells) for _, cells in rows} - {None}
        if cells and all(isinstance(it, str) and time_units.is_known(it.strip()) for it in cells):
            return replace(field, column=COLUMNS["life_unit"])
    if name in ("beta", "β"):
        has_alpha = any(simplified(it.heading) in ("alpha", "α") for it in fields)
        if has_alpha and not any(it.column.key in ("confidence", "consumer_risk") for it in fields):
            note = f"{quoted(field.heading)} is read as the consumer's risk."
            unit = "%" if "%" in field.heading else ""
            return replace(field, column=COLUMNS["consumer_risk"], unit=unit, note=note)
    return field


def ignored_columns(heading: Sequence[Cell], fields: list[Field], rows: list[Row]) -> list[str]:
    """A note that names them, if there are any."""
    filled = {
        at for cells in (heading, *(row[1] for row in rows))
        for at, cell in enumerate(cells) if not is_blank(cell)
    }  # fmt: skip
    ignored = [
        f"column {column_letters(at)} (no heading)"
        if at >= len(heading) or is_blank(heading[at])
        else f'"{one_line(str(heading[at]), 40)}"'
        for at in sorted(filled - {it.index for it in fields})
    ]
    return [f"Unknown columns are ignored: {', '.join(ignored)}."] if ignored else []
