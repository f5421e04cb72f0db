"""The exact sequential plan. test_simulations.py checks the sums that judge it here."""

from itertools import product

import pytest

from rdt_xl.solver import mtbf, rounding, sequential, sequential_exact
from tests.support.draws import Draws

RISKS = (0.01, 0.05, 0.1, 0.2)


def asked(ratio, producer_risk, consumer_risk):
    risks = {"producer_risk": producer_risk, "consumer_risk": consumer_risk}
    return {"good_mtbf": 1000 * ratio, "bad_mtbf": 1000, **risks}


def shares_of_the_risks_used(table, *, good_mtbf, bad_mtbf, producer_risk, consumer_risk):
    return (
        (1 - sequential.pass_probability(**table, true_mtbf=good_mtbf)) / producer_risk,
        sequential.pass_probability(**table, true_mtbf=bad_mtbf) / consumer_risk,
    )


def as_printed(table):
    return {
        name: [time and float(rounding.rounded_up(time).replace(",", "")) for time in column]
        for name, column in table.items()
    }


@pytest.mark.parametrize("ratio", [1.5, 1.75, 2, 2.4, 2.8, 3])
def test_it_keeps_both_risks_wastes_neither_and_is_short(ratio):
    for risks in product(RISKS, RISKS):
        request = asked(ratio, *risks)
        table, fixed = vars(sequential_exact.plan(**request)), mtbf.plan(**request).total_time
        assert all(0.97 < used <= 1 for used in shares_of_the_risks_used(table, **request))
        assert sequential.mean_time(**table, true_mtbf=1000 * ratio) <= 0.8 * fixed
        assert fixed < table["reject_times"][-1] < 2 * fixed


def test_any_plan_keeps_both_risks_also_as_printed():
    draws = Draws(4)
    for _ in range(80):
        risks = draws.spread(1e-3, 0.49), draws.spread(1e-3, 0.49)
        request = asked(1 + draws.spread(0.4, 40), *risks)
        table = vars(sequential_exact.plan(**request))
        assert max(shares_of_the_risks_used(table, **request)) <= 1
        assert max(shares_of_the_risks_used(as_printed(table), **request)) <= 1


def test_walds_table_can_miss_a_risk():
    request = asked(2, 0.1, 0.1)
    assert max(shares_of_the_risks_used(vars(sequential.plan(**request)), **request)) > 1.1
