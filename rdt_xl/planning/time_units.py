"""Units of life, as they stand in a heading or after a number."""

import re

from rdt_xl.planning import words

_UNITS = words.meanings("units")
# A life in weeks, months or years may be calendar time, so it is never turned into running time.
RUNNING_HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0}
CALENDAR_DAYS = {"d": 1.0, "week": 7.0}
CLOCK_UNITS = frozenset({*RUNNING_HOURS, *CALENDAR_DAYS, "month", "y"})
_PER_UNIT = re.compile(r"(.{1,100}?)\s*(?:/|\b(?:per|an?) )\s*([^\W\d_]{1,12})\.?")
_WITH_UNIT = re.compile(r"(.{0,100}?\d)\s*([^\W\d_]{1,12})\.?")


def split_unit(text: str) -> tuple[str, str]:
    """Only known units split off, so that "60k" is refused and not read as 60.

    >>> split_unit("1,500 h"), split_unit("60k")
    (('1,500', 'h'), ('60k', ''))
    """
    found = _WITH_UNIT.fullmatch(text.strip())
    return (found[1], found[2]) if found and is_known(found[2]) else (text, "")


def split_per_unit(text: str) -> tuple[str, str]:
    """
    >>> split_per_unit("$40/h"), split_per_unit("900 per day"), split_per_unit("40 each")
    (('$40', 'h'), ('900', 'day'), ('40 each', ''))
    """
    found = _PER_UNIT.fullmatch(text.strip())
    return (found[1], found[2]) if found and is_known(found[2]) else (text, "")


def is_known(unit: str) -> bool:
    return unit.casefold() in _UNITS and unit != "M"  # a million, where m is a length


def canonical(unit: str) -> str:
    return _UNITS.get(unit.casefold(), unit.casefold())
