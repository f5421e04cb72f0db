"""A cell as a date. What could be either of two dates is refused."""

import datetime
import re

from rdt_xl.planning.figures import quoted
from rdt_xl.planning.reading.cells import Cell
from rdt_xl.planning.request import Unreadable

_DAY_ZERO = datetime.date(1899, 12, 30)  # of a spreadsheet's serial numbers
_SERIALS = range(36_526, 73_051)  # the years 2000 to 2099
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?(?:[ T]00:00(?::00)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})")
_ADVICE = "write a date as year-month-day, such as 2027-03-01"


def from_serial(number: float) -> datetime.date | None:
    """A function gets a date cell as a plain number."""
    if _SERIALS.start <= number < _SERIALS.stop:
        return _DAY_ZERO + datetime.timedelta(int(number))
    return None


def looks_like_date(cell: Cell) -> bool:
    if isinstance(cell, str):
        return any(form.fullmatch(cell.strip()) for form in (_YEAR_FIRST, _YEAR_LAST))
    return isinstance(cell, datetime.date)


def read_date(cell: Cell) -> datetime.date | Unreadable:
    """
    >>> read_date("1.3.2027") == read_date("2027-03-01") == read_date(46447)
    True
    """
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    if isinstance(cell, int | float) and (date := from_serial(cell)):
        return date
    dates = _meanings(cell.strip()) if isinstance(cell, str) else set()
    if len(dates) == 1:
        return dates.pop()
    doubt = ", which could be either of two dates" if dates else ""
    shown = f"{cell:.15g}" if isinstance(cell, float) else quoted(str(cell))
    return Unreadable(f"is {shown}{doubt}; {_ADVICE}")


def _meanings(text: str) -> set[datetime.date]:
    orders: list[tuple[str, ...]] = []
    if found := _YEAR_FIRST.fullmatch(text):
        orders = [found.groups()]
    elif found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        orders = [(year, second, first)]
        if mark != ".":  # points are used only where the day comes first
            orders.append((year, first, second))
    dates = set()
    for order in orders:
        try:
            dates.add(datetime.date(*map(int, order)))
        except ValueError:
            continue
    return dates
