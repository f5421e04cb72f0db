"""The method `mtbf sequential`: a table that decides as soon as the failures allow."""

import dataclasses

from rdt_xl.planning.figures import printed_time
from rdt_xl.planning.methods import goal as goals
from rdt_xl.planning.methods import mean_life
from rdt_xl.planning.methods.mean_life import MeanLifeGoal
from rdt_xl.planning.methods.mtbf import fixed_alternative
from rdt_xl.planning.plan import Annex, Details, Figure, Formula, Plan, Step
from rdt_xl.planning.request import Request
from rdt_xl.planning.wording import counted
from rdt_xl.solver import NoPlanError, checks, sequential

MAX_ROWS = 500


def _arrivals(failures: str, time: str) -> str:
    """Calc refuses a mean of exactly 0."""
    return f"POISSON.DIST({failures},{time}/{{θ1}}+1E-99,FALSE)"


# A test ends at the first corner of the table that its count of failures meets: (A, f) accepts
# and (R, f) rejects. Of all the ways to a corner, take away those that met another before.
_MORE = "{f}-{f_above}"
_FIRST_ROW = _arrivals("{f}", "{A}")
_ACCEPTS = (
    f"{_FIRST_ROW}-N({{Q}})*EXP((N({{R}})-{{A}})/{{θ1}})-SUMPRODUCT("
    f"{{P_above}}*{_arrivals(_MORE, '({A}-{A_above})')}"
    f"+{{Q_above}}*{_arrivals(_MORE, '({A}-{R_above})')})"
)
_REJECTS = (
    f"{_arrivals('{f}', '{R}')}-SUMPRODUCT("
    f"{{P_above}}*({{R}}>{{A_above}})*{_arrivals(_MORE, 'ABS({R}-{A_above})')}"
    f"+{{Q_above}}*{_arrivals(_MORE, '({R}-{R_above})')})"
)
# The same ways, weighted by their likelihood ratio, give the chance at the good MTBF.
_GOOD_FAILS = "1-SUMPRODUCT({P}*EXP({f}*LN({θ1}/{θ0})+{A}/{θ1}-{A}/{θ0}))"


def plan_sequential(request: Request) -> Plan:
    goal = mean_life.read_goal(request, both_risks=True)
    exact = sequential.plan(**goal.arguments())
    last = len(exact.accept_times) - 1
    if last > MAX_ROWS:
        raise NoPlanError(
            f"The table would run to {last:,} failures, and a report takes {MAX_ROWS}. Use the "
            "method mtbf, or set `good_mtbf` further above `bad_mtbf`."
        )
    table = sequential.SequentialPlan(
        *(tuple(it and printed_time(it) for it in times) for times in dataclasses.astuple(exact))
    )
    soonest, longest = table.accept_times[0] or 0, table.reject_times[-1] or 0
    units = request.count("units")

    def pass_chance(true_mtbf: float) -> float:
        return sequential.pass_probability(
            reject_times=table.reject_times, accept_times=table.accept_times, true_mtbf=true_mtbf
        )

    assert goal.good is not None
    consumer_risk, producer_risk = pass_chance(goal.bad), 1 - pass_chance(goal.good)

    def details() -> Details:
        return Details(
            [
                *([Figure("Units", "n", units, "units")] if units else []),
                Figure("Soonest acceptance, total time", "", soonest),
                Figure("Longest total time", "", longest),
                Figure("Failures that always reject", "", last),
            ],
            goal.curve("MTBF", pass_chance),
            [
                Step("Confidence attained", "1-SUM({P})", claim=1 - consumer_risk),
                Step("Producer's risk", _GOOD_FAILS, claim=producer_risk, kind="risk"),
            ],
            [mean_life.CONSTANT_RATE, goals.SAMPLING, "The table is consulted at every failure."],
            mean_life.NO_SHAPE,
            annex=_annex(table),
        )

    return Plan(
        goal.requirement("MTBF"),
        f"Run {counted(units, 'unit') if units else 'any number of units'} until the table with "
        f"this plan's page decides, for a total of at most {goal.time(longest)}. Repair or replace "
        "a unit that fails.",
        f"when the total time reaches the table's time for the failures so far "
        f"({goal.time(soonest)} with none)",
        "when a failure comes at or before its time in the table, and at "
        f"{counted(last, 'failure')}",
        units=units,
        time=None,
        asked_confidence=goal.confidence,
        confidence=1 - consumer_risk,
        consumer_risk=consumer_risk,
        producer_risk=producer_risk,
        asked_producer_risk=goal.producer_risk or 0,
        caution=goals.caution(
            goal.faults(consumer_risk, producer_risk), lambda: fixed_alternative(goal)
        ),
        details=details,
        needs_words=True,
        state=_verdict(request, goal, table),
    )


def _annex(table: sequential.SequentialPlan) -> Annex:
    rows = [
        (
            failures,
            reject,
            accept,
            Formula(_ACCEPTS if failures else _FIRST_ROW) if accept else None,
            Formula(_REJECTS) if accept and reject else None,
        )
        for failures, (reject, accept) in enumerate(
            zip(table.reject_times, table.accept_times, strict=True)
        )
    ]
    return Annex(
        "Decision table, in total time on test",
        {"f": "Failures", "R": "Reject at or before", "A": "Accept at", "P": "Check", "Q": "Check"},
        rows,
        "The last two columns serve only the check. For a product at θ1, P is the chance to have "
        "exactly f failures at time A without having met an earlier time of the table with exactly "
        f"its failures, and Q is the same for time R.\nP = {_ACCEPTS}\nQ = {_REJECTS}",
    )


def _verdict(request: Request, goal: MeanLifeGoal, table: sequential.SequentialPlan) -> str:
    if request.so_far is None:
        return ""
    time, seen = request.so_far[0], checks.failures(request.so_far[1])
    checks.positive(total_time=time)
    row = min(seen, len(table.accept_times) - 1)
    reject, accept = table.reject_times[row], table.accept_times[row]
    verdict = "Continue"
    if accept and time >= accept:
        verdict = "Accept"
    elif accept is None or time <= (reject or 0):
        verdict = "Reject"
    earlier = " This holds if the table gave no verdict earlier." if seen else ""
    return f"{verdict}: {counted(seen, 'failure')} in {goal.time(time)}.{earlier}"
