"""Ranges and arrays as functions take them whole, at a cost that follows their filled cells."""

import enum
import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from rdt_xl.hosts.embedded.areas import Area, Position
from rdt_xl.hosts.embedded.values import Error, Grid, Scalar, check_size, may_be_number, numeral

_ROW_BITS = 21
RECENT_BLOCKS = 64  # formulas in a column often read the same ranges
_SCANS_BEFORE_INDEX = 8


class Holds(enum.IntEnum):
    NOTHING = 0
    NUMBER = 1
    LOGICAL = 2
    ERROR = 3
    TEXT = 4
    REGIONAL_TEXT = 5  # a number or a date under some regional settings


class Store:
    """A sheet's cells, column by column. `awaited` are the cells that formulas will fill.

    Each distinct value has a code, whose last three bits are its `Holds`. Text ignores case.
    """

    def __init__(self, values: dict[Position, Scalar], awaited: Iterable[Position] = ()) -> None:
        self.values = values
        self.numerals: dict[float, list[int]] = defaultdict(list)  # the codes of "4" and "4.0"
        self.texts: dict[int, str] = {}
        self._by_triple: dict[str, list[int]] = defaultdict(list)
        self._unindexed: list[int] = []
        self._codes: dict[object, int] = {None: 0}
        positions = sorted({*values, *awaited}, key=_key)
        items = list(map(values.get, positions))
        self.keys = np.array(list(map(_key, positions)), np.int64)
        self.numbers = np.array([it if type(it) is float else np.nan for it in items], float)
        self.codes = np.array(list(map(self.code, items)), np.int32)

    @cached_property
    def block(self) -> Callable[[Area], "Block"]:
        return functools.lru_cache(RECENT_BLOCKS)(functools.partial(Block, self))

    @cached_property
    def columns(self) -> np.ndarray:
        return np.unique(self.keys >> _ROW_BITS)

    def note(self, position: Position, value: Scalar) -> None:
        """A spill that outgrows its awaited cells is left out, since the pass is then repeated."""
        slot = self.keys.searchsorted(_key(position))
        if slot < len(self.keys) and self.keys[slot] == _key(position):
            self.numbers[slot] = value if type(value) is float else np.nan
            self.codes[slot] = self.code(value)

    def code(self, value: Scalar) -> int:
        key: object = value
        kind = Holds.NUMBER
        if isinstance(value, str):
            key, kind = value.lower(), Holds.TEXT
        elif isinstance(value, bool):
            key, kind = (value,), Holds.LOGICAL  # True alone would be taken for 1.0
        elif isinstance(value, Error):
            key, kind = (value.code,), Holds.ERROR
        if key not in self._codes:
            code = len(self._codes) * 8 + kind
            if isinstance(key, str):
                if key == key.strip(" %") and (number := numeral(key)) is not None:
                    self.numerals[number].append(code)
                elif may_be_number(key):
                    code += Holds.REGIONAL_TEXT - kind
                self.texts[code] = key
                self._unindexed.append(code)
            self._codes[key] = code
        return self._codes[key]

    def may_contain(self, piece: str) -> Collection[int]:
        """The codes of the texts that have the rarest three letters in a row of this piece."""
        while self._unindexed and len(piece) >= 3:
            code = self._unindexed.pop()
            for triple in _triples(self.texts[code]):
                self._by_triple[triple].append(code)
        found = (self._by_triple.get(triple, []) for triple in _triples(piece))
        return min(found, key=len) if len(piece) >= 3 else self.texts


def _triples(text: str) -> set[str]:
    return {text[at : at + 3] for at in range(len(text) - 2)}


def _key(position: Position) -> int:
    return (position[1] << _ROW_BITS) + position[0]


def _runs(first: np.ndarray, after: np.ndarray) -> np.ndarray:
    """The integers of several ranges, one range after another."""
    counts = after - first
    return np.arange(counts.sum()) + np.repeat(after - counts.cumsum(), counts)


def is_among(codes: np.ndarray, wanted: Sequence[int]) -> np.ndarray:
    if len(wanted) > 4:
        return np.isin(codes, wanted)
    return functools.reduce(np.logical_or, [codes == code for code in wanted or [-1]])


def only_numbers(amounts: np.ndarray) -> np.ndarray:
    others = np.isnan(amounts)
    return amounts[~others] if others.any() else amounts


class Block:
    """Cells whose values are final. Its arrays have one slot for each cell in use, row by row."""

    def __init__(self, store: Store, area: Area, is_range: bool = True) -> None:
        self.store, self.area, self.is_range = store, area, is_range
        self.size = area.rows, area.columns
        self.results: dict[str, Scalar] = {}  # of the calls in which this is the first block
        self._holds: dict[Holds, bool] = {}
        self._scans = 0

    @classmethod
    def of(cls, grid: Grid) -> "Block":
        area = Area.at(0, (1, 1), len(grid), len(grid[0]))
        items = zip(area.positions(), itertools.chain.from_iterable(grid), strict=True)
        return cls(Store(dict(items)), area, is_range=False)

    def value(self, place: int) -> Scalar:
        """Places count every cell, from 0, row by row."""
        row, column = divmod(int(place), self.size[1])
        return self.store.values.get((self.area.top + row, self.area.left + column))

    def grid(self) -> Grid:
        check_size(*self.size)
        _, top, left, bottom, right = self.area
        read, columns = self.store.values.get, range(left, right + 1)
        return [[read((row, column)) for column in columns] for row in range(top, bottom + 1)]

    def row(self, index: int) -> "Block":
        at = self.area.top + index
        return self.store.block(self.area._replace(top=at, bottom=at))

    def column(self, index: int) -> "Block":
        at = self.area.left + index
        return self.store.block(self.area._replace(left=at, right=at))

    @cached_property
    def _in_store(self) -> slice | np.ndarray:
        _, top, left, bottom, right = self.area
        keys, columns = self.store.keys, self.store.columns
        if left == right:
            return slice(*keys.searchsorted([_key((top, left)), _key((bottom + 1, left))]))
        starts = columns[slice(*columns.searchsorted([left, right + 1]))] << _ROW_BITS
        first, after = keys.searchsorted(starts + top), keys.searchsorted(starts + bottom + 1)
        slots = _runs(first, after)
        return slots[np.argsort(keys[slots] % 2**_ROW_BITS, kind="stable")]

    @cached_property
    def places(self) -> np.ndarray:
        keys = self.store.keys[self._in_store] - _key(self.area.corner)
        if self.size[1] == 1:
            return keys
        return keys % 2**_ROW_BITS * self.size[1] + (keys >> _ROW_BITS)

    @cached_property
    def codes(self) -> np.ndarray:
        return self.store.codes[self._in_store]

    @cached_property
    def kinds(self) -> np.ndarray:
        return (self.codes & 7).astype(np.int8)

    @cached_property
    def amounts(self) -> np.ndarray:
        """NaN in the slots that hold no number."""
        return self.store.numbers[self._in_store]

    @cached_property
    def numbers(self) -> np.ndarray:
        return only_numbers(self.amounts)

    @cached_property
    def sorted_numbers(self) -> np.ndarray:
        return np.sort(self.numbers)

    @cached_property
    def empty_cells(self) -> int:
        return self.size[0] * self.size[1] - int(np.count_nonzero(self.codes))

    def holds(self, kind: Holds) -> bool:
        if kind not in self._holds:
            self._holds[kind] = bool((self.kinds == int(kind)).any())
        return self._holds[kind]

    def first_error(self, slots: slice | np.ndarray = slice(None)) -> Scalar:
        if not self.holds(Holds.ERROR):
            return None
        places = self.places[slots][self.kinds[slots] == Holds.ERROR]
        return self.value(places.min()) if len(places) else None

    def slots_with(self, *codes: int) -> np.ndarray:
        if not self._is_searched_often():
            return np.flatnonzero(is_among(self.codes, codes))
        order, in_order = self._by_code
        wanted = np.array(codes, np.int32)
        first, after = in_order.searchsorted(wanted), in_order.searchsorted(wanted, "right")
        return order[first[0] : after[0]] if len(codes) == 1 else order[_runs(first, after)]

    def slots_between(self, low: float, high: float) -> np.ndarray:
        if not self._is_searched_often():
            return np.flatnonzero((self.amounts >= low) & (self.amounts <= high))
        in_order = self.sorted_numbers
        return self._by_amount[in_order.searchsorted(low) : in_order.searchsorted(high, "right")]

    def count(self, value: Scalar) -> int:
        return self.empty_cells if value is None else len(self.slots_with(self.store.code(value)))

    def _is_searched_often(self) -> bool:
        """An index pays off on a fixed range, but not on one that grows from row to row."""
        self._scans += 1
        return self._scans > _SCANS_BEFORE_INDEX

    @cached_property
    def _by_code(self) -> tuple[np.ndarray, np.ndarray]:
        order = np.argsort(self.codes, kind="stable")
        return order, self.codes[order]

    @cached_property
    def _by_amount(self) -> np.ndarray:
        return np.argsort(self.amounts, kind="stable")  # NaN comes last

    def spread(self, places: np.ndarray) -> "Block":
        """The same cells, with a slot for each of these places, which include its own."""
        wider, slots = Block(self.store, self.area), places.searchsorted(self.places)
        wider.places, wider.codes = places, np.zeros(len(places), np.int32)
        wider.amounts = np.full(len(places), np.nan)
        wider.codes[slots], wider.amounts[slots] = self.codes, self.amounts
        return wider


def aligned(*blocks: Block) -> tuple[Block, ...]:
    """Blocks of one size, in which the same slot means the same place."""
    return blocks if len(blocks) == 1 else _aligned(blocks)


@functools.lru_cache(RECENT_BLOCKS)
def _aligned(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    if all(np.array_equal(block.places, blocks[0].places) for block in blocks[1:]):
        return blocks
    places = np.sort(np.concatenate([block.places for block in blocks]), kind="stable")
    places = places[np.diff(places, prepend=-1) > 0]
    return tuple(block.spread(places) for block in blocks)
