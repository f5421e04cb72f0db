"""From a list or a planner to the report's file."""

import contextlib
import datetime
import io
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from openpyxl import load_workbook

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.files import write_whole
from rdt_xl.planning import plan_request
from rdt_xl.planning.figures import one_line
from rdt_xl.planning.plan import Entry
from rdt_xl.sheets.report.check_block import AGREES
from rdt_xl.sheets.report.imprint import Imprint
from rdt_xl.sheets.report.page import add_page, sheet_name
from rdt_xl.sheets.report.reading import REPORT_TITLE, read_source
from rdt_xl.sheets.report.summary import Summary
from rdt_xl.sheets.saving import store_chart_values, to_bytes
from rdt_xl.sheets.style import new_workbook

PAGES_UP_TO = 50
MAX_PAGES = 1000

_Item = TypeVar("_Item")
Progress = Callable[[str, int, int], None]  # the step, and how many of how many are done


@dataclass(frozen=True)
class Problem:
    """A row that could not be planned, or a page whose check failed."""

    place: str
    item: str
    message: str

    def __str__(self) -> str:
        item = f" ({one_line(self.item, 40)})" if self.item else ""
        return f"{self.place}{item}: {self.message}"


@dataclass(frozen=True)
class Report:
    entries: list[Entry]
    problems: list[Problem]
    notes: list[str]  # what was ignored or assumed in the file as a whole
    pages: int


def write_report(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    pages: bool | None = None,
    encoding: str | None = None,
    date: datetime.date | None = None,
    progress: Progress | None = None,
) -> Report:
    """Plan every test in a requirement list or a saved planner, and write the report.

    A page is written for each plan if `pages` is true, or by default up to 50 rows; past 50 rows
    `progress` is called as the work goes on. A bad row is marked and listed in `problems`. A file
    that cannot be read or written raises UserError, and leaves `target` as it was.
    """
    source, target = Path(source), Path(target)
    _check_target(source, target)
    read = read_source(source, encoding)
    count, notes = len(read.requests), read.notes
    if pages and count > MAX_PAGES:
        raise UserError(
            f"Cannot write pages for {count:,} rows: the limit is {MAX_PAGES:,}. Split the list, "
            "or write only the summary."
        )
    if count <= PAGES_UP_TO:
        progress = None
    elif pages is None:
        notes.append(
            f"Past {PAGES_UP_TO} rows only the summary is written, unless --pages is given."
        )
    with_pages = count <= PAGES_UP_TO if pages is None else pages
    entries = [plan_request(it) for it in _counting("Planning", read.requests, progress)]
    imprint = Imprint(one_line(source.name, 100), date or datetime.date.today())
    content, checks = _build(entries, notes, imprint, with_pages, progress)
    if not all(checks.values()):
        # The summary must say so too.
        entries = [
            entry if checks.get(at, True) else replace(entry, problem=_CHECK_FAILED)
            for at, entry in enumerate(entries)
        ]
        content, _ = _build(entries, notes, imprint, with_pages, progress)
    write_whole(target, content)
    problems = [
        Problem(it.request.place, it.request.item, it.problem) for it in entries if it.problem
    ]
    return Report(entries, problems, notes, len(checks))


_CHECK_FAILED = "Built-in formulas do not confirm this plan: see the check on its page."


def _check_target(source: Path, target: Path) -> None:
    written = Path(os.path.realpath(target))  # "missing/../list.xlsx" is a file only once resolved
    with contextlib.suppress(OSError):
        if written.samefile(source):
            raise UserError(
                f"Cannot write {target}: it is the input. Give the report another name."
            )
    if target.suffix.lower() != ".xlsx":
        raise UserError(f"Cannot write {target}: a report is a workbook, so end its name in .xlsx.")
    with contextlib.suppress(OSError):  # said now, since a long list takes a minute
        if not written.parent.exists():
            raise UserError(f"Cannot write {target}: its folder does not exist.")


def _counting(step: str, items: Sequence[_Item], progress: Progress | None) -> Iterator[_Item]:
    for done, item in enumerate(items, start=1):
        yield item
        if progress:
            progress(step, done, len(items))


def _build(
    entries: list[Entry],
    notes: list[str],
    imprint: Imprint,
    with_pages: bool,
    progress: Progress | None,
) -> tuple[bytes, dict[int, bool]]:
    """The file, and by the index of each entry that has a page, whether its check passed."""
    workbook = new_workbook(REPORT_TITLE)
    summary = Summary(workbook)
    summary.put_head(REPORT_TITLE, imprint, entries, notes)
    sheets = {}
    one_item = len(entries) > 1 and len({entry.request.item for entry in entries}) == 1
    for at, entry in enumerate(_counting("Laying out", entries, progress)):
        page = None
        if with_pages and entry.plan:
            sheets[at] = sheet_name(at + 1, entry.method_name if one_item else entry.request.item)
            page = add_page(workbook, sheets[at], entry, imprint)
        summary.add(entry, page)
    summary.put_foot()
    if progress:
        progress("Saving", 0, 1)
    store_chart_values(workbook, workbook)
    content = to_bytes(workbook)
    checks: dict[int, bool] = {}
    if sheets:
        content, checks = _run_checks(content, sheets)
    if progress:
        progress("Saving", 1, 1)
    return content, checks


def _run_checks(content: bytes, sheets: dict[int, str]) -> tuple[bytes, dict[int, bool]]:
    """The check blocks' stored values come from their formulas, never from the solver."""
    from rdt_xl.hosts.embedded import recalculate

    content = recalculate(content).content
    values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return content, {
        at: (AGREES,) in values[name].iter_rows(min_col=2, max_col=2, values_only=True)
        for at, name in sheets.items()
    }
