"""A Weibull fit through rdt_xl.udfs, beside other packages, and its growth with the rows."""

import math

import numpy as np
import surpyval
from reliability.Fitters import Fit_Weibull_2P

from rdt_xl import udfs
from tests.benchmarks.timing import Measurement, best_times, duration, faster_by


def field_data(rows):
    """About a third have failed, and the others stopped at random times."""
    rng = np.random.default_rng(rows)
    lives, stops = 27_000 * rng.weibull(3, rows), rng.uniform(6_000, 36_000, rows)
    return np.minimum(lives, stops), lives < stops


def our_fit(times, failed):
    """The whole table, with likelihood bounds on the shape and on B10, from columns of cells."""
    time_cells = [[time] for time in times.tolist()]
    state_cells = [["F" if each else "S"] for each in failed]
    return lambda: dict(udfs.RDT_LIFE_FIT(time_cells, state_cells))


def against_peers():
    times, failed = field_data(38)
    ours, censored = our_fit(times, failed), (~failed).astype(int)

    def by_surpyval():
        return surpyval.Weibull.fit(x=times, c=censored)

    def by_reliability():
        return Fit_Weibull_2P(
            times[failed], times[~failed], show_probability_plot=False, print_results=False, CI=0.9
        )

    table, model = ours(), by_surpyval()
    theirs = [by_reliability().beta, model.params[1], *model.param_cb("beta", 0.1, method="lr")]
    for field, value in zip(("spread", "spread", "spread_low", "spread_high"), theirs, strict=True):
        if not math.isclose(table[field], value, rel_tol=1e-4):
            raise SystemExit(f"{field}: rdt_xl gives {table[field]}, but a rival gives {value}")
    # The rivals are timed without likelihood bounds, which would only slow them.
    others = {"reliability": by_reliability, "SurPyval": by_surpyval}
    return faster_by("Weibull fit of 38 units, with likelihood bounds", ours, others, 20)


def growth():
    small, large = best_times(*(our_fit(*field_data(rows)) for rows in (1_000, 100_000)))
    return Measurement(
        "Weibull fit of 100,000 rows, with likelihood bounds",
        duration(large),
        f"1,000 rows {duration(small)}",
        "at most 100 times",
        f"{large / small:.0f} times",
        large <= 100 * small,
    )


def measure():
    yield against_peers()
    yield growth()
