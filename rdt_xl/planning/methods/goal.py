"""What the methods that show a reliability at a target life have in common."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from rdt_xl.planning import figures
from rdt_xl.planning.methods.life_model import ANY, Life
from rdt_xl.planning.plan import Figure, PassCurve, Table
from rdt_xl.planning.request import Request
from rdt_xl.planning.wording import counted, percent
from rdt_xl.solver import InputError, PlanningError

SAMPLING = (
    "The units are a random sample of the product, fail independently, and are tested in the "
    "conditions of use."
)
_SPREAD_FACTORS = (0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5)


@dataclass(frozen=True, slots=True)
class Goal:
    life: Life
    reliability: float
    confidence: float
    good_reliability: float | None
    unit: str
    good_life: Life  # differs from `life` only over a range of shapes

    def time(self, value: float) -> str:
        return figures.number(value, self.unit)

    @property
    def requirement(self) -> str:
        at = f" at {self.time(self.life.target_life)}" if self.life.target_life else ""
        return f"{percent(self.reliability)} reliability{at}, {percent(self.confidence)} confidence"

    def run(self, units: int, time: float) -> str:
        return f"{counted(units, 'unit')} to {self.time(time)}"

    def shortfall(self, confidence: float) -> str:
        """The start of a caution, or "" if the confidence is enough."""
        if not figures.falls_short(confidence, self.confidence):
            return ""
        return shortfall(confidence, self.confidence)

    def least_favourable(
        self, confidence: Callable[[Life], float], pass_chance: Callable[[float, Life], float]
    ) -> "Goal":
        """With the shapes in the range that are worst for the confidence and for the producer."""
        if self.life.shape_range is None:
            return self
        worst, good = self.life.worst(confidence), self.good_reliability
        good_life = self.life.worst(lambda life: pass_chance(good, life)) if good else worst
        return replace(self, life=worst, good_life=good_life)

    def producer_risk(self, pass_chance: Callable[[float, Life], float]) -> float | None:
        good = self.good_reliability
        return None if good is None else 1 - pass_chance(good, self.good_life)

    def shape_figures(self) -> list[Figure]:
        if self.life.shape_range is None:
            return []
        shapes = [Figure("Least favourable shape", "β", self.life.spread)]
        if self.good_life != self.life:
            shapes.append(Figure("The same for the producer", "βg", self.good_life.spread))
        return shapes

    def for_producer(self, formula: str) -> str:
        return formula if self.good_life == self.life else formula.replace("{β}", "{βg}")

    def curve(self, pass_chance: Callable[[float, Life], float]) -> PassCurve:
        reach = min(1.0, 1.5 * (1 - self.reliability))
        step = round_step(reach / 6)
        low = max(0.0, round(1 - math.ceil(reach / step - 1e-9) * step, 15))
        marks = [("At the requirement", self.reliability)]
        if self.good_reliability and self.good_life == self.life:
            marks.append(("Good product", self.good_reliability))
        title = "True reliability" + (" at the target life" if self.life.target_life else "")
        if self.life.shape_range:
            title += f", if β = {figures.number(self.life.spread)}"
        return PassCurve(title, True, low, 1, step, lambda it: pass_chance(it, self.life), marks)

    def wrong_shape(self, confidence: Callable[[Life], float]) -> Table | str:
        """The confidence that this very plan attains if the spread is not the one assumed."""
        life = self.life
        if life.distribution == ANY:
            return "The shape does not matter: each unit is tested to the requirement itself."
        spreads = {
            float(f"{life.spread * factor:.3g}") for factor in _SPREAD_FACTORS if factor != 1
        }
        ordered = sorted(spreads | {life.spread, *(life.shape_range or ())})
        rows = []
        for spread in ordered:
            attained = confidence(life.with_spread(spread))
            verdict = "too low" if figures.falls_short(attained, self.confidence) else "enough"
            role = " (least favourable)" if life.shape_range else " (assumed)"
            label = figures.number(spread) + (role if spread == life.spread else "")
            rows.append((label, figures.chance_down(attained, self.confidence), verdict))
        name = "shape β" if life.has_shape else "scale σ"
        return Table(
            f"If the {name} is wrong",
            (f"True {name}", "Confidence", f"For {percent(self.confidence)}"),
            rows,
            ("", "%", ""),
            key_row=ordered.index(life.spread),
        )


def read_goal(request: Request, life: Life) -> Goal:
    reliability, confidence = request.need("reliability"), read_confidence(request)
    good = request.get("good_reliability")
    if good is not None and good <= reliability:
        raise InputError("good_reliability", good, f"above `reliability` ({reliability:.15g})")
    return Goal(life, reliability, confidence, good, request.life_unit, life)


def read_confidence(request: Request) -> float:
    """Given as such, or as the consumer's risk."""
    risk = request.get("consumer_risk")
    if risk is not None and not request.has("confidence"):
        return request.adopt("confidence", round(1 - risk, 15))
    confidence = request.need("confidence")
    if risk is not None and abs(confidence + risk - 1) > 1e-12:
        raise PlanningError(
            f"`confidence` ({percent(confidence)}) and `consumer_risk` ({percent(risk)}) disagree: "
            "they must add to 100%. Give only one."
        )
    return confidence


def read_size(request: Request) -> tuple[int | None, float | None]:
    """The units and the test time, of which one at least is given."""
    units, time = request.count("units"), request.get("test_time")
    if units is None and time is None:
        raise PlanningError(
            "`units` and `test_time` are both missing. Give the units to get the time, a time to "
            "get the units, or both to have the plan judged."
        )
    return units, time


def refuse_failures(request: Request, allowed: int) -> None:
    """For methods whose rule is fixed. Fewer failures than it allows are left to be noted."""
    failures = request.count("failures")
    if failures is not None and failures > allowed:
        raise InputError("failures", failures, f"empty or {allowed} for this method")
    if failures is not None and failures < allowed:
        del request.used["failures"]


def shortfall(confidence: float, asked: float) -> str:
    return (
        f"A pass gives {figures.percent_down(confidence, asked)} confidence, not the "
        f"{percent(asked)} asked."
    )


def excess(party: str, risk: float, asked: float | None) -> str:
    """A caution's sentence on one risk, or "" if it is kept."""
    if asked is None or not figures.exceeds(risk, asked):
        return ""
    real = figures.percent_up(risk, asked)
    return f"The {party}'s risk is {real}, above the {percent(asked)} asked."


def caution(faults: list[str], alternative: Callable[[], str]) -> str:
    if not any(faults):
        return ""
    try:
        advice = alternative()
    except PlanningError:
        advice = "No plan within the limits does better: ask for less."
    return " ".join(filter(None, [*faults, advice]))


def single_stage_rule(failures: int) -> tuple[str, str]:
    if failures == 0:
        return "if none fails", "at the first failure"
    return f"with at most {counted(failures, 'failure')}", f"at {failures + 1:,} failures"


def round_step(least: float) -> float:
    """The next of 1, 2, 5, 10, … for an axis."""
    scale = 10.0 ** math.floor(math.log10(least))
    return next(factor * scale for factor in (1, 2, 5, 10) if factor * scale >= least * (1 - 1e-9))
