"""Which column a heading means, and what else the heading says."""

import functools
import re
import unicodedata
from dataclasses import dataclass

from rdt_xl.planning import time_units
from rdt_xl.planning.columns import COLUMNS, Column, Kind, simplified

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WORD = re.compile(r"[^\W_]+|#")
_LONGEST_HEADING = 200
_FILLERS = {"per", "of", "in"}
_IN_FULL = {"no": "number", "num": "number", "#": "number", "maximum": "max", "hourly": "hour"}
# In brackets, these leave a number's meaning as it is.
_HARMLESS = {
    *("pcs", "ea", "each", "units", "개", "percent", "fraction", "0", "1", "one", "sided"),
    *("usd", "eur", "gbp", "krw", "jpy", "cny", "won", "원", "optional", "required"),
}


@dataclass(frozen=True)
class Heading:
    column: Column
    unit: str = ""  # "%", the unit of a time, or the one that a running cost is for
    remark: str = ""  # what stood in brackets and is not understood


def _words(text: str) -> list[str]:
    words = _WORD.findall(text.casefold())
    return [_IN_FULL.get(word, word) for word in words if word not in _FILLERS]


def _in_any_order(name: str) -> frozenset[str]:
    """A cost per hour, per day or per cycle is a cost of time."""
    words = _words(name)
    if "cost" in words:
        words = ["time" if time_units.is_known(word) else word for word in words]
    return frozenset(words)


def _names() -> list[tuple[str, Column]]:
    return [
        (name, it) for it in COLUMNS.values() for name in (it.heading, *it.synonyms.split(", "))
    ]


def _by_words() -> dict[frozenset[str], Column]:
    """Without the words whose order matters, as in "time unit" and "time per unit"."""
    meanings: dict[frozenset[str], set[Column]] = {}
    for name, column in _names():
        meanings.setdefault(_in_any_order(name), set()).add(column)
    return {words: columns.pop() for words, columns in meanings.items() if len(columns) == 1}


_BY_NAME = {simplified(name): column for name, column in _names()}
_BY_WORDS = _by_words()


@functools.lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading | None:
    """Brackets count as part of the name if they can.

    >>> [(it.column.key, it.unit) for it in map(read_heading, ["Life, t0 [h]", "Time (total)"])]
    [('target_life', 'h'), ('total_time', '')]
    """
    if len(text) > _LONGEST_HEADING:
        return None
    text = unicodedata.normalize("NFKC", text)
    remarks = [remark.strip() for remark in _BRACKETS.findall(text)]
    # In "Time (total) [h]", only the last remark is no part of the name.
    but_last = text[: max(text.rfind("("), text.rfind("["))] if len(remarks) > 1 else ""
    trials = [(text, remarks[:0]), (but_last, remarks[-1:]), (_BRACKETS.sub(" ", text), remarks)]
    for name, rest in trials:
        if column := _named(name):
            return _with_remarks(column, text, [it for it in rest if _named(it) is not column])
    return None


def _named(text: str) -> Column | None:
    """A name may be followed by its symbol or translation, as in "Shape β"."""
    name = simplified(text)
    if column := _BY_NAME.get(name) or _BY_WORDS.get(_in_any_order(text)):
        return column
    for end in range(len(name) - 1, 0, -1):
        column = _BY_NAME.get(name[:end])
        if column and _BY_NAME.get(name[end:]) is column:
            return column
    return None


def _with_remarks(column: Column, text: str, remarks: list[str]) -> Heading:
    if column.kind is Kind.TEXT:
        return Heading(column)
    unit = "%" if "%" in text and column.kind.is_probability else ""
    if column.kind is Kind.TIME and remarks:
        known = filter(time_units.is_known, remarks)
        remarks.remove(unit := next(known, remarks[-1]))
    elif column.is_running_cost:
        unit = next(filter(time_units.is_known, _words(text)), "")
    understood = _HARMLESS | ({unit, "unit", "rig", "time"} if column.is_running_cost else set())
    unclear = (it for it in remarks if not understood.issuperset(_words(it)))
    return Heading(column, unit, next(unclear, ""))
