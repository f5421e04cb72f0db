"""The printable page of one plan."""

import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import absolute_coordinate
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from rdt_xl.planning import figures
from rdt_xl.planning.columns import COLUMNS, Kind
from rdt_xl.planning.plan import Details, Entry, Plan, Table
from rdt_xl.sheets.cells import Align, area, put, put_text
from rdt_xl.sheets.report import check_block
from rdt_xl.sheets.report.annex import put_annex
from rdt_xl.sheets.report.imprint import Imprint, put_sign_off
from rdt_xl.sheets.report.page_chart import put_chart, put_nodes
from rdt_xl.sheets.style import CAUTION_INK, FONT, Style, add_sheet

# Two halves of three columns, B to D and F to H. The columns after them are not printed.
_WIDTHS = (1, 31, 11, 17, 2.5, 29, 15, 15, 4, 14, 14, 14, 14)
_LEFT, _RIGHT = 2, 6
_CHART_ROWS = 13
_ONE_LINE, _TIGHT_LINE = 18, 15.75
_TALLEST_PAGE = 1250  # points; beyond this the print on one page would be too small
_SCALE_WITH_ANNEX = 70
_RESULTS = (
    "Confidence attained",
    "Consumer's risk: a product at the limit passes",
    "Producer's risk: the good product fails",
)
# Excel reads _x002F_ as "/".
_NOT_IN_SHEET_NAMES = re.compile(r"[^\w ()+.=@-]+|_(?=x[0-9A-Fa-f]{4}_)")


def add_page(workbook: Workbook, name: str, entry: Entry, imprint: Imprint) -> Worksheet:
    assert entry.plan and entry.method
    page = _Page(add_sheet(workbook, name, _WIDTHS), entry)
    details = entry.plan.details()
    page.put_head(f"{entry.method.title}. {imprint}. Source: {entry.request.place}.")
    page.put_figures(details)
    page.put_tables(details.tables)
    page.put_chart(details)
    page.put_assumptions(details)
    page.put_check_and_foot(details, entry.method.source)
    return page.sheet


def sheet_name(number: int, title: str) -> str:
    """The number makes it unique. Excel counts 31 characters in UTF-16."""
    words = _NOT_IN_SHEET_NAMES.sub(" ", title[:100]).split()
    name = " ".join([str(number), *(words or ["Plan"])])
    return name.encode("utf-16-le")[:62].decode("utf-16-le", "ignore").strip()


class _Page:
    """Written from the top down."""

    def __init__(self, sheet: Worksheet, entry: Entry) -> None:
        assert entry.plan is not None
        self.sheet, self.request = sheet, entry.request
        self.plan: Plan = entry.plan
        self.row = 1
        self.symbols: dict[str, str] = {}

    def put_head(self, subtitle: str) -> None:
        self._say(figures.one_line(self.request.item, 160) or "Test plan", Style.TITLE)
        self._say(subtitle, Style.NOTE)
        if self.plan.caution:
            self._gap()
            self._say(f"CAUTION. {self.plan.caution}", Style.CAUTION, padding=8)
            self.sheet.cell(self.row - 1, _LEFT).font = Font(FONT, 11, bold=True, color=CAUTION_INK)
        self._heading("Requirement, test and decision")
        self._say(f"{self.plan.requirement}.", padding=5)
        words = "\n".join(filter(None, (self.plan.instruction, self.plan.rule)))
        self._say(words, Style.RESULT, padding=10)
        if self.plan.state:
            self._say(f"Result so far: {self.plan.state}", padding=5)

    def put_figures(self, details: Details) -> None:
        self._gap()
        top = self.row
        left = self._put_inputs(top, {figure.key for figure in details.figures})
        self._title(top, _RIGHT, "The test so far" if self.request.log else "The plan as printed")
        for row, figure in enumerate(details.figures, start=top + 1):
            label = figure.label + (
                " (given)" if self.request.values.get(figure.key) == figure.value else ""
            )
            self._figure(row, _RIGHT, label, figure.symbol, figure.value)
        self.row = max(left, self._put_results(top + len(details.figures) + 2))

    def _put_inputs(self, top: int, in_plan: set[str]) -> int:
        self._title(top, _LEFT, "Inputs")
        row, used = top + 1, self.request.used
        for key, column in COLUMNS.items():
            is_idle_price = column.kind is Kind.COST and not used.get(key)
            if key not in used or key in in_plan or key == "spread" or is_idle_price:
                continue
            label, value = column.heading, used[key]
            if column.kind is Kind.TIME and self.request.life_unit:
                label += f" ({self.request.life_unit})"
            is_share = column.kind.is_probability and not isinstance(value, str)
            shown_as = figures.percent_format(float(value)) if is_share else ""
            self._figure(row, _LEFT, label, column.symbol, value, shown_as)
            row += 1
        return row

    def _put_results(self, top: int) -> int:
        self._title(top, _RIGHT, "Confidence and risks")
        chances = zip(_RESULTS, self.plan.printed_chances(), strict=True)
        results = [(label, share) for label, share in chances if share is not None]
        for row, (label, share) in enumerate(results, start=top + 1):
            style = Style.KEY_CELL if row == top + 1 else Style.CELL
            put(self.sheet, area(row, _RIGHT, 1, 2), label, style, align="left")
            put(self.sheet, area(row, _RIGHT + 2), share, style, figures.percent_format(share, 2))
        return top + len(results) + 1

    def put_tables(self, tables: Sequence[Table]) -> None:
        if tables:
            self._gap()
            sides = zip(tables, (_LEFT, _RIGHT), strict=False)
            self.row = max([self._table(self.row, column, table) for table, column in sides])

    def put_chart(self, details: Details) -> None:
        self._gap()
        put_chart(self.sheet, area(self.row, _LEFT, _CHART_ROWS, 3), details.curve)
        if isinstance(details.wrong_shape, Table):
            self._table(self.row, _RIGHT, details.wrong_shape)
        else:
            self._title(self.row, _RIGHT, "If the shape is wrong")
            words = put(self.sheet, area(self.row + 1, _RIGHT, 8, 3), details.wrong_shape)
            words.alignment = Alignment("left", "top", wrap_text=True)
        for row in range(self.row, self.row + _CHART_ROWS):
            self.sheet.row_dimensions[row].height = (
                self.sheet.row_dimensions[row].height or _ONE_LINE
            )
        self.row += _CHART_ROWS

    def put_assumptions(self, details: Details) -> None:
        self._heading("Assumptions")
        notes = (f"Note: {note}" for note in self.request.notes)
        for text in (*details.assumptions, *self.request.basis, *notes):
            self._say(f"• {text}")

    def put_check_and_foot(self, details: Details, source: str) -> None:
        self._heading("Check, in built-in formulas only")
        # The check is written last, since it refers to the annex below.
        check_row = self.row
        self.row += check_block.rows_needed(details.steps)
        self._gap()
        self._say(f"Method: {source}", Style.NOTE)
        end = last = put_sign_off(self.sheet, self.row, ("B:B", "C:D", "E:F", "G:H"))
        if details.nodes:
            self.symbols["z"] = put_nodes(self.sheet, details.nodes)
        if details.annex:
            last = put_annex(self.sheet, end + 2, details.annex, self.symbols)
        check_block.put_check_block(self.sheet, check_row, details.steps, self.symbols)
        self._set_up_printing(end, last)

    def _set_up_printing(self, end_of_page: int, last_row: int) -> None:
        self.sheet.print_area = f"A1:H{last_row}"
        self.sheet.print_options.horizontalCentered = True
        rows = [self.sheet.row_dimensions[row] for row in range(1, last_row + 1)]
        for row in rows:
            row.height = _TIGHT_LINE if row.height in (None, _ONE_LINE) else row.height
        if sum(row.height or 0 for row in rows) <= _TALLEST_PAGE or last_row == end_of_page:
            self.sheet.page_setup.fitToHeight = 1
        else:
            # Excel ignores a manual break when it fits to pages.
            self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=False)
            self.sheet.page_setup.scale = _SCALE_WITH_ANNEX
            self.sheet.row_breaks.append(Break(end_of_page + 1))

    def _say(self, text: str, style: Style = Style.TEXT, padding: float = 0) -> None:
        """Any sentence may hold users' text, if only the life unit."""
        put_text(self.sheet, area(self.row, _LEFT, 1, 7), text, style)
        row = self.sheet.row_dimensions[self.row]
        row.height = (row.height or 0) + padding
        self.row += 1

    def _gap(self) -> None:
        self.sheet.row_dimensions[self.row].height = 7
        self.row += 1

    def _heading(self, text: str) -> None:
        self._gap()
        self._say(text, Style.HEADING)

    def _title(self, row: int, column: int, text: str) -> None:
        put(self.sheet, area(row, column, 1, 3), text, Style.HEADING)

    def _figure(
        self, row: int, column: int, label: str, symbol: str, value: float | str, shown_as: str = ""
    ) -> None:
        put_text(self.sheet, area(row, column), label, Style.CELL, align="left")
        put(self.sheet, area(row, column + 1), symbol or None, Style.QUIET_CELL, align="center")
        self._value(area(row, column + 2), value, Style.CELL, shown_as)
        if symbol:
            self.symbols[symbol] = absolute_coordinate(area(row, column + 2))

    def _value(self, cell: str, value: float | str | None, style: Style, shown_as: str) -> None:
        if value is None or isinstance(value, str):
            put_text(self.sheet, cell, value or "", style)
            return
        if shown_as == "%":
            shown_as = figures.percent_format(value, 2)
        written = put(self.sheet, cell, value, style, shown_as or figures.number_format(value))
        written.alignment = check_block.SHRINK_TO_FIT

    def _table(self, top: int, column: int, table: Table) -> int:
        self._title(top, column, table.title)
        for at, heading in enumerate(table.headings):
            align: Align = "right" if at else "left"
            put(self.sheet, area(top + 1, column + at), heading, Style.COLUMN, align=align)
        for index, (label, *values) in enumerate(table.rows):
            row = top + 2 + index
            style = Style.KEY_CELL if index == table.key_row else Style.CELL
            put_text(self.sheet, area(row, column), str(label), style, align="left")
            for at, value in enumerate(values, start=1):
                self._value(area(row, column + at), value, style, table.formats[at])
        return top + 2 + len(table.rows)
