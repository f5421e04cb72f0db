"""MTBF tests, fixed-length and sequential."""

from typing import Annotated

from rdt_xl.planning import wording
from rdt_xl.solver import mtbf as fixed
from rdt_xl.solver import sequential
from rdt_xl.udfs import vocabulary as v
from rdt_xl.udfs.catalogue import worksheet_function
from rdt_xl.udfs.evaluation import Table
from rdt_xl.udfs.kinds import Answer, Choice, Field, Fields, ListOf, Number

CATEGORY = "MTBF tests"

_TotalTime = Annotated[float, Number("total_time", "Time on test, added over all units.")]


def _boundary(keyword: str, help: str) -> ListOf:
    text = f"{help}, for 0, 1, 2, … failures. An empty cell means none."
    return ListOf(Number(keyword, text, may_be_empty=True), gaps=True)


@worksheet_function(CATEGORY)
def RDT_MTBF_TIME(
    mtbf: Annotated[float, Number("mtbf", "Mean time between failures to be shown.")],
    CL: v.Confidence,
    c: v.FailuresAllowed = 0,
) -> float:
    """Total time on test, added over all units, that shows an MTBF. The failure rate is taken to
    be constant.

    Example: =RDT_MTBF_TIME(1000,0.9) gives 2302.6
    """
    return fixed.required_time(mtbf=mtbf, confidence=CL, failures=c)


@worksheet_function(CATEGORY)
def RDT_MTBF_BOUND(
    total_time: _TotalTime,
    failures: Annotated[float, Number("failures", "Failures seen.")],
    CL: v.Confidence,
    ended: Annotated[
        str,
        Choice("ended", '"time" if the test stopped at a set time, else "failure".', fixed.ENDINGS),
    ] = "time",
) -> float:
    """One-sided lower confidence bound on the MTBF, after a test.

    Example: =RDT_MTBF_BOUND(19520,7,0.9) gives 1658.3
    """
    return fixed.lower_bound(total_time=total_time, failures=failures, confidence=CL, ended=ended)


@worksheet_function(CATEGORY)
def RDT_MTBF_PASS_PROB(
    total_time: _TotalTime, c: v.FailuresAllowed, mtbf_true: v.TrueMtbf
) -> float:
    """Chance that a product with MTBF mtbf_true passes a fixed-length test.

    Example: =RDT_MTBF_PASS_PROB(2302.6,0,3000) gives 0.4642
    """
    return fixed.pass_probability(total_time=total_time, failures=c, true_mtbf=mtbf_true)


@worksheet_function(CATEGORY)
def RDT_MTBF_PLAN(
    theta0: v.GoodMtbf,
    theta1: v.BadMtbf,
    producer_risk: v.ProducerRisk,
    consumer_risk: v.ConsumerRisk,
    field: Annotated[
        str,
        Fields(
            Field("total_time", "Time on test, added over all units."),
            v.FAILURES_ALLOWED,
            v.PRODUCER_RISK,
            v.CONSUMER_RISK,
        ),
    ] = "",
) -> Answer:
    """The shortest fixed-length MTBF test that keeps both the producer's and the consumer's risk.

    Example: =RDT_MTBF_PLAN(3000,2500,0.2,0.2,"total_time") gives 234229.8
    """
    plan = fixed.plan(
        good_mtbf=theta0, bad_mtbf=theta1, producer_risk=producer_risk, consumer_risk=consumer_risk
    )
    return Answer(
        plan,
        lambda: (
            f"Run for a total time of {wording.rounded_up(plan.total_time)}, repairing or "
            f"replacing what fails; {wording.accept_rule(plan.failures)}. "
            + wording.real_risks(plan.producer_risk, plan.consumer_risk)
        ),
    )


@worksheet_function(CATEGORY)
def RDT_MTBF_SEQUENTIAL(
    theta0: v.GoodMtbf,
    theta1: v.BadMtbf,
    producer_risk: v.ProducerRisk,
    consumer_risk: v.ConsumerRisk,
) -> Table:
    """The table of a truncated sequential MTBF test: for each count of failures, the total times
    that reject and accept. Its real risks can exceed those asked: RDT_SEQUENTIAL_PASS_PROB gives
    them.

    The columns are failures, reject_at_or_below and accept_at_or_above, under a header row.
    A cell holds "" where that decision cannot be made.

    Example: =INDEX(RDT_MTBF_SEQUENTIAL(75000,50000,0.1,0.1),2,3) gives 329584
    """
    plan = sequential.plan(
        good_mtbf=theta0, bad_mtbf=theta1, producer_risk=producer_risk, consumer_risk=consumer_risk
    )
    table: Table = [["failures", "reject_at_or_below", "accept_at_or_above"]]
    for failures, times in enumerate(zip(plan.reject_times, plan.accept_times, strict=True)):
        table.append([failures, *("" if time is None else time for time in times)])
    return table


@worksheet_function(CATEGORY)
def RDT_SEQUENTIAL_PASS_PROB(
    reject_times: Annotated[
        list[float | None] | None,
        _boundary("reject_times", "Total times at or below which to reject"),
    ],
    accept_times: Annotated[
        list[float | None] | None, _boundary("accept_times", "Total times at which to accept")
    ],
    mtbf_true: v.TrueMtbf,
) -> float:
    """Exact chance that a product with MTBF mtbf_true passes any sequential test table.

    Leave out the table's header row. More failures than the table has rows for reject.

    Example: =RDT_SEQUENTIAL_PASS_PROB({"";2302.6},{2302.6;""},3000) gives 0.4642
    """
    return sequential.pass_probability(
        reject_times=reject_times or [], accept_times=accept_times or [], true_mtbf=mtbf_true
    )
