"""What cannot be evaluated keeps its old value, and so does all that depends on it."""

import pytest

from rdt_xl.hosts.embedded import recalculate
from tests.support.raw_workbooks import (
    FIRST_SHEET,
    STALE,
    Raw,
    array,
    build,
    formula,
    parts_of,
    refreshed,
    sheet_xml,
    spill,
)


def reasons(result):
    return {kept.cell: kept.reason for kept in result.kept}


@pytest.mark.parametrize("shape", ["{}", "IFERROR({},0)", "ISERROR({})", "COUNT({})"])
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("MYMACRO(1)", "calls MYMACRO"),
        ("_xll.OtherAddin(1)", "calls OTHERADDIN"),
        ("[1]Sheet1!A1", "another workbook"),
        ("'C:\\data\\[runs.xlsx]Sheet 1'!A1", "another workbook"),
        ("[1]!Rate", "another workbook"),
        ('INDIRECT("[runs.xlsx]Sheet1!A1")', "another workbook"),
        ("linked", "another workbook"),
        ("Missing!A1", "not a sheet"),
        ("undefined_name", "not defined"),
        ("endless", "refers to itself"),
        ("1+", "cannot be parsed"),
        ("+".join(["1"] * 2000), "cannot be parsed"),
        ("A1", "circular"),
        ("SUM((D1,D2))", "comma"),
        ("_xlfn.LAMBDA(_xlpm.x,_xlpm.x)(1)", "beyond"),
        ("RAND()", "calls RAND"),
        ('"1,000"+1', '"1,000"'),
        ('ABS("1,000")', '"1,000"'),
        ("SUM(TRANSPOSE(D:D))", "million cells"),
        ('COUNTIF(D1:D3,">1/2/2026")', '"1/2/2026"'),
        ('TEXT(0.5,"# ?/?")', "format"),
        ("MATCH(2,{3,1,2})", "not sorted"),
        ('"é"<"x"', "accents"),
        ("_xlfn.XMATCH(1,{1,2},1)", "exact match"),
        ("CEILING(5,-2)", "edge of its domain"),
        ("SUMPRODUCT(IF(D1:D3>1,1,0))", "array formula"),
        ("SUM(RDT_K({1,2},2,0.9,0.9)*2)", "array formula"),
        ("SUMPRODUCT(IFERROR(1/D1:D3,0))", "array formula"),
        ("INDEX(D1:E3,2)", "no column"),
        ("RANK(1,S:Other!D1)", "several sheets"),
        ("SUMPRODUCT(D:D*2)", "whole column"),
        ("ROUND()", "arguments"),
    ],
    ids=lambda value: value[:30],
)
def test_a_formula_keeps_its_value_even_where_its_failure_would_be_hidden(shape, text, reason):
    cells = {"A1": "=" + shape.format(text), "A2": "=IFERROR(A1,0)", "A3": "=1+1"}
    names = {"linked": "[1]Sheet1!$A$1", "endless": "endless+1"}
    values, result = refreshed(cells, names=names, links=["runs.xlsx"], sheets={"Other": {}})
    assert values == {"A1": STALE, "A2": STALE, "A3": 2}
    assert reason in reasons(result)["A1"]
    assert [kept.is_dependant for kept in result.kept] == [False, True]


@pytest.mark.parametrize(
    "text",
    [
        "B5",
        "SUM(B1:B9)",
        "COUNT(B:B)",
        "SUM(5:5)",
        "Other!A1",
        "via_name",
        "OFFSET(B1,4,0)",
        'INDIRECT("B"&5)',
        "SUM(A4:INDEX(C1:C9,6))",
        'SUMIF(C1:C9,"",B1)',
        "RDT_K(5,2,0.9,0.9,B5)",
    ],
)
def test_dependants_by_any_route_are_kept_and_name_the_source(text):
    values, result = refreshed(
        {"A1": f"={text}", "B5": "=MYMACRO()"},
        sheets={"Other": {"A1": "=S!B5"}},
        names={"via_name": "S!$B$5*2"},
    )
    assert values["A1"] == STALE
    assert (result.kept[0].cell, result.kept[0].reason) == ("A1", "depends on S!B5")
    assert result.errors == []


def test_a_branch_that_is_not_taken_does_not_hold_a_formula_back():
    values, _ = refreshed({"A1": "=MYMACRO()", "A2": "=IF(1>2,A1,5)", "A3": "=IF(1<2,A1,5)"})
    assert (values["A2"], values["A3"]) == (5, STALE)


def test_every_cell_of_a_circle_is_kept():
    values, result = refreshed({"A1": "=IFERROR(A2,1)", "A2": "=A3", "A3": "=SUM(A1:A2)"})
    assert set(values.values()) == {STALE}
    assert len(result.kept) == 3
    assert "is part of a circular reference" in reasons(result).values()


@pytest.mark.parametrize("make", [array, spill])
def test_an_array_keeps_all_its_cells(make):
    values, result = refreshed({"A1": make("MYMACRO()", "A1:A2"), "A2": 5, "B1": "=A2"})
    assert values == {"A1": STALE, "A2": 5, "B1": STALE}
    assert list(reasons(result)) == ["A1", "B1"]


def test_a_spill_that_reads_the_cells_it_grows_into():
    values, result = refreshed({"A1": spill("{1;2}+B1", "A1"), "B1": "=A2+1"})
    assert values == {"A1": STALE, "B1": STALE}
    assert len(result.kept) == 2


def test_a_data_table():
    table = formula("", attributes='t="dataTable" ref="B1:B2" dt2D="0" dtr="0" r1="A1"')
    values, result = refreshed({"B1": table, "B2": 5, "C1": "=B2"})
    assert values == {"B1": STALE, "B2": 5, "C1": STALE}
    assert "data table" in reasons(result)["B1"]


def test_a_shared_formula_whose_text_is_lost():
    _, result = refreshed({"A1": formula("", attributes='t="shared" si="4"')})
    assert "shared formula" in reasons(result)["A1"]


def test_a_linked_data_type_is_not_taken_for_an_error():
    values, _ = refreshed({"A1": Raw("<v>#VALUE!</v>", 't="e" vm="1"'), "B1": "=ISERROR(A1)"})
    assert values["B1"] == STALE


def test_subtotals_that_must_leave_cells_out():
    cells = {"A1": 1, "A2": 2, "A3": "=SUBTOTAL(9,A1:A1)", "B1": "=SUBTOTAL(109,A1:A2)"}
    sheet = sheet_xml(cells | {"B3": "=SUBTOTAL(9,A3:A4)"})
    values, _ = refreshed(sheet.replace('<row r="2"', '<row r="2" hidden="1"'))
    assert (values["A3"], values["B1"], values["B3"]) == (1, STALE, STALE)


def test_precision_as_displayed():
    values, result = refreshed({"A1": "=1/3"}, settings='<calcPr fullPrecision="0"/>')
    assert values["A1"] == STALE
    assert "precision as displayed" in reasons(result)["A1"]


def test_a_kept_cell_is_not_touched_even_if_it_has_no_value():
    result = recalculate(build({"A1": Raw("<f>MYMACRO()</f><v />"), "A2": "=1"}))
    assert b'<c r="A1" ><f>MYMACRO()</f><v /></c>' in parts_of(result.content)[FIRST_SHEET]
