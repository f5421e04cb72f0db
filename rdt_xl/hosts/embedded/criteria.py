"""COUNTIF, SUMIF and their kin."""

import functools
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from rdt_xl.hosts.embedded.aggregates import OF_NUMBERS
from rdt_xl.hosts.embedded.areas import Area
from rdt_xl.hosts.embedded.blocks import Block, Holds, aligned, is_among, only_numbers
from rdt_xl.hosts.embedded.lookups import matching_codes
from rdt_xl.hosts.embedded.values import Error, Scalar, may_be_number, to_number, unchecked

_CRITERION = re.compile(r"(<>|[<>]=?|=?)(.*)", re.DOTALL)
_ORDERS = ("<", "<=", ">", ">=")
_ERRORS = ("#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!")
_WORDS: dict[str, Scalar] = {"TRUE": True, "FALSE": False} | {it: Error(it) for it in _ERRORS}
_Slots = slice | np.ndarray


class _Among(NamedTuple):
    """The cells that have one of these codes or, if `is_negated`, none of them."""

    block: Block
    codes: list[int]
    is_negated: bool

    def passes(self, slots: _Slots) -> np.ndarray:
        return is_among(self.block.codes[slots], self.codes) != self.is_negated

    def slots(self) -> np.ndarray:
        if self.is_negated:
            return np.flatnonzero(self.passes(slice(None)))
        return self.block.slots_with(*self.codes)


class _Between(NamedTuple):
    block: Block
    low: float
    high: float

    def passes(self, slots: _Slots) -> np.ndarray:
        amounts = self.block.amounts[slots]
        return (amounts >= self.low) & (amounts <= self.high)

    def slots(self) -> np.ndarray:
        return self.block.slots_between(self.low, self.high)


def _test(name: str, block: Block, criterion: Scalar) -> _Among | _Between:
    store, sign = block.store, ""
    wanted: Scalar = 0.0 if criterion is None else criterion
    if isinstance(criterion, str) and (match := _CRITERION.fullmatch(criterion)):
        sign, text = match.groups()
        if not text:
            codes = [] if sign in _ORDERS else [0] if sign else [0, store.code("")]
            return _Among(block, codes, sign == "<>")
        wanted = to_number(text) if may_be_number(text) else _WORDS.get(text.upper(), text)
    if sign in _ORDERS:
        if not isinstance(wanted, float):
            raise unchecked(name, "a criterion that puts text in order")
        beyond = math.inf if ">" in sign else -math.inf
        bound = wanted if "=" in sign else math.nextafter(wanted, beyond)
        return _Between(block, *sorted((bound, beyond)))
    codes = matching_codes(name, block, wanted)
    if isinstance(wanted, float) and sign != "<>":  # "4" equals 4, and yet differs from it
        if block.holds(Holds.REGIONAL_TEXT):
            raise unchecked(name, "a range with text that may be a number or a date")
        codes += store.numerals.get(wanted, [])
    elif isinstance(wanted, bool | Error) and block.count(str(getattr(wanted, "code", wanted))):
        raise unchecked(name, "a range with text that spells a logical or an error")
    return _Among(block, codes, sign == "<>")


def _select(name: str, pairs: tuple, *others: Block) -> tuple[np.ndarray, int, Block]:
    """The slots that meet every criterion, how many cells without a slot do, and the last block."""
    if len({block.size for block in (*pairs[::2], *others)}) > 1:
        raise unchecked(name, "ranges of different sizes")
    blocks = aligned(*pairs[::2], *others)
    tests = _merged([_test(name, *pair) for pair in zip(blocks, pairs[1::2], strict=False)])
    rows, columns = blocks[0].size
    accept_empty = all(isinstance(it, _Among) and (0 in it.codes) != it.is_negated for it in tests)
    # Start from the fewest slots that an index can give.
    indexed = [it for it in tests if isinstance(it, _Between) or not it.is_negated] or tests[:1]
    slots, first = min(((it.slots(), it) for it in indexed), key=lambda pair: len(pair[0]))
    for test in tests:
        slots = slots if test is first else slots[test.passes(slots)]
    return slots, rows * columns - len(blocks[0].codes) if accept_empty else 0, blocks[-1]


def _merged(tests: list[_Among | _Between]) -> list[_Among | _Between]:
    """Two bounds on one range, as for the dates of a week, select far less than either alone."""
    spans: dict[Area, _Between] = {}
    for test in tests:
        if isinstance(test, _Between):
            _, low, high = spans.get(test.block.area, test)
            spans[test.block.area] = _Between(test.block, max(low, test.low), min(high, test.high))
    return [*spans.values(), *(test for test in tests if isinstance(test, _Among))]


def _count(name: str, *pairs: Any) -> int:
    slots, unused, _ = _select(name, pairs)
    return len(slots) + unused


def _by_several(name: str, source: Block, *pairs: Any) -> Any:
    slots, _, source = _select(name, pairs, source)
    numbers = only_numbers(source.amounts[slots])
    return source.first_error(slots) or OF_NUMBERS[name.split("IF")[0]](numbers)


def _by_one(name: str, tested: Block, criterion: Scalar, source: Block | None = None) -> Any:
    return _by_several(name, source or tested, tested, criterion)


CONDITIONAL: dict[str, Callable[..., Any]] = {
    name: functools.partial(function, name)
    for function, names in (
        (_count, "COUNTIF COUNTIFS"),
        (_by_one, "AVERAGEIF SUMIF"),
        (_by_several, "AVERAGEIFS MAXIFS MINIFS SUMIFS"),
    )
    for name in names.split()
}
