"""Keeps each released module importable under the name that it was released with."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_REPORT, _PLANNING = "rdt_xl.sheets.report", "rdt_xl.planning"
_MOVED = {
    "rdt_xl.udfs.wording": f"{_PLANNING}.wording",
    "rdt_xl.udfs.text_numbers": f"{_PLANNING}.reading.text_numbers",
    f"{_REPORT}.reading.time_units": f"{_PLANNING}.time_units",
    **{
        f"{_REPORT}.{name}": f"{_PLANNING}.{name}"
        for name in (
            *("columns", "figures", "plan", "request", "methods"),
            *("reading.broken_rows", "reading.fields", "reading.headings", "reading.numbers"),
            "reading.requirement_list",
        )
    },
}


def _present_name(name: str) -> str | None:
    package, _, module = name.rpartition(".")
    return f"{_MOVED[package]}.{module}" if package in _MOVED else _MOVED.get(name)


class _Forwarder:
    """A finder and loader that hands over the module itself, so that there is one of each class."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _present_name(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        sys.modules[name] = importlib.import_module(_present_name(name) or name)


def forward_released_names() -> None:
    sys.meta_path.insert(0, _Forwarder())
