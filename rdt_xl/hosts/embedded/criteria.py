"""COUNTIF, SUMIF and their kin."""

import functools
import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from rdt_xl.hosts.embedded.aggregates import OF_NUMBERS
from rdt_xl.hosts.embedded.blocks import Block, Holds, aligned
from rdt_xl.hosts.embedded.lookups import matching_codes
from rdt_xl.hosts.embedded.values import Error, Scalar, may_be_number, to_number, unchecked

_CRITERION = re.compile(r"(<>|[<>]=?|=?)(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ERRORS = ("#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!")
_WORDS: dict[str, Scalar] = {"TRUE": True, "FALSE": False} | {it: Error(it) for it in _ERRORS}
_Slots = slice | np.ndarray


class _Test(NamedTuple):
    """A block's cells that have one of the codes ("="), have none ("<>"), or pass a bound."""

    block: Block
    sign: str
    codes: list[int]
    bound: float = 0

    @property
    def accepts_empty(self) -> bool:
        return self.sign not in _ORDERS and (0 in self.codes) == (self.sign == "=")

    def passes(self, slots: _Slots) -> np.ndarray:
        if self.sign in _ORDERS:
            return _ORDERS[self.sign](self.block.amounts[slots], self.bound)
        codes = self.block.codes[slots]
        found = codes == self.codes[0] if len(self.codes) == 1 else np.isin(codes, self.codes)
        return found if self.sign == "=" else ~found


def _test(name: str, block: Block, criterion: Scalar) -> _Test:
    store, sign = block.store, ""
    wanted: Scalar = 0.0 if criterion is None else criterion
    if isinstance(criterion, str) and (match := _CRITERION.fullmatch(criterion)):
        sign, text = match.groups()
        if not text:
            codes = [] if sign in _ORDERS else [0] if sign else [0, store.code("")]
            return _Test(block, "<>" if sign == "<>" else "=", codes)
        wanted = to_number(text) if may_be_number(text) else _WORDS.get(text.upper(), text)
    if sign in _ORDERS:
        if not isinstance(wanted, float):
            raise unchecked(name, "a criterion that puts text in order")
        return _Test(block, sign, [], wanted)
    codes = matching_codes(name, block, wanted)
    if isinstance(wanted, float) and sign != "<>":  # "4" equals 4, and yet differs from it
        if block.holds(Holds.REGIONAL_TEXT):
            raise unchecked(name, "a range with text that may be a number or a date")
        codes += store.numerals.get(wanted, [])
    elif isinstance(wanted, bool | Error) and block.has(str(getattr(wanted, "code", wanted))):
        raise unchecked(name, "a range with text that spells a logical or an error")
    return _Test(block, sign or "=", codes)


def _select(name: str, pairs: tuple, *others: Block) -> tuple[np.ndarray, int, Block]:
    """The slots that meet every criterion, how many cells without a slot do, and the last block."""
    if len({block.size for block in (*pairs[::2], *others)}) > 1:
        raise unchecked(name, "ranges of different sizes")
    blocks = aligned(*pairs[::2], *others)
    tests = [_test(name, *pair) for pair in zip(blocks, pairs[1::2], strict=False)]
    rows, columns = blocks[0].size
    unused = rows * columns - len(blocks[0].codes) if all(it.accepts_empty for it in tests) else 0
    found = [test.block.slots_with(test.codes) for test in tests if test.sign == "="]
    if not found:
        passing = functools.reduce(operator.and_, (test.passes(slice(None)) for test in tests))
        return np.flatnonzero(passing), unused, blocks[-1]
    slots = min(found, key=len)
    for test in tests if len(tests) > 1 else ():
        slots = slots[test.passes(slots)]
    return slots, unused, blocks[-1]


def _count(name: str, *pairs: Any) -> int:
    slots, unused, _ = _select(name, pairs)
    return len(slots) + unused


def _by_several(name: str, source: Block, *pairs: Any) -> Any:
    slots, _, source = _select(name, pairs, source)
    amounts = source.amounts[slots]
    return source.first_error(slots) or OF_NUMBERS[name.split("IF")[0]](amounts[~np.isnan(amounts)])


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
