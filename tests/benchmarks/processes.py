"""Whole runs of Python: the first value, and a long requirement list."""

import compileall
import csv
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import cycle
from pathlib import Path
from statistics import median
from timeit import timeit

import rdt_xl
from tests.benchmarks.timing import Measurement, duration

SAMPLE = Path(__file__).parents[2] / "workbooks" / "requirements.csv"
FIRST_VALUE = "from rdt_xl.udfs import RDT_BAYES_K; RDT_BAYES_K(5, 2, 1, 2, 0.9, 0.9)"
# ru_maxrss would count the benchmark's own memory, which a child inherits at the fork.
REPORT = """
import sys
from pathlib import Path
from rdt_xl.cli import main
assert main(sys.argv[1:]) == 0
status = Path("/proc/self/status")
print(status.read_text().split("VmHWM:")[1].split()[0] if status.exists() else "nan")
"""


def python(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, check=True, capture_output=True).stdout


def write_list(path, rows):
    """The sample's methods in turn. Each row differs, so no result can be reused."""
    with SAMPLE.open(encoding="utf-8-sig", newline="") as stream:
        samples = list(csv.DictReader(stream))
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, samples[0])
        writer.writeheader()
        for number, sample in zip(range(rows), cycle(samples), strict=False):
            confidence = float(sample["Confidence"].rstrip("%")) + number / 10_000
            writer.writerow(sample | {"Item": f"Item {number}", "Confidence": f"{confidence:.4f}%"})


def report(rows):
    """Seconds and peak megabytes (measured on Linux only) of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "list.csv")
        write_list(source, rows)
        start = time.perf_counter()
        printed = python(REPORT, "report", source, "-o", Path(folder, "report.xlsx"))
        return time.perf_counter() - start, float(printed.split()[-1]) / 1024


def first_value():
    """By pairs of runs: the best of a few would catch one of them in a fast moment."""
    compileall.compile_dir(Path(rdt_xl.__file__).parent, quiet=1)  # as pip does, and SciPy has
    codes = FIRST_VALUE, "import scipy.special"
    pairs = [[timeit(partial(python, code), number=1) for code in codes] for _ in range(31)]
    ours, floor = map(median, zip(*pairs, strict=True))
    ratio = median(first / second for first, second in pairs)
    return Measurement(
        "From starting Python to the first value",
        duration(ours),
        f"import scipy.special {duration(floor)}",
        "within 1.3 times",
        f"{ratio:.2f} times",
        ratio <= 1.3,
    )


def measure():
    yield first_value()
    (few_time, few_memory), (seconds, memory) = report(1000), report(10_000)
    yield Measurement(
        "10,000-row list to a summary report",
        f"{duration(seconds)}, {memory:.0f} MB",
        f"1,000 rows {duration(few_time)}, {few_memory:.0f} MB",
        "under 15 s and 500 MB; at most 10 times",
        f"{seconds / few_time:.1f} times the time, {memory / few_memory:.1f} times the memory",
        seconds < min(15, 10 * few_time) and not memory > min(500, 10 * few_memory),
    )
