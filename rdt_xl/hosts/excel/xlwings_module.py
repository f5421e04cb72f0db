"""Our copy of xlwings' VBA module, cut from the installed xlwings so that the versions match.

The stock module lets the active workbook, or a file beside it, choose the interpreter and
what it imports. The copy keeps only the licence notice, the DLL's declarations and `XLPy`.
It is a class module, because the DLL runs any command, and no formula can reach into a class.
"""

import importlib.util
import re
from pathlib import Path

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.excel.vba_text import source_file


def xlwings_folder() -> Path:
    """Found without importing xlwings, which is slow."""
    found = importlib.util.find_spec("xlwings")
    if found is None or found.origin is None:
        raise UserError("xlwings is not installed. Install rdt_xl again.")
    return Path(found.origin).parent


def _cut(stock: str, pattern: str, part: str) -> str:
    found = re.search(pattern, stock, re.MULTILINE | re.DOTALL)
    if found is None:
        raise UserError(
            f"Cannot build the add-in: the VBA of the installed xlwings has no {part}."
            " Install rdt_xl again, which brings a version of xlwings that fits."
        )
    return found[0]


def patch(stock: str) -> str:
    licence = _cut(stock, r"^'xlwings is distributed under .*?SUCH DAMAGE\.$", "licence notice")
    activate = _cut(stock, r"^Function XLPy\(\)$.*?^End Function$", "XLPy function")

    def declarations(bits: int) -> str:
        library = rf'"xlwings{bits}-[^"]+\.dll"'
        patterns = (
            rf"Const XLPyDLLName As String = {library}",
            rf"Declare PtrSafe Function XLPyDLLActivateAuto Lib {library}[^\n]*",
        )
        return "\n".join(f"    Private {_cut(stock, p, f'{bits}-bit DLL')}" for p in patterns)

    return (
        f"{licence}\n\nOption Explicit\n\n"
        f"#If Win64 Then\n{declarations(64)}\n#Else\n{declarations(32)}\n#End If\n\n"
        f"{source_file('vba/xlwings_launch.cls')}\n"
        f"' From xlwings, made private.\nPrivate {activate}\n"
    )


def patched_module() -> str:
    return patch((xlwings_folder() / "xlwings_custom_addin.bas").read_text(encoding="utf-8"))


def version_in(module: str) -> str:
    return _cut(module, r'(?<="xlwings64-)[^"]+(?=\.dll")', "version")
