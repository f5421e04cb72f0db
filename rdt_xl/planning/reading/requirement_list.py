"""From the rows of a list to requests: one test to a row."""

from collections.abc import Sequence

from rdt_xl.planning import time_units
from rdt_xl.planning.columns import HEADINGS, TRACE_KEYS, Kind
from rdt_xl.planning.figures import one_line, quoted
from rdt_xl.planning.reading import broken_rows, dates, numbers
from rdt_xl.planning.reading.cells import Cell, Percentage, Row, is_blank
from rdt_xl.planning.reading.fields import Field, find_fields, ignored_columns
from rdt_xl.planning.request import Measured, Request, Source, Unreadable, Value

_NAMED = 12  # in a note


def read_list(heading: Sequence[Cell], rows: list[Row], delimiter: str, sheet: str) -> Source:
    """`delimiter` is that of a text file. `sheet` is given where there are several."""
    fields = find_fields(heading, rows)
    prefix = f"Sheet {quoted(sheet)}, row" if sheet else "Row"
    names = HEADINGS | {it.column.key: it.heading for it in reversed(fields)}
    requests = [Request(f"{prefix} {number}", "", "", {}, names=names) for number, _ in rows]
    notes = ignored_columns(heading, fields, rows) + _fill(requests, fields, rows, delimiter)
    source = Source()
    skipped = []
    shortest = min((len(cells) for _, cells in rows), default=0) if len(rows) > 1 else 0
    numeric = [it.index for it in fields if it.column.kind is not Kind.TEXT]
    for request, (number, cells) in zip(requests, rows, strict=True):
        _name(request)
        broken = (
            broken_rows.unsplit(cells)
            or (delimiter and broken_rows.shifted(cells, len(heading), shortest, delimiter))
            or (delimiter == "," and broken_rows.split_thousands(cells, numeric))
        )
        request.fault = broken or request.fault or _settle_unit(request, fields, cells)
        if not broken and _is_remark(request, cells):
            text = next(str(cell) for cell in cells if not is_blank(cell))
            skipped.append(f"{number} ({quoted(text)})")
        else:
            source.requests.append(request)
    if skipped:
        notes.append(f"Rows with no figure to plan from are skipped: {_some(skipped)}.")
    source.notes += [f"Sheet {quoted(sheet)}: {note}" if sheet else note for note in notes]
    return source


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def _fill(
    requests: list[Request], fields: list[Field], rows: list[Row], delimiter: str
) -> list[str]:
    """Give each request its values, a column at a time, and return notes on how they were read."""
    cells = ((it.column.kind, cell) for it in fields for cell in {it.cell(row) for _, row in rows})
    # A spreadsheet separates cells by commas only where the decimal mark is a point.
    reader = numbers.NumberReader(numbers.decimal_mark(cells, "." if delimiter == "," else ""))
    for field in fields:
        filled = [
            (request, cell)
            for request, (_, row) in zip(requests, rows, strict=True)
            if (cell := field.cell(row)) is not None
        ]
        values = _read_column(field, [cell for _, cell in filled], reader)
        for (request, _), value in zip(filled, values, strict=True):
            _store(request, field, value)
    return list(reader.resolved.values())


def _read_column(field: Field, cells: list[Cell], reader: numbers.NumberReader) -> list[Value]:
    kind = field.column.kind
    if kind is Kind.TEXT:
        return [cell if isinstance(cell, Unreadable) else _as_text(cell) for cell in cells]
    if kind is Kind.DATE:
        return [dates.read_date(cell) for cell in cells]
    if field.column.key == "max_time" or field.column.is_running_cost:
        return [_read_by_the_clock(field, cell, reader) for cell in cells]
    read = [reader.read(cell, field.column) for cell in cells]
    scale = numbers.Scale.of(read, field.unit)
    return [
        scale.share(it, kind)
        if isinstance(it, Percentage) or (kind.is_probability and isinstance(it, float))
        else it
        for it in read
    ]


def _read_by_the_clock(field: Field, cell: Cell, reader: numbers.NumberReader) -> Value:
    """A deadline or a running cost keeps a unit such as days, for the calendar to convert."""
    if field.column.kind is Kind.TIME and dates.looks_like_date(cell):
        return dates.read_date(cell)
    value = reader.read(cell, field.column)
    assert not isinstance(value, Percentage)
    units = {time_units.canonical(unit) for unit in _units_of(field, cell)}
    if isinstance(value, float) and len(units) == 1 and units <= time_units.CLOCK_UNITS:
        return Measured(value, units.pop())
    return value


def _units_of(field: Field, cell: Cell) -> list[str]:
    """Those that the heading and the cell itself give."""
    split = time_units.split_unit if field.column.kind is Kind.TIME else time_units.split_per_unit
    return [unit for unit in (field.unit, split(cell)[1] if isinstance(cell, str) else "") if unit]


def _as_text(cell: Cell) -> str:
    if isinstance(cell, Percentage):
        return f"{100 * cell.share:.12g}%"
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def _store(request: Request, field: Field, value: Value) -> None:
    key = field.column.key
    if field.note:
        request.notes.append(field.note)
    earlier = request.values.setdefault(key, value)
    if earlier is value or earlier == value:
        return
    if key in ("item", *TRACE_KEYS) and isinstance(earlier, str) and isinstance(value, str):
        request.values[key] = f"{earlier} {value}"
    else:
        other = quoted(field.heading)
        request.values[key] = Unreadable(f"is given again under {other}, with another value")


def _name(request: Request) -> None:
    """Move what is not an input of the method out of the values."""
    for key in ("item", "method", "life_unit"):
        value = request.values.pop(key, "")
        if isinstance(value, Unreadable):
            request.fault = f"{request.names[key]} {value.cause}."
        else:
            setattr(request, key, str(value) if key == "item" else one_line(str(value), 40))
    for key in TRACE_KEYS:
        if isinstance(text := request.values.pop(key, None), Unreadable):
            request.notes.append(f"{request.names[key]} {text.cause}, so it is left out.")
        elif text:
            request.trace[key] = str(text)


def _settle_unit(request: Request, fields: list[Field], cells: Sequence[Cell]) -> str:
    """Take the life unit from wherever the row gives it, and return a fault if it gives two."""
    if request.life_unit.replace(".", "").isdigit():
        return (
            f"{request.names['life_unit']} is {request.life_unit}; it must be a word such as "
            "hours. The number of units to test belongs under Units."
        )
    given = [(request.names["life_unit"], request.life_unit)]
    costs, deadlines = [], []
    for field in fields:
        column = field.column
        is_timed = column.kind is Kind.TIME or column.is_running_cost
        if not is_timed or (cell := field.cell(cells)) is None:
            continue
        named = [(field.heading, unit) for unit in _units_of(field, cell)]
        value = request.values.get(column.key)
        if not isinstance(value, Measured):
            costs += named if column.is_running_cost and value else []
            given += [] if column.is_running_cost else named
        elif column.kind is Kind.TIME and value.unit in ("h", "min", "s"):
            deadlines += named
    if any(unit for _, unit in given):
        given += costs
    elif not request.has("rate"):
        given += deadlines
    units = {time_units.canonical(unit): (name, unit) for name, unit in reversed(given) if unit}
    if len(units) > 1:
        both = " and ".join(
            f"{name} is in {quoted(unit)}" for name, unit in reversed(units.values())
        )
        return f"{both}; give all times of a row in one unit."
    request.life_unit = next((one_line(unit, 40) for _, unit in units.values()), "")
    return ""


def _is_remark(request: Request, cells: Sequence[Cell]) -> bool:
    """A section title or a footnote: one cell of text, and nothing else."""
    filled = [cell for cell in cells if not is_blank(cell)]
    has_figure = any(isinstance(value, float) for value in request.values.values())
    return len(filled) == 1 and isinstance(filled[0], str) and not has_figure
