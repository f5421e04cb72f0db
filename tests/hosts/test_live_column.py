"""The guide's live plan column, in a user's own workbook."""

import datetime
import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from rdt_xl.hosts.embedded import refresh_workbook
from rdt_xl.sheets.report import write_report
from tests.support.calc import convert, make_profile

GUIDE = (Path(__file__).parents[2] / "docs" / "guide.md").read_text(encoding="utf-8")
HEADINGS, *ROWS = (
    [cell.strip() for cell in row.split("|")]
    for row in re.findall(r"^\| \d \|(.*)\|$", GUIDE, re.MULTILINE)
)
PLAN, VERDICT = (
    re.search(rf"`(={name}\(\$[^`]+)`", GUIDE)[1] for name in ("RDT_PLAN", "RDT_VERDICT")
)


def typed(text):
    if text.endswith("%"):
        return float(text[:-1]) / 100
    return float(text) if text.isdigit() else text or None


def own_workbook(path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.append(HEADINGS)
    for number, row in enumerate(ROWS, 2):
        sheet.append([*map(typed, row[:-1]), PLAN.replace("A2:F2", f"A{number}:F{number}")])
    more = workbook.create_sheet("More")
    more["A1"] = ArrayFormula("A1:A4", '=RDT_PLAN(Sheet!$A$1:$F$1,Sheet!$A$2:$F$5,"units")')
    log = VERDICT.replace("$A$1", "Sheet!$A$1").replace("A2:", "Sheet!A2:")
    more["B1"], more["B2"] = log, log.replace("J2:J20,K2:K20", "L2:L20,M2:M20")
    for number in (2, 3, 5, 6, 7):
        more[f"J{number}"], more[f"K{number}"] = 125_440, "R"
    dated = {"Target life": "240 h", "R0": 0.9, "CL": 0.9, "Start date": datetime.date(2027, 1, 4)}
    for number, (name, value) in enumerate(dated.items(), 1):
        more[f"D{number}"], more[f"E{number}"] = name, value
    more["B3"] = '=RDT_PLAN(D1:D6,E1:E6,"duration")'
    more["B4"] = '=RDT_PLAN(D1:D6,E1:E6,"second_time")=""'
    workbook.save(path)
    return path


@pytest.fixture(params=["embedded", "calc"])
def calculated(request, tmp_path):
    source = own_workbook(tmp_path / "own.xlsx")
    if request.param == "calc":
        profile = make_profile(tmp_path / "profile", with_addin=True)
        return convert([source], "xlsx", tmp_path / "saved", profile)[0]
    refresh_workbook(source, tmp_path / "refreshed.xlsx")
    return tmp_path / "refreshed.xlsx"


def test_the_sheet_shows_what_the_guide_says_and_reports_the_same(calculated, tmp_path):
    sheet, more = openpyxl.load_workbook(calculated, data_only=True)
    instructions = [row[-1] for row in ROWS]
    assert [cell.value for cell in sheet["G"][1:]] == instructions
    assert [more[f"A{number}"].value for number in range(1, 5)] == [5, 45, 230, "#VALUE!"]
    duration = "It takes 10 days. Started on 2027-01-04, it ends by 2027-01-14."
    assert [more[f"B{it}"].value for it in range(1, 5)] == ["accept", "continue", duration, True]
    report = write_report(calculated, tmp_path / "report.xlsx", pages=False)
    assert [entry.plan.instruction for entry in report.entries] == instructions
