"""The summary sheet: a row for each plan, and for each row that could not be planned."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from rdt_xl.planning import figures
from rdt_xl.planning.plan import Entry
from rdt_xl.planning.wording import counted
from rdt_xl.sheets.cells import area, count_lines, put, put_text, reference, set_text
from rdt_xl.sheets.report.imprint import Imprint, put_sign_off
from rdt_xl.sheets.style import ACCENT, FONT, RULE, Style, add_sheet

_COLUMNS = {
    "Source": 12,
    "Item": 21,
    "Method": 19,
    "Status": 12,
    "Requirement": 25,
    "Test, decision and remarks": 62,
    "Units": 8,
    "Test time": 11,
    "Stage 2 time": 11,
    "Failures allowed": 9,
    "Confidence attained": 11,
    "Consumer's risk": 11,
    "Producer's risk": 11,
}
_TEXT_COLUMNS = 6
_LEGEND = (
    "Times are rounded up, and every figure is for the plan as printed. Confidence is rounded down "
    "and risks up. The consumer's risk is the chance that a product exactly at the requirement "
    "passes; the producer's, that the good product fails. A Bayesian confidence rests on the prior "
    "too, so it and the consumer's risk need not add to 100%."
)


def tally(entries: Sequence[Entry]) -> str:
    count = Counter(entry.status for entry in entries)
    text = counted(len(entries) - count["NOT PLANNED"], "plan")
    if count["CAUTION"]:
        text += f", {count['CAUTION']:,} with a caution"
    if count["CHECK FAILED"]:
        text += f", {count['CHECK FAILED']:,} with a failed check"
    if count["NOT PLANNED"]:
        text += f"; {count['NOT PLANNED']:,} not planned"
    return text


class Summary:
    def __init__(self, workbook: Workbook) -> None:
        self.sheet = add_sheet(workbook, "Summary", list(_COLUMNS.values()), landscape=True)
        self._looks = _Looks()
        self._row = 1
        self._heading_row = 0

    def put_head(
        self, title: str, imprint: Imprint, entries: Sequence[Entry], notes: Sequence[str]
    ) -> None:
        self._say(title, Style.TITLE)
        self._say(f"{imprint}.", Style.NOTE)
        all_well = all(entry.status == "OK" for entry in entries)
        self._say(f"{tally(entries)}.", Style.RESULT if all_well else Style.CAUTION)
        for note in notes:
            self._say(note, Style.TEXT)
        self._heading_row = row = self._row + 1
        self.sheet.row_dimensions[row - 1].height = 7
        for column, heading in enumerate(_COLUMNS, start=1):
            align = "left" if column <= _TEXT_COLUMNS else "right"
            cell = put(self.sheet, area(row, column), heading, Style.COLUMN)
            # At the top, clear of the filter's buttons.
            cell.alignment = Alignment(align, "top", wrap_text=True, indent=int(align == "left"))
        self.sheet.row_dimensions[row].height = 42
        self.sheet.print_title_rows = f"{row}:{row}"
        if len(notes) <= 4:  # or else the frozen rows would fill the window
            self.sheet.freeze_panes = area(row + 1, 1)
        self._row = row + 1

    def add(self, entry: Entry, page: Worksheet | None) -> None:
        request, plan = entry.request, entry.plan
        test = [f"{plan.instruction} {plan.rule}".strip()] if plan else []
        texts = (
            request.place,
            request.item,
            entry.method_name,
            entry.status,
            plan.requirement if plan else "",
            "\n".join([*test, *entry.remarks]),
        )
        is_marked = entry.status != "OK"
        for column, text in enumerate(texts, start=1):
            set_text(self._cell(column, "", is_marked), text)
        for column, (value, shown_as) in enumerate(_numbers(entry), start=_TEXT_COLUMNS + 1):
            self._cell(column, shown_as, is_marked).value = value
        lines = max(map(_lines, texts, _COLUMNS.values()))
        self.sheet.row_dimensions[self._row].height = min(15 * lines + 5, 409)  # Excel's limit
        if page is not None:
            link = self.sheet[area(self._row, 3)]  # the method: Calc does not wrap a link
            link.hyperlink = Hyperlink(link.coordinate, location=reference(page, "A1"))
            link.font = Font(name=FONT, size=11, color=ACCENT, underline="single")
        self._row += 1

    def put_foot(self) -> None:
        rows = self._row - self._heading_row
        self.sheet.auto_filter.ref = area(self._heading_row, 1, rows, len(_COLUMNS))
        self._row += 1
        self._say(_LEGEND, Style.NOTE)
        put_sign_off(self.sheet, self._row, ("A:B", "C:E", "F:F", "G:J"))

    def _say(self, text: str, style: Style) -> None:
        put_text(self.sheet, area(self._row, 1, 1, len(_COLUMNS)), text, style)
        self._row += 1

    def _cell(self, column: int, shown_as: str, is_marked: bool) -> Cell:
        cell: Any = self.sheet.cell(self._row, column)
        self._looks.apply(cell, shown_as, is_marked)
        return cell


class _Looks:
    """Styling a cell through openpyxl is slow, so each look is made once and copied."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, bool], Any] = {}

    def apply(self, cell: Any, shown_as: str, is_marked: bool) -> None:
        """`shown_as` is empty for text."""
        if look := self._made.get((shown_as, is_marked)):
            cell._style = copy(look)
            return
        cell.style = (Style.CAUTION if is_marked else Style.CELL).value
        cell.border = Border(bottom=Side("thin", color=RULE))
        cell.number_format = shown_as or "General"
        cell.alignment = (
            Alignment("right", "top", shrink_to_fit=True)
            if shown_as
            else Alignment("left", "top", wrap_text=True, indent=1)
        )
        self._made[shown_as, is_marked] = copy(cell._style)


def _lines(text: str, width: int) -> int:
    return sum(count_lines(paragraph, width - 2) for paragraph in text[:2000].split("\n"))


def _numbers(entry: Entry) -> Iterator[tuple[float | None, str]]:
    plan = entry.plan
    if plan is None:
        yield from [(None, "General")] * (len(_COLUMNS) - _TEXT_COLUMNS)
        return
    for value in (plan.units, plan.time, plan.second_time, plan.failures):
        yield value, figures.number_format(value or 0)
    for share in plan.printed_chances():
        yield share, figures.percent_format(share or 0, 2)
