"""The reference formulas in tests/cases, with the values they must give."""

import csv
from dataclasses import dataclass
from pathlib import Path

CASES = Path(__file__).parent.parent / "cases"


def _holds_formulas(path):
    with path.open(encoding="utf-8-sig", errors="replace") as stream:
        return stream.readline().startswith("formula,expected,tolerance")


CASE_FILES = sorted(path.stem for path in CASES.glob("*.csv") if _holds_formulas(path))


@dataclass(frozen=True)
class Case:
    formula: str
    expected: float | str  # text is an Excel error code, or the very text that the cell shows
    tolerance: float

    @property
    def is_error(self):
        return isinstance(self.expected, str) and self.expected.startswith("#")

    def holds_for(self, value):
        if isinstance(self.expected, str):
            return value == self.expected
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return is_number and abs(value - self.expected) <= self.tolerance


def _number_or_text(text):
    try:
        return float(text)
    except ValueError:
        return text


def load_cases(name):
    with (CASES / f"{name}.csv").open(encoding="utf-8-sig", newline="") as stream:
        return [
            Case(row["formula"], _number_or_text(row["expected"]), float(row["tolerance"] or 0))
            for row in csv.DictReader(stream)
        ]
