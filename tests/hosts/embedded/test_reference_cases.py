"""Every reference case holds when it is written into a workbook and refreshed."""

import pytest
from openpyxl import Workbook

from rdt_xl.cli import main
from tests.support.cases import CASE_FILES, load_cases
from tests.support.raw_workbooks import build, stored_values


def without_cached_values(path, formulas):
    workbook = Workbook()
    for text in formulas:
        workbook.active.append([text])
    workbook.save(path)


def with_wrong_cached_values(path, formulas):
    path.write_bytes(build({f"A{row}": text for row, text in enumerate(formulas, 1)}))


def as_excel_saves_them(path, formulas):
    cells = {f"A{row}": text.replace("RDT_", "[1]!RDT_") for row, text in enumerate(formulas, 1)}
    path.write_bytes(build(cells, links=["file:///C:\\Users\\Ann\\XLSTART\\rdt_xl.xlam"]))


@pytest.mark.parametrize("name", CASE_FILES)
@pytest.mark.parametrize(
    "write", [without_cached_values, with_wrong_cached_values, as_excel_saves_them]
)
def test_every_case_holds(name, write, tmp_path, capsys):
    cases = load_cases(name)
    source, target = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    write(source, [case.formula for case in cases])

    assert main(["refresh", str(source), "-o", str(target)]) == 0

    values, printed = stored_values(target.read_bytes()), capsys.readouterr().out
    found = [(case, values.get(f"A{row}")) for row, case in enumerate(cases, 1)]
    assert found
    assert [(case, value) for case, value in found if not case.holds_for(value)] == []
    for row, case in enumerate(cases, 1):
        assert (f"!A{row}: #" in printed) == case.is_error
