"""rdt-xl.cmd in a real cmd.exe, which reads a script while it runs."""

import os
import subprocess

import pytest

from rdt_xl import __version__
from rdt_xl.hosts.installation.home import Home
from rdt_xl.hosts.installation.launcher import build_launcher
from tests.support.installing import Account
from tests.support.windows import BARE_PYTHON, needs_windows, run_script

pytestmark = needs_windows


@pytest.fixture
def home(tmp_path, monkeypatch, capsys):
    account = Account(tmp_path, monkeypatch, capsys)
    account.install("--host", "none")
    return Home(account.home)


def test_it_deletes_itself_without_a_complaint(home):
    assert run_script(home.launcher, "install", "--uninstall") == (0, "rdt_xl is uninstalled.\n")
    assert not home.root.exists()


def test_its_own_home_wins_over_the_variable(home, tmp_path):
    variables = os.environ | {"RDT_XL_HOME": str(tmp_path / "other")}
    assert run_script(home.launcher, "install", "--uninstall", variables=variables)[0] == 0
    assert not home.root.exists()


def test_a_script_that_calls_it_goes_on_with_its_status_and_no_new_variable(home):
    caller = home.root / "caller.cmd"
    caller.write_text(
        '@call "%~dp0rdt-xl.cmd" --version\n@call "%~dp0rdt-xl.cmd" --wrong 2>nul\n'
        "@echo status %ERRORLEVEL%\n@if defined RDT_XL_HOME echo leaked\n"
    )
    assert run_script(caller)[1] == f"rdt_xl {__version__}\nstatus 2\n"


def test_the_released_script_can_replace_itself(tmp_path):
    home, environment = Home(tmp_path), tmp_path / "env-1"
    subprocess.run([BARE_PYTHON, "-m", "venv", "--without-pip", environment], check=True)
    new = build_launcher(home, environment / "Scripts" / "python.exe")
    upgrade = f"open({str(home.launcher)!a}, 'wb').write({new!r}); print('upgraded')"
    (environment / "Lib" / "site-packages" / "rdt_xl.py").write_text(upgrade)
    home.launcher.write_bytes(
        b'@setlocal\r\n@set "RDT_XL_HOME=%~dp0"\r\n'
        b'@"%~dp0env-1\\Scripts\\python.exe" -E -P -m rdt_xl %*\r\n'
    )
    assert run_script(home.launcher, "install") == (0, "upgraded\n")
