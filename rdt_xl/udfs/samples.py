"""Samples that are inspected or measured, rather than run for a time."""

from typing import Annotated

from rdt_xl.solver import finite_lot, tolerance
from rdt_xl.udfs import vocabulary as v
from rdt_xl.udfs.catalogue import worksheet_function
from rdt_xl.udfs.kinds import Number

CATEGORY = "Lots and measurements"


@worksheet_function(CATEGORY)
def RDT_LOT_UNITS(
    lot: Annotated[float, Number("lot", "Units in the whole lot.")],
    R0: Annotated[
        float, Number("reliability", "Share of the lot that must be good, such as 0.99.")
    ],
    CL: v.Confidence,
    c: v.FailuresAllowed = 0,
) -> int:
    """Units to draw at random from one finite lot, for a pass/fail test. The result holds for that
    lot only: for the design or the process, use RDT_SUCCESS_RUN.

    A lot with lot × (1 - R0) bad units, rounded up, passes with a chance of at most 1 - CL.

    Example: =RDT_LOT_UNITS(1322,0.99,0.9) gives 200
    """
    return finite_lot.required_units(lot=lot, reliability=R0, confidence=CL, failures=c)


@worksheet_function(CATEGORY)
def RDT_TOLERANCE_K(
    n0: Annotated[float, Number("units", "Number of measurements: 2 or more.")],
    R0: Annotated[float, Number("reliability", "Share of the population to cover, such as 0.95.")],
    CL: Annotated[float, Number("confidence", "Confidence that it is covered, such as 0.95.")],
    sides: Annotated[float, Number("sides", "1 for one limit, 2 for a lower and an upper.")] = 1,
) -> float:
    """Exact tolerance factor k for normally distributed measurements. With confidence CL, the
    share R0 of all units lies above AVERAGE - k × STDEV.S, or below AVERAGE + k × STDEV.S, or with
    2 sides between the two.

    Example: =RDT_TOLERANCE_K(10,0.95,0.95) gives 2.911
    """
    return tolerance.factor(units=n0, reliability=R0, confidence=CL, sides=sides)
