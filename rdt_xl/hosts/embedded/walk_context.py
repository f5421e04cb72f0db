"""What the meaning of a part of a formula depends on, beyond its own text."""

import enum
from dataclasses import dataclass, field, replace
from typing import Protocol

from formualizer import ASTNode

from rdt_xl.hosts.embedded.areas import Area, Position
from rdt_xl.hosts.embedded.arguments import Takes
from rdt_xl.hosts.embedded.book import Formula
from rdt_xl.hosts.embedded.cells import Cells
from rdt_xl.hosts.embedded.references import DefinedName, SheetSpan
from rdt_xl.hosts.embedded.values import Error, Value

Term = Value | Area | SheetSpan

NEEDS_ARRAY_ENTRY = "handles an array but was not entered as an array formula"


class Mode(enum.Enum):
    PLAIN = enum.auto()  # a range stands for the cell in line with the formula
    GATHERED = enum.auto()  # the same, inside an argument of a function such as SUM
    FORCED = enum.auto()  # inside an argument that is always an array, as in SUMPRODUCT
    ARRAY = enum.auto()  # in an array formula or a defined name


@dataclass(frozen=True)
class Context:
    mode: Mode
    shift: Position
    variables: dict[str, Term] = field(default_factory=dict)
    open_names: tuple[DefinedName, ...] = ()

    @property
    def intersects(self) -> bool:
        return self.mode in (Mode.PLAIN, Mode.GATHERED)

    def inside(self, takes: Takes) -> "Context":
        if not self.intersects or takes.one_value:
            return self
        forced = takes in (Takes.ARRAY, Takes.PAIRED)
        return replace(self, mode=Mode.FORCED if forced else Mode.GATHERED)


class Walk(Protocol):
    """What a special form needs in order to look at its own arguments."""

    formula: Formula
    cells: Cells

    def term(self, node: ASTNode, context: Context) -> Term: ...
    def value(self, node: ASTNode, context: Context) -> Value: ...
    def area(self, node: ASTNode, context: Context) -> Area | Error: ...
    def reference(self, text: str, context: Context) -> Term: ...
    def read(self, term: Term) -> Value: ...


def is_skipped(node: ASTNode) -> bool:
    return node.node_type() == "Omitted"
