"""The rules that all worksheet functions share. RDT_K stands for all where one will do."""

import datetime
import decimal
import math

import numpy as np
import pytest

from rdt_xl import udfs
from rdt_xl.planning.reading.text_numbers import parse_number
from rdt_xl.udfs import RDT_BAYES_K, RDT_CAPACITY_OPT, RDT_CHECK, RDT_K, CellError

RIGS = (1000, 0.9, 0.8, 7, 5500, 1000, 40, 5, 10)
COM_NA, COM_SPILL, COM_MISSING = -2146826246, -2146826243, -2147352572


def k(n, beta=2):
    return pytest.approx((math.log(0.1, 0.9) / n) ** (1 / beta))


def refused(result, code, words=""):
    assert isinstance(result, CellError)
    assert result == code
    assert words in result.reason


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *(
            (" 5", 5),
            ("90%", 0.9),
            ("0,9", 0.9),
            ("99.9 %", 0.999),
            ("0,999", 0.999),
            ("1e3", 1000),
        ),
        *(
            ("99,999%", 0.99999),
            ("-40", -40),
            ("−40", -40),
            ("５", 5),
            (".5", 0.5),
            ("1.581", 1.581),
        ),
        *(("1,000,000", 1e6), ("1,000.5", 1000.5), ("1.000,5", 1000.5), ("60\u00a0000", 60000)),
        ("1234,567", 1234.567),
    ],
)
def test_text_numbers_are_read(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["1,000", "-12,500", "five", "nan", "inf", "1_000", "5²", "½", "1,2,3", "5 5", "%", "."]
)
def test_ambiguous_or_other_text_is_refused(text):
    refused(RDT_K(text, 2, 0.9, 0.9), "#VALUE!", f'n0 is "{text}"')


@pytest.mark.parametrize(
    "cell", [5.0, np.int64(5), np.float32(5), decimal.Decimal(5), [[5]], 5 + 1e-12]
)
def test_every_kind_of_number(cell):
    assert RDT_K(cell, 2, 0.9, 0.9) == k(5)


@pytest.mark.parametrize("cell", [True, np.True_, datetime.date(2024, 1, 5), None, "", "  "])
def test_wrong_types_and_empty_required_cells(cell):
    refused(RDT_K(cell, 2, 0.9, 0.9), "#VALUE!", "n0 is ")


def test_values_out_of_range():
    refused(RDT_K(5, 2, 90, 0.9), "#NUM!", "write 0.9 or 90%")
    refused(RDT_K(5.5, 2, 0.9, 0.9), "#NUM!", "n0 is 5.5; it must be a whole number")
    refused(RDT_K(5, 0, 0.9, 0.9), "#NUM!", "beta is 0")
    refused(RDT_K(5, 2, 0.9, 0.9, False), "#VALUE!", "c is FALSE")
    refused(RDT_CAPACITY_OPT(*RIGS[:4], -1, *RIGS[5:]), "#NUM!", "Cn is -1")


def test_limits():
    assert RDT_K(10**9, 2, 0.9, 0.9) == k(10**9)
    refused(RDT_K(10**9 + 1, 2, 0.9, 0.9), "#NUM!", "1,000,000,000")
    refused(udfs.RDT_SUCCESS_RUN(1 - 1e-10, 0.9), "#NUM!", "1,000,000,000")
    refused(RDT_K(10**6, 2, 0.9, 0.9, 10_001), "#NUM!", "10,000")
    refused(udfs.RDT_MTBF_PLAN(1.001, 1, 0.1, 0.1), "#NUM!", "10,000 failures")
    refused(RDT_CAPACITY_OPT(*RIGS, max_units=10**6 + 1), "#NUM!", "1,000,000")
    refused(RDT_K([[5]] * 1001, [[2] * 1000], 0.9, 0.9), "#NUM!", "1,000,000 cells")


@pytest.mark.parametrize(
    ("cell", "code"), [("#DIV/0!", "#DIV/0!"), (COM_NA, "#N/A"), (COM_SPILL, "#SPILL!")]
)
def test_an_error_passes_through_before_any_of_ours(cell, code):
    refused(RDT_K("five", 2, cell, 90), code, "R0")
    refused(RDT_K(5, 2, 0.9, 0.9, cell), code, "c is")
    refused(udfs.RDT_PRIOR_SUBSYSTEMS(["x", cell], [0, 0]), code, "Entry 2 of units")


@pytest.mark.parametrize("skipped", [None, "", " ", 0, 0.0, COM_MISSING, [[None]]])
def test_a_skipped_optional_argument_is_its_default(skipped):
    assert RDT_CAPACITY_OPT(*RIGS, *[skipped] * 7)[0] == ["n", 13]
    assert udfs.RDT_RISK_PLAN(0.9, 0.95, 0.9, 0.2, "n", skipped, skipped) == 128
    assert udfs.RDT_BAYES_UNITS(1, 1, 0.8, 0.95, 2, skipped) == 29
    assert udfs.RDT_SHAPE_RELIABILITY(10, 2, 2, 0.9, 0.8, skipped) == pytest.approx(0.9)
    running = udfs.RDT_STATUS([1], ["R"], 1, 2, 0.9, 0.9, "confidence", skipped)
    assert running == pytest.approx(0.1)


def test_python_calls_by_name_and_wrong_calls():
    assert RDT_K(5, CL=0.9, R0=0.9, beta=2) == k(5)
    refused(RDT_K(5, 2), "#VALUE!", "R0 is empty")
    refused(RDT_K(5, 2, 0.9, 0.9, 0, 1), "#VALUE!", "too many")
    refused(RDT_K(5, 2, 0.9, 0.9, n0=3), "#VALUE!", "n0")


def test_a_column_against_a_row_gives_a_grid():
    assert RDT_K([[5], [10]], [[1, 2, 3]], 0.9, 0.9) == [
        [k(n, beta) for beta in (1, 2, 3)] for n in (5, 10)
    ]
    assert RDT_K(np.array([5, 10]), 2, 0.9, 0.9) == [[k(5), k(10)]]


def test_one_bad_element_spoils_only_itself():
    assert RDT_K([[5, "x", None, 5.5, "#REF!", "10"]], 2, 0.9, 0.9) == [
        [k(5), "#VALUE!", "#VALUE!", "#NUM!", "#REF!", k(10)]
    ]


def test_a_short_range_is_padded_as_in_excel():
    assert RDT_K([[5], [10], [20]], [[1], [2]], 0.9, 0.9) == [[k(5, 1)], [k(10, 2)], ["#N/A"]]


@pytest.mark.parametrize("odd_one", [7, 1, 5.5, True, None, "7", COM_NA, math.nan])
def test_the_array_shortcut_equals_single_calls(odd_one):
    units, levels = [[2], [odd_one], [30]], [0.3, 0.9, 0.999]
    singly = [[RDT_BAYES_K(n, 2, 1, 2, 0.9, cl) for cl in levels] for (n,) in units]
    for row, expected in zip(RDT_BAYES_K(units, 2, 1, 2, 0.9, [levels]), singly, strict=True):
        assert row == [e if isinstance(e, str) else pytest.approx(e, rel=1e-14) for e in expected]


def test_the_array_shortcut_refuses_only_the_element_that_overflows():
    grid = RDT_BAYES_K(5, 2, 1, [[2, 1e-4]], 0.9, 0.9)
    assert grid == [[pytest.approx(1.5804, abs=5e-5), "#NUM!"]]


def test_plans_give_a_table_a_field_or_a_grid():
    table = RDT_CAPACITY_OPT(*RIGS)
    assert [row[0] for row in table][:6] == ["n", "t1", "t2", "rigs", "duration", "cost"]
    assert sum(row[1] for row in table if row[0].startswith("cost_")) == pytest.approx(220380.114)
    assert table[-1] == [
        "note",
        "Run 13 units in 2 rigs for 1,176, in the time unit of t0; accept if none fails.",
    ]
    assert RDT_CAPACITY_OPT(*RIGS, " RIGS ") == 2
    assert RDT_CAPACITY_OPT(*RIGS, "n", [[0.6, 1, 2]]) == [[21, 13, 5]]
    assert RDT_CAPACITY_OPT(*RIGS, [["n"], ["price"], [None]], [[0.6, 2]]) == [
        [21, 5],
        ["#VALUE!"] * 2,
        ["#VALUE!"] * 2,
    ]
    refused(RDT_CAPACITY_OPT(*RIGS, None, [[1, 2]]), "#VALUE!", "name a field")
    refused(udfs.RDT_MTBF_SEQUENTIAL([2, 3], 1, 0.1, 0.1), "#VALUE!", "theta0 is a range")


def test_lists():
    def mean(units, failures):
        return udfs.RDT_PRIOR_SUBSYSTEMS(units, failures, "mean")

    assert mean([[9], ["19"], [None], [""]], [[0, 1]]) == pytest.approx(0.9 * 0.9)
    assert mean(9, 0) == pytest.approx(0.9)
    refused(mean([9, None, 19], [0, 0, 1]), "#VALUE!", "Entry 2 of units is empty")
    refused(mean([[9, 9], [9, 9]], [0] * 4), "#VALUE!", "one row or one column")
    refused(mean([9, 19], [0]), "#NUM!", "units has 2, failures has 1")
    refused(mean([None], [None]), "#VALUE!", "units is empty")


def test_flags():
    for flag in (True, 1, 1.0, "TRUE"):
        assert udfs.RDT_ETT(25, 7, 1000, flag) == pytest.approx(280)
    for flag in (False, 0, None, "false"):
        assert udfs.RDT_ETT(25, 7, 1000, flag) == pytest.approx(320.8501)
    refused(udfs.RDT_ETT(25, 7, 1000, 2), "#VALUE!", "TRUE or FALSE")


def test_check_explains_in_words():
    assert RDT_CHECK(" rdt_k", 5, 2, 0.9, 0.9) == "OK"
    assert RDT_CHECK("K", 5, 2, 0.9, 0.9, *[COM_MISSING] * 12) == "OK"
    assert RDT_CHECK("RDT_K", 2, 2, 0.9, 0.9, 2).startswith("c is 2; it must be below n0 (2)")
    assert RDT_CHECK("RDT_K", 5, "#REF!", 0.9, 0.9).startswith("beta is the error #REF!")
    assert RDT_CHECK("RDT_K", [[5], [0]], 2, 0.9, 0.9).startswith(
        "Row 2, column 1 of the result: n0"
    )
    refused(RDT_CHECK("RDT_NONE", 1), "#VALUE!", "RDT_HELP()")


def test_an_error_passes_through_a_table_that_was_given_a_range():
    assert udfs.RDT_TWO_STAGE([5, 6], 2, "#N/A", 0.9) == "#N/A"
    assert udfs.RDT_MTBF_SEQUENTIAL([5, 6], 2, "#REF!", 0.1) == "#REF!"
