"""MATCH, VLOOKUP and their kin, which search a block once and then use its index."""

import bisect
import fnmatch
import functools
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from rdt_xl.hosts.embedded.arguments import SKIPPED, Skipped
from rdt_xl.hosts.embedded.blocks import RECENT_BLOCKS, Block, Holds
from rdt_xl.hosts.embedded.values import (
    NOT_AVAILABLE,
    CannotEvaluate,
    Error,
    Scalar,
    Value,
    check_size,
    collapse,
    sort_key,
    unchecked,
)

_EMPTY_ARRAY = Error("#CALC!")
_LONGEST_KEY = 255
_WILDCARD = re.compile(r"[*?]")


def matching_codes(name: str, block: Block, wanted: Scalar) -> list[int]:
    """The codes of the values that equal this one, in whose text * and ? are wildcards."""
    if isinstance(wanted, str) and ("~" in wanted or len(wanted) > _LONGEST_KEY):
        raise unchecked(name, "text to find that is very long or holds a ~")
    if not isinstance(wanted, str) or not _WILDCARD.search(wanted):
        return [block.store.code(wanted)]
    pattern = wanted.lower()
    piece = max(_WILDCARD.split(pattern), key=len)
    candidates = block.store.may_contain(piece)
    if len(candidates) > len(block.codes):
        candidates = set(block.codes[block.kinds >= Holds.TEXT].tolist())
    fits = _matcher(pattern, piece)
    return [code for code in candidates if fits(block.store.texts[code])]


def _matcher(pattern: str, piece: str) -> Callable[[str], object]:
    usual: dict[str, Callable[[str], object]] = {  # compiling a pattern for each row is slow
        f"{piece}*": lambda text: text.startswith(piece),
        f"*{piece}": lambda text: text.endswith(piece),
        f"*{piece}*": lambda text: piece in text,
    }
    return usual.get(pattern) or re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


def _exact(name: str, wanted: Scalar, keys: Block, last: bool = False) -> int | None:
    is_newer = name.startswith("X")  # these take no wildcards, and can find an empty cell
    if (wanted is None and (keys.count(0.0) or keys.count(""))) or (
        wanted in (None, "") and is_newer and keys.count(None)
    ):
        raise unchecked(name, "an empty cell to find")
    if wanted is None:
        return None
    codes = [keys.store.code(wanted)] if is_newer else matching_codes(name, keys, wanted)
    slots = keys.slots_with(*codes)
    if len(codes) > 1:  # the slots of one code come in order
        slots = np.sort(slots)
    return int(keys.places[slots[-1 if last else 0]]) if len(slots) else None


@functools.lru_cache(RECENT_BLOCKS)
def _bounds(keys: Block, of_text: bool, descending: bool) -> tuple[np.ndarray, ...]:
    """The places of the keys of one type, the greatest key up to each, and the least from each."""
    slots = keys.kinds >= Holds.TEXT if of_text else keys.kinds == Holds.NUMBER
    places, items = keys.places[slots], keys.amounts[slots]
    if of_text:
        items = np.array([sort_key(keys.value(place)) for place in places], object)
    items = items[::-1] if descending else items
    least = np.minimum.accumulate(items[::-1])[::-1].copy()
    return places, np.maximum.accumulate(items), least


def _approximate(name: str, wanted: Scalar, keys: Block, descending: bool = False) -> int | None:
    """Where Excel's binary search ends, if that is the same whichever keys it looks at."""
    if wanted is None or isinstance(wanted, bool):
        raise unchecked(name, "an empty cell or a logical to find approximately")
    key = sort_key(wanted)
    places, greatest, least = _bounds(keys, isinstance(wanted, str), descending)
    below, up_to = bisect.bisect_left(greatest, key), bisect.bisect_right(greatest, key)
    is_sorted = (below, up_to) == (bisect.bisect_left(least, key), bisect.bisect_right(least, key))
    if not is_sorted or (descending and up_to - below > 1):
        raise CannotEvaluate("looks for an approximate match in a list that is not sorted")
    reached = len(places) - below if descending else up_to
    return int(places[reached - 1]) if reached else None


def _vector(name: str, block: Block) -> Block:
    if min(block.size) > 1:
        raise unchecked(name, "a table in place of one row or column")
    return block


def _match(wanted: Scalar, keys: Block, order: Scalar | Skipped = 1.0) -> Scalar:
    order = 0.0 if order is SKIPPED or order is None else order
    if order not in (-1, 0, 1):
        raise unchecked("MATCH", "a match type other than -1, 0 or 1")
    if order:
        place = _approximate("MATCH", wanted, _vector("MATCH", keys), descending=order == -1)
    else:
        place = _exact("MATCH", wanted, _vector("MATCH", keys))
    return NOT_AVAILABLE if place is None else place + 1.0


def _in_table(name: str, wanted: Scalar, table: Block, nth: float, roughly: bool = True) -> Scalar:
    line, lines = (table.column, table.size[1]) if name == "VLOOKUP" else (table.row, table.size[0])
    if not 1 <= nth < lines + 1:
        raise unchecked(name, "a row or column outside its table")
    place = (_approximate if roughly else _exact)(name, wanted, line(0))
    return NOT_AVAILABLE if place is None else line(int(nth) - 1).value(place)


def _lookup(wanted: Scalar, keys: Block, results: Block | None = None) -> Scalar:
    if results is None:
        rows, columns = keys.size
        line, last = (keys.row, rows - 1) if columns > rows else (keys.column, columns - 1)
        keys, results = line(0), line(last)
    if max(_vector("LOOKUP", results).size) < max(_vector("LOOKUP", keys).size):
        raise unchecked("LOOKUP", "fewer results than keys")
    place = _approximate("LOOKUP", wanted, keys)
    return NOT_AVAILABLE if place is None else results.value(place)


def _find(name: str, wanted: Scalar, keys: Block, mode: float = 0, search: float = 1) -> int | None:
    if mode or search not in (1, -1):
        raise unchecked(name, "a mode other than an exact match")
    return _exact(name, wanted, _vector(name, keys), last=search == -1)


def _xmatch(wanted: Scalar, keys: Block, *modes: float) -> Scalar:
    place = _find("XMATCH", wanted, keys, *modes)
    return NOT_AVAILABLE if place is None else place + 1.0


def _xlookup(
    wanted: Scalar, keys: Block, results: Block, otherwise: Any = SKIPPED, *modes: float
) -> Value:
    is_down = keys.size[1] == 1 and keys.size[0] == results.size[0]
    is_across = keys.size[0] == 1 < keys.size[1] == results.size[1]
    if not is_down and not is_across:
        raise unchecked("XLOOKUP", "ranges of different sizes")
    place = _find("XLOOKUP", wanted, keys, *modes)
    if place is None:
        return NOT_AVAILABLE if otherwise is SKIPPED else otherwise
    area = results.area
    if is_down:
        area = area._replace(top=area.top + place, bottom=area.top + place)
    else:
        area = area._replace(left=area.left + place, right=area.left + place)
    return collapse(Block(results.store, area).grid())


def _filter(array: Block, include: Block, if_empty: Scalar = _EMPTY_ARRAY) -> Value:
    rows, columns = array.size
    if include.size not in ((rows, 1), (1, columns)) or (include.kinds >= Holds.TEXT).any():
        raise unchecked("FILTER", "conditions that are text, or do not fit")
    if error := include.first_error():
        return error
    chosen = [int(place) for place in include.places if include.value(place)]
    if not chosen:
        return if_empty
    down, across = (chosen, range(columns)) if include.size == (rows, 1) else (range(rows), chosen)
    check_size(len(down), len(across))
    return collapse([[array.value(row * columns + column) for column in across] for row in down])


LOOKUPS: dict[str, Callable[..., Any]] = {
    "FILTER": _filter,
    "HLOOKUP": functools.partial(_in_table, "HLOOKUP"),
    "LOOKUP": _lookup,
    "MATCH": _match,
    "TRANSPOSE": lambda array: collapse([list(line) for line in zip(*array.grid(), strict=True)]),
    "VLOOKUP": functools.partial(_in_table, "VLOOKUP"),
    "XLOOKUP": _xlookup,
    "XMATCH": _xmatch,
}
