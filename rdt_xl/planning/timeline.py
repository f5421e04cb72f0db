"""A log's rows on one clock, for the rules that add up the time of all units."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rdt_xl.planning.request import LogRow
from rdt_xl.planning.verdict import is_by


@dataclass(frozen=True, slots=True)
class Failure:
    row: int
    count: int
    clock: float  # since the start of the test
    total: float  # of all units, by then


class Timeline:
    """Each row is one stretch of running, from a unit's start or repair.

    With `places` units at a time, the rows beyond that many are replacements or repaired units,
    in the order of the log, and each starts when an earlier one stops. One that cannot have run
    so long since then ran from the start. Without `places`, all did.
    """

    def __init__(self, log: Sequence[LogRow], places: int | None) -> None:
        starts, counts, rows = map(np.array, zip(*stretches_of(log, places), strict=True))
        ends = starts + np.array([log[row].time for row in rows])
        self.total = float(sum(row.time * row.count for row in log))
        # The total is linear between the moments at which units start or stop.
        moments, at = np.unique(np.concatenate((starts, ends)), return_inverse=True)
        running = np.cumsum(np.bincount(at, np.concatenate((counts, -counts))))
        totals = np.concatenate(([0], np.cumsum(running[:-1] * np.diff(moments))))
        failures = (
            Failure(int(row), int(count), float(end), float(totals[place]))
            for row, count, end, place in zip(rows, counts, ends, at[len(rows) :], strict=True)
            if log[row].state == "failed" and count
        )
        self.failures = sorted(failures, key=lambda it: it.clock)


def stretches_of(log: Sequence[LogRow], places: int | None) -> list[tuple[float, float, int]]:
    """The start, the count and the row of each."""
    if places is None or sum(row.count for row in log) <= places:
        return [(0.0, row.count, at) for at, row in enumerate(log)]
    stretches: list[tuple[float, float, int]] = []
    free, now = [(0.0, float(places))], 0.0
    for at, row in enumerate(log):
        left = row.count
        while left:
            start, count = 0.0, left
            if free and (not (free[0][0] and now) or is_by(free[0][0] + row.time, now)):
                start, vacant = heapq.heappop(free)
                count = min(left, vacant)
                if vacant > count:
                    heapq.heappush(free, (start, vacant - count))
            stretches.append((start, count, at))
            if row.state == "running":
                now = max(now, start + row.time)
            else:
                heapq.heappush(free, (start + row.time, count))
            left -= count
    return stretches
