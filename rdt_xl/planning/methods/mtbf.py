"""The method `mtbf`: a fixed total time on test, and the failures allowed in it."""

from rdt_xl.planning.figures import exceeds, printed_keeping, printed_time
from rdt_xl.planning.methods import goal as goals
from rdt_xl.planning.methods import mean_life
from rdt_xl.planning.methods.mean_life import MeanLifeGoal
from rdt_xl.planning.plan import Details, Figure, Plan, Step
from rdt_xl.planning.request import Request
from rdt_xl.planning.wording import accept_rule, counted
from rdt_xl.solver import PlanningError, checks, mtbf
from rdt_xl.solver.numerics import least_integer, representable, whole_units


def plan_mtbf(request: Request) -> Plan:
    goal = mean_life.read_goal(request, both_risks=False)
    units, each, total = request.count("units"), request.get("test_time"), request.get("total_time")
    c = request.count("failures")
    if total and each:
        raise PlanningError("`total_time` and `test_time` (of each unit) are both given; give one.")
    if units and each:
        total = _total(units, each)
    is_free = c is None and goal.producer_risk is not None  # to choose the failures allowed
    if total:
        c = _most_failures(goal, total) if is_free else c or 0
    else:
        c = mtbf.plan(**goal.arguments()).failures if is_free else c or 0
        total = _printed_total(goal, c)
        if each:
            units, c = (
                _units_for_both_risks(goal, each, c) if is_free else (_units(goal, each, c), c)
            )
            total = _total(units, each)
    return _judge(goal, units, each, total, c, _bound_so_far(request, goal))


def _bound_so_far(request: Request, goal: MeanLifeGoal) -> str:
    if request.so_far is None:
        return ""
    time, seen = request.so_far
    bound = mtbf.lower_bound(total_time=time, failures=seen, confidence=goal.confidence)
    return (
        f"{counted(seen, 'failure')} in {goal.time(time)}. A test planned to end now shows an MTBF "
        f"of at least {goal.time(-printed_time(-bound))}."
    )


def _total(units: int, each: float) -> float:
    return representable(float(f"{units * each:.15g}"), "total time")


def _time_needed(goal: MeanLifeGoal, c: int) -> float:
    return mtbf.required_time(mtbf=goal.bad, confidence=goal.confidence, failures=c)


def _units(goal: MeanLifeGoal, each: float, c: int) -> int:
    return whole_units(_time_needed(goal, c) / each, least=1)


def _units_for_both_risks(goal: MeanLifeGoal, each: float, least: int) -> tuple[int, int]:
    """Whole units overshoot the time, so the producer may need more failures than the `least`."""
    c = least
    while True:
        units = _units(goal, each, c)
        total = _total(units, each)
        c = max(c, _most_failures(goal, total))
        if _spares_producer(goal, total, c) or c == checks.MAX_FAILURES:
            return units, c
        c += 1


def _spares_producer(goal: MeanLifeGoal, total: float, c: int) -> bool:
    return not exceeds(_producer_risk(goal, total, c) or 0, goal.producer_risk or 1)


def _printed_total(goal: MeanLifeGoal, c: int) -> float:
    return printed_keeping(_time_needed(goal, c), lambda total: _spares_producer(goal, total, c))


def _pass_chance(total: float, c: int, true_mtbf: float) -> float:
    return mtbf.pass_probability(total_time=total, failures=c, true_mtbf=true_mtbf)


def _producer_risk(goal: MeanLifeGoal, total: float, c: int) -> float | None:
    return 1 - _pass_chance(total, c, goal.good) if goal.good else None


def _most_failures(goal: MeanLifeGoal, total: float) -> int:
    """The most that keep the consumer's risk, or 0 if even that is too many."""
    too_many = least_integer(
        lambda c: exceeds(_pass_chance(total, c, goal.bad), goal.consumer_risk),
        0,
        checks.MAX_FAILURES,
    )
    return checks.MAX_FAILURES if too_many is None else max(too_many - 1, 0)


def fixed_alternative(goal: MeanLifeGoal) -> str:
    c = mtbf.plan(**goal.arguments()).failures
    total = goal.time(_printed_total(goal, c))
    return f"To keep both risks, run for a fixed total of {total} and {accept_rule(c)}."


def _judge(
    goal: MeanLifeGoal, units: int | None, each: float | None, total: float, c: int, state: str
) -> Plan:
    consumer_risk, risk = _pass_chance(total, c, goal.bad), _producer_risk(goal, total, c)

    def alternative() -> str:
        if goal.producer_risk:
            return fixed_alternative(goal)
        return f"To reach it, run for a total of {goal.time(_printed_total(goal, c))}."

    def details() -> Details:
        figures = [
            *([Figure("Units", "n", units, "units")] if units else []),
            *([Figure("Test time of each", "t", each, "test_time")] if each else []),
            Figure("Total time on test", "T", total, "total_time"),
        ]
        failing = "1-POISSON.DIST({c}," + ("{n}*{t}" if each else "{T}") + "/{θ1},TRUE)"
        steps = [Step("Confidence attained", failing, claim=1 - consumer_risk)]
        if risk is not None:
            steps.append(Step("Producer's risk", failing.replace("θ1", "θ0"), "", risk, "risk"))
        return Details(
            [*figures, Figure("Failures allowed", "c", c, "failures")],
            goal.curve("MTBF", lambda mean: _pass_chance(total, c, mean)),
            steps,
            [mean_life.CONSTANT_RATE, goals.SAMPLING, "Only running time counts."],
            mean_life.NO_SHAPE,
        )

    run = f"Run {counted(units, 'unit') if units else 'any number of units'}"
    share = each or printed_time(total / (units or 1))
    instruction = f"{run} for a total of {goal.time(total)}."
    if units and units > 1:
        instruction = f"{instruction[:-1]} ({'' if each else 'about '}{goal.time(share)} each)."
    return Plan(
        goal.requirement("MTBF"),
        instruction + (" Repair or replace a unit that fails." if c else ""),
        *goals.single_stage_rule(c),
        units=units,
        time=share,
        failures=c,
        asked_confidence=goal.confidence,
        confidence=1 - consumer_risk,
        consumer_risk=consumer_risk,
        producer_risk=risk,
        asked_producer_risk=goal.producer_risk or 0,
        caution=goals.caution(goal.faults(consumer_risk, risk), alternative),
        details=details,
        needs_words=True,
        state=state,
    )
