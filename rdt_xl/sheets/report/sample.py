"""The sample requirement list, which has a row for every method."""

import csv
import io

from rdt_xl.planning.columns import HEADINGS

SAMPLE_NAME = "requirements.csv"

_LATCH = {
    "target_life": 60000,
    "life_unit": "cycles",
    "reliability": "90%",
    "confidence": "90%",
    "shape": 2,
    "units": 5,
}
_MOTOR = {"target_life": 1500, "life_unit": "hours", "reliability": "95%", "confidence": "90%"}
_LOT = {
    "life_unit": "hours",
    "confidence": "90%",
    "units": 40,
    "producer_risk": "5%",
    "bad_mtbf": 30000,
    "good_mtbf": 100000,
    "acceleration": 51.9,
    "acceleration_sd": 18.6,
}
_MTBF = {
    "life_unit": "hours",
    "confidence": "90%",
    "producer_risk": "10%",
    "bad_mtbf": 2000,
    "good_mtbf": 4000,
}
_RIG = {
    "target_life": 1000,
    "life_unit": "hours",
    "reliability": "90%",
    "confidence": "80%",
    "shape": 1,
    "rig_capacity": 7,
    "unit_cost": 5500,
    "rig_cost": 1000,
    "duration_cost": 40,
    "unit_time_cost": 5,
    "rig_time_cost": 10,
}
_PRIOR = {"prior_a": 2, "prior_b": 1}
_ROWS: list[tuple[str, str, dict[str, object]]] = [
    ("Door latch", "classical", _LATCH | {"failures": 0, "good_reliability": "99%"}),
    ("Wiper motor", "classical", _MOTOR | {"shape": 1.8, "test_time": 3000, "failures": 1}),
    ("Seat rail", "classical", _LATCH | {"test_time": 100000}),
    ("Fan bearing", "classical", _MOTOR | {"distribution": "lognormal", "sigma": 0.6, "units": 12}),
    ("Hinge pin", "two-stage", _LATCH),
    ("Pump seal", "bayes zero-failure", _LATCH | {"prior_a": 12, "prior_b": 1.5}),
    ("Gear selector", "bayes two-stage", _LATCH | _PRIOR),
    ("Gear selector (paper)", "bayes paper", _LATCH | _PRIOR),
    ("Relay", "rig cost", _RIG),
    ("Insulating oil (paper)", "accelerated", _LOT),
    ("Insulating oil", "accelerated exact", _LOT),
    (
        "Window switch",
        "two-risk",
        _MOTOR
        | {"shape": 1.5, "test_time": 3000, "good_reliability": "99%", "producer_risk": "10%"},
    ),
    ("Controller", "mtbf", _MTBF | {"units": 10}),
    ("Controller (sequential)", "mtbf sequential", _MTBF),
    ("Controller (exact)", "mtbf sequential exact", _MTBF | {"units": 10}),
]


def sample_list() -> dict[str, bytes]:
    """The list by its file name."""
    rows = [{"item": item, "method": method, **values} for item, method, values in _ROWS]
    keys = [key for key in HEADINGS if any(key in row for row in rows)]
    stream = io.StringIO()
    writer = csv.DictWriter(stream, keys, lineterminator="\n")
    writer.writerows([{key: HEADINGS[key] for key in keys}, *rows])
    return {SAMPLE_NAME: stream.getvalue().encode("ascii")}
