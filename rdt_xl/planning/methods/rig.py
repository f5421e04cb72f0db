"""The method `rig cost`: the cheapest zero-failure test in rigs of limited capacity."""

import math
from dataclasses import fields, replace

from rdt_xl.planning.figures import number, printed_time
from rdt_xl.planning.methods import goal as goals
from rdt_xl.planning.methods.bayes import zero_failure_producer_risk
from rdt_xl.planning.methods.goal import Goal
from rdt_xl.planning.methods.life_model import Life, names_a_life, read_life
from rdt_xl.planning.plan import Details, Figure, Plan, Step, Table
from rdt_xl.planning.request import Request
from rdt_xl.planning.wording import counted
from rdt_xl.solver import NoPlanError, binomial, capacity, capacity_search
from rdt_xl.solver.capacity import Costs, RigPlan, RigTest

_MONEY = "#,##0.00"


def plan_rig_cost(request: Request) -> Plan:
    if not names_a_life(request):
        request.values["distribution"] = "exponential"
        request.notes.append("No shape is given, so life is taken as exponential, as in the paper.")
    goal = goals.read_goal(request, read_life(request, weibull_only=True))
    goals.refuse_failures(request, allowed=0)
    units, time = request.count("units"), request.get("test_time")
    test = RigTest(
        target_life=goal.life.target_life,
        reliability=goal.reliability,
        confidence=goal.confidence,
        shape=goal.life.spread,
        rig_capacity=request.need("rig_capacity", "it is the number of units that one rig holds"),
        prices=Costs(**{it.name: request.get_or(f"{it.name}_cost", 0) for it in fields(Costs)}),
        acceleration=request.get_or("acceleration", 1),
        max_time=None if time else request.get("max_time"),
    )
    keys = [f"{it.name}_cost" for it in fields(Costs) if it.name != "fixed"]  # they shape the plan
    if unpriced := [request.names[key] for key in keys if not request.has(key)]:
        request.notes.append(f"Not given, and taken as 0: {'; '.join(unpriced)}.")
    if time:
        on_rig = test.acceleration * time
        hazard = min(life.hazard(goal.reliability, on_rig) for life in goal.life.ends)
        units = units or binomial.units_needed(hazard, 0, goal.confidence)
        full, rest = divmod(units, test.places)
        return _judge(goal, test, test.plan(units, time if full else 0, time if rest else 0))
    limits = {} if units else {key: request.get(key) for key in ("max_units", "max_rigs")}
    exact, variant = _cheapest(goal, test, units, **limits)
    return _judge(goal, test, _as_printed(exact, variant), exact.cost)


def _cheapest(
    goal: Goal,
    test: RigTest,
    units: int | None,
    max_units: float | None = None,
    max_rigs: float | None = None,
) -> tuple[RigPlan, RigTest]:
    """With unrounded times, and the test with the shape and the deadline that gave it."""

    def search(test: RigTest, most: float | None) -> RigPlan:
        if units:
            return capacity.plan_for_units(test, units=units)
        return capacity_search.cheapest_plan(test, max_units=most, max_rigs=max_rigs)

    if goal.life.shape_range is None:
        return search(test, max_units), test
    # Two kinds of plan hold for the whole range: one for the lowest shape with too few units to
    # stop by the target life, and one for the highest shape that does stop by it.
    low, high = goal.life.shape_range
    few = min(max_units or capacity_search.MAX_SEARCHED_UNITS, math.floor(test.exposure))
    short = min(test.max_time or math.inf, test.life_on_rig)
    searches = [(replace(test, shape=high, max_time=short), max_units)]
    if few >= (units or 1):
        # The last refusal is shown, and should be the one that the user's own limits cause.
        at = 0 if short < test.life_on_rig else 1
        searches.insert(at, (replace(test, shape=low), few))
    found = []
    for variant, most in searches:
        try:
            found.append((search(variant, most), variant))
        except NoPlanError:
            if not found and variant is searches[-1][0]:
                raise
    return min(found, key=lambda it: (it[0].cost, it[1].shape))


def _as_printed(found: RigPlan, test: RigTest) -> RigPlan:
    """Rounding up stops at the deadline, which the exact times keep."""
    times = (found.full_rig_time, found.part_rig_time)
    return test.plan(
        found.units, *(min(printed_time(it), test.max_time or math.inf) for it in times)
    )


def _instruction(goal: Goal, plan: RigPlan) -> str:
    loads = [
        (plan.units - plan.part_rig_units, plan.full_rigs, plan.full_rig_time),
        (plan.part_rig_units, 1, plan.part_rig_time),
    ]
    if plan.full_rig_time == plan.part_rig_time:
        loads = [(plan.units, plan.rigs, plan.duration)]
    runs = [
        f"{counted(units, 'unit')} in {counted(rigs, 'rig')} to {goal.time(time)}"
        for units, rigs, time in loads
        if time
    ]
    idle = sum(units for units, _, time in loads if not time)
    spare = f" Leave {counted(idle, 'unit')} untested." if idle else ""
    return f"Run {' and '.join(runs)}, at a cost of {plan.cost:,.2f}.{spare}"


def _judge(goal: Goal, test: RigTest, plan: RigPlan, exact_cost: float | None = None) -> Plan:
    in_full_rigs = plan.units - plan.part_rig_units
    loads = ((in_full_rigs, plan.full_rig_time), (plan.part_rig_units, plan.part_rig_time))

    def hazard(life: Life, reliability: float) -> float:
        return sum(n * life.hazard(reliability, test.acceleration * time) for n, time in loads)

    def confidence_if(life: Life) -> float:
        return -math.expm1(-hazard(life, goal.reliability))

    def pass_chance(reliability: float, life: Life) -> float:
        return math.exp(-hazard(life, reliability))

    def alternative() -> str:
        enough = _as_printed(*_cheapest(goal, test, plan.units))
        return f"To reach it, r{_instruction(goal, enough)[1:]}"

    goal = goal.least_favourable(confidence_if, pass_chance)
    confidence, risk = confidence_if(goal.life), goal.producer_risk(pass_chance)

    def details() -> Details:
        exposure = "+".join(
            f"{{n{at}}}*" + goal.life.exposure_formula(f"{{AF}}*{{t{at}}}") for at in (1, 2)
        )
        assumptions = [goal.life.assumption, goals.SAMPLING]
        unit = f"in {goal.unit}" if goal.unit else "in the unit of the target life"
        if test.acceleration != 1:
            assumptions[1] = (
                "The units are a random sample of the product and fail independently. The rig "
                f"ages them exactly {number(test.acceleration)} times as fast as use, with the "
                "same shape."
            )
        return Details(
            [
                Figure("Units", "n", plan.units, "units"),
                Figure("Units in full rigs", "n1", in_full_rigs),
                Figure("Their test time", "t1", plan.full_rig_time, "test_time"),
                Figure("Units in the part-filled rig", "n2", plan.part_rig_units),
                Figure("Their test time", "t2", plan.part_rig_time, "test_time"),
                *goal.shape_figures(),
            ],
            goal.curve(pass_chance),
            [
                Step("Exposure, in target lives", exposure, "E"),
                Step("Confidence attained", "1-EXP({E}*LN({R0}))", claim=confidence),
                *zero_failure_producer_risk(goal, exposure, risk),
            ],
            [*assumptions, f"All rigs start together. Running costs are for times {unit}."],
            goal.wrong_shape(confidence_if),
            tables=[_loading(test, plan), _costs(plan, exact_cost)],
        )

    return Plan(
        goal.requirement,
        _instruction(goal, plan),
        *goals.single_stage_rule(0),
        units=plan.units,
        time=plan.duration,
        failures=0,
        asked_confidence=goal.confidence,
        confidence=confidence,
        consumer_risk=pass_chance(goal.reliability, goal.life),
        producer_risk=risk,
        caution=goals.caution([goal.shortfall(confidence)], alternative),
        details=details,
        needs_words=True,
    )


def _loading(test: RigTest, plan: RigPlan) -> Table:
    full, rows = plan.full_rigs, []
    if full > 5:
        rows.append((f"Each of rigs 1 to {full:,}, full", test.places, plan.full_rig_time))
    else:
        rows += [(f"Rig {at + 1}, full", test.places, plan.full_rig_time) for at in range(full)]
    if plan.part_rig_units:
        label = f"Rig {full + 1:,}, part-filled" if plan.part_rig_time else "Not tested"
        rows.append((label, plan.part_rig_units, plan.part_rig_time))
    return Table("Loading of the rigs", ("Rig", "Units", "Test time"), rows, ("", "", ""))


def _costs(plan: RigPlan, exact_cost: float | None) -> Table:
    costs = plan.costs
    kinds = [
        ("Fixed", costs.fixed),
        ("Units", costs.unit),
        ("Setting up rigs", costs.rig),
        ("Duration of the test", costs.duration),
        ("Running time of units", costs.unit_time),
        ("Running time of rigs", costs.rig_time),
    ]
    spent = [*((kind, cost) for kind, cost in kinds if cost), ("Total", plan.cost)]
    rows = [(kind, cost / plan.cost if cost else None, cost) for kind, cost in spent]
    if exact_cost is not None and round(exact_cost, 2) != round(plan.cost, 2):
        rows.append(("Total before rounding times up", None, exact_cost))
    headings = ("Kind", "Share", "Cost")
    return Table("Cost by kind", headings, rows, ("", "0%", _MONEY), key_row=len(spent) - 1)
