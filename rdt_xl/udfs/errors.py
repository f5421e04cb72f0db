"""Excel's error values, each with the reason for it."""

from typing import Self

# The numbers that VBA's CVErr takes. COM delivers an error cell as _COM_ERROR_BASE plus these.
ERROR_CODES = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
_COM_ERROR_BASE = -2146828288
COM_ERRORS = {_COM_ERROR_BASE + number: code for code, number in ERROR_CODES.items()}


class CellError(str):
    """An error value. As text it is its code, such as "#NUM!", which each host makes real."""

    reason: str
    passed_through: bool

    def __new__(cls, code: str, reason: str = "", passed_through: bool = False) -> Self:
        error = super().__new__(cls, code)
        error.reason, error.passed_through = reason, passed_through
        return error

    @property
    def code(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"CellError({self.code!r}, {self.reason!r})"


class Refusal(Exception):
    """Carries an error value out of a conversion or a worksheet function."""

    def __init__(self, code: str, reason: str, passed_through: bool = False) -> None:
        super().__init__(reason)
        self.error = CellError(code, reason, passed_through)


def error_code_of(cell: object) -> str | None:
    """The code, if a host delivered this cell as an error."""
    if isinstance(cell, str):
        return str(cell) if cell in ERROR_CODES else None
    if isinstance(cell, int) and 2000 <= cell - _COM_ERROR_BASE < 2100:
        return COM_ERRORS.get(cell, "#UNKNOWN!")
    return None
