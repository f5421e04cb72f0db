"""Each life distribution against scipy.stats."""

import math

import pytest
from scipy import optimize, stats

from rdt_xl.solver import InputError, NoPlanError, life

# The spread, and scipy's distribution for a given parameter.
LAWS = {
    "weibull": (2.3, lambda scale: stats.weibull_min(2.3, scale=scale)),
    "exponential": (7, lambda scale: stats.expon(scale=scale)),
    "lognormal": (0.6, lambda location: stats.lognorm(0.6, scale=math.exp(location))),
    "loglogistic": (0.4, lambda location: stats.fisk(1 / 0.4, scale=math.exp(location))),
    "normal": (150, lambda location: stats.norm(location, 150)),
    "logistic": (80, lambda location: stats.logistic(location, 80)),
    "sev": (90, lambda location: stats.gumbel_l(location, 90)),
}
each_distribution = pytest.mark.parametrize("name", life.DISTRIBUTIONS)


def law_at_requirement(name, r0):
    """The parameter and the distribution that have reliability r0 at time 1000."""
    build = LAWS[name][1]
    bracket = (0, 30) if name in ("lognormal", "loglogistic") else (500, 1e10)
    parameter = optimize.brentq(lambda p: build(p).cdf(1000) - (1 - r0), *bracket, maxiter=200)
    return parameter, build(parameter)


@each_distribution
@pytest.mark.parametrize(("r0", "cl", "n", "c"), [(0.9, 0.9, 5, 0), (0.9999, 0.3, 40, 3)])
def test_time_and_units(name, r0, cl, n, c):
    _, law = law_at_requirement(name, r0)
    given = {"distribution": name, "spread": LAWS[name][0], "target_life": 1000}
    given |= {"reliability": r0, "confidence": cl, "failures": c}
    time = life.required_time(**given, units=n)
    assert stats.binom.cdf(c, n, law.cdf(time)) == pytest.approx(1 - cl, rel=1e-9)
    assert life.required_units(**given, test_time=time) == n
    units = life.required_units(**given, test_time=900)
    enough, one_fewer = stats.binom.cdf(c, [units, units - 1], law.cdf(900))
    assert enough <= 1 - cl < one_fewer


@each_distribution
def test_targets_given_as_a_mean_a_median_or_a_parameter(name):
    parameter, law = law_at_requirement(name, 0.95)
    for metric, value in (("mean", law.mean()), ("median", law.median()), ("parameter", parameter)):
        r0 = life.reliability_for_target(
            distribution=name, spread=LAWS[name][0], metric=metric, value=value, target_life=1000
        )
        assert r0 == pytest.approx(0.95, rel=1e-10)


def test_a_loglogistic_life_with_no_mean_is_refused():
    with pytest.raises(InputError, match="below 1"):
        life.reliability_for_target(
            distribution="loglogistic", spread=1, metric="mean", value=10, target_life=1
        )


def test_a_test_time_below_zero_is_refused():
    with pytest.raises(NoPlanError, match="before time 0"):
        life.required_time(
            distribution="normal",
            spread=900,
            target_life=1000,
            reliability=0.9,
            confidence=0.9,
            units=10_000,
        )


@each_distribution
@pytest.mark.parametrize("n", [2, 40])
def test_first_failures(name, n):
    _, law = law_at_requirement(name, 0.98)
    found = life.first_failures(
        distribution=name, spread=LAWS[name][0], target_life=1000, reliability=0.98, units=n
    )
    assert [each.number for each in found] == [1, 2, 3][:n]
    for each in found:
        shares = law.cdf([each.early, each.median, each.late])
        assert stats.binom.sf(each.number - 1, n, shares) == pytest.approx([0.1, 0.5, 0.9])


def test_no_failure_comes_before_the_start():
    first, *_ = life.first_failures(
        distribution="normal", spread=900, target_life=1000, reliability=0.9, units=20
    )
    assert first.early == 0 < first.late
