"""Old failure data: the fitted distribution and the points of its probability plot."""

from typing import Annotated

from rdt_xl.solver import life_data, life_fit
from rdt_xl.solver.life_fit import B10
from rdt_xl.udfs import rows
from rdt_xl.udfs.catalogue import worksheet_function
from rdt_xl.udfs.evaluation import Table
from rdt_xl.udfs.kinds import Answer, Choice, Field, Fields, ListOf, Number
from rdt_xl.udfs.life import Distribution

CATEGORY = "Life data"

_Times = Annotated[
    rows.Column,
    ListOf(
        Number("times", "Each unit's time at failure, or so far. Empty rows are skipped."),
        gaps=True,
    ),
]
_States = Annotated[
    rows.Column | None,
    ListOf(rows.State(f"{rows.STATES_HELP} Leave out if all failed."), gaps=True),
]


@worksheet_function(CATEGORY)
def RDT_LIFE_FIT(
    times: _Times,
    states: _States = None,
    field: Annotated[
        str,
        Fields(
            Field(
                "spread",
                "The Weibull shape β; 1 for the exponential; otherwise σ. The names shape and "
                "sigma give this same value, whatever the distribution.",
            ),
            Field("spread_low", "Its lower bound. Plan with the range, not with the estimate."),
            Field("spread_high", "Its upper bound."),
            Field(
                "parameter",
                "The Weibull or exponential scale; otherwise the location, which for lognormal "
                "and loglogistic is that of ln life.",
            ),
            Field("b10", "The time by which 10% have failed.", lambda fit: fit.life(B10)),
            Field("b10_low", "Its lower bound.", lambda fit: fit.life_low(B10)),
            Field("b10_high", "Its upper bound.", lambda fit: fit.life_high(B10)),
            Field("mean", "Mean life; #NUM! for a loglogistic with σ of 1 or more."),
            Field("log_likelihood", "Higher for a distribution that fits the same data better."),
            Field("failures", "Units that failed."),
            aliases={
                f"{name}{end}": f"spread{end}"
                for name in ("shape", "sigma")
                for end in ("", "_low", "_high")
            },
        ),
    ] = "",
    dist: Distribution = "weibull",
    CL: Annotated[
        float, Number("confidence", "Two-sided level of the bounds: 0.9 leaves 5% beyond each.")
    ] = 0.9,
    counts: rows.Counts = None,
    bounds: Annotated[
        str,
        Choice("bounds", '"likelihood", or "wald" for Fisher-matrix bounds.', life_fit.BOUNDS),
    ] = "likelihood",
) -> Answer:
    """Fit a life distribution to failure times by maximum likelihood, with bounds on its shape and
    its B10 life. Units that have not failed count too. Plan with the shape's bounds, not with its
    estimate.

    A fitted shape that is taken as known turns a consumer's risk of 10% into 13% to 19%. Give
    spread_low and spread_high to RDT_SHAPE_SAFE instead. A fit takes failures at two different
    times or more; the exponential takes one.

    Ask for bounds at the plan's own CL or more. With 3 or 4 failures, cut 1 - CL to a fifth: 98%
    bounds for a 90% plan. Two failures are too few to plan from.

    Example: =RDT_LIFE_FIT({54,187,216,240,500},{"F","F","F","F","S"},"spread") gives 1.350
    """
    fit = life_fit.fit(
        **rows.life_rows(times, states, counts), distribution=dist, confidence=CL, bounds=bounds
    )

    def note() -> str:
        from rdt_xl.planning.life_data import fit_note  # other functions start sooner without it

        return fit_note(fit)

    return Answer(fit, note)


@worksheet_function(CATEGORY)
def RDT_LIFE_POINTS(times: _Times, states: _States = None, counts: rows.Counts = None) -> Table:
    """The points of a probability plot: each failure's time and the share failed by then, by
    median ranks that allow for units that have not failed.

    The columns are time and share_failed, under a header row. The ranks are Johnson's, and the
    share is Benard's (rank - 0.3) / (units + 0.4).

    Example: =INDEX(RDT_LIFE_POINTS({10,20,30},{"F","S","F"}),3,2) gives 0.6471
    """
    points = life_data.plot_points(**rows.life_rows(times, states, counts))
    table: Table = [["time", "share_failed"]]
    table.extend([time, share] for time, share in points)
    return table
