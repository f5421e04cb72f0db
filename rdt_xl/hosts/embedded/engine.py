"""formualizer, as a calculator of expressions over values that are already known."""

import math
from collections.abc import Sequence
from typing import Any

import formualizer

from rdt_xl.hosts.embedded.values import CannotEvaluate, Error, Scalar, Value, collapse

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_OURS = "rdt_xl: "  # tells our reasons from the engine's own messages
_DESK = "Desk"
_EXPRESSIONS_PER_CALL = 100


class Engine:
    def __init__(self, dates_from_1904: bool) -> None:
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if dates_from_1904 else "1900"
        mode = formualizer.WorkbookMode.Ephemeral
        config = formualizer.WorkbookConfig(mode=mode, eval_config=settings)
        self._workbook = formualizer.Workbook(config=config)
        self._workbook.add_sheet(_DESK)
        self._held: dict[float, Any] = {}
        self._received: dict[float, Any] = {}
        # The engine turns whatever a callback raises into #VALUE!, Ctrl-C included. These two
        # run no Python code, so they cannot be interrupted.
        register = self._workbook.register_function
        register("HELD", self._held.__getitem__, deterministic=False)
        register("RECEIVE", self._received.__setitem__, deterministic=False)

    def literal(self, value: Value) -> str:
        """The text that stands for this value in an expression, until it is computed."""
        if value is None:
            return f"{_DESK}!B1"
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, float):
            return repr(value + 0.0) if value >= 0 else f"({value!r})"
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        self._held[len(self._held)] = _to_engine(value)
        return f"HELD({len(self._held) - 1})"

    def compute(self, expression: str) -> Value:
        return self.compute_all([expression])[0]

    def compute_all(self, expressions: Sequence[str]) -> list[Value]:
        starts = range(0, len(expressions), _EXPRESSIONS_PER_CALL)
        batches = (expressions[start : start + _EXPRESSIONS_PER_CALL] for start in starts)
        try:
            return [value for batch in batches for value in self._compute_batch(batch)]
        finally:
            self._held.clear()

    def _compute_batch(self, expressions: Sequence[str]) -> list[Value]:
        # Results come back through a function: in a cell, they would spill and dates change type.
        self._received.clear()
        calls = (f"RECEIVE({place},{text})" for place, text in enumerate(expressions))
        try:
            self._workbook.set_formula(_DESK, 1, 1, "=" + "&".join(calls))
            outcome = self._workbook.evaluate_cell(_DESK, 1, 1)
        except BaseException as error:  # a panic in the engine is not an Exception
            if isinstance(error, KeyboardInterrupt | SystemExit):
                raise
            raise CannotEvaluate("is beyond the embedded engine") from error
        if len(self._received) == len(expressions):
            return [_from_engine(self._received[place]) for place in range(len(expressions))]
        # Some functions end the whole formula when they meet an error.
        if len(expressions) > 1:
            return [self._compute_batch([expression])[0] for expression in expressions]
        return [_from_engine(outcome)]


def _to_engine(value: Value) -> Any:
    if isinstance(value, list):
        return [[_to_engine(item) for item in row] for row in value]
    if not isinstance(value, Error):
        return value
    error = {"type": "Error", "kind": _KINDS.get(value.code, "Error")}
    return error | {"message": _OURS + value.reason} if value.reason else error


def _from_engine(value: Any) -> Value:
    if not isinstance(value, list):
        return _scalar_from_engine(value)
    if not value or not value[0]:
        return Error("#CALC!")
    return collapse([[_scalar_from_engine(item) for item in row] for row in value])


def _scalar_from_engine(value: Any) -> Scalar:
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else Error("#NUM!")
    if isinstance(value, dict) and value.get("kind") in _CODES:
        message = value.get("message") or ""
        reason = message.removeprefix(_OURS) if message.startswith(_OURS) else ""
        return Error(_CODES[value["kind"]], reason)
    raise CannotEvaluate("is beyond the embedded engine")
