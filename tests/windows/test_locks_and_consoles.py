"""`refresh` and `report` against real Windows file locks, and in consoles that are not UTF-8."""

import json
import locale
import os
import subprocess
import sys

import openpyxl
import pytest

from rdt_xl.cli import main
from tests.support.installing import snapshot
from tests.support.windows import held_open, needs_windows

pytestmark = needs_windows
COMMANDS = ("refresh", "report")
RDT_XL = (sys.executable, "-E", "-m", "rdt_xl")
# Runs its arguments in its console, under the given code page, and prints what that then shows.
ON_SCREEN = """
import json, os, subprocess, sys, win32console
win32console.SetConsoleOutputCP(int(sys.argv[1]))
screen = win32console.CreateConsoleScreenBuffer()
screen.SetConsoleActiveScreenBuffer()
console = os.open("CONOUT$", os.O_RDWR)
status = subprocess.run(sys.argv[2:], stdout=console, stderr=console).returncode
size = screen.GetConsoleScreenBufferInfo()["Size"]
shown = screen.ReadConsoleOutputCharacter(size.X * size.Y, win32console.PyCOORDType(0, 0))
print(json.dumps([status, shown]))
"""


@pytest.fixture
def source(tmp_path):
    """Both a requirement list and a workbook with a formula."""
    book = openpyxl.Workbook()
    book.active.append(("item", "target life", "reliability", "confidence", "shape", "units"))
    book.active.append(("구동축", 60000, 0.9, 0.9, 2, 5))
    book.create_sheet("계산")["A1"] = "=RDT_SUCCESS_RUN(0.9,0.9)"
    book.save(tmp_path / "시험 계획.xlsx")
    return tmp_path / "시험 계획.xlsx"


@pytest.fixture
def run(capsys):
    def run(command, source, target):
        return main([command, str(source), "-o", str(target)]), capsys.readouterr().err

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_an_input_that_is_open_in_excel_is_read(command, run, source):
    with held_open(source, others_may_read=True):
        assert run(command, source, source.with_name("out.xlsx"))[0] == 0
    assert openpyxl.load_workbook(source.with_name("out.xlsx")).sheetnames


@pytest.mark.parametrize("command", COMMANDS)
def test_an_input_that_is_locked_is_refused_with_the_cause(command, run, source):
    with held_open(source, others_may_read=False):
        status, error = run(command, source, source.with_name("out.xlsx"))
    assert status == 1 and f"Cannot read {source}: it is open in another program" in error


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("others_may_read", [True, False])
def test_an_output_that_is_open_is_refused_and_kept(command, others_may_read, run, source):
    target = source.with_name("out.xlsx")
    assert run(command, source, target)[0] == 0
    before = snapshot(source.parent)
    with held_open(target, others_may_read):
        status, error = run(command, source, target)
    assert status == 1 and f"{target}: it is open in another program" in error
    assert snapshot(source.parent) == before
    assert run(command, source, target)[0] == 0


def test_a_workbook_is_refreshed_in_place_only_once_it_is_closed(run, source):
    before = snapshot(source.parent)
    with held_open(source, others_may_read=True):
        assert run("refresh", source, source)[0] == 1
    assert snapshot(source.parent) == before
    assert run("refresh", source, source)[0] == 0
    assert openpyxl.load_workbook(source, data_only=True)["계산"]["A1"].value == 22


@pytest.mark.parametrize("command", COMMANDS)
def test_output_into_a_pipe_survives_the_system_code_page(command, source):
    target = source.with_name("결과 ő.xlsx")  # no old code page has both alphabets
    done = subprocess.run([*RDT_XL, command, source, "-o", target], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert os.fspath(target).encode(locale.getencoding(), "backslashreplace") in done.stdout


@pytest.mark.parametrize(("command", "code_page"), [("refresh", 437), ("report", 850)])
def test_a_console_shows_every_letter_whatever_its_code_page(command, code_page, source):
    arguments = (str(code_page), *RDT_XL, command, source.name, "-o", "결과.xlsx")
    done = subprocess.run(
        [sys.executable, "-c", ON_SCREEN, *arguments],
        cwd=source.parent,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        creationflags=subprocess.CREATE_NO_WINDOW,
    )
    assert done.returncode == 0, done.stderr
    status, shown = json.loads(done.stdout)
    assert status == 0 and "Wrote결과.xlsx" in shown.replace(" ", "")
