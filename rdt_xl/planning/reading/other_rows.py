"""Rows that ask for no test: section titles, footnotes, totals and the sign-off."""

import math
from collections.abc import Sequence

from rdt_xl.planning import words
from rdt_xl.planning.columns import TRACE_KEYS, Kind
from rdt_xl.planning.reading.cells import Cell, as_text, is_blank
from rdt_xl.planning.reading.names import named
from rdt_xl.planning.reading.parts import Part

_DESCRIBING = frozenset({"item", *TRACE_KEYS})
_LEVELS = frozenset({"reliability", "confidence", "consumer_risk"})
_LIVES = frozenset({"target_life", "bad_mtbf"})


class OtherRows:
    """Is given the rows in order."""

    def __init__(self) -> None:
        self._sums: dict[str, float] = {}  # since the last total
        self._grand_sums: dict[str, float] = {}
        self._is_signed = False

    def is_no_test(self, parts: list[Part], cells: Sequence[Cell]) -> bool:
        """A row with a reliability or a confidence is a test, whatever it is called."""
        figures = {it.key: it.value for it in parts if isinstance(it.value, float)}
        if _LEVELS.isdisjoint(figures) and self._is_other(parts, figures, cells):
            return True
        self._is_signed = False
        for key, value in figures.items():
            self._sums[key] = self._sums.get(key, 0) + value
        return False

    def _is_other(
        self, parts: list[Part], figures: dict[str, float], cells: Sequence[Cell]
    ) -> bool:
        filled = [cell for cell in cells if not is_blank(cell)]
        labels = [cell for cell in filled if isinstance(cell, str) and any(map(str.isalpha, cell))]
        has_life = not _LIVES.isdisjoint(figures)
        if any(is_total(it, loosely=not has_life) for it in labels[:2]) or (
            not labels and self._adds_up(figures)
        ):
            for key, value in self._sums.items():
                self._grand_sums[key] = self._grand_sums.get(key, 0) + value
            self._sums = {}
            return True
        if labels and _opens_with(labels[0], "sign_off"):
            self._is_signed = True
            return not has_life or words.says_only(labels[0], "sign_off", "by")
        if has_life:
            return False
        if self._is_signed or (labels and _opens_with(labels[0], "footnote")):
            return True
        is_remark = len(filled) == 1 and isinstance(filled[0], str) and not figures
        return is_remark or all(_only_describes(it) for it in parts)

    def _adds_up(self, figures: dict[str, float]) -> bool:
        def is_sum(key: str, value: float) -> bool:
            part = self._sums.get(key, 0)
            return any(
                math.isclose(value, it) for it in (part, part + self._grand_sums.get(key, 0))
            )

        return bool(figures) and all(is_sum(*it) for it in figures.items())


def _only_describes(part: Part) -> bool:
    is_type = part.key == "method" and part.field.says.is_doubtful
    return part.key in _DESCRIBING or is_type or part.field.column.kind is Kind.DATE


def is_total(label: str, *, loosely: bool = False) -> bool:
    """ "Total" and "Total samples", and `loosely` "Door total" too."""
    found = words.finder("totals")
    rest = words.without(label, "totals")
    if not found.search(label):
        return False
    if words.says_only(rest, "pieces", "beside", "plan") or named(rest):
        return True
    first, *_, last = (*label.split(), label.split()[-1])
    return loosely and any(found.fullmatch(it.strip(":()")) for it in (first, last))


def _opens_with(label: str, kind: str) -> bool:
    """ "Approved", "Approved by the lab" and "Note: …", but not "Date wheel"."""
    head = words.finder("by").split(label.partition(":")[0])[0]
    return words.holds(head, kind) and words.says_only(head, kind, "beside", "and")


def label_of(cells: Sequence[Cell]) -> str:
    filled = [as_text(cell) for cell in cells if not is_blank(cell)]
    return next((it for it in filled if any(map(str.isalpha, it))), filled[0] if filled else "")
