"""A worksheet function's definition, read from its signature, annotations and docstring."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rdt_xl.udfs.kinds import Field, Fields, Kind, ListOf, Records


@dataclass(frozen=True)
class Argument:
    name: str
    kind: Kind
    optional: bool
    default: Any
    variadic: bool
    is_list: bool

    @property
    def help(self) -> str:
        return self.kind.help

    @property
    def usage(self) -> str:
        text = self.name + ("…" if self.is_list or self.variadic else "")
        if not self.optional:
            return text
        if isinstance(self.default, bool):
            return f"[{text}={str(self.default).upper()}]"
        if self.default in (None, ""):
            return f"[{text}]"
        quote = '"' if isinstance(self.default, str) else ""
        return f"[{text}={quote}{self.default}{quote}]"


def _argument(parameter: inspect.Parameter) -> Argument:
    (kind,) = parameter.annotation.__metadata__
    optional = parameter.default is not parameter.empty
    return Argument(
        parameter.name,
        kind,
        optional,
        parameter.default if optional else None,
        parameter.kind is parameter.VAR_POSITIONAL,
        isinstance(kind, ListOf | Records),
    )


class WorksheetFunction:
    """The docstring is a summary, any details, and last "Example: =FORMULA gives RESULT"."""

    udf: Callable[..., Any]

    def __init__(
        self,
        body: Callable[..., Any],
        category: str,
        whole_range: Callable[..., Any] | None = None,
    ) -> None:
        self.body, self.category, self.whole_range = body, category, whole_range
        self.name = body.__name__
        self.signature = inspect.signature(body)
        self.arguments = tuple(map(_argument, self.signature.parameters.values()))
        paragraphs = [" ".join(part.split()) for part in (body.__doc__ or "").split("\n\n")]
        self.summary, self.details = paragraphs[0], "\n\n".join(paragraphs[1:-1])
        example = paragraphs[-1].removeprefix("Example: ")
        self.example, _, self.example_result = example.partition(" gives ")

    @property
    def usage(self) -> str:
        return f"{self.name}({', '.join(argument.usage for argument in self.arguments)})"

    @cached_property
    def field_place(self) -> int | None:
        """Where the `field` argument stands, if this is a plan."""
        places = (i for i, arg in enumerate(self.arguments) if isinstance(arg.kind, Fields))
        return next(places, None)

    @cached_property
    def fields_by_name(self) -> dict[str, Field]:
        kinds = (argument.kind for argument in self.arguments)
        return next((kind.fields for kind in kinds if isinstance(kind, Fields)), {})

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(self.fields_by_name.values())

    @cached_property
    def table_fields(self) -> tuple[Field, ...]:
        kinds = (argument.kind for argument in self.arguments)
        return next((kind.table for kind in kinds if isinstance(kind, Fields)), ())

    @cached_property
    def sheet_names(self) -> dict[str, str]:
        """The sheet's name for each of the solver's keywords."""
        return {argument.kind.keyword: argument.name for argument in self.arguments}
