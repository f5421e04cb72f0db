"""Criteria, lookups and sums over sparse ranges, against plain loops over every cell."""

import fnmatch
import operator
import random

import pytest
from openpyxl.utils import get_column_letter

from tests.support.raw_workbooks import calculated, spill

ROWS = 40
VALUES = [None, None, None, 0, 1, 2, 3, 2.5, -1, "2", "ab", "AB", "abc", "b[1]", "cab", True]
ORDERS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
CRITERIA = ["", "=", "<>", "2", "<>2", ">0", ">=2", "<2.5", "<=0", "ab", "<>ab", "TRUE"]
CRITERIA += [
    "a*",
    "*b",
    "*a*",
    "?",
    "*",
    "<>a*",
    "a?c",
    "b[*",
    "*a*b",
    "z*",
    "*abc",
    "cab*",
    "?[1]",
]


def is_number(value):
    return type(value) in (int, float)


def meets(value, criterion):
    for sign, compare in ORDERS.items():
        if criterion.startswith(sign) and not criterion.startswith("<>"):
            return is_number(value) and compare(value, float(criterion.removeprefix(sign)))
    if criterion == "<>2":
        return value != 2
    if criterion.startswith("<>"):
        return not meets(value, criterion[2:])
    if criterion in ("", "=", "TRUE"):
        return value is (True if criterion == "TRUE" else None)
    if criterion == "2":
        return value in (2, "2")
    pattern = criterion.replace("[", "[[]")
    return isinstance(value, str) and fnmatch.fnmatchcase(value.lower(), pattern)


def drawn_sheet(draw):
    """Three columns of values. Some are results of formulas, which are calculated on the way."""
    columns = {name: draw.choices(VALUES, k=draw.randint(25, ROWS)) for name in "ABC"}
    cells = {
        f"{name}{row}": f"={value}" if is_number(value) and row % 3 == 0 else value
        for name, values in columns.items()
        for row, value in enumerate(values, 1)
        if value is not None
    }
    return {name: it + [None] * (ROWS - len(it)) for name, it in columns.items()}, cells


def check(cells, expected):
    """Each range is used often enough to be scanned at first and indexed later."""
    data = {f"A{row}": f"={text}" for row, text in enumerate(expected, 1)}
    values = calculated(data, sheets={"D": cells})
    found = {text: values[f"A{row}"] for row, text in enumerate(expected, 1)}
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_criteria(seed):
    draw = random.Random(seed)
    columns, cells = drawn_sheet(draw)
    expected = {}
    for _ in range(250):
        tests = [(draw.choice("AB"), draw.choice(CRITERIA)) for _ in range(draw.randint(1, 3))]
        rows = [r for r in range(ROWS) if all(meets(columns[at][r], it) for at, it in tests)]
        numbers = [columns["C"][row] for row in rows if is_number(columns["C"][row])]
        pairs = ",".join(f'D!{at}:{at},"{criterion}"' for at, criterion in tests)
        below = (1_048_576 - ROWS) * all(meets(None, criterion) for _, criterion in tests)
        expected[f"COUNTIFS({pairs})"] = len(rows) + below
        expected[f"SUMIFS(D!C:C,{pairs})"] = sum(numbers)
        expected[f"MAXIFS(D!C:C,{pairs})"] = max(numbers, default=0)
    for criterion in CRITERIA:
        pairs = zip(columns["A"] + columns["B"], columns["B"] + columns["C"], strict=True)
        total = sum(it for tested, it in pairs if meets(tested, criterion) and is_number(it))
        expected[f'SUMIF(D!A1:B{ROWS},"{criterion}",D!B1)'] = total
    check(cells, expected)


@pytest.mark.parametrize("seed", range(6))
def test_exact_lookups_and_growing_ranges(seed):
    columns, cells = drawn_sheet(random.Random(seed))
    keys, expected = columns["A"], {}
    for last in range(1, ROWS + 1):
        expected[f"SUM(D!A$1:C{last})"] = sum(
            it for values in columns.values() for it in values[:last] if is_number(it)
        )
        expected[f'COUNTIF(D!A$1:A{last},"ab")'] = sum(meets(it, "ab") for it in keys[:last])
    for wanted in [0, 1, 2, 2.5, 7, "2", "Ab", "a*", "*b", "?", "b[1]", "z"]:
        rows = [
            row
            for row, key in enumerate(keys, 1)
            if is_number(key) == is_number(wanted)
            and (key == wanted if is_number(key) else meets(key, wanted.lower()))
        ]
        text = wanted if is_number(wanted) else f'"{wanted}"'
        expected[f"MATCH({text},D!A:A,0)"] = rows[0] if rows else "#N/A"
        result = (columns["C"][rows[0] - 1] or 0) if rows else "#N/A"
        expected[f"VLOOKUP({text},D!A:C,3,FALSE)"] = result
        if is_number(wanted):
            expected[f"XMATCH({text},D!A:A,0,-1)"] = rows[-1] if rows else "#N/A"
    check(cells, expected)


@pytest.mark.parametrize("seed", range(6))
def test_approximate_lookups_pass_over_gaps_and_text(seed):
    draw = random.Random(seed)
    rows, numbers = sorted(draw.sample(range(2, 60), 20)), sorted(draw.sample(range(50), 20))
    cells, expected = {"A1": "Up", "B1": "Down"}, {}
    for row, number in zip(rows, numbers, strict=True):
        cells |= {f"A{row}": number // 2, f"B{row}": -number}
    for wanted in range(-1, 27):
        for text, sign, name in ((f"{wanted},D!A:A", 1, "A"), (f"{-wanted},D!B:B,-1", -1, "B")):
            reached = [row for row in rows if sign * cells[f"{name}{row}"] <= wanted]
            expected[f"MATCH({text})"] = reached[-1] if reached else "#N/A"
    check(cells, expected)


def test_whole_rows_whose_cells_are_calculated_later():
    names = [get_column_letter(column) for column in range(1, 301)]
    cells = {f"{name}2": f"={name}3*2" for name in names}
    cells |= {f"{name}3": number for number, name in enumerate(names, 1)}
    values = calculated(cells | {"A1": "=SUM(2:2)", "B1": '=SUMIF(3:3,">298",2:2)'})
    assert (values["A1"], values["B1"]) == (300 * 301, 2 * (299 + 300))


def test_the_same_call_on_another_sheet_or_with_a_logical_is_not_taken_for_a_repeat():
    cells = {"A1": 1, "A2": True, "A3": 1, "B1": "=COUNTIF(A:A,1)", "B2": "=COUNTIF(A:A,TRUE)"}
    cells |= {"B3": "=SUM(A:A,T!A:A)", "B4": "=SUM(A:A,U!A:A)"}
    values = calculated(cells, sheets={"T": {"A1": 10}, "U": {"A1": 20}})
    assert [values[f"B{row}"] for row in range(1, 5)] == [2, 1, 12, 22]


def test_a_range_that_was_indexed_before_a_spill_grew_into_it():
    cells = {f"A{row}": f"=COUNTIF(C2:C99,{row})" for row in range(1, 21)}
    values = calculated(cells | {"C1": spill("SEQUENCE(15)", "C1")})
    assert [values[f"A{row}"] for row in range(1, 21)] == [0] + [1] * 14 + [0] * 5
