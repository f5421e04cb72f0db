"""`rdt-xl install` with no spreadsheet program: the home folder, upgrades and uninstalling."""

import subprocess
import sys

import pytest

from rdt_xl import __version__
from rdt_xl.hosts.calc import program
from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.installation import changes
from rdt_xl.hosts.installation.home import Home
from tests.support.installing import both_planners, small_planner, snapshot


@pytest.fixture(autouse=True)
def no_calc(monkeypatch):
    monkeypatch.setattr(program, "find_soffice", lambda: None)


def test_ends_with_the_plan_and_the_file(account):
    # ln 0.1 / ln 0.9 = 21.85 and ln 0.1 / ln 0.5 = 3.32
    assert account.install().splitlines()[-4:] == [
        "The example plan, recalculated just now by the embedded engine:",
        "  Test 22 units.",
        "  Use 4 rigs.",
        f"For your own test, open the blank planner: {account.template('planner.xlsx')}",
    ]
    assert account.template("list.csv").read_bytes() == b"part,R0\n"
    assert (account.home / "interpreter.txt").read_text("utf-8").strip() == sys.executable


def test_the_launcher_runs_from_a_folder_that_holds_another_rdt_xl(account, tmp_path):
    output = account.install()
    (tmp_path / "rdt_xl.py").write_text("print('an impostor')")
    launcher = Home(account.home).launcher
    answer = subprocess.run([launcher, "--version"], cwd=tmp_path, capture_output=True, text=True)
    assert answer.stdout.strip() == f"rdt_xl {__version__}"
    assert str(launcher) in output


def test_the_launcher_knows_its_home(account):
    account.install()
    subprocess.run([Home(account.home).launcher, "install", "--uninstall"], capture_output=True)
    assert not account.home.exists()


def test_refuses_a_python_in_which_a_spreadsheet_would_find_another_version(account, monkeypatch):
    monkeypatch.setattr("rdt_xl.hosts.installation.install.__version__", "99.0")
    status, output = account.run("install")
    assert status == 1 and f"99.0 is not installed in {sys.executable}" in output


def test_running_again_changes_nothing(account):
    account.install()
    before = snapshot(account.folder)
    account.install()
    assert snapshot(account.folder) == before


def test_an_upgrade_replaces_and_retires_untouched_templates(account):
    account.install()
    account.templates = both_planners(0.95)
    assert "Test 45 units." in account.install()
    assert snapshot(account.home / "templates") == account.templates


def test_an_edited_template_is_kept_and_the_fresh_one_goes_beside_it(account):
    account.install()
    account.template("planner.xlsx").write_bytes(b"mine")
    for _ in range(2):
        output = account.install()
        assert "Your planner.xlsx is kept" in output
        assert output.strip().endswith("planner (new).xlsx")
    account.template("planner (new).xlsx").write_bytes(b"mine too")
    account.install()
    assert snapshot(account.home / "templates") == {
        "planner.xlsx": b"mine",
        "planner (new).xlsx": b"mine too",
        "planner (new 2).xlsx": account.templates["planner.xlsx"],
        "planner_example.xlsx": account.templates["planner_example.xlsx"],
        "list.csv": b"part,R0\n",
    }


@pytest.mark.parametrize("failure", [UserError("The disk is full."), KeyboardInterrupt()])
@pytest.mark.parametrize("upgrading", [False, True])
def test_a_failure_at_the_last_write_undoes_the_rest(account, monkeypatch, failure, upgrading):
    if upgrading:
        account.install()
    before = snapshot(account.folder)
    account.templates = both_planners(0.95) | {"added.csv": b"x"}
    write_whole = changes.write_whole

    def fail_on_the_receipt(path, content):
        if path == Home(account.home).receipt_file:
            raise failure
        write_whole(path, content)

    monkeypatch.setattr(changes, "write_whole", fail_on_the_receipt)
    assert account.run("install")[0] != 0
    assert snapshot(account.folder) == before


def test_an_example_that_does_not_calculate_stops_the_install(account):
    account.templates["planner_example.xlsx"] = small_planner(90)
    status, output = account.run("install")
    assert (status, snapshot(account.folder)) == (1, {})
    assert "gave #NUM!" in output


def test_uninstall_leaves_no_trace(account):
    account.install()
    account.install("--uninstall")
    assert snapshot(account.folder) == {}
    assert "Nothing is installed" in account.install("--uninstall")


def test_uninstall_keeps_what_is_the_users(account):
    (account.home / "env-1").mkdir(parents=True)
    (account.home / "notes.txt").write_bytes(b"notes")
    account.install()
    account.template("list.csv").write_bytes(b"edited")
    assert str(account.template("list.csv")) in account.install("--uninstall")
    assert snapshot(account.home) == {
        "env-1": None,
        "notes.txt": b"notes",
        "templates": None,
        "templates/list.csv": b"edited",
    }


@pytest.mark.parametrize("damage", [b"{", b"[]", b'{"files": 3}', b"\xff\x00"])
def test_a_damaged_receipt_stops_an_uninstall_until_an_install_mends_it(account, damage):
    account.install()
    Home(account.home).receipt_file.write_bytes(damage)
    status, output = account.run("install", "--uninstall")
    assert status == 1 and "is damaged" in output
    account.install()
    account.install("--uninstall")
    assert not any(snapshot(account.home).values())


def test_refuses_a_home_where_a_file_of_the_users_has_our_name(account):
    account.home.mkdir()
    (account.home / "interpreter.txt").write_bytes(b"mine")
    status, output = account.run("install")
    assert status == 1 and "is in the way" in output
    assert snapshot(account.home) == {"interpreter.txt": b"mine"}


def test_refuses_a_home_that_is_a_file(account):
    account.home.write_bytes(b"mine")
    status, output = account.run("install")
    assert status == 1 and f"{account.home} is a file" in output


def test_refuses_a_calc_that_is_not_there(account):
    status, output = account.run("install", "--host", "calc")
    assert status == 1 and "LibreOffice was not found" in output


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has Excel's worksheet functions")
def test_refuses_excel_off_windows(account, monkeypatch):
    monkeypatch.delenv("APPDATA")
    status, output = account.run("install", "--host", "excel")
    assert status == 1 and "only on Windows" in output


def test_a_second_installer_is_kept_out(account):
    account.install()
    with Home(account.home).reserved():
        status, output = account.run("install", "--uninstall")
    assert status == 1 and "Another installer" in output
