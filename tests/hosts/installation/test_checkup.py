"""`rdt-xl doctor`, short of a real spreadsheet program."""

import json
import sys

import pytest

from rdt_xl.hosts.installation import system
from rdt_xl.hosts.installation.home import Home


def test_passes_after_an_install(account):
    account.install("--host", "none")
    status, output = account.run("doctor", "--host", "none")
    assert status == 0 and output.endswith("No problem found.\n")
    assert "Solver: RDT_SUCCESS_RUN(0.9, 0.9) gives 22" in output


def test_says_when_nothing_is_installed(account):
    status, output = account.run("doctor", "--host", "none")
    assert status == 1 and f"there is none in {account.home}" in output
    assert output.endswith("1 problem found.\n")


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ({"version": "0.0.1"}, "is version 0.0.1"),
        ({"interpreter": "gone.exe"}, "missing: gone.exe"),
    ],
)
def test_notices_an_addin_left_behind(account, entry, complaint):
    account.install("--host", "none")
    receipt = Home(account.home).receipt_file
    receipt.write_text(json.dumps(json.loads(receipt.read_text()) | entry))
    status, output = account.run("doctor", "--host", "none")
    assert status == 1 and complaint in output


def test_a_package_that_does_not_load_is_a_finding(account, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.special", None)
    status, output = account.run("doctor", "--host", "none")
    assert status == 1 and "PROBLEM  Packages: ModuleNotFoundError" in output
    assert "antivirus" in output


def test_checks_excel_when_the_install_served_it(account, monkeypatch):
    monkeypatch.setattr(system, "is_running", lambda program: False)
    account.install("--host", "excel")
    (addin,) = account.folder.rglob("rdt_xl.xlam")
    addin.unlink()
    status, output = account.run("doctor")
    assert status == 1 and str(addin) in output
