"""The functions give the same values through xlwings' CallUDF and its Windows converters."""

import pytest

from rdt_xl import udfs
from rdt_xl.hosts.embedded import evaluate_formula
from tests.support.cases import CASE_FILES, load_cases
from tests.support.udf_server import MISSING_ARGUMENT, UdfServer, com_error, route_functions


@pytest.fixture(scope="module")
def call():
    with UdfServer() as server:
        yield lambda name, *arguments: server.call("rdt_xl.udfs", name, arguments)


@pytest.mark.parametrize("table", CASE_FILES)
def test_every_reference_case_holds(table, call, monkeypatch):
    called = route_functions(monkeypatch, call)
    cases = load_cases(table)
    values = [evaluate_formula(case.formula) for case in cases]
    assert [(c, v) for c, v in zip(cases, values, strict=True) if not c.holds_for(v)] == []
    assert len(called) >= len(cases)


@pytest.mark.parametrize(("code", "number"), udfs.ERROR_CODES.items())
def test_an_error_cell_passes_through(code, number, call):
    cell = com_error(number)
    assert call("RDT_SUCCESS_RUN", cell, 0.9) == code
    assert call("RDT_SUCCESS_RUN", 0.9, 0.9, cell) == code  # not taken for an empty cell
    assert call("RDT_SUCCESS_RUN", [[0.9], [cell]], 0.9) == [[22], [code]]
    assert call("RDT_PRIOR_SUBSYSTEMS", [[20.0, 30.0]], [[0.0, cell]], "mean") == code
    assert code in call("RDT_CHECK", "RDT_SUCCESS_RUN", cell, 0.9).split("error ")[1]


@pytest.mark.parametrize("nothing", [None, "", MISSING_ARGUMENT])
def test_nothing_is_the_default_or_else_an_error(nothing, call):
    assert call("RDT_SUCCESS_RUN", 0.9, 0.9, nothing) == 22
    assert call("RDT_SUCCESS_RUN", nothing, 0.9) == "#VALUE!"
    assert call("RDT_CHECK", "RDT_SUCCESS_RUN", 0.9, 0.9, nothing) == "OK"
    assert call("RDT_TWO_STAGE", 5.0, 2.0, 0.9, 0.9, nothing) == udfs.RDT_TWO_STAGE(5, 2, 0.9, 0.9)


def test_ranges_keep_their_orientation(call):
    # CallUDF hands a single row back flat, which Excel lays out across.
    assert call("RDT_SUCCESS_RUN", [[0.9, 0.95]], 0.9) == [22, 45]
    assert call("RDT_SUCCESS_RUN", [0.9, 0.95], 0.9) == [22, 45]
    assert call("RDT_SUCCESS_RUN", [[0.9], [0.95]], 0.9) == [[22], [45]]
    assert call("RDT_SUCCESS_RUN", [[0.9], [0.95]], [[0.9, 0.95]]) == [[22, 29], [45, 59]]


def test_a_bad_or_empty_element_spoils_only_itself(call):
    block = [[0.9, None], [90.0, "95%"]]
    assert call("RDT_SUCCESS_RUN", block, 0.9) == [[22, "#VALUE!"], ["#NUM!", 45]]


def test_empty_cells_at_the_end_of_a_list_are_ignored(call):
    units, failures = [[20.0], [30.0], [100.0], [None]], [[0.0, 1.0, 4.0, None, None]]
    assert call("RDT_PRIOR_SUBSYSTEMS", units, failures, "mean") == pytest.approx(0.846831227)


def test_a_logical_value_is_not_taken_for_a_number(call):
    assert call("RDT_SUCCESS_RUN", 0.9, 0.9, True) == "#VALUE!"
    assert call("RDT_ETT", 10.0, 2.0, 100.0, True) == pytest.approx(20)
