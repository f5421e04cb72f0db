"""A probability plot as a native chart, which has no such axis: its grid lines are curves too."""

from dataclasses import replace
from typing import Literal

from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.series import Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from rdt_xl.planning.probability_plot import MOST_POINTS, MOST_SHARE_LINES, MOST_TIME_LINES
from rdt_xl.sheets.charts import Axis, Curve
from rdt_xl.sheets.style import ACCENT, RULE
from rdt_xl.sheets.templates.planner.page import Page

_NOTHING_ELSE = dict.fromkeys(
    ("showLegendKey", "showVal", "showCatName", "showPercent", "showBubbleSize"), False
)


def add_probability_chart(page: Page, cells: str) -> None:
    def column(field: str, first: int = 0, count: int = 0) -> str:
        return page.work.column(f"life.{field}", MOST_POINTS, first, count)

    def grid(kind: str, lines: int) -> list[Curve]:
        return [
            Curve(
                f"={column(f'{kind}_labels', at, 1)}",
                column(f"{kind}s_x", 2 * at, 2),
                column(f"{kind}s_y", 2 * at, 2),
            )
            for at in range(lines)
        ]

    points = Curve("Failures", column("points_x"), column("points_y"), "markers")
    line = replace(
        points, name="Fit", x=column("line_x", 0, 2), y=column("line_y", 0, 2), draw="line"
    )
    grids = [*grid("share", MOST_SHARE_LINES), *grid("time", MOST_TIME_LINES)]
    # The margins hold the labels.
    x, y = Axis("Time", low=-0.09, high=1.05), Axis("Share failed", low=-0.1, high=1.04)
    chart = page.chart(cells, "The failures, and the fit", x, y, [*grids, line, points])
    chart.legend = None
    for axis in (chart.x_axis, chart.y_axis):
        axis.tickLblPos = axis.majorTickMark = axis.majorGridlines = None
        axis.numFmt.formatCode = ";;;"
        axis.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
    *lines, fit, failures = chart.series
    for at, series in enumerate(lines):
        series.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE, w=9_525))
        _label_first_point(series, "l" if at < MOST_SHARE_LINES else "b", chart.x_axis.txPr)
    fit.spPr = GraphicalProperties(ln=LineProperties(solidFill="B3541E", w=19_050))
    failures.marker.symbol = "circle"
    failures.marker.spPr = GraphicalProperties(
        solidFill=ACCENT, ln=LineProperties(solidFill=ACCENT)
    )


def _label_first_point(series: Series, side: Literal["l", "b"], lettering: object) -> None:
    label = DataLabel(idx=0, dLblPos=side, txPr=lettering, showSerName=True, **_NOTHING_ELSE)
    series.dLbls = DataLabelList(dLbl=[label], showSerName=False, **_NOTHING_ELSE)
