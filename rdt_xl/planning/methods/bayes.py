"""The method `bayes zero-failure`, and the prior that all Bayesian methods read."""

import math
from dataclasses import dataclass

from rdt_xl.planning.figures import percent_down, printed_time
from rdt_xl.planning.methods import goal as goals
from rdt_xl.planning.methods.goal import Goal
from rdt_xl.planning.methods.life_model import Life, read_life
from rdt_xl.planning.plan import Details, Figure, Plan, Step
from rdt_xl.planning.request import Request
from rdt_xl.solver import bayes, beta_law
from rdt_xl.solver.numerics import power, representable, whole_units


@dataclass(frozen=True, slots=True)
class Prior:
    a: float
    b: float

    def confidence(self, goal: Goal, exposure: float = 0) -> float:
        """After surviving `exposure`, where one unit for one target life is 1."""
        return beta_law.chance_above(min(self.a + exposure, 1e100), self.b, goal.reliability)

    def is_enough(self, goal: Goal) -> bool:
        return self.confidence(goal) >= goal.confidence

    def arguments(self, goal: Goal, life: Life) -> dict[str, float]:
        """Those that every Bayesian function of the solver takes."""
        return {
            "prior_a": self.a,
            "prior_b": self.b,
            "shape": life.spread,
            "reliability": goal.reliability,
        }

    def assumption(self, goal: Goal) -> str:
        return (
            "The prior Beta(a, b) fairly states what was known of "
            f"the reliability; alone it gives {percent_down(self.confidence(goal))} confidence. "
            "Confidence here is the chance, after a pass, that the requirement is met."
        )


def read_prior(request: Request) -> Prior:
    advice = "a Bayesian method needs the prior Beta(a, b)"
    prior = Prior(request.need("prior_a", advice), request.need("prior_b", advice))
    beta_law.check_prior(prior.a, prior.b)
    return prior


def plan_zero_failure(request: Request) -> Plan:
    goal = goals.read_goal(request, read_life(request, weibull_only=True))
    prior = read_prior(request)
    goals.refuse_failures(request, allowed=0)
    units, time = goals.read_size(request)
    if (units is None or time is None) and prior.is_enough(goal):
        return no_test(goal, prior)
    if units is None:
        assert time is not None
        units = units_needed(goal, prior, time)
    elif time is None:
        time = _time_needed(goal, prior, units)
    return _judge(goal, prior, units, time)


def no_test(goal: Goal, prior: Prior) -> Plan:
    return _judge(goal, prior, 0, 0.0)


def units_needed(goal: Goal, prior: Prior, time: float) -> int:
    needed = beta_law.successes_needed(prior.a, prior.b, goal.reliability, goal.confidence)
    exposure = min(_exposure(life, time) for life in goal.life.ends)
    return whole_units(needed / representable(exposure, "test time"), least=1)


def _time_needed(goal: Goal, prior: Prior, units: int) -> float:
    length = max(
        bayes.zero_failure_length(
            units=units, confidence=goal.confidence, **prior.arguments(goal, life)
        )
        for life in goal.life.ends
    )
    return printed_time(representable(length * goal.life.target_life, "test time"))


def _exposure(life: Life, time: float) -> float:
    return power(time / life.target_life, life.spread)


def _judge(goal: Goal, prior: Prior, units: int, time: float) -> Plan:
    def confidence_if(life: Life) -> float:
        return prior.confidence(goal, units * _exposure(life, time))

    def pass_chance(reliability: float, life: Life) -> float:
        return math.exp(-units * life.hazard(reliability, time))

    def alternative() -> str:
        longer = goal.run(units, _time_needed(goal, prior, units))
        return f"To reach it, run {longer}, or {goal.run(units_needed(goal, prior, time), time)}."

    goal = goal.least_favourable(confidence_if, pass_chance)
    consumer_risk = pass_chance(goal.reliability, goal.life)
    confidence, risk = confidence_if(goal.life), goal.producer_risk(pass_chance)

    def details() -> Details:
        exposure = "{n}*" + goal.life.exposure_formula("{t}")
        posterior = "1-BETA.DIST({R0},{a}+{E},{b},TRUE)"
        return Details(
            [
                Figure("Units", "n", units, "units"),
                Figure("Test time of each", "t", time, "test_time"),
                *goal.shape_figures(),
            ],
            goal.curve(pass_chance),
            [
                Step("Exposure, in target lives", exposure, "E"),
                Step("Confidence attained", posterior, claim=confidence),
                Step("Consumer's risk", "EXP({E}*LN({R0}))", claim=consumer_risk, kind="risk"),
                *zero_failure_producer_risk(goal, exposure, risk),
            ],
            [goal.life.assumption, prior.assumption(goal), goals.SAMPLING],
            goal.wrong_shape(confidence_if),
        )

    caution = goals.caution([goal.shortfall(confidence)], alternative)
    return Plan(
        goal.requirement,
        f"Run {goal.run(units, time)}."
        if units
        else "No test is needed, if the prior is accepted.",
        *(goals.single_stage_rule(0) if units else ("", "")),
        units=units,
        time=time,
        failures=0,
        asked_confidence=goal.confidence,
        confidence=confidence,
        consumer_risk=consumer_risk,
        producer_risk=risk,
        caution=caution if units else _PRIOR_ALONE,
        details=details,
    )


def zero_failure_producer_risk(goal: Goal, exposure: str, risk: float | None) -> list[Step]:
    """`exposure` is the formula of {E}."""
    power = "{E}" if goal.good_life == goal.life else f"({goal.for_producer(exposure)})"
    return (
        []
        if risk is None
        else [Step("Producer's risk", f"1-EXP({power}*LN({{Rg}}))", "", risk, "risk")]
    )


_PRIOR_ALONE = (
    "The prior alone reaches the confidence asked, so nothing is tested and any product passes. "
    "For evidence from a test, use the method classical."
)
