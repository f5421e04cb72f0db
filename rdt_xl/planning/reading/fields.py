"""The columns of one list: where each stands, what it means, and which are no inputs."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rdt_xl.planning import words
from rdt_xl.planning.columns import COLUMNS, STRESS_KEYS, Column, Kind, simplified
from rdt_xl.planning.figures import one_line, quoted
from rdt_xl.planning.reading import dates, measures, names, numbers
from rdt_xl.planning.reading.amounts import is_figure
from rdt_xl.planning.reading.cells import (
    Cell,
    Labelled,
    Row,
    as_text,
    cell_at,
    column_letters,
    is_blank,
)
from rdt_xl.planning.reading.headings import (
    BRACKETS,
    UNDER,
    Fit,
    Heading,
    read_heading,
    unit_column_of,
)
from rdt_xl.planning.reading.statements import find_statements, level, read_pair

_LEVEL = re.compile(r"\D{0,12}?(\d{0,3}[.,]?\d+ ?%?)\D{0,12}")
_LAW_KEYS = {"stress_law", "activation_energy", "q10", "stress_exponent"}


@dataclass(frozen=True, slots=True)
class Field:
    index: int
    heading: str
    says: Heading
    name: str  # without its group, its brackets and its spelling
    note: str = ""  # for each row that fills it, if the heading may mean something else
    unit_index: int | None = None  # of a column that gives each row's unit for this one
    aside: str = ""  # why it is no input, whatever its name

    @property
    def column(self) -> Column:
        return self.says.column

    def cell(self, cells: Sequence[Cell]) -> Cell:
        if self.index >= len(cells):
            return None
        cell = cells[self.index]
        return None if isinstance(cell, str) and numbers.is_empty(cell, self.says.column) else cell

    def filled(self, rows: list[Row]) -> Iterator[Cell]:
        return (cell for _, cells in rows if (cell := self.cell(cells)) is not None)

    def read_as(self, key: str, guess: str = "") -> "Field":
        unit = "%" if "%" in self.heading and COLUMNS[key].kind.is_probability else ""
        note = guess and f"{quoted(self.heading)} is read as {guess}."
        return replace(self, says=Heading(COLUMNS[key], unit), note=note)


def find_fields(heading: Sequence[Cell], rows: list[Row]) -> list[Field]:
    """Those with an `aside` are named like inputs, but are none."""
    texts = tuple(cell if isinstance(cell, str) else "" for cell in heading)
    fields = _with_unit_columns(texts, list(_by_headings(texts)), rows)
    fields = [it for it in fields if it.says.fit is not Fit.VAGUE or _bears_out(it, rows)]
    inputs = [it for it in fields if not it.aside]
    fields = [it if it.aside else _in_context(it, inputs, rows) for it in fields]
    return [found for it in fields if (found := _beside_others(it, fields))]


@functools.lru_cache(maxsize=256)
def _by_headings(texts: tuple[str, ...]) -> tuple[Field, ...]:
    fields = []
    for index, text in enumerate(texts):
        if says := read_heading(text):
            heading, note = one_line(text, 40), ""
            if says.remark or (says.fit is Fit.VAGUE and says.column.kind is not Kind.TEXT):
                ignored = f", and {quoted(says.remark)} is ignored" if says.remark else ""
                note = f"{quoted(heading)} is read as {says.column.heading}{ignored}."
            aside = f"it holds {says.role.value}" if says.role else ""
            name = simplified(BRACKETS.sub(" ", text.rpartition(UNDER)[2]))
            fields.append(Field(index, heading, says, name, note, aside=aside))
    if not any(it.column.key in _LAW_KEYS for it in fields):
        # Then a test temperature only describes the test.
        fields = [it for it in fields if it.column.key not in STRESS_KEYS]
    return tuple(fields)


def _has_unit(column: Column) -> bool:
    return column.kind is Kind.TIME or column.key in ("rate", *STRESS_KEYS[1:])


@functools.lru_cache(maxsize=256)
def _unit_candidates(texts: tuple[str, ...]) -> tuple[tuple[int, int | None, bool], ...]:
    """Columns that may hold units: each with the one it would serve, and whether it says "unit"."""
    fields = {it.index: it for it in _by_headings(texts)}
    found = []
    for index, text in enumerate((*texts, "")):
        left, own = fields.get(index - 1), fields.get(index)
        owner = left.index if left and _has_unit(left.column) else None
        if (column := unit_column_of(text)) and _has_unit(column):
            if not (left and left.column is column):
                same = (it for it in fields.values() if it.column is column and it is not own)
                owner = next((it.index for it in same), None)
            found.append((index, owner, True))
        elif words.holds(text, "unit") and words.says_only(text.rpartition(UNDER)[2], "unit"):
            found.append((index, owner, True))
        elif owner is not None and own is None:
            found.append((index, owner, False))
    return tuple(found)


def _with_unit_columns(texts: tuple[str, ...], fields: list[Field], rows: list[Row]) -> list[Field]:
    """The unit of the life is the row's. Any other column of units serves one column."""
    by_index = {it.index: it for it in fields}
    general = None
    for index, owner_index, says_unit in _unit_candidates(texts):
        own = by_index.get(index)
        cells = {as_text(it) for _, row in rows if not is_blank(it := cell_at(row, index))}
        cells -= words.meanings("values").keys()
        is_life_unit = own is not None and own.column.key == "life_unit"
        if not is_life_unit and not _are_units(cells, strictly=not says_unit or own is not None):
            continue
        by_index.pop(index, None)
        owner = None if owner_index is None else by_index.get(owner_index)
        heading = one_line(texts[index], 40) if index < len(texts) else ""
        is_for_life = owner is None or owner.column.key in ("target_life", "bad_mtbf")
        if owner and (not is_for_life or general is not None or owner.aside):
            by_index[owner.index] = replace(owner, unit_index=index)
        elif owner or (_is_general(heading, cells) and (general is None or is_life_unit)):
            name = heading or f"Column {column_letters(index)}"
            general = by_index[index] = Field(index, name, Heading(COLUMNS["life_unit"]), "")
    return sorted(by_index.values(), key=lambda it: it.index)


def _are_units(cells: set[str], *, strictly: bool) -> bool:
    """Most of them, since a sign-off or a slip may stand in the column too."""

    def is_unit(text: str) -> bool:
        measure = measures.read_measure(text)
        is_word = len(text) > 1 or text == "h" or not text.isascii()  # S and M may be sizes
        is_known = measure.is_known and bool(measure.unit or measure.per) and is_word
        return is_known or not (strictly or is_figure(text))

    return bool(cells) and 2 * sum(map(is_unit, cells)) >= len(cells)


def _is_general(heading: str, cells: set[str]) -> bool:
    """A bare "Unit" far from any time may be that of a quantity or of a load."""
    if unit_column_of(heading) not in (None, COLUMNS["target_life"]):
        return False
    others = words.marks("pieces") | words.marks("foreign") | {"%"}
    return not cells or not all(text.casefold().rstrip(".") in others for text in cells)


def _bears_out(field: Field, rows: list[Row]) -> bool:
    """Whether the cells under a vague name look like the input."""
    kind = field.column.kind
    if kind is Kind.TEXT:
        return True
    if kind is Kind.DATE:
        return any(map(dates.looks_like_date, field.filled(rows)))
    if field.name != "bx" and names.vaguely_named(field.name) is COLUMNS["reliability"]:
        return any(map(_states_a_requirement, field.filled(rows)))
    return any(
        is_figure(cell) or bool(find_statements(cell)[0])
        if isinstance(cell, str)
        else isinstance(cell, int | float | Labelled)
        for cell in field.filled(rows)
    )


def _states_a_requirement(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return any(it.key != "failures" for it in find_statements(cell)[0]) or bool(read_pair(cell))


def _is_level(cell: Cell) -> bool:
    found = _LEVEL.fullmatch(measures.plain(as_text(cell)))
    return bool(found and level(found[1]))


def _in_context(field: Field, fields: list[Field], rows: list[Row]) -> Field:
    """Some symbols have a second usual meaning, taken only where the first gives no plan."""
    if field.name not in ("beta", "β", "c", "b"):
        return field
    keys = {it.column.key for it in fields if it is not field}
    keys |= {stated.key for it in fields for stated in it.says.stated}
    keys |= {key for it in fields for key in it.says.pair}
    has_confidence = not keys.isdisjoint(("confidence", "consumer_risk"))
    key = field.column.key
    if key == "shape" and field.name != "b" and not has_confidence:
        if any(it.name in ("alpha", "α") for it in fields):
            return field.read_as("consumer_risk", "the consumer's risk")
    elif key == "failures" and field.name == "c" and not has_confidence:
        if any(map(_is_level, field.filled(rows))):
            return field.read_as("confidence", "Confidence")
    elif key == "prior_b" and keys.isdisjoint(("prior_a", "shape", "spread", "sigma", "low_shape")):
        return field.read_as("shape", "the Weibull shape")
    return field


def _beside_others(field: Field, fields: list[Field]) -> Field | None:
    """A vague or doubtful name gives way to a clear one."""
    says = field.says
    if field.aside or not (says.is_doubtful or says.fit is Fit.VAGUE):
        return field
    keys = {says.column.key}
    if says.column.key == "target_life" and says.fit is Fit.VAGUE:
        keys.add("bad_mtbf")
    for other in fields:
        if other is field or other.aside or other.column.key not in keys:
            continue
        if says.fit is Fit.VAGUE:
            is_first = says.column.kind is Kind.TEXT and other.index < field.index
            if other.says.fit is not Fit.VAGUE or is_first:
                return None
        elif not other.says.is_doubtful and other.says.fit is not Fit.VAGUE:
            is_text = says.column.kind is Kind.TEXT
            return (
                None if is_text else replace(field, aside=f"the list has {quoted(other.heading)}")
            )
    return field


def other_columns(heading: Sequence[Cell], fields: list[Field], rows: list[Row]) -> dict[int, str]:
    """The columns that give no input, each under a name of its own."""
    read = {at for it in fields if not it.aside for at in (it.index, it.unit_index)}
    others: dict[int, str] = {}
    for at in range(max(len(heading), *(len(cells) for _, cells in rows), 0)):
        if at in read:
            continue
        if not is_blank(cell := cell_at(heading, at)):
            name = one_line(as_text(cell), 60)
            others[at] = f"{name} ({column_letters(at)})" if name in others.values() else name
        elif any(not is_blank(cell_at(cells, at)) for _, cells in rows):
            others[at] = f"Column {column_letters(at)}"
    return others


def ignored_columns(heading: Sequence[Cell], fields: list[Field], rows: list[Row]) -> list[str]:
    """A note that names the unknown ones, if there are any."""
    known = {it.index for it in fields}
    ignored = [
        f"column {column_letters(at)} (no heading)"
        if is_blank(cell_at(heading, at))
        else f'"{one_line(as_text(heading[at]), 40)}"'
        for at in other_columns(heading, fields, rows)
        if at not in known
    ]
    return [f"Unknown columns are ignored: {', '.join(ignored)}."] if ignored else []
