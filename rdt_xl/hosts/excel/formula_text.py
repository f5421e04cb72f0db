"""Finding the RDT_ calls in a formula as Excel shows it to a macro, and leaving the rest as is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rdt_xl.hosts.excel.addin_file import ADDIN_NAME
from rdt_xl.udfs import CATALOGUE

_QUOTED = r"'(?:[^']|'')*'"
_IN_BRACKETS = r"'.|[^\[\]']"  # in a table reference, ' escapes the next character
_TOKEN = re.compile(
    rf"""
    "(?:[^"]|"")*"
    | (?:(?P<book>{_QUOTED}|[\w.]+)!)? (?:_xludf\.)? (?P<function>[\w.]+) \(
    | {_QUOTED}
    | \[ (?:{_IN_BRACKETS} | \[ (?:{_IN_BRACKETS})* \])* \]
    | [\w.]+
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_REFERENCE_OR_TOKEN = re.compile(
    rf"""
    (?P<reference>{_CELL} | {_COLUMN}:{_COLUMN} | {_ROW}:{_ROW}) (?![\w.(!\[])
    | {_TOKEN.pattern}
    """,
    _TOKEN.flags,
)


@dataclass(frozen=True)
class Call:
    name: str
    arguments: list[str]  # as written; "" where one is skipped


def _our_function(token: re.Match[str]) -> str | None:
    name = (token["function"] or "").upper()
    book = re.split(r"[\\/]", (token["book"] or ADDIN_NAME).strip("'"))[-1]
    return name if name in CATALOGUE and book.lower() == ADDIN_NAME else None


def _arguments(formula: str, start: int) -> Iterator[str]:
    depth = 0
    for token in _TOKEN.finditer(formula, start):
        if token["function"] or token[0] in ("(", "{"):
            depth += 1
        elif depth > 0 and token[0] in (")", "}"):
            depth -= 1
        elif depth == 0 and token[0] in (",", ")"):
            yield formula[start : token.start()].strip()
            if token[0] == ")":
                return
            start = token.end()


def find_calls(formula: str) -> list[Call]:
    calls = []
    for token in _TOKEN.finditer(formula):
        if name := _our_function(token):
            arguments = list(_arguments(formula, token.end()))
            calls.append(Call(name, [] if arguments == [""] else arguments))
    return calls


def without_paths(formula: str) -> str:
    """With each call of ours bare, which Excel binds to the add-in that is loaded."""
    return _TOKEN.sub(
        lambda token: f"{name}(" if (name := _our_function(token)) else token[0], formula
    )


def with_absolute_references(formula: str) -> str:
    """For an array formula that a macro enters: Excel may read C6:C46 as columns 6 to 46."""

    def absolute(token: re.Match[str]) -> str:
        if token["reference"]:
            return re.sub(r"\$?([A-Z]+|\d+)", r"$\1", token[0])
        return token[0]

    return _REFERENCE_OR_TOKEN.sub(absolute, formula)


def functions_in(formula: str) -> set[str]:
    return {token["function"].upper() for token in _TOKEN.finditer(formula) if token["function"]}
