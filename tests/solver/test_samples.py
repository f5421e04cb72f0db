"""Tolerance factors against integration and simulation, and finite lots against exact fractions."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from rdt_xl.solver import NoPlanError, finite_lot, tolerance

REQUESTS = [(2, 0.9, 0.9), (3, 0.999, 0.999), (10, 0.95, 0.95), (25, 0.3, 0.2), (400, 0.99, 0.9)]


@pytest.mark.parametrize(
    ("n", "share", "confidence"), [*REQUESTS, (10_000, 0.9999, 0.95), (10_001, 0.9999, 0.95)]
)
def test_one_side_holds_with_the_confidence(n, share, confidence):
    k = tolerance.factor(units=n, reliability=share, confidence=confidence)
    z, s = stats.norm.ppf(share), stats.chi(n - 1, scale=1 / math.sqrt(n - 1))
    missed, _ = integrate.quad(
        lambda x: s.pdf(x) * stats.norm.sf(math.sqrt(n) * (k * x - z)), *s.ppf([1e-13, 1 - 1e-13])
    )
    assert missed == pytest.approx(1 - confidence, rel=1e-7)


@pytest.mark.parametrize(("n", "share", "confidence"), REQUESTS)
def test_two_sides_hold_with_the_confidence(n, share, confidence):
    k = tolerance.factor(units=n, reliability=share, confidence=confidence, sides=2)

    def too_narrow(score):
        centre = score / math.sqrt(2 * n)
        needed = optimize.brentq(
            lambda r: (math.erf(r + centre) + math.erf(r - centre)) / 2 - share, 0, 20, xtol=1e-14
        )
        return 2 * stats.norm.pdf(score) * stats.chi2.cdf((n - 1) * 2 * (needed / k) ** 2, n - 1)

    assert integrate.quad(too_narrow, 0, 10)[0] == pytest.approx(1 - confidence, rel=1e-7)


@pytest.mark.parametrize("sides", [1, 2])
def test_simulated_measurements_cover_the_share_as_often_as_stated(sides):
    values = np.random.default_rng(5).normal(size=(100_000, 10))
    k = tolerance.factor(units=10, reliability=0.95, confidence=0.95, sides=sides)
    mean, reach = values.mean(axis=1), k * values.std(axis=1, ddof=1)
    covered = stats.norm.cdf(mean + reach) - (sides - 1) * stats.norm.cdf(mean - reach)
    assert (covered >= 0.95).mean() == pytest.approx(0.95, abs=0.003)


@pytest.mark.parametrize(("sides", "limit"), [(1, 1.644854), (2, 1.959964)])
def test_the_factor_falls_to_the_normal_quantile(sides, limit):
    factors = [
        tolerance.factor(units=10**power, reliability=0.95, confidence=0.95, sides=sides)
        for power in range(1, 10)
    ]
    assert factors == sorted(factors, reverse=True) and 0 < factors[-1] - limit < 1e-4


def exact_pass_chance(lot, bad, units, failures):
    ways = sum(math.comb(bad, f) * math.comb(lot - bad, units - f) for f in range(failures + 1))
    return Fraction(ways, math.comb(lot, units))


@pytest.mark.parametrize("lot", [1, 2, 10, 20, 37, 100, 300, 1000])
def test_a_lot_takes_the_fewest_units(lot):
    shares = [Fraction(text) for text in ("0.5", "0.7", "0.9", "0.95", "0.99")]
    for reliability, confidence, c in product(shares, shares, (0, 1, 3)):
        bad = max(1, math.ceil(lot * (1 - reliability)))
        request = {"reliability": float(reliability), "confidence": float(confidence)}
        if c >= bad:
            with pytest.raises(NoPlanError, match="even if every unit were tested"):
                finite_lot.required_units(lot=lot, **request, failures=c)
            continue
        n = finite_lot.required_units(lot=lot, **request, failures=c)
        enough, one_fewer = (exact_pass_chance(lot, bad, units, c) for units in (n, n - 1))
        assert enough <= 1 - confidence < one_fewer
        found = finite_lot.pass_probability(lot=lot, units=n, bad=bad, failures=c)
        assert found == pytest.approx(float(enough))


@pytest.mark.parametrize(("failures", "success_run"), [(0, 22), (1, 38), (10, 152)])
def test_a_huge_lot_takes_the_success_run(failures, success_run):
    request = {"reliability": 0.9, "confidence": 0.9, "failures": failures}
    assert finite_lot.required_units(lot=1e9, **request) == success_run
