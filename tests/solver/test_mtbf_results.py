"""Intervals, failure rates and the gamma prior, against scipy.stats."""

import pytest
from scipy import stats

from rdt_xl.solver import bayes_mtbf, mtbf
from tests.support.draws import Draws


def test_each_end_of_an_interval_makes_the_result_as_rare_as_stated():
    draws = Draws(6)
    for _ in range(40):
        time, f, cl = draws.spread(1e-3, 1e9), draws.count(1, 5000), draws.uniform(0.05, 0.999)
        seen = {"total_time": time, "failures": f, "confidence": cl}
        timed, counted = mtbf.interval(**seen), mtbf.interval(**seen, ended="failure")
        tails = [
            stats.poisson.cdf(f, time / timed.low),
            stats.poisson.sf(f - 1, time / timed.high),
            stats.gamma.sf(time, f, scale=counted.low),
            stats.gamma.cdf(time, f, scale=counted.high),
        ]
        assert tails == pytest.approx([(1 - cl) / 2] * 4)
        assert timed.estimate == time / f
        fit = mtbf.failure_rate(**seen, acceleration=50)
        assert stats.poisson.cdf(f, fit / 1e9 * 50 * time) == pytest.approx(1 - cl)


def test_a_gamma_prior_has_its_median_and_its_low_value():
    draws = Draws(7)
    for _ in range(60):
        median, level = draws.spread(1e-3, 1e9), draws.uniform(0.6, 0.999)
        low = median / (1 + draws.spread(0.01, 1000))
        prior = bayes_mtbf.prior(median=median, low=low, level=level)
        assert stats.invgamma.sf([median, low], prior.a, scale=prior.b) == pytest.approx(
            [0.5, level]
        )


def test_a_bayesian_test_leaves_the_confidence_asked():
    draws, enough = Draws(8), 0
    for _ in range(60):
        a, b, c = draws.spread(0.2, 30), draws.spread(10, 1e5), draws.randint(0, 5)
        given, cl = {"prior_a": a, "prior_b": b, "failures": c}, draws.uniform(0.5, 0.999)
        time = bayes_mtbf.required_time(**given, mtbf=1000, confidence=cl)
        after = stats.invgamma(a + c, scale=b + time)
        assert after.sf(1000) == pytest.approx(cl) if time else after.sf(1000) >= cl
        enough += time == 0
        shown = bayes_mtbf.confidence_shown(**given, mtbf=700, total_time=time)
        bound = bayes_mtbf.lower_bound(**given, total_time=time, confidence=0.8)
        assert (shown, bound) == pytest.approx((after.sf(700), after.isf(0.8)))
    assert 5 < enough < 55


def test_an_earlier_test_as_the_prior_is_the_two_pooled():
    goal = {"mtbf": 1000, "confidence": 0.9}
    more = bayes_mtbf.required_time(prior_a=2 + 1, prior_b=3000, **goal, failures=1)
    assert 3000 + more == pytest.approx(mtbf.required_time(**goal, failures=3))
