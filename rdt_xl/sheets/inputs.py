"""Labelled input cells, each with its unit, validation, prompt and defined name."""

from dataclasses import dataclass
from typing import Literal

from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from rdt_xl.sheets.cells import area, define_name, put
from rdt_xl.sheets.style import Style


@dataclass(frozen=True)
class Allowed:
    """What an input accepts, as a data validation and in words."""

    words: str
    kind: Literal["decimal", "whole", "list", "custom", "textLength", "date"]
    operator: Literal["between", "greaterThan", "greaterThanOrEqual", "lessThanOrEqual"] | None
    first: str  # in a custom rule, {cell} stands for the input
    second: str | None = None
    is_strict: bool = True  # if not, anything may be typed, and a formula judges it


POSITIVE = Allowed("a number above 0", "decimal", "greaterThan", "0")
NOT_NEGATIVE = Allowed("0 or more", "decimal", "greaterThanOrEqual", "0")
PROBABILITY = Allowed(
    "a share above 0% and below 100%", "custom", None, "AND(ISNUMBER({cell}),{cell}>0,{cell}<1)"
)
SHORT_TEXT = Allowed("up to 80 characters", "textLength", "lessThanOrEqual", "80")


def whole_number(least: int = 1) -> Allowed:
    return Allowed(f"a whole number, {least} or more", "whole", "greaterThanOrEqual", str(least))


def one_of(*options: str) -> Allowed:
    return Allowed(f"one of: {', '.join(options)}", "list", None, f'"{",".join(options)}"')


@dataclass(frozen=True)
class Input:
    name: str  # the defined name that formulas use
    label: str
    value: float | str | None
    allowed: Allowed
    prompt: str
    unit: str = ""  # text, or a formula such as "=life_unit"
    number_format: str = "General"


def put_input(sheet: Worksheet, row: int, column: int, entry: Input) -> None:
    """Write the label at `column`, then the input cell, then its unit."""
    cell = area(row, column + 1)
    put(sheet, area(row, column), entry.label)
    put(sheet, cell, entry.value, Style.INPUT, entry.number_format)
    unit = put(sheet, area(row, column + 2), entry.unit or None, Style.NOTE)
    unit.alignment = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
    validate(sheet, cell, entry.allowed, entry.label, entry.prompt)
    define_name(sheet, entry.name, cell)


def validate(sheet: Worksheet, cells: str, allowed: Allowed, title: str, prompt: str) -> None:
    """Prompt for `cells` when one is selected, and refuse what is not `allowed`."""
    # Excel calls a file damaged if these are longer.
    if len(prompt) > 255:
        raise ValueError(f"The prompt for {title} is over 255 characters.")
    short_title = title if len(title) <= 32 else f"{title[:31]}…"
    validation = DataValidation(
        type=allowed.kind,
        operator=allowed.operator,
        formula1=allowed.first.replace("{cell}", cells.split(":")[0]),
        formula2=allowed.second,
        allow_blank=True,
        showInputMessage=True,
        promptTitle=short_title,
        prompt=prompt,
        showErrorMessage=allowed.is_strict,
        errorTitle=short_title,
        error=f"Enter {allowed.words}.",
    )
    validation.add(cells)
    sheet.add_data_validation(validation)
