"""A private user account to install into, and a small stand-in for the templates."""

import io
import os
import shutil
from pathlib import Path

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from rdt_xl.cli import main
from rdt_xl.hosts.installation import system

PROJECT = Path(__file__).parents[2]


def download(folder):
    """What a user unpacks."""
    unwanted = shutil.ignore_patterns("__pycache__")
    shutil.copytree(PROJECT / "rdt_xl", folder / "rdt_xl", ignore=unwanted)
    for file in PROJECT.iterdir():
        if file.is_file() and not file.name.startswith("."):
            shutil.copy(file, folder)
    return folder


def private_variables(folder):
    """Variables that move every folder an installer could write to into `folder`."""
    return {
        "HOME": str(folder),
        "USERPROFILE": str(folder),
        "XDG_CONFIG_HOME": str(folder / ".config"),
        "XDG_DATA_HOME": str(folder / ".local" / "share"),
        "APPDATA": str(folder / "AppData" / "Roaming"),
        "LOCALAPPDATA": str(folder / "AppData" / "Local"),
    }


def snapshot(folder):
    """Every file's content, and None for every folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def small_planner(reliability=0.9):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet["A1"] = f'="Test "&RDT_SUCCESS_RUN({reliability},0.9)&" units."'
    sheet["A2"] = '="Use "&RDT_SUCCESS_RUN(0.5,0.9)&" rigs."'
    for name, cell in (("zero_failure_instruction", "$A$1"), ("rig_instruction", "$A$2")):
        workbook.defined_names[name] = DefinedName(name, attr_text=f"{sheet.title}!{cell}")
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def both_planners(reliability=0.9):
    return dict.fromkeys(("planner.xlsx", "planner_example.xlsx"), small_planner(reliability))


class Account:
    """Runs `rdt-xl` for a user whose folders are all under `folder`."""

    def __init__(self, tmp_path, monkeypatch, capsys):
        self.folder = tmp_path / "김 품질"
        self.folder.mkdir()
        self.home = self.folder / "신뢰성 시험"
        self.templates = both_planners() | {"list.csv": b"part,R0\n"}
        self._capsys = capsys
        for name, value in private_variables(self.folder).items():
            monkeypatch.setenv(name, value)
        monkeypatch.delenv("RDT_XL_HOME", raising=False)
        monkeypatch.setattr(system, "has_excel", lambda: False)
        monkeypatch.setattr("rdt_xl.sheets.templates.build_templates", lambda: self.templates)

    def run(self, command, *options):
        """The exit status, and all that was printed."""
        status = main([command, "--home", os.fspath(self.home), *map(os.fspath, options)])
        return status, "".join(self._capsys.readouterr())

    def install(self, *options):
        status, output = self.run("install", *options)
        assert status == 0, output
        return output

    def template(self, name):
        return Path(self.home, "templates", name)
