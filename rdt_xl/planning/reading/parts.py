"""One input of a row, with what is known of it, before the row is read as a whole."""

from dataclasses import dataclass

from rdt_xl.planning.reading.fields import Field
from rdt_xl.planning.request import Value


@dataclass(slots=True)
class Part:
    """Rows with equal cells share their parts, so a part is replaced and never changed."""

    key: str  # a cell may give more than its column, as R95/C90 does
    value: Value
    field: Field
    note: str = ""
    units: tuple[str, ...] = ()  # as typed, in the heading, a column of units and the cell
    power: int = 0  # the scale of its column, which is in the value already
    is_scaled: bool = False  # by the cell itself, as in 100k
    per_day: bool = False  # of a rate
    said: str = ""  # the words that imply it, such as B10
    is_weak: bool = False  # it gives way to another column

    @property
    def name(self) -> str:
        return self.field.heading


def figure(parts: list[Part], key: str) -> float | None:
    """The number that a row gives for a column, if it gives one."""
    for part in parts:
        if part.key == key and isinstance(part.value, float):
            return part.value
    return None
