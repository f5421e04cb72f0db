"""Calls as Excel makes them, through xlwings' DLL and COM: on Windows, or else under Wine."""

import json
import statistics
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path

from rdt_xl.hosts.embedded import evaluate_formula
from rdt_xl.hosts.excel.settings import Settings
from rdt_xl.udfs import CATALOGUE
from tests.benchmarks.timing import Measurement, duration
from tests.support import wine
from tests.support.com_client import Client

_MARK = "measured "
_TURNS = 2000
_MOST_TIMES = 1.25
_LONGEST_STALL = 0.1
_SETTLING_SECONDS = 3  # the server goes on importing after its first value


def example_arguments(function):
    """As cells would give them."""

    def as_cells(value):
        if isinstance(value, list):
            return [as_cells(element) for element in value]
        return float(value) if type(value) is int else value

    calls, udf = [], function.udf
    function.udf = lambda *given: calls.append(given) or udf(*given)
    evaluate_formula(function.example)
    function.udf = udf
    return as_cells(list(calls[0]))


def measure_here(system):
    examples = {name: example_arguments(function) for name, function in CATALOGUE.items()}
    settings, client = Settings.for_paths(Path(sys.executable), Path()), Client()
    client.load_library(str(next(Path(sys.prefix).glob("xlwings64-*.dll"))))
    client.enter_folder(str(Path(sys.executable).parent))

    def call(name, *arguments):
        return client.call_udf("rdt_xl.udfs", name, arguments)

    def seconds_for(name):
        start = time.perf_counter()
        call(name, *examples[name])
        return time.perf_counter() - start

    start = time.perf_counter()
    if problem := client.activate(settings.launch_command, 1):
        sys.exit(problem)
    call("RDT_VERSION")
    start_up = time.perf_counter() - start
    time.sleep(_SETTLING_SECONDS)
    first = {name: seconds_for(name) for name in examples}
    stalls = {name: first[name] - min(seconds_for(name), seconds_for(name)) for name in examples}
    worst = max(stalls, key=stalls.get)

    client.add_function("trivial", "lambda a, b, c, d: a")
    examples["trivial"] = examples["RDT_K"] = (5.0, 2.0, 0.9, 0.9)
    # Call by call in turns, because the time to switch between processes drifts.
    turns = [(seconds_for("RDT_K"), seconds_for("trivial")) for _ in range(_TURNS)]
    ours, floor = map(statistics.median, zip(*turns, strict=True))
    yield Measurement(
        f"`RDT_K` through COM, {system}",
        duration(ours),
        f"a trivial xlwings function {duration(floor)}",
        f"within {_MOST_TIMES} times",
        f"{ours / floor:.2f} times",
        ours / floor <= _MOST_TIMES,
    )
    yield Measurement(
        f"Longest extra wait in any function's first call, {_SETTLING_SECONDS} s on, {system}",
        f"{duration(stalls[worst])} (`{worst}`)",
        f"starting the server {duration(start_up)}",
        f"under {duration(_LONGEST_STALL)}",
        duration(stalls[worst]),
        stalls[worst] < _LONGEST_STALL,
    )


def measure():
    if sys.platform == "win32":
        yield from measure_here("on Windows")
    elif reason := wine.obstacle():
        print(f"Calls through COM are not measured: under Wine {reason}.", file=sys.stderr)
    else:
        done = wine.run(wine.TEST_PYTHON, "-m", __spec__.name, stdout=subprocess.PIPE, text=True)
        if done.returncode:
            sys.exit(done.stdout)
        for line in done.stdout.splitlines():
            if line.startswith(_MARK):
                yield Measurement(**json.loads(line.removeprefix(_MARK)))


if __name__ == "__main__":
    for row in measure_here("under Wine"):
        print(f"\n{_MARK}{json.dumps(asdict(row))}", flush=True)
