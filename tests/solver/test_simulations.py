"""Seeded simulations of unit lifetimes, run by the rules as an engineer would run them."""

import math

import numpy as np
import pytest

from rdt_xl.solver import accelerated, bayes_two_stage, life, lot_test, sequential, sequential_exact

TRIALS = 300_000


@pytest.fixture
def rng():
    return np.random.default_rng(1963)


def agrees(value, sample):
    """Within four standard errors, which a right value misses once in 16,000."""
    assert abs(value - sample.mean()) < 4 * sample.std() / math.sqrt(len(sample))


def run_two_stage(rng, reliabilities, n, beta, k1, k2):
    scales = (-np.log(reliabilities)) ** (-1 / beta)
    lives = scales[:, None] * rng.weibull(beta, (len(scales), n))
    early, by_the_end = (lives < k1).sum(axis=1), (lives < k2).sum(axis=1)
    return early == 0, (early == 1) & (by_the_end == 1), np.where(early == 1, k2, k1)


@pytest.mark.parametrize(
    ("n", "a", "b", "beta", "r0", "k1", "k2"),
    [
        (5, 2, 1, 2, 0.9, 1, 1.5804),
        (5, 2, 1, 2, 0.9, 1.9927, 2.8747),
        (8, 12, 1.5, 0.7, 0.9, 0.4, 2),
    ],
)
def test_audit(rng, n, a, b, beta, r0, k1, k2):
    audit = bayes_two_stage.audit(
        units=n, prior_a=a, prior_b=b, shape=beta, reliability=r0, first_length=k1, second_length=k2
    )
    products = rng.beta(a, b, TRIALS)
    first, second, lengths = run_two_stage(rng, products, n, beta, k1, k2)
    agrees(audit.confidence_stage1, products[first] >= r0)
    agrees(audit.confidence_stage2, products[second] >= r0)
    agrees(audit.confidence_given_pass, products[first | second] >= r0)
    agrees(audit.expected_length_under_prior, lengths)
    first, second, lengths = run_two_stage(rng, np.full(TRIALS, r0), n, beta, k1, k2)
    agrees(audit.pass_probability, first | second)
    agrees(audit.expected_length, lengths)


@pytest.mark.parametrize("method", accelerated.METHODS)
@pytest.mark.parametrize(("factor", "sd"), [(51.9, 18.6), (20, 1), (3, 0)])
def test_accelerated_risks(rng, method, factor, sd):
    plan = accelerated.plan(
        good_mtbf=1,
        bad_mtbf=0.3,
        producer_risk=0.05,
        consumer_risk=0.1,
        acceleration=factor,
        acceleration_sd=sd,
        method=method,
    )
    n, r, trials = 30, plan.failures, TRIALS // 3
    unit_lives = np.sort(rng.exponential(size=(trials, n)), axis=1)[:, :r]
    agrees(lot_test.expected_time(units=n, failures=r, mtbf=1), unit_lives[:, -1])
    times = unit_lives / (factor * rng.lognormal(0, sd / factor, (trials, 1)))
    estimates = (times.sum(axis=1) + (n - r) * times[:, -1]) / r
    agrees(plan.producer_risk, estimates < plan.threshold)
    agrees(plan.consumer_risk, 0.3 * estimates >= plan.threshold)
    for lot, estimate in zip(times[:50], estimates, strict=False):
        found = lot_test.decide(
            failure_times=rng.permutation(lot), units=n, failures=r, threshold=plan.threshold
        )
        assert found.mtbf == pytest.approx(estimate)
        assert found.verdict == ("accept" if estimate >= plan.threshold else "reject")


def run_sequential(rng, reject_times, accept_times, mtbf):
    """Whether each test accepted, and its total time."""
    now, accepted, undecided, length = np.zeros(TRIALS // 3), False, True, 0
    for reject, accept in zip(reject_times, accept_times, strict=True):
        if reject is not None:
            undecided &= now > reject
        now = now + rng.exponential(mtbf, len(now))  # the next failure
        end = now if accept is None else np.clip(accept, length, now)
        length = np.where(undecided, end, length)
        if accept is not None:
            accepted |= undecided & (now > accept)
            undecided &= now <= accept
    return accepted, length


def table_agrees(rng, reject_times, accept_times, mtbf):
    table = {"reject_times": reject_times, "accept_times": accept_times, "true_mtbf": mtbf}
    accepted, length = run_sequential(rng, reject_times, accept_times, mtbf)
    agrees(sequential.pass_probability(**table), accepted)
    agrees(sequential.mean_time(**table), length)


@pytest.mark.parametrize(
    ("good", "bad", "producer", "consumer"),
    [(75000, 50000, 0.1, 0.1), (2, 1, 0.2, 0.2), (3, 1, 0.05, 0.3), (30, 1, 0.1, 0.1)],
)
@pytest.mark.parametrize("method", [sequential, sequential_exact])
def test_sequential_risks_and_length(rng, method, good, bad, producer, consumer):
    table = method.plan(
        good_mtbf=good, bad_mtbf=bad, producer_risk=producer, consumer_risk=consumer
    )
    for mtbf in (good, bad):
        table_agrees(rng, table.reject_times, table.accept_times, mtbf)


@pytest.mark.parametrize(
    ("reject_times", "accept_times"),
    [
        ([None, None, 0.7, 2.08, 3.46], [2.8, 4.18, 5.58, 6.96, 8.34]),  # no row that only rejects
        ([None, 1, None, 0.5, 4], [None, 3, 2, None, 6]),  # gaps, and times out of order
        ([None, None, None], [None, None, 5]),
    ],
)
def test_any_sequential_table(rng, reject_times, accept_times):
    table_agrees(rng, reject_times, accept_times, 1.5)


@pytest.mark.parametrize(("number", "chance"), [(1, 0.1), (3, 0.5), (6, 0.9)])
def test_failure_times(rng, number, chance):
    lives = np.sort(100 * rng.weibull(1.7, (TRIALS // 3, 6)))
    time = life.failure_time(units=6, failure=number, shape=1.7, scale=100, chance=chance)
    agrees(chance, lives[:, number - 1] <= time)
