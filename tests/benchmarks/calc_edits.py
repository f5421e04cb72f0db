"""Runs inside LibreOffice: times an edit of each planner in job.json, which lies beside it."""

import json
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue


def main(*_):
    desktop = XSCRIPTCONTEXT.getDesktop()  # noqa: F821 - LibreOffice provides it
    try:
        job_file = Path(uno.fileUrlToSystemPath(__file__)).with_name("job.json")
        job = json.loads(job_file.read_text(encoding="utf-8"))
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        books = [desktop.loadComponentFromURL(url, "_blank", 0, hidden) for url in job["planners"]]
        rounds = [[edit(book, life) for book in books] for life in job["lives"]]
        job_file.with_name("times.json").write_text(json.dumps(rounds), encoding="utf-8")
        for book in books:
            book.close(True)
    finally:
        desktop.terminate()


def edit(book, life):
    """Seconds until every formula is up to date, and the instruction that it then shows."""

    def cell(name):
        return book.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0)

    target_life = cell("target_life")
    start = time.perf_counter()
    target_life.Value = life
    book.calculate()
    return time.perf_counter() - start, cell("zero_failure_instruction").String
