"""A built-in is calculated on the arguments that it was checked on, and kept on any others."""

import math

import pytest

from rdt_xl.hosts.embedded import recalculate
from rdt_xl.hosts.embedded.builtins import BUILTINS
from tests.support.raw_workbooks import STALE, array, build, calculated, refreshed, spill

# H1 is empty.
CELLS = {"B1": 0, "B2": 10, "B3": 20, "C1": "a", "C2": "b", "C3": "c", "D1": 4, "D2": "4"}
CELLS |= {"D3": 9, "E1": "TRUE", "F1": True, "G1": "7", "I1": "#N/A", "I2": "1/2"}

KEPT = {
    "TRUE or FALSE for a number": """
        CHOOSE(TRUE,"x","y") EOMONTH(45000,TRUE) ISODD(F1) ERF(F1) MROUND(F1,2) INDEX(B1:B3,F1)
    """,
    "text for TRUE or FALSE": """
        BINOM.DIST(1,2,0.5,"TRUE") NORM.DIST(0,0,1,E1) WEIBULL.DIST(1,1,1,"1") IF(E1,1,2)
        NOT("true") VLOOKUP(10,B1:C3,2,"FALSE") IFS(E1,1)
    """,
    "in place of a range": """
        AND("TRUE") OR("",TRUE) MAX("3",1) SUM(TRUE) COUNT("3") SMALL("x",1) VLOOKUP(1,"x",1)
        SUMPRODUCT(G1:G1,B2:B2) COUNTIF({1,2},1)
    """,
    "a skipped argument": "MROUND(5,) SUM(SEQUENCE(,3)) MIN(1,) COUNTA(1,) BINOM.DIST(1,2,0.5,)",
    "an empty cell": """
        VLOOKUP(H1,B1:C3,2) MATCH(H1,B1:B1,-1) LOOKUP(H1,B1:C3) MATCH(H1,B1:B3,0)
        XLOOKUP(H1,C1:C4,B1:B4) SWITCH(H1,0,1)
    """,
    "an error": "SWITCH(1,1/0,2)",
    "several different errors": 'FLOOR("x",1/0) SUM(I1:I2,1/0)',
    "several cells": 'T(B1:C1) EDATE(B2:B3,1) TEXTJOIN({"a","b"},TRUE,1,2)',
    "different sizes": "SUMPRODUCT(B1:B3,D1:D2) SUMIFS(B1:B3,D1:D2,4) XLOOKUP(0,B1:B3,C1:C2)",
    "a fraction below 1": "SUM(OFFSET(B1,0,0,2,0.9)) INDEX(B1:B3,-0.5)",
    "edge of its domain": """
        DATE(1900,2,29) DATE(1900,1,100) DATE(1900,0,5) DATE(9998,13,400) EDATE(5,-3) EDATE(90,-3)
        TIME(1,-5,0) TEXT(TRUE,"0.0") SEARCH("~b","abc") SEARCH("Ö","ö") CHAR(129) LEN("😀")
        BETA.INV(1,2,3) BETA.DIST(1,2,1,FALSE) GAMMA.DIST(0,1,1,FALSE) BINOM.DIST(-0.5,3,0.5,TRUE)
        PMT(-2,3,100) FV(-1,-2,1) LOG(8,1) (-8)^(1/3) FACT(-0.5) LARGE({1,2},1.5) ATAN2(0,0)
        MROUND(6.05,0.1) MOD(0.3,0.1) REPT("x",1E9) SEQUENCE(1E9) SLOPE({1,2},{3,3})
    """,
    "does not suit its format": 'TEXT(-2,"[h]")',
    "may be a number or a date": "COUNTIF(I1:I2,0.5)",
    "spells a logical": "COUNTIF(E1:F1,TRUE)",
    "array formula": "SUM(INDEX(B1:B3,{1,2}))",
    "not dates": "WORKDAY(45000,1,C1:C2)",
    "puts text in order": 'COUNTIF(C1:C3,">a")',
    "holds a ~": 'COUNTIF(C1:C3,"~a") MATCH("~*",C1:C3,0)',
}


@pytest.mark.parametrize(
    ("text", "reason"), [(text, reason) for reason, texts in KEPT.items() for text in texts.split()]
)
def test_an_unchecked_argument_keeps_the_cell(text, reason):
    values, result = refreshed(CELLS | {"A9": f"=IFERROR({text},0)"})
    assert values["A9"] == STALE
    assert reason in result.kept[0].reason


def test_an_empty_cell_is_not_counted_once_it_has_passed_into_an_array():
    cells = {"A1": 5, "C1": array("MIN(IF({1;1},A1:A2))", "C1")}
    values, result = refreshed(cells | {"C2": array("SUM(IF({1;1},A1:A2))", "C2")})
    assert (values["C1"], values["C2"]) == (STALE, 5)
    assert "made from empty cells" in result.kept[0].reason


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('COUNTIF(C1:C3,">"&H1)', 0),
        ('COUNTIF(C1:C3,">="&H1)', 0),
        ('COUNTIF(D1:D3,"<>4")', 2),
        ("COUNTIF(D1:D3,4)", 2),
        ("COUNTIF(B1:B4,H1)", 1),
        ('COUNTIFS(C1:C99,"<>a",H1:H99,"")', 98),
        ('COUNTIF(I1:I3,"<>#N/A")', 2),
        ("COUNT(3,#N/A)", 1),
        ('IF(COUNT(SEARCH("z",C1)),"yes","no")', "no"),
        ("INDEX({1,2;3,4},-1,1)", "#VALUE!"),
        ("MATCH(1E-13,{0,1E-13},0)", 2),
        ("VLOOKUP(H1,C1:D3,2,)", "#N/A"),
        ("ROUND(F1,H1)+SUM(B2,)", 11),
        ("ROUND(G1,0)", 7),
        ("ROUND(C1,0)", "#VALUE!"),
        ('IF("",1,2)', "#VALUE!"),
        ("SQRT(I1)", "#N/A"),
        ("SUM(0.1,0.2,-0.3)", 0),
        ("BINOM.DIST(4,3,0.5,TRUE)", "#NUM!"),
        ("EXP(-745)", 0),
        ('TRIM(" a\xa0  b ")', "a\xa0 b"),
        ("HYPGEOM.DIST(0,2,1E7,1E9,TRUE)", 0.99 * (99e7 - 1) / (1e9 - 1)),
        ("HYPGEOM.DIST(1,9,5,10,TRUE)+HYPGEOM.DIST(6,9,5,10,TRUE)", 1),
        # 1 - exp(-x) is x - x²/2 to far more than 15 digits here.
        ("EXPON.DIST(1,1E-12,TRUE)", 1e-12 - 5e-25),
        ("WEIBULL.DIST(1E-6,2,1,TRUE)", 1e-12 - 5e-25),
        ("WEIBULL.DIST(1E-6,3,1,TRUE)", 1e-18),
        ("WEIBULL.DIST(0,3,1,TRUE)", 0),
        ("WEIBULL.DIST(1E+200,3,1,TRUE)", 1),
        ("WEIBULL.DIST(2,2,1,FALSE)", 4 * math.exp(-4)),
    ],
)
def test_everyday_arguments_give_excels_result(text, expected):
    found = calculated(CELLS | {"A9": f"={text}"})["A9"]
    assert found == (expected if isinstance(expected, str) else pytest.approx(expected, 1e-14, 0))


def test_one_unchecked_element_keeps_a_whole_array():
    cells = {"A1": array("ACOS({1;2})", "A1:A2"), "B1": array("ATAN2({1;0},0)", "B1:B2")}
    values, result = refreshed(cells | {"C1": array('LN({1;"x";#N/A;0})', "C1:C4")})
    assert [values[f"C{row}"] for row in range(1, 5)] == [0, "#VALUE!", "#N/A", "#NUM!"]
    assert (values["A2"], values["B1"], len(result.kept)) == ("#NUM!", STALE, 1)


def test_iferror_spills_its_second_argument_only_if_it_needs_it():
    cells = {"A1": 1, "A2": 2, "B1": spill("IFERROR(7,A1:A2)", "B1")}
    values = calculated(cells | {"C1": spill("IFERROR(1/0,A1:A2)", "C1")})
    assert values == {"A1": 1, "A2": 2, "B1": 7, "C1": 1, "C2": 2}


@pytest.mark.parametrize("odd", ["", "H1", "F1", "C1", "I1", "-1", "1E+300", "B1:I3", "{1,0}"])
def test_no_argument_stops_a_refresh(odd):
    calls = [
        f"{name}({','.join(odd if at in (place, count) else usual for at in range(1, count + 1))})"
        for name in BUILTINS
        for usual in ("2", "B1:B3")
        for count in range(1, 5)
        for place in (1, 2)
    ]
    cells = {f"K{row}": array(call, f"K{row}") for row, call in enumerate(calls, 1)}
    result = recalculate(build(CELLS | cells))
    assert 0 < len(result.kept) < result.formulas == len(calls)
