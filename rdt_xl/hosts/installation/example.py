"""The closing example: the planner's two instructions, freshly calculated."""

import io

import openpyxl

from rdt_xl.hosts.errors import UserError
from rdt_xl.udfs import ERROR_CODES

EXAMPLE = "planner_example.xlsx"
BLANK = "planner.xlsx"
_INSTRUCTIONS = ("zero_failure_instruction", "rig_instruction")


def read_plan(calculated: bytes) -> list[str]:
    workbook = openpyxl.load_workbook(io.BytesIO(calculated), data_only=True)
    sentences = []
    for name in _INSTRUCTIONS:
        sheet, cells = next(iter(workbook.defined_names[name].destinations))
        value = workbook[sheet][cells.partition(":")[0]].value
        if not isinstance(value, str) or value in ERROR_CODES:
            raise UserError(f"The example did not calculate: {name} in {EXAMPLE} gave {value}.")
        sentences.append(value)
    return sentences
