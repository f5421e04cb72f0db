"""What the Excel add-in's buttons and repairs call, through xlwings' UDF server.

Their arguments come from a workbook, so none of them takes a path to read or write.
"""

import re
import tempfile
from pathlib import Path

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.excel import explanation, formula_text
from rdt_xl.hosts.excel.server import import_xlwings

xw = import_xlwings()

_SEPARATOR = "\x1f"  # RdtButtons.cls splits at it
_LONGEST_MESSAGE = 1000  # MsgBox shows about 1,024 characters


class _Scratch:
    """The temporary files of the button last clicked."""

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self.saved_copy: Path | None = None

    def path(self, name: str) -> Path:
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory(prefix="rdt_xl-", ignore_cleanup_errors=True)
        return Path(self._folder.name) / re.sub(r'[\\/:*?"<>|\[\]]', "_", name)

    def discard(self) -> None:
        if self._folder is not None:
            self._folder.cleanup()
        self._folder = self.saved_copy = None


_scratch = _Scratch()


def _fitted(message: str) -> str:
    return message if len(message) <= _LONGEST_MESSAGE else f"{message[:_LONGEST_MESSAGE]}..."


@xw.func
def rebound(formula: str) -> str:
    """The formula to enter again, or "" if it calls none of our functions."""
    return formula_text.without_paths(formula) if formula_text.find_calls(formula) else ""


@xw.func
def absolute(formula: str) -> str:
    return formula_text.with_absolute_references(formula)


@xw.func
@xw.arg("formula", empty="")
def expressions_to_evaluate(formula: str) -> str:
    return _SEPARATOR.join(explanation.expressions(formula))


@xw.func
@xw.arg("formula", empty="")
@xw.arg("*values", convert=list, ndim=2, err_to_str=True)
def explain(formula: str, *values: object) -> str:
    return _fitted(explanation.explanation(formula, values))


@xw.func
def path_for_copy(workbook_name: str) -> str:
    """Where Excel saves the copy that `export_report` reads. Reports name their source file."""
    _scratch.discard()
    # A workbook that was never saved has no extension yet.
    is_saved = re.search(r"\.(xl[a-z]{1,2}|csv|tsv|txt|ods)$", workbook_name, re.IGNORECASE)
    _scratch.saved_copy = _scratch.path(workbook_name if is_saved else f"{workbook_name}.xlsx")
    return str(_scratch.saved_copy)


@xw.func
def export_report() -> list[str]:
    """The path of the report and a message; either may be ""."""
    from rdt_xl.sheets.report import write_report

    source = _scratch.saved_copy
    if source is None:
        return ["", "Click Export report again: the copy of the workbook was lost."]
    target = _scratch.path(f"{source.stem} report.xlsx")
    try:
        problems = write_report(source, target).problems
    except UserError as refusal:
        return ["", _fitted(str(refusal).replace(str(source), source.name))]
    heading = "The report is made, but it marks these problems:"
    return [str(target), _fitted("\n".join([heading, *map(str, problems)])) if problems else ""]


@xw.func
def write_help() -> list[str]:
    """The same two texts as from `export_report`."""
    from rdt_xl.sheets.function_help import build

    target = _scratch.path("RDT help.xlsx")
    build().save(target)
    return [str(target), ""]


@xw.func
def discard_files() -> str:
    _scratch.discard()
    return ""
