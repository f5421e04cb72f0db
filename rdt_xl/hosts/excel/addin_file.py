"""The file rdt_xl.xlam: where it goes, what is in it, and how it is put together."""

import io
import os
import re
import tempfile
import zipfile
from pathlib import Path

from rdt_xl.hosts.excel.settings import Settings
from rdt_xl.hosts.excel.vba_text import source_file
from rdt_xl.hosts.excel.xlwings_module import patched_module

# Saved workbooks link to the add-in by this name, so it never changes.
ADDIN_NAME = "rdt_xl.xlam"

# A formula can call every procedure of these, so all other modules are classes.
_STANDARD_MODULES = ("RdtFunctions", "RdtEntries")
_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_RELATIONSHIP = (
    f'<Relationship Id="rdtRibbon" Target="{_RIBBON_PART}"'
    ' Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/>'
)
_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<cp:coreProperties'
    ' xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"'
    ' xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>rdt_xl</dc:title>'
    "<dc:description>Plans reliability demonstration tests.</dc:description></cp:coreProperties>"
)


def addin_path() -> Path:
    """Excel loads whatever is in XLSTART, with no registry entry. The folder may not exist yet."""
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming) / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME


def vba_modules(settings: Settings) -> dict[str, str]:
    # Imported late: the server starts through this package, and must import xlwings first.
    from rdt_xl.hosts.excel.wrappers import catalogue_module, functions_module

    kept = ("RdtBridge", "RdtButtons", "RdtFinder", "RdtRepair", "RdtWatcher", "RdtWizard")
    return {
        **{name: source_file(f"vba/{name}.cls") for name in ("ThisWorkbook", *kept)},
        "RdtEntries": source_file("vba/RdtEntries.bas"),
        "RdtFunctions": functions_module(),
        "RdtCatalogue": catalogue_module(),
        "RdtSettings": settings.to_vba(),
        "xlwings": patched_module(),
    }


def build_addin(interpreter: Path, templates: Path) -> bytes:
    """The add-in that runs `interpreter` and offers the workbooks in the folder `templates`."""
    from pyopenvba import ExcelFile, VBAModuleKind

    modules = vba_modules(Settings.for_paths(interpreter, templates))
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / ADDIN_NAME
        with ExcelFile.create_new(draft) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for name, source in modules.items():
                text = source.replace("\n", "\r\n")
                if name in addin.module_names():
                    addin.set_module(name, text)
                elif name in _STANDARD_MODULES:
                    project.add_module(name, text)
                else:
                    project.add_module(name, text, kind=VBAModuleKind.other)
            addin.save()
        return _finished(draft.read_bytes())


def _finished(content: bytes) -> bytes:
    """With our ribbon and properties."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    closing = b"</Relationships>"
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(
        closing, _RIBBON_RELATIONSHIP.encode() + closing
    )
    parts[_RIBBON_PART] = source_file("ribbon.xml").encode()
    parts["docProps/core.xml"] = _PROPERTIES.encode()
    # The blank file lists features of a recent Excel, which an add-in with no cells does not use.
    parts["xl/workbook.xml"] = re.sub(rb"<extLst>.*</extLst>", b"", parts["xl/workbook.xml"])
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as package:
        for name, part in parts.items():
            # A bare ZipInfo has a fixed date, so equal inputs give equal files.
            package.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return result.getvalue()


def read_modules(addin: Path) -> dict[str, str]:
    """The VBA in a built add-in, in the form that `vba_modules` gives."""
    from pyopenvba import ExcelFile

    with ExcelFile(addin) as opened:
        return {
            name: "".join(
                f"{line}\n" for line in source.splitlines() if not line.startswith("Attribute ")
            )
            for name, source in opened.vba_modules().items()
        }
