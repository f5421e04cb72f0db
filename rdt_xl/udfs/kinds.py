"""The kinds of argument: how each reads its cells. A function's annotations hold them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from operator import attrgetter
from typing import Any

import numpy as np

from rdt_xl.planning.reading.text_numbers import parse_number
from rdt_xl.udfs.cells import MAX_CELLS, Grid, is_empty, pass_error_through, shown
from rdt_xl.udfs.errors import Refusal


class Kind:
    """`keyword` is the solver's name for the argument, which reasons replace by the sheet's."""

    def __init__(self, keyword: str, help: str, *, may_be_empty: bool = False) -> None:
        self.keyword, self.help, self.may_be_empty = keyword, help, may_be_empty

    def read(self, cell: Any, name: str) -> Any:
        """The value of a cell that is neither empty nor an error."""
        return cell


class Number(Kind):
    def read(self, cell: Any, name: str) -> float:
        if isinstance(cell, str):
            try:
                return parse_number(cell)
            except ValueError as problem:
                raise Refusal("#VALUE!", f"{name} is {shown(cell)}; {problem}.") from None
        # Currency cells arrive as Decimal, which is not registered as Real.
        if isinstance(cell, bool) or not (isinstance(cell, Real) or hasattr(cell, "quantize")):
            raise Refusal("#VALUE!", f"{name} is {shown(cell)}; it must be a number.")
        try:
            return float(cell)
        except OverflowError:
            return math.inf


class Choice(Kind):
    """One of some words, whatever its case and surrounding spaces."""

    def __init__(
        self,
        keyword: str,
        help: str,
        options: tuple[str, ...],
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(keyword, help)
        self.options = options
        self._spellings = {option.lower(): option for option in options} | dict(aliases or {})

    def read(self, cell: Any, name: str) -> str:
        option = self._spellings.get(cell.strip().lower()) if isinstance(cell, str) else None
        if option is None:
            allowed = ", ".join(self.options)
            raise Refusal("#VALUE!", f"{name} is {shown(cell)}; it must be one of {allowed}.")
        return option


class Flag(Kind):
    def read(self, cell: Any, name: str) -> bool:
        if isinstance(cell, Real | np.bool_) and cell in (0, 1):
            return bool(cell)
        if isinstance(cell, str) and (word := cell.strip().lower()) in ("true", "false", "1", "0"):
            return word in ("true", "1")
        raise Refusal("#VALUE!", f"{name} is {shown(cell)}; it must be TRUE or FALSE (1 or 0).")


class ListOf(Kind):
    """A row or a column. With `gaps`, an empty cell keeps its place, as None."""

    def __init__(self, item: Kind, *, gaps: bool = False, keep_end: bool = False) -> None:
        super().__init__(item.keyword, item.help, may_be_empty=item.may_be_empty)
        self.item, self.gaps, self.keep_end = item, gaps, keep_end

    def read(self, cell: Grid, name: str) -> list[Any]:
        if len(cell) > 1 and len(cell[0]) > 1:
            size = f"{len(cell):,} rows by {len(cell[0]):,} columns"
            raise Refusal("#VALUE!", f"{name} is {size}; it must be one row or one column.")
        entries = list(cell[0]) if len(cell) == 1 else [row[0] for row in cell]
        given = len(entries)
        while entries and is_empty(entries[-1]):
            entries.pop()
        if len(entries) > MAX_CELLS:
            raise Refusal("#NUM!", f"{name} has more than {MAX_CELLS:,} entries, the limit.")
        for place, entry in enumerate(entries, 1):
            pass_error_through(entry, f"Entry {place} of {name}")
        values = [self._entry(e, f"Entry {place} of {name}") for place, e in enumerate(entries, 1)]
        return values + [None] * (given - len(values)) if values and self.keep_end else values

    def _entry(self, cell: Any, name: str) -> Any:
        if not is_empty(cell):
            return self.item.read(cell, name)
        if self.gaps:
            return None
        raise Refusal("#VALUE!", f"{name} is empty; only the end of a list may be.")


@dataclass(frozen=True)
class Answer:
    """What a plan's function returns. The note is worded only if it is asked for."""

    plan: Any
    note: Callable[[], str]


class Field:
    """One row of a plan. `source` is an attribute of the solver's plan, or a function of it."""

    def __init__(self, name: str, help: str, source: str | Callable[[Any], Any] = "") -> None:
        self.name, self.help = name, help
        self._source = source if callable(source) else attrgetter(source or name)

    def value(self, answer: Answer) -> Any:
        return self._source(answer.plan)


class _Note(Field):
    def value(self, answer: Answer) -> str:
        return answer.note()


class Fields(Choice):
    """The `field` argument of a plan."""

    def __init__(self, *fields: Field) -> None:
        note = _Note("note", "The rule in words, or a caution.")
        self.fields = {field.name: field for field in (*fields, note)}
        names = ", ".join(self.fields)
        help = f"The one value to return: {names}. Leave out for the whole table."
        super().__init__("field", help, tuple(self.fields))
