"""Ranges and arrays as functions take them whole, at a cost that follows their filled cells."""

import enum
import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from rdt_xl.hosts.embedded.areas import Area, Position
from rdt_xl.hosts.embedded.values import Error, Grid, Scalar, check_size, may_be_number, numeral

_ROW_BITS = 21
_RECENT_BLOCKS = 64  # formulas in a column often read the same ranges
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
        self._codes: dict[object, int] = {None: 0}
        positions = sorted(itertools.chain(values, awaited), key=_key)
        self.keys, first = np.unique(np.fromiter(map(_key, positions), np.int64), return_index=True)
        items = [values.get(positions[at]) for at in first.tolist()]
        self.numbers = np.array([it if type(it) is float else np.nan for it in items], float)
        self.codes = np.array([self.code(item) for item in items], np.int32)
        self.columns = np.unique(self.keys >> _ROW_BITS)
        self.block = functools.lru_cache(_RECENT_BLOCKS)(functools.partial(Block, self))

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
                if (number := numeral(key)) is not None:
                    self.numerals[number].append(code)
                elif may_be_number(key):
                    code += Holds.REGIONAL_TEXT - kind
                self.texts[code] = key
            self._codes[key] = code
        return self._codes[key]


def _key(position: Position) -> int:
    return position[1] << _ROW_BITS | position[0]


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
        counts = after - first
        slots = np.arange(counts.sum()) + np.repeat(after - counts.cumsum(), counts)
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
        return self.amounts[~np.isnan(self.amounts)]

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
        return self.value(places[0]) if len(places) else None

    def slots_with(self, codes: list[int]) -> np.ndarray:
        """In order. A block that is searched again and again gets an index."""
        if len(codes) != 1:
            return np.flatnonzero(np.isin(self.codes, codes))
        self._scans += 1
        if self._scans <= _SCANS_BEFORE_INDEX:
            return np.flatnonzero(self.codes == codes[0])
        order, in_order = self._index
        first, after = in_order.searchsorted(np.array([codes[0], codes[0] + 1], np.int32))
        return order[first:after]

    def has(self, value: Scalar) -> bool:
        if value is None:
            return self.empty_cells > 0
        return len(self.slots_with([self.store.code(value)])) > 0

    @cached_property
    def _index(self) -> tuple[np.ndarray, np.ndarray]:
        order = np.argsort(self.codes, kind="stable")
        return order, self.codes[order]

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


@functools.lru_cache(16)
def _aligned(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    if all(np.array_equal(block.places, blocks[0].places) for block in blocks[1:]):
        return blocks
    places = np.sort(np.concatenate([block.places for block in blocks]), kind="stable")
    places = places[np.diff(places, prepend=-1) > 0]
    return tuple(block.spread(places) for block in blocks)
