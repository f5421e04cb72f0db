"""On random logs, the built-in formulas of a result report reach the rule's own verdict."""

from collections import Counter

import pytest

from rdt_xl.planning import LogRow
from tests.support.draws import Draws
from tests.support.reports import report_of_chosen, request_for
from tests.support.requirements import NAMES, planned_rows

LOGS = 6  # for each method


def random_log(draws, plan):
    """Times on and about those of the plan, with ties, replacements and units left out."""
    units = plan.units or 10
    length = plan.longest or plan.expected_time or (plan.total_time or 1000) / units
    marks = [time for time in (plan.time, plan.second_time, length, length / 2) if time]

    def time():
        return draws.choice([*marks, round(length * draws.uniform(0, 1.3), 2)])

    most = (plan.failures if plan.failures is not None else 12) + 1
    failed = [(time() * draws.choice([0.1, 1]), "failed", 1) for _ in range(draws.randint(0, most))]
    bulk = max(units - draws.choice([0, len(failed), len(failed) + 1]), 0)
    others = [(time(), draws.choice(["running", "suspended"]), draws.randint(0, 2))]
    rows = [*failed, (time(), "running", bulk), *others * draws.randint(0, 2)]
    return [LogRow("", *row) for row in (failed if failed and draws.random() < 0.2 else rows)]


def verdicts_checked(folder, method, count, seed):
    draws, seen = Draws(seed), Counter()
    for row, entry in planned_rows(method, count, seed):
        if entry.plan.units != 0:
            request = request_for(row)
            request.log = random_log(draws, entry.plan)
            report = report_of_chosen(folder / "report.xlsx", request)
            assert not report.problems, (row, request.log)
            seen[report.chosen.verdict.verdict] += 1
    return seen


@pytest.mark.parametrize("method", NAMES)
def test_formulas_and_rule_agree(tmp_path, method):
    assert verdicts_checked(tmp_path, method, LOGS, seed=11).total() >= LOGS / 2
