"""The verdict on a test, by the rule that was signed and nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from rdt_xl.planning.request import LogRow
from rdt_xl.solver import PlanningError, checks, life_data
from rdt_xl.solver.numerics import NOISE

Outcome = Literal["accept", "reject", "continue"]
_HEADLINES = {"accept": "ACCEPTED", "reject": "REJECTED", "continue": "IN PROGRESS"}


@dataclass(frozen=True, slots=True)
class Line:
    """What one row of the log means under the rule."""

    row: LogRow
    meaning: str
    counted_failures: int = 0
    total_time: float | None = None  # of all units at this failure, where the rule adds times up


@dataclass(frozen=True, slots=True)
class Verdict:
    verdict: Outcome
    failures: int  # those that count
    note: str  # why, or what must still happen
    lines: Sequence[Line] = ()

    @property
    def headline(self) -> str:
        return _HEADLINES[self.verdict]


class Rule(Protocol):
    def decide(self, log: Sequence[LogRow]) -> Verdict:
        """`log` is from `checked_log`."""


def checked_log(log: Sequence[LogRow]) -> list[LogRow]:
    """With whole counts, and each state under its one name."""
    rows = []
    for row in log:
        checks.not_negative(times=row.time)
        count = checks.count("counts", row.count, 0, checks.MAX_UNITS)
        rows.append(LogRow(row.label, row.time, life_data.state_named(row.state), count))
    if sum(row.count for row in rows) > checks.MAX_UNITS:
        raise PlanningError(f"`counts` add to more than {checks.MAX_UNITS:,} units, the limit.")
    checks.positive(total_time=1 + sum(row.time * row.count for row in rows))
    return rows


def reaches(time: float, goal: float) -> bool:
    return time >= goal * (1 - NOISE)


def is_by(time: float, goal: float) -> bool:
    return time <= goal * (1 + NOISE)
