"""Whatever is in the cells, each function gives a finite value or an Excel error with a reason."""

import datetime
import decimal
import math
import random

import pytest

from rdt_xl.udfs import CATALOGUE, ERROR_CODES, RDT_CHECK, CellError
from tests.support.examples import example_arguments

NUMBERS = [
    *(0, 0.0, -0.0, -1, -1e308, 1e308, 1e-308, 5e-324, 1e-17, 1e-9, 1e-6, 0.5, 1, 2, 5.5, 90),
    *(1 - 1e-16, 1 - 1e-9, 1 + 1e-15, 9_999, 10**4, 10**6, 10**9, 10**9 + 1, 1e12, 1e150, 10**400),
    *(math.inf, -math.inf, math.nan),
]
OTHERS = [
    *(
        None,
        "",
        " ",
        "five",
        "1,000",
        "90%",
        "nan",
        "1e999",
        "=1+1",
        "가" * 5000,
        "\x00",
        "`units`",
    ),
    *(True, False, datetime.datetime(2024, 2, 29), datetime.timedelta(1), decimal.Decimal("NaN")),
    *("#N/A", "#DIV/0!", -2146826243, -2147352572, 1j, b"5", {}),
]
RANGES = [
    *([], [[]], [[None], [None]], [1, 2, 3], [[1], [2]], [[0.5, 0.9], [0.99, "x"]]),
    *([[1, 2], [3]], [[1], 2], [1, [2]], [[[1]]], [["#REF!", 1e308, True, None, -1]]),
]
# These give every reason, caution and note, however many there are.
SAYS_ALL = ("RDT_CHECK", "RDT_PLAN", "RDT_VERDICT")
each_function = pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)


def fault_in(result, longest):
    if isinstance(result, list):
        if len({len(row) for row in result}) != 1:
            return "a ragged table"
        return next(filter(None, (fault_in(cell, longest) for row in result for cell in row)), None)
    if isinstance(result, CellError):
        return None if result in ERROR_CODES and result.reason.endswith(".") else "no reason"
    if type(result) is str:
        # VBA cannot return longer text inside an array.
        return "text too long" if len(result) > longest else None
    return None if type(result) in (int, float) and math.isfinite(result) else "not a finite value"


def hostile_calls(function, draws, seed):
    example, rng = example_arguments(function), random.Random(seed)
    if function.fields:
        example[function.field_place] = None  # the whole table, note included
    for place, cell in enumerate(example):
        for hostile in NUMBERS + OTHERS + RANGES:
            yield [*example[:place], hostile, *example[place + 1 :]]
            if isinstance(cell, list):
                yield [
                    *example[:place],
                    [[hostile, *cell[0][1:]], *cell[1:]],
                    *example[place + 1 :],
                ]
    for _ in range(draws if example else 0):
        cells = list(example)
        if function.fields and rng.random() < 0.3:
            cells[function.field_place] = rng.choice(function.fields).name
        # Mostly numbers, as only they get past the reading of cells and into the mathematics.
        pool = rng.choice([NUMBERS, NUMBERS, NUMBERS, NUMBERS + OTHERS + RANGES * 3])
        for place in rng.sample(range(len(cells)), min(rng.randint(2, 4), len(cells))):
            cells[place] = rng.choice(pool)
        yield cells


@each_function
def test_hostile_cells(function):
    for cells in hostile_calls(function, draws=500, seed=7):
        result = function.udf(*cells)
        fault = fault_in(result, math.inf if function.name in SAYS_ALL else 255)
        assert not fault, (cells, result)
        if isinstance(result, CellError) and function.name != "RDT_CHECK":
            assert RDT_CHECK(function.name, *cells) == result.reason
