"""Functions of whole ranges, on NumPy. The engine would have to be sent the range on each call."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rdt_xl.hosts.embedded.blocks import Block, Holds, aligned, only_numbers
from rdt_xl.hosts.embedded.values import (
    BAD_NUMBER,
    BAD_VALUE,
    DIVIDES_BY_ZERO,
    NOT_AVAILABLE,
    Scalar,
    as_text,
)


def _sum(numbers: np.ndarray) -> float:
    """Like a subtraction, Excel's sum makes 0 of what is only rounding noise."""
    total = numbers.sum()
    return 0.0 if len(numbers) and abs(total) < abs(numbers[-1]) / 2**50 else total


def _variance(lost: int, power: float) -> Callable[[np.ndarray], Any]:
    return lambda x: (x - x[0]).var(ddof=lost) ** power if len(x) > lost else DIVIDES_BY_ZERO


OF_NUMBERS: dict[str, Callable[[np.ndarray], Any]] = {
    "AVERAGE": lambda x: _sum(x) / len(x) if len(x) else DIVIDES_BY_ZERO,
    "COUNT": len,
    "GEOMEAN": lambda x: np.exp(np.log(x).mean()) if len(x) and x.min() > 0 else BAD_NUMBER,
    "MAX": lambda x: x.max() if len(x) else 0,
    "MEDIAN": lambda x: np.median(x) if len(x) else BAD_NUMBER,
    "MIN": lambda x: x.min() if len(x) else 0,
    "PRODUCT": lambda x: x.prod() if len(x) else 0,
    "SUM": _sum,
    "SUMSQ": lambda x: (x * x).sum(),
    **dict.fromkeys(("STDEV", "STDEV.S"), _variance(1, 0.5)),
    **dict.fromkeys(("STDEVP", "STDEV.P"), _variance(0, 0.5)),
    **dict.fromkeys(("VAR", "VAR.S"), _variance(1, 1)),
    **dict.fromkeys(("VARP", "VAR.P"), _variance(0, 1)),
}
_SUBTOTALS = "AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP"


def _aggregate(name: str, *blocks: Block) -> Any:
    parts = [block.numbers for block in blocks]
    return OF_NUMBERS[name](parts[0] if len(parts) == 1 else np.concatenate(parts))


def _subtotal(number: float, *blocks: Block) -> Any:
    name = _SUBTOTALS.split()[int(number) % 100 - 1]
    errors = filter(None, (block.first_error() for block in blocks if "COUNT" not in name))
    return next(errors, None) or AGGREGATES[name](*blocks)


def _logic(decide: Callable[[int, int], bool], *blocks: Block) -> Scalar:
    """`decide` is given how many items are true, and how many false."""
    true = false = 0
    for block in blocks:
        nonzero = int(np.count_nonzero(block.numbers))
        true += nonzero + block.count(True)
        false += len(block.numbers) - nonzero + block.count(False)
    return decide(true, false) if true or false else BAD_VALUE


def _join(delimiter: str, skip_empty: bool, *blocks: Block) -> str:
    items: list[Scalar] = []
    for block in blocks:
        if skip_empty:
            items += filter("".__ne__, map(as_text, map(block.value, block.places)))
        else:
            items += (as_text(item) for row in block.grid() for item in row)
    return delimiter.join(map(str, items))


def _ranked(sign: int, block: Block, rank: float) -> Scalar:
    in_order = block.sorted_numbers[::sign]
    return in_order[int(rank) - 1] if 1 <= rank <= len(in_order) else BAD_NUMBER


def _percentile(block: Block, share: float) -> Scalar:
    in_order = block.sorted_numbers
    if not len(in_order) or not 0 <= share <= 1:
        return BAD_NUMBER
    place = share * (len(in_order) - 1)
    low, high = in_order[math.floor(place)], in_order[math.ceil(place)]
    return low + place % 1 * (high - low)


def _rank(number: float, among: Block, ascending: bool = False) -> Any:
    in_order = among.sorted_numbers
    below, up_to = in_order.searchsorted(number), in_order.searchsorted(number, "right")
    if below == up_to:
        return NOT_AVAILABLE
    return 1 + (below if ascending else len(in_order) - up_to)


def _sumproduct(*blocks: Block) -> float:
    products = functools.reduce(np.multiply, (block.amounts for block in aligned(*blocks)))
    return only_numbers(products).sum()


def _line(first: Block, second: Block) -> tuple[float, float, float]:
    """The slope, intercept and correlation of the first on the second."""
    ys, xs = (block.amounts for block in aligned(first, second))
    both = ~np.isnan(xs + ys)
    xs, ys = xs[both], ys[both]
    if len(xs) < 2 or xs.min() == xs.max():
        return math.nan, math.nan, math.nan
    dx, dy = xs - xs.mean(), ys - ys.mean()
    slope = dx @ dy / (dx @ dx)
    correlation = dx @ dy / np.sqrt((dx @ dx) * (dy @ dy)) if ys.min() < ys.max() else math.nan
    return slope, ys.mean() - slope * xs.mean(), correlation


def _forecast(x: float, ys: Block, xs: Block) -> float:
    slope, intercept, _ = _line(ys, xs)
    return intercept + slope * x


def _present_value(rate: float, *blocks: Block) -> float:
    flows = np.concatenate([block.numbers for block in blocks])
    return (flows / (1 + rate) ** np.arange(1, len(flows) + 1)).sum() if len(flows) else math.nan


AGGREGATES: dict[str, Callable[..., Any]] = {
    **{name: functools.partial(_aggregate, name) for name in OF_NUMBERS},
    "COUNTA": lambda *blocks: sum(np.count_nonzero(it.kinds != Holds.NOTHING) for it in blocks),
    "COUNTBLANK": lambda it: it.count(None) + it.count(""),
    "SUBTOTAL": _subtotal,
    "AND": functools.partial(_logic, lambda true, false: not false),
    "OR": functools.partial(_logic, lambda true, false: true > 0),
    "XOR": functools.partial(_logic, lambda true, false: true % 2 == 1),
    "CONCAT": functools.partial(_join, "", True),
    "TEXTJOIN": _join,
    "LARGE": functools.partial(_ranked, -1),
    "SMALL": functools.partial(_ranked, 1),
    **dict.fromkeys(("PERCENTILE", "PERCENTILE.INC"), _percentile),
    **dict.fromkeys(("QUARTILE", "QUARTILE.INC"), lambda it, nth: _percentile(it, nth / 4)),
    **dict.fromkeys(("RANK", "RANK.EQ"), _rank),
    "SUMPRODUCT": _sumproduct,
    "SLOPE": lambda *pair: _line(*pair)[0],
    "INTERCEPT": lambda *pair: _line(*pair)[1],
    "CORREL": lambda *pair: _line(*pair)[2],
    "RSQ": lambda *pair: _line(*pair)[2] ** 2,
    **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), _forecast),
    "NPV": _present_value,
}
