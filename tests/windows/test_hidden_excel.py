"""The doctor's hold on its own Excel, with real processes and windows in Excel's place."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.excel import hidden_excel
from rdt_xl.hosts.excel.hidden_excel import HiddenExcel
from tests.support.windows import needs_windows, running

pytestmark = needs_windows
WITH_A_WINDOW = (
    "import sys, win32con, win32gui;"
    "parent = win32con.HWND_MESSAGE;"
    "print(win32gui.CreateWindow('STATIC', '', 0, 0, 0, 0, 0, parent, 0, 0, None), flush=True);"
    "sys.stdin.read()"
)


@pytest.fixture
def start_excel(request, monkeypatch):
    """Each call starts a program that ignores Quit."""
    monkeypatch.setattr(hidden_excel, "_QUITTING_SECONDS", 0.1)

    def start():
        context = running(sys.executable, "-c", WITH_A_WINDOW, stdout=subprocess.PIPE)
        process = context.__enter__()
        request.addfinalizer(lambda: context.__exit__(None, None, None))
        window, books = int(process.stdout.readline()), SimpleNamespace(Count=0)
        return SimpleNamespace(process=process, Hwnd=window, Workbooks=books, Quit=lambda: None)

    return start


def test_its_own_excel_is_ended_and_no_other(start_excel, monkeypatch):
    users = start_excel()
    monkeypatch.setattr(hidden_excel, "_dispatch", start_excel)
    with HiddenExcel.started() as excel:
        own = excel.application.process
        assert own.poll() is None
    assert own.wait(30) == 1
    assert users.process.poll() is None


def test_an_excel_that_was_running_before_is_not_taken_for_its_own(start_excel, monkeypatch):
    users = start_excel()
    with pytest.raises(subprocess.TimeoutExpired):
        users.process.wait(0.5)
    monkeypatch.setattr(hidden_excel, "_dispatch", lambda: users)
    with pytest.raises(UserError, match="running already"), HiddenExcel.started():
        pass
    assert users.process.poll() is None
