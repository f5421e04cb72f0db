"""Which column a heading means, and what else the heading says."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto

from rdt_xl.planning import time_units, words
from rdt_xl.planning.columns import COLUMNS, STRESS_KEYS, Column, Kind, simplified
from rdt_xl.planning.reading import measures, names
from rdt_xl.planning.reading.amounts import read_amount
from rdt_xl.planning.reading.measures import read_measure
from rdt_xl.planning.reading.statements import Stated, find_statements, trimmed

UNDER = " › "  # between the rows of a heading that has several

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FOOTNOTE = re.compile(r"(?:\*+|†|(?<!\d)\^\d|^([^(]*[^\W\d])[ ^]\d\))(?= *(?:[(\[]|$))")
_GAP = re.compile(r"[\s,/_:-]+|(?<=[가-힣])(?=[A-Za-z])|(?<=[a-z])(?=[A-Z])|(?=[%°×])")
_PAIR_JOINT = re.compile(rf"[/&+,-]|{words.finder('and', 'at').pattern}|(?<=^[RC])(?=[RC]$)", re.I)
_COMPOUND = re.compile(f"^(?:{'|'.join(words.table('marks')['prefixes'])})", re.I)
_LONGEST_HEADING = 200
_QUALIFIERS = ("plan", "least", "value")
_HARMLESS = (*_QUALIFIERS, "harmless", "pieces", "fillers")
_ESSENTIAL = ("item", "target_life", "reliability", "confidence", "shape")
_LIFE, _RELIABILITY, _CONFIDENCE = (
    COLUMNS[key] for key in ("target_life", "reliability", "confidence")
)


class Fit(IntEnum):
    """How well a heading names its column. Where two give one input, the better is taken."""

    NAMED = auto()
    INFERRED = auto()  # from more than a name, as in "B10" or "Test hours", or a second choice
    VAGUE = auto()  # a guess, as in "Parts"


class Role(Enum):
    """What a column holds instead of inputs."""

    RESULTS = "results"
    ELSEWHERE = "figures from elsewhere"
    SCHEDULE = "a schedule"


@dataclass(frozen=True)
class Heading:
    column: Column
    unit: str = ""  # "%", the unit of its figures, or the one that a running cost is for
    remark: str = ""  # what stood in brackets and is not understood
    power: int = 0  # of ten, as in "x1000"
    stated: tuple[Stated, ...] = ()  # for each row that fills it, as B10 states a reliability
    life: str = ""  # the same, as in "Reliability at 1000 h"
    pair: tuple[str, ...] = ()  # the keys of "R/C", in their order
    fit: Fit = Fit.NAMED
    role: Role | None = None
    is_doubtful: bool = field(default=False, compare=False)  # as "Failures" and "Duration" are


@functools.lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading | None:
    """Brackets count as part of the name if they can.

    >>> [(it.column.key, it.unit) for it in map(read_heading, ["Life, t0 [h]", "Time (total)"])]
    [('target_life', 'h'), ('total_time', '')]
    """
    if len(text) > _LONGEST_HEADING:
        return None
    *groups, own = (_FOOTNOTE.sub(r"\1", measures.plain(it)) for it in text.split(UNDER))
    joined = _read(f"{groups[-1]} {own}") if groups else None
    heading = joined if joined and joined.fit is not Fit.VAGUE else _read(own) or joined
    if heading is None or heading.column.key.startswith("earlier"):
        return heading
    if heading is joined and (alone := _read(own)) and alone.column is heading.column:
        heading = replace(heading, fit=min(heading.fit, alone.fit))
    for group in groups:
        heading = _under(group, heading, own)
    return heading


def role_of(text: str) -> Role | None:
    """What a heading, or the heading of a group, says that its columns hold."""
    bare = BRACKETS.sub(" ", text)
    if words.holds(bare, "schedule") and words.says_only(
        bare, "schedule", "beside", "plan", "results"
    ):
        return Role.SCHEDULE
    if words.holds(text, "plan", "rule"):
        return None
    if words.holds(text, "results", "state"):
        return Role.RESULTS
    return Role.ELSEWHERE if words.holds(text, "elsewhere") else None


def _under(group: str, heading: Heading, own: str) -> Heading:
    column, role = heading.column, role_of(group)
    if role is Role.SCHEDULE and column.key != "test_time":
        role = None
    is_allowance = column.key == "failures" and words.holds(own, "plan", "at_most")
    if role and column.kind is not Kind.TEXT and not is_allowance:
        return replace(heading, role=role)
    if column.key == "failures" and words.holds(group, "plan", "rule"):
        return replace(heading, is_doubtful=words.holds(group, "results") and heading.is_doubtful)
    if column.kind is Kind.TIME and not (heading.unit or heading.power):
        for measure in map(read_measure, BRACKETS.findall(group)):
            if measure.is_known and not names.named(BRACKETS.sub(" ", group)):
                return replace(heading, unit=measure.unit, power=measure.power)
    return heading


def _read(text: str) -> Heading | None:
    if not any(letter.isalpha() for letter in text):
        return None
    stated, rest = find_statements(text)
    if not stated or names.named(text):
        return _by_name(text) or _as_pair(text) or _inferred(text) or _by_vague_name(text)
    heading = _by_name(rest) or _inferred(rest)
    if heading is None and any(it.is_life for it in stated):
        heading = _by_name(f"Life {rest}") or _inferred(f"Life {rest}")
    if heading is None or heading.column.kind is Kind.TEXT:
        return heading
    is_in_brackets = not find_statements(BRACKETS.sub(" ", text))[0]
    return replace(heading, stated=stated, fit=heading.fit if is_in_brackets else Fit.INFERRED)


def _trials(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each way to part it into a name and remarks."""
    remarks = [remark.strip() for remark in BRACKETS.findall(text)]
    yield text, []
    if len(remarks) > 1:  # in "Time (total) [h]", only the last remark is no part of the name
        yield text[: max(text.rfind("("), text.rfind("["))], remarks[-1:]
    if remarks:
        yield BRACKETS.sub(" ", text), remarks


def _by_name(text: str) -> Heading | None:
    for name, remarks in _trials(text):
        if column := names.named(name):
            return _with_remarks(column, name, remarks, text)
    return None


def _by_vague_name(text: str) -> Heading | None:
    for name, remarks in _trials(text):
        if column := names.vaguely_named(name):
            heading = _with_remarks(column, name, remarks, text)
            return heading and replace(heading, fit=Fit.VAGUE)
    remarks = BRACKETS.findall(text)
    for remark in remarks:  # a translation, but not the C of "Temperature (C)"
        column = names.named(remark) if len(remark) > 3 or remark == "β" else None
        if column and column.key in _ESSENTIAL and not role_of(text):
            heading = _with_remarks(column, remark, remarks, text)
            return heading and replace(heading, fit=Fit.VAGUE)
    measure = read_measure(re.sub(r"^(?:number|no\.?|#) ?(?:of )?", "", text, flags=re.I))
    if measure.is_known and measure.per and measure.unit:
        is_clock = time_units.canonical(measure.unit) in time_units.CLOCK_UNITS
        is_running = time_units.canonical(measure.per) in ("s", "min", "h")
        return Heading(COLUMNS["rate"], text, fit=Fit.VAGUE) if is_running > is_clock else None
    if measure.is_known and len(measure.unit) > 1 and measure.unit.casefold() != "min":
        return Heading(_LIFE, measure.unit, power=measure.power, fit=Fit.VAGUE)
    return None


def _as_pair(text: str) -> Heading | None:
    name = words.without(BRACKETS.sub(" ", text), *_QUALIFIERS).strip(" %")
    for inner in (*BRACKETS.findall(text), name):
        halves = [half.strip(" %.") for half in _PAIR_JOINT.split(inner)]
        for order in ((_RELIABILITY, _CONFIDENCE), (_CONFIDENCE, _RELIABILITY)):
            if len(halves) == 2 and all(map(names.stands_for, halves, order)):
                pair = tuple(column.key for column in order)
                return Heading(_RELIABILITY, pair=pair, role=role_of(text))
    return None


def _inferred(text: str) -> Heading | None:
    """A name with a unit after it, or with words such as "required" or "actual" about it."""
    remarks = [remark.strip() for remark in BRACKETS.findall(text)]
    for name, tail in _cuts(BRACKETS.sub(" ", text).strip()):
        said = [*remarks, tail] if tail else remarks
        bare = _COMPOUND.sub("", words.without(name, *_QUALIFIERS))
        column = names.named(name) or names.named(bare)
        if not column and words.holds(name, "median"):
            column, said = names.named(words.without(bare, "median")), [*said, "median"]
        if not column and (role := role_of(name)) in (Role.RESULTS, Role.ELSEWHERE):
            column = names.named(words.without(bare, "results", "elsewhere"))
            if column and column.kind is not Kind.TEXT:
                return Heading(column, fit=Fit.INFERRED, role=role)
            continue
        fit = Fit.INFERRED
        if not column and (column := names.named_before_unit(name)):
            is_rate = column.key == "rate"
            fit = Fit.VAGUE if is_rate else fit
            found = (it for it in map(read_measure, said) if it.is_known)
            if not any(it.per if is_rate else it.unit and not it.per for it in found):
                continue
        if column and column.kind is not Kind.TEXT:
            heading = _with_remarks(column, name, said, text)
            if heading and not (tail and tail == heading.remark):
                is_vague = names.is_doubtful(bare) or not names.named(bare)
                is_doubtful = column.key == "test_time" and is_vague
                return replace(heading, fit=fit, is_doubtful=heading.is_doubtful or is_doubtful)
    return None


def _cuts(text: str) -> Iterator[tuple[str, str]]:
    """The whole, and then each start whose rest is a unit or a life."""
    yield text, ""
    for gap in reversed(list(_GAP.finditer(text))):
        name, tail = text[: gap.start()], text[gap.end() :]
        measure = read_measure(tail)
        is_unit = (measure and measure.is_known) or measures.physical(tail) or _life_in(tail)
        if name and is_unit:
            yield trimmed(words.without(name, "fillers")), tail


def _life_in(remark: str) -> str:
    """As in "at 1000 h"."""
    amount = read_amount(life := trimmed(remark))
    measure = amount and not amount.label and read_measure(amount.tail)
    return life if measure and measure.unit and measure.is_known and not measure.per else ""


def _with_remarks(column: Column, name: str, remarks: list[str], text: str) -> Heading | None:
    """None if a unit shows it to be something else, as in "Acceleration (g)"."""
    is_settled = any(names.named(it) is column and not names.is_doubtful(it) for it in remarks)
    fit = Fit.INFERRED if names.is_second_choice(name) else Fit.NAMED
    heading = Heading(column, fit=fit, is_doubtful=names.is_doubtful(name) and not is_settled)
    if column.kind is Kind.TEXT:
        return heading
    if "%" in text and column.kind.is_probability:
        heading = replace(heading, unit="%")
    elif column.is_running_cost:
        heading = replace(heading, unit=next(filter(time_units.is_known, names.words_of(text)), ""))
    for remark in remarks:
        if not names.stands_for(remark, column):
            if not (found := _with_remark(heading, remark)):
                return None
            heading = found
    return heading


def _with_remark(heading: Heading, remark: str) -> Heading | None:
    column = heading.column
    role = role_of(remark)
    if role and (role is not Role.SCHEDULE or column.key == "test_time"):
        return replace(heading, role=role)
    if column is _LIFE and words.holds(remark, "median"):
        return replace(heading, stated=(Stated("reliability", 0.5, remark, is_life=True),))
    if column is _LIFE and words.holds(remark, "no_target"):
        return None
    if column is _RELIABILITY and (life := _life_in(remark)):
        return replace(heading, life=life)
    if column is _RELIABILITY and (pair := _as_pair(remark)):
        return replace(heading, pair=pair.pair)
    if column.kind is Kind.TIME:
        return _with_time_remark(heading, remark)
    if column.key == "rate" and (measures.currency(remark) or "%" in remark):
        return None
    if column.key == "rate" and not _is_harmless(remark):
        return replace(heading, unit=remark)
    if column.key in STRESS_KEYS and remark.strip("-– "):
        return replace(heading, unit=remark)
    if column.kind is Kind.COST:
        return _with_cost_remark(heading, remark)
    if remark.casefold() in words.marks("foreign"):
        return None
    if column.kind is Kind.COUNT and (measure := read_measure(remark)).power:
        heading, remark = replace(heading, power=measure.power), measure.unit
    if column.key == "failures" and words.holds(remark, "plan", "at_most", "rule"):
        return replace(heading, is_doubtful=False)
    is_own_unit = column.key in ("hours_per_day", "days_per_week") and read_measure(remark).is_known
    return heading if is_own_unit or _is_harmless(remark) else _unclear(heading, remark)


def _with_time_remark(heading: Heading, remark: str) -> Heading:
    """Whatever else it says is the unit, if that is a word or two."""
    whole = read_measure(remark)
    if not (whole and whole.is_known) and _is_harmless(remark):
        return heading
    measure = whole if whole.is_known else read_measure(words.without(remark, *_HARMLESS[:-2]))
    if not measure.is_known and len(pieces := re.split("[,;] ", remark, maxsplit=1)) > 1:
        return functools.reduce(_with_time_remark, pieces, heading)
    unit = f"{measure.unit}/{measure.per}" if measure.per else measure.unit
    is_word = len(unit.split()) <= 2 and not any(letter.isdigit() for letter in unit)
    if not is_word or (unit and time_units.is_known(heading.unit)):
        return _unclear(heading, remark)
    if unit and heading.unit:
        heading = _unclear(heading, heading.unit)
    return replace(heading, unit=unit or heading.unit, power=measure.power or heading.power)


def _with_cost_remark(heading: Heading, remark: str) -> Heading:
    bare = measures.without_currency(remark)
    heading = replace(heading, power=read_measure(bare).power or heading.power)
    understood = {heading.unit, "unit", "rig", "time"} if heading.column.is_running_cost else set()
    rest = " ".join(it for it in names.words_of(bare) if it not in understood)
    rest = read_measure(rest).unit if heading.power else rest
    return heading if _is_harmless(rest) else _unclear(heading, remark)


def _is_harmless(remark: str) -> bool:
    rest = words.without(remark, *_HARMLESS)
    return set(names.words_of(rest)) <= {"0", "1"}


def _unclear(heading: Heading, remark: str) -> Heading:
    return replace(heading, remark=heading.remark or remark)


def unit_column_of(text: str) -> Column | None:
    """The column whose unit "Test time unit" gives, if it holds words."""
    name = BRACKETS.sub(" ", measures.plain(text))
    if not words.holds(name, "unit") and not simplified(name).endswith("einheit"):
        return None
    rest = words.without(re.sub("(?i)einheit", " ", name), "unit", "fillers").strip(" ›_/-")
    heading = read_heading(rest)
    return heading.column if heading else None
