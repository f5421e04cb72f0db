"""install_addin.py as a user runs it: a bare Python, a real environment, real pip and real Calc."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from rdt_xl.hosts.calc.profile import Profile
from rdt_xl.hosts.installation.home import Home
from tests.support.calc import convert, make_profile
from tests.support.cases import CASE_FILES, load_cases
from tests.support.installing import PROJECT, download, snapshot

WRONG = -12345


def run(*command, **variables):
    finished = subprocess.run(
        command,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=600,
    )
    return finished.returncode, finished.stdout


def run_installer(source, *options, **variables):
    # -S hides every installed package, as on a bare Python.
    bare_python = [sys.executable, "-S", "-X", "utf8"]
    return run(*bare_python, source / "install_addin.py", *options, **variables)


def with_wrong_values(formulas, path):
    workbook = openpyxl.Workbook()
    for formula in formulas:
        workbook.active.append([formula])
    workbook.save(path)
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    with zipfile.ZipFile(path, "w") as package:
        for name, part in parts.items():
            package.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % WRONG, part))
    return path


def stored_values(path):
    return [cell.value for cell in openpyxl.load_workbook(path, data_only=True).active["A"]]


def test_from_a_download_to_calc_and_back_to_nothing(tmp_path):
    account = tmp_path / "김 품질"
    profile = Profile(make_profile(account / "리브레 오피스", with_addin=False))
    macros = snapshot(profile.index.parent)
    home = Home(account / "신뢰성 시험")
    options = ["--home", home.root, "--host", "calc", "--calc-profile", profile.root]

    source = download(account / "내려 받기")
    status, output = run_installer(source, *options)
    assert status == 0, output
    planner = openpyxl.load_workbook(home.templates / "planner_example.xlsx", data_only=True)
    *_, heading, zero_failure, rigs, where = output.splitlines()
    assert "recalculated just now by LibreOffice Calc" in heading
    for name, line in (("zero_failure_instruction", zero_failure), ("rig_instruction", rigs)):
        ((sheet, cell),) = planner.defined_names[name].destinations
        assert line.strip() == planner[sheet][cell].value
    assert where.endswith("planner.xlsx")
    interpreter = Path(home.interpreter_file.read_text(encoding="utf-8").strip())
    assert interpreter.is_relative_to(home.root) and interpreter == profile.interpreter()

    # An upgrade that cannot get its packages. All that follows shows the old install at work.
    before = sorted(home.root.iterdir())
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "", "PIP_CONFIG_FILE": os.devnull}
    status, output = run_installer(source, *options, **offline)
    assert status == 1 and "pip could not install" in output and "Traceback" not in output
    assert sorted(home.root.iterdir()) == before
    shutil.rmtree(source)

    cases = [case for name in CASE_FILES for case in load_cases(name)]
    stale = with_wrong_values([case.formula for case in cases], tmp_path / "cases.xlsx")
    assert stored_values(stale) == [WRONG] * len(cases)
    (fresh,) = convert([stale], "xlsx", tmp_path / "fresh", profile.root)
    results = zip(cases, stored_values(fresh), strict=True)
    assert [(case, value) for case, value in results if not case.holds_for(value)] == []

    status, output = run(home.launcher, "doctor")
    assert status == 0 and "Formulas in Calc" in output, output

    status, output = run_installer(PROJECT, "--home", home.root, "--uninstall")
    assert status == 0, output
    assert not home.root.exists() and not profile.bridge.exists()
    assert snapshot(profile.index.parent) == macros


def test_says_to_unpack_the_whole_download(tmp_path):
    shutil.copy(PROJECT / "install_addin.py", tmp_path)
    status, output = run_installer(tmp_path, "--home", tmp_path / "home")
    assert status == 1 and "Unpack the whole download" in output


def on_windows(kind):
    return (
        "from rdt_xl.hosts.installation import system; system.is_windows = lambda: True;"
        f"sysconfig.get_platform = lambda: {kind!r}"
    )


def run_disguised(disguise, *options):
    code = (
        f"import runpy, sys, sysconfig; {disguise}; del sys.argv[0];"
        "runpy.run_path(sys.argv[0], run_name='__main__')"
    )
    return run(sys.executable, "-c", code, PROJECT / "install_addin.py", *options)


@pytest.mark.parametrize(
    ("disguise", "reason"),
    [
        ("sys.version_info = (3, 9)", "needs Python 3.11 or later"),
        (on_windows("win32"), "32-bit, but rdt_xl needs an x64 Python, even with 32-bit Excel"),
        (on_windows("win-arm64"), "for ARM, but rdt_xl needs an x64 Python"),
        ("sysconfig.get_config_vars()['Py_GIL_DISABLED'] = 1", "free-threaded"),
    ],
    ids=["old", "32-bit", "arm", "free-threaded"],
)
def test_an_unsuitable_python_is_told_first_which_one_to_get(disguise, reason, tmp_path):
    status, output = run_disguised(disguise, "--home", tmp_path / "home")
    assert status == 1 and reason in output and len(output.splitlines()) == 1
    assert not (tmp_path / "home").exists()
    assert run_disguised(disguise, "--check-python")[0] == 1


def test_an_x64_python_is_suitable():
    assert run_disguised(on_windows("win-amd64"), "--check-python") == (0, "")


def test_any_python_can_uninstall(tmp_path):
    status, output = run_disguised(on_windows("win32"), "--home", tmp_path, "--uninstall")
    assert status == 0 and "Nothing is installed" in output


@pytest.mark.parametrize(
    ("options", "reason"),
    [([], "is a file"), (["--calc-profile", "elsewhere"], "does not go with")],
)
def test_refuses_in_one_line_before_any_download(tmp_path, options, reason):
    (tmp_path / "file").touch()
    home = tmp_path / "file" / "home"
    status, output = run_installer(PROJECT, "--home", home, "--host", "none", *options)
    assert status == 1 and reason in output and len(output.splitlines()) == 1
