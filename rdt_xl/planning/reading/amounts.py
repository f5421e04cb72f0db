"""A figure among words: "≥ 1.5M cycles", "5 pcs", "MTBF 2×10^5 h"."""

import functools
import re
from dataclasses import dataclass

from rdt_xl.planning import words
from rdt_xl.planning.reading.measures import plain

_LONGEST = 120
_BOUNDS = ("at_least", "at_most", "about", "above", "below")
_BOUND = words.finder(*_BOUNDS).pattern
_FIGURE = r"[+-]?(?:[0-9]+(?:[.,' ]+[0-9]+)*[.,]?|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,4})?"
_POWER = r"10 ?(?:\^|\*\*) ?(?P<{}>[+-]?[0-9]{{1,2}})(?![0-9])"
_AMOUNT = re.compile(
    rf"(?P<label>[^0-9]*?)(?:{_POWER.format('alone')}|"
    rf"(?P<digits>{_FIGURE})(?: ?[x×*·] ?{_POWER.format('times')})?) ?(?P<tail>.*)"
)
_BOUND_IN_LABEL = re.compile(rf"({_BOUND})\.?", re.I)
_BOUND_LAST = re.compile(rf"(.*?)[ ,(]*({_BOUND}|\+)\.?\)?", re.I)
_MINUTES = re.compile(rf"(?:.*(?:/|{words.finder('per').pattern}) ?|k ?)?min\.?", re.I)


@dataclass(frozen=True, slots=True)
class Amount:
    digits: str  # in the list's own convention
    power: int = 0
    tail: str = ""  # a unit, a percent sign, or whatever else follows
    label: str = ""  # what stands before it, but for a bound
    bound: str = ""  # the kind of mark, such as at_least


@functools.lru_cache(maxsize=4096)
def read_amount(text: str) -> Amount | None:
    """
    >>> read_amount("min. 2×10³ h")
    Amount(digits='2', power=3, tail='h', label='', bound='at_least')
    """
    if len(text) > _LONGEST or not (found := _AMOUNT.fullmatch(plain(text).removeprefix("'"))):
        return None
    label, tail, bound = found["label"], found["tail"], ""
    if before := _BOUND_IN_LABEL.search(label):
        label, bound = label[: before.start()] + label[before.end() :], before[1]
    elif not _MINUTES.fullmatch(tail) and (after := _BOUND_LAST.fullmatch(tail)):
        tail, bound = after[1], "≥" if after[2] == "+" else after[2]
    digits = found["digits"] or "1"
    if before and before[0] == before[1] and digits[0] == "." and before[1][-1].isalpha():
        digits = digits[1:]  # the point of "min.5" ends the word
    kind = next((it for it in _BOUNDS if words.finder(it).fullmatch(bound)), "")
    return Amount(
        digits, int(found["alone"] or found["times"] or 0), tail, label.strip(" =:"), kind
    )


def is_figure(text: str) -> bool:
    """Whether it starts with a figure, as no heading does."""
    amount = read_amount(text)
    return amount is not None and not any(letter.isalnum() for letter in amount.label)
