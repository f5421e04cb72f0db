"""The Python process that the add-in starts."""

import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from rdt_xl.hosts.embedded import evaluate_formula
from rdt_xl.hosts.excel import server
from rdt_xl.udfs import CATALOGUE
from tests.support.udf_server import UdfServer, route_functions

ROOT = Path(__file__).parents[3]


@pytest.fixture
def variables_served_with(monkeypatch):
    def serve(**variables):
        seen = {}
        xlwings = SimpleNamespace(serve=lambda class_id: seen.update(os.environ))
        monkeypatch.setattr(server, "import_xlwings", lambda: xlwings)
        monkeypatch.setattr(server, "_import_ahead", lambda: None)
        for name, value in variables.items():
            monkeypatch.setenv(name, str(value))
        server.serve("{class-id}")
        return seen

    return serve


# 홍길동, Müller and Łukasz, after a trip through an old code page.
@pytest.mark.parametrize("garbled", ["???", "M\x81ller", "Lukasz"])
def test_a_garbled_temporary_folder_is_replaced(garbled, variables_served_with, tmp_path):
    lost = tmp_path / garbled / "Temp"
    seen = variables_served_with(TMP=lost, TEMP=lost)
    assert Path(seen["TMP"]).is_dir() and Path(seen["TEMP"]).is_dir()
    assert list(tmp_path.iterdir()) == []


def test_a_sound_temporary_folder_is_kept(variables_served_with, tmp_path):
    seen = variables_served_with(TMP=tmp_path / "gone", TEMP=tmp_path)
    assert seen["TMP"] == seen["TEMP"] == str(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_the_server_ends_no_excel_when_it_exits(tmp_path):
    sign = tmp_path / "swept"
    spy = (
        "import pathlib, xlwings._xlwindows as windows;"
        f"windows.Apps.cleanup = pathlib.Path({str(sign)!r}).touch"
    )
    with UdfServer(before=spy):
        pass
    assert not sign.exists()
    with UdfServer(before=f"{spy}; raise SystemExit"):
        pass
    assert sign.exists()


def test_only_the_server_loads_xlwings():
    # Merely importing it on Windows arms an exit hook that ends the user's hidden Excels.
    code = (
        "import importlib, pkgutil, sys, rdt_xl\n"
        "for found in pkgutil.walk_packages(rdt_xl.__path__, 'rdt_xl.'):\n"
        "    if not found.name.endswith(('._ribbon', '.__main__')):\n"
        "        importlib.import_module(found.name)\n"
        "print('rdt_xl.hosts.excel.trial_run' in sys.modules, 'xlwings' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == ["True", "False"], done.stderr


def test_no_function_makes_its_first_cell_wait_for_a_large_import(monkeypatch):
    spy = (
        "import sys, xlwings, rdt_xl.udfs as udfs;"
        "udfs.loaded = xlwings.func(lambda: ' '.join(list(sys.modules)))"
    )
    with UdfServer(before=spy) as running:

        def call(name, *arguments):
            return running.call("rdt_xl.udfs", name, arguments)

        at_start = set(call("loaded").split())
        assert any("scipy.optimize" in call("loaded") or time.sleep(0.1) for _ in range(300))
        route_functions(monkeypatch, call)
        for function in CATALOGUE.values():
            evaluate_formula(function.example)
        late = set(call("loaded").split()) - at_start
    assert {name for name in late if name.startswith(("rdt_xl", "scipy.st", "openpyxl"))} == set()
    assert "scipy.constants" in at_start
