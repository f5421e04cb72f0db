"""From a saved planner to requests: each block that is filled in gives one or more."""

from collections.abc import Callable, Iterator

from rdt_xl.planning.columns import HEADINGS
from rdt_xl.planning.figures import number
from rdt_xl.planning.request import LogRow, Request, Source
from rdt_xl.planning.wording import percent
from rdt_xl.sheets.report.reading.planner_cells import PlannerCells
from rdt_xl.sheets.report.reading.workbook import UserWorkbook
from rdt_xl.sheets.templates.planner import inputs
from rdt_xl.sheets.templates.planner.inputs import INPUTS, Block
from rdt_xl.solver import PlanningError, acceleration, priors

# The planner's names, by the keys of the columns that they fill.
_REQUIREMENT = {
    "target_life": "target_life",
    "reliability": "reliability",
    "confidence": "confidence",
    "shape": "shape",
    "low_shape": "shape_low",
    "high_shape": "shape_high",
}
_RIG = {
    "rig_capacity": "rig_capacity",
    "unit_cost": "rig_unit_cost",
    "rig_cost": "rig_setup_cost",
    "duration_cost": "rig_duration_cost",
    "unit_time_cost": "rig_unit_time_cost",
    "rig_time_cost": "rig_time_cost",
    "fixed_cost": "rig_fixed_cost",
    "max_units": "rig_max_units",
    "max_rigs": "rig_max_rigs",
    "max_time": "rig_max_time",
    "acceleration": "rig_acceleration",
}
_LOT = {
    "good_mtbf": "lot_good_life",
    "bad_mtbf": "lot_bad_life",
    "producer_risk": "lot_producer_risk",
    "consumer_risk": "lot_consumer_risk",
    "units": "lot_units",
}
_MTBF = {
    "bad_mtbf": "mtbf_required",
    "consumer_risk": "mtbf_consumer_risk",
    "good_mtbf": "mtbf_good",
    "units": "mtbf_units",
}
_PRIOR_INPUTS = {
    "typed": ("prior_a", "prior_b"),
    "expert": ("expert_low", "expert_likely", "expert_high"),
    "subsystems": ("subsystem_units", "subsystem_failures"),
}
_LABELS = {name: entry.label for name, entry in INPUTS.items()} | {
    "shape_low": "Lowest β",
    "shape_high": "Highest β",
    "prior_a": "Prior a",
    "prior_b": "Prior b",
}
_SOLVER_WORDS = {
    "low": _LABELS["expert_low"],
    "likely": _LABELS["expert_likely"],
    "high": _LABELS["expert_high"],
    "use": _LABELS["lot_use_stress"],
    "test": _LABELS["lot_test_stress"],
    "use_humidity": _LABELS["lot_use_humidity"],
    "test_humidity": _LABELS["lot_test_humidity"],
    "variance": "The variance",
    "failure_times": "A failure time",
    "times": "A time",
    "counts": "A count",
    "total_time": _LABELS["mtbf_time_so_far"],
}
_STATES = {spelling: state for state in inputs.LOG_STATES for spelling in (state, state[0])}

_Step = Callable[[PlannerCells, Request], None]


def read_planner(workbook: UserWorkbook) -> Source:
    planner = _Planner(PlannerCells(workbook))
    source = Source(
        [*planner.compare(), *planner.rig(), *planner.lot(), *planner.mtbf(), *planner.log()]
    )
    if lost := sorted({INPUTS[name].block.value for name in planner.cells.lost}):
        source.notes.append(f"Deleted input cells are taken as empty, in: {', '.join(lost)}.")
    return source


class _Planner:
    def __init__(self, cells: PlannerCells) -> None:
        self.cells = cells

    def compare(self) -> Iterator[Request]:
        cells = self.cells
        if not self._is_filled(Block.REQUIREMENT):
            return
        names = _REQUIREMENT | {"units": "units"}
        steps = (_need("units"), _add_expectation)
        several = cells.value("units") != 1
        if cells.is_filled("units") or not self._serves_another_block():
            yield self._request(Block.REQUIREMENT, "classical", names, *steps)
        if cells.is_filled("units") and several:
            one_failure = self._request(Block.REQUIREMENT, "classical", names, *steps)
            one_failure.values["failures"] = 1.0
            yield one_failure
            yield self._request(Block.REQUIREMENT, "two-stage", names, *steps)
        if self._is_filled(Block.TWO_RISK):
            own = {"good_reliability": "expected_reliability", "producer_risk": "producer_risk"}
            own["test_time"] = "two_risk_time"
            yield self._request(Block.TWO_RISK, "two-risk", _REQUIREMENT | own)
        if cells.is_filled("units") and self._has_prior():
            for method in ("bayes zero-failure", "bayes two-stage", "bayes paper")[
                : 3 if several else 1
            ]:
                yield self._request(Block.PRIOR, method, names, *steps, _add_prior)

    def rig(self) -> Iterator[Request]:
        if self._is_filled(Block.RIG):
            steps = (_need("rig_unit_cost"), _need_shape, _add_expectation)
            yield self._request(Block.RIG, "rig cost", _REQUIREMENT | _RIG, *steps)

    def lot(self) -> Iterator[Request]:
        if self._is_filled(Block.LOT):
            steps = (_need("lot_units", "lot_consumer_risk"), _add_lot_choices, _add_factor)
            yield self._request(Block.LOT, "accelerated", _LOT, *steps, unit="lot_time_unit")

    def mtbf(self) -> Iterator[Request]:
        def request(method: str, names: dict[str, str], *steps: _Step) -> Request:
            steps = (_need("mtbf_consumer_risk"), *steps)
            return self._request(Block.MTBF, method, _MTBF | names, *steps, unit="mtbf_time_unit")

        if not self._is_filled(Block.MTBF):
            return
        yield request("mtbf", {"failures": "mtbf_failures_allowed"}, _add_progress)
        if self.cells.is_filled("mtbf_good") and self.cells.is_filled("mtbf_producer_risk"):
            risk = {"producer_risk": "mtbf_producer_risk"}
            yield request("mtbf", risk)
            yield request("mtbf sequential", risk, _add_progress)

    def log(self) -> Iterator[Request]:
        if self._is_filled(Block.LOG):
            yield self._request(Block.LOG, "test log", _REQUIREMENT, _add_log)

    def _is_filled(self, block: Block) -> bool:
        return any(it.required and self.cells.is_filled(it.name) for it in inputs.inputs_of(block))

    def _serves_another_block(self) -> bool:
        """Then a requirement with no units is not a mistake."""
        return any(map(self._is_filled, (Block.TWO_RISK, Block.RIG, Block.LOG)))

    def _prior_inputs(self) -> tuple[str, ...]:
        source = self.cells.text("prior_source").lower() or "typed"
        return () if source == "none" else _PRIOR_INPUTS.get(source, ("prior_source",))

    def _has_prior(self) -> bool:
        return any(map(self.cells.is_filled, self._prior_inputs()))

    def _holds_left_over_example(self, block: Block) -> bool:
        """The user has typed in the planner, but the figures of this block are as shipped."""
        cells = self.cells
        filled = (name for it in Block for name in self._figures(it) if cells.is_filled(name))
        has_typed = not all(map(cells.is_example, filled))
        return has_typed and all(map(cells.is_example, self._figures(block)))

    def _figures(self, block: Block) -> list[str]:
        """The inputs that tell whose test a block is."""
        if block is Block.PRIOR:
            return list(self._prior_inputs())
        if block in (Block.REQUIREMENT, Block.TWO_RISK):
            own = (*inputs.inputs_of(Block.REQUIREMENT), *inputs.inputs_of(block))
            return [it.name for it in own]
        return [it.name for it in inputs.inputs_of(block) if not isinstance(it.value, str)]

    def _request(
        self,
        block: Block,
        method: str,
        names: dict[str, str],
        *steps: _Step,
        unit: str = "life_unit",
    ) -> Request:
        cells = self.cells
        request = Request(
            "Compare" if block is Block.REQUIREMENT else block.value,
            cells.text("item"),
            method,
            {key: it for key, name in names.items() if (it := cells.value(name)) is not None},
            cells.text(unit, longest=40) or cells.text("life_unit", longest=40),
            HEADINGS | _SOLVER_WORDS | {key: _LABELS[name] for key, name in names.items()},
        )
        if self._holds_left_over_example(block):
            how = "choose none as the source of the prior" if block is Block.PRIOR else "clear them"
            sheet = "Compare" if block in (Block.REQUIREMENT, Block.TWO_RISK) else block.value
            request.caution = (
                f"The inputs on the {sheet} sheet are still the planner's example. If they "
                f"are not yours, replace them or {how}, and make the report again."
            )
        try:
            for step in steps:
                step(cells, request)
        except PlanningError as refusal:
            request.fault = refusal.worded_with(_LABELS | dict(request.names))
        return request


def _need(*names: str) -> _Step:
    def step(cells: PlannerCells, _: Request) -> None:
        for name in names:
            cells.number(name)

    return step


def _need_shape(cells: PlannerCells, _: Request) -> None:
    if not (cells.is_filled("shape_low") or cells.is_filled("shape_high")):
        cells.number("shape")


def _add_expectation(cells: PlannerCells, request: Request) -> None:
    expected, required = cells.value("expected_reliability"), cells.value("reliability")
    if isinstance(expected, float) and isinstance(required, float) and expected <= required:
        request.notes.append(
            f"The reliability expected, {percent(expected)}, is not above the one required, so no "
            "producer's risk is given."
        )
    elif expected is not None:
        request.values["good_reliability"] = expected


def _add_prior(cells: PlannerCells, request: Request) -> None:
    source = cells.choice("prior_source", inputs.PRIOR_SOURCES)
    names = _PRIOR_INPUTS[source]
    if source == "typed":
        prior = priors.BetaPrior(*map(cells.number, names))
    elif source == "expert":
        low, likely, high = map(cells.number, names)
        prior = priors.from_expert(low=low, likely=likely, high=high)
        request.basis.append(
            f"The prior is from an estimate of the reliability: at least {percent(low)}, most "
            f"likely {percent(likely)}, at most {percent(high)}."
        )
    else:
        rows = cells.filled_rows(*names)
        units, failures = ([cells.number(name, row) for row in rows] for name in names)
        prior = priors.from_subsystems(units=units, failures=failures)
        tests = ", ".join(f"{f:,.0f} of {n:,.0f}" for f, n in zip(failures, units, strict=True))
        request.basis.append(f"The prior is from tests of subsystems in series: {tests} failed.")
    request.values |= {"prior_a": prior.a, "prior_b": prior.b}


def _add_lot_choices(cells: PlannerCells, request: Request) -> None:
    if cells.choice("lot_method", inputs.LOT_METHODS) == "exact":
        request.method = "accelerated exact"
    request.values["replace"] = cells.choice("lot_replace", ("no", "yes"))
    times = "lot_failure_times"
    request.failure_times = [cells.number(times, row) for row in cells.filled_rows(times)]


def _add_factor(cells: PlannerCells, request: Request) -> None:
    model = cells.choice("lot_model", inputs.LOT_MODELS)
    if model == "typed":
        factor, deviation = cells.number("lot_factor"), cells.number("lot_factor_sd")
    else:
        names = ("lot_use_stress", "lot_test_stress", "lot_parameter", "lot_parameter_variance")
        use, test, parameter, variance = map(cells.number, names)
        found = acceleration.factor(
            model="power" if model == "power" else "arrhenius",
            use=use,
            test=test,
            parameter=parameter,
            variance=variance,
        )
        factor, deviation = found.factor, found.factor_sd
        degrees, energy = ("", "") if model == "power" else ("°C", "eV")
        note = (
            f"AF is from the {model.capitalize()} model: stress {number(use, degrees)} in use and "
            f"{number(test, degrees)} on test, with the parameter {number(parameter, energy)} "
            f"(variance {number(variance)})"
        )
        if model == "peck":
            names_of_humidity = ("lot_use_humidity", "lot_test_humidity", "lot_humidity_power")
            in_use, on_test, power = map(cells.number, names_of_humidity)
            factor = acceleration.peck_factor(
                use=use,
                test=test,
                use_humidity=in_use,
                test_humidity=on_test,
                activation_energy=parameter,
                humidity_power=power,
            )
            # The humidity term is taken as known, so it scales the deviation as it does the factor.
            deviation *= factor / found.factor
            note += f"; humidity {in_use:g} in use and {on_test:g} on test, to the power {power:g}"
        request.basis.append(f"{note}.")
    request.values |= {"acceleration": factor, "acceleration_sd": deviation}


def _add_progress(cells: PlannerCells, request: Request) -> None:
    time, failures = "mtbf_time_so_far", "mtbf_failures_so_far"
    if cells.value(time) or cells.value(failures):
        request.so_far = cells.number(time), cells.number(failures)


def _add_log(cells: PlannerCells, request: Request) -> None:
    request.log = [
        LogRow(
            cells.text("log_labels", row, longest=80),
            cells.number("log_times", row),
            _STATES[cells.choice("log_states", tuple(_STATES), row)],
            cells.number("log_counts", row),
        )
        for row in cells.filled_rows("log_times", "log_states", "log_counts")
    ]
