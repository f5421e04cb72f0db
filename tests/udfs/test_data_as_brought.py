"""Life data, mission profiles and sequential tables, as people paste them."""

import math

import pytest
from scipy import stats

from rdt_xl import udfs
from rdt_xl.udfs import RDT_LIFE_FIT, RDT_LIFE_POINTS, CellError

TIMES, STATES = [240.0, 54.0, 500.0, 216.0, 187.0, 216.0], list("FFSFFF")
SHAPE = stats.weibull_min.fit(stats.CensoredData([54, 187, 216, 216, 240], right=[500]), floc=0)[0]
REJECT, ACCEPT = [None, None, 0.36, 4.5], [2.67, 4.32, 4.5, None]


def column(values):
    return [[value] for value in values]


def refused(result, code, words):
    assert isinstance(result, CellError) and result == code
    assert words in result.reason


@pytest.mark.parametrize("failed", ["f", " Failed ", "FAILURE"])
@pytest.mark.parametrize(
    "unfailed", ["s", "Suspended", "C", "censored ", "Survived", "passed", "R", "running"]
)
def test_states_in_any_listed_spelling(failed, unfailed):
    states = [failed if state == "F" else unfailed for state in STATES]
    assert RDT_LIFE_FIT(TIMES, states, "shape") == pytest.approx(SHAPE, rel=1e-5)
    status = udfs.RDT_STATUS(TIMES, states, 100, 1, 0.5, 0.9, "confidence")
    assert status == pytest.approx(stats.poisson.sf(5, sum(TIMES) / 100 * math.log(2)))


@pytest.mark.parametrize("code", [0.0, 1.0, "0", "1", True, False])
def test_coded_states_are_refused_with_the_reason(code):
    refused(RDT_LIFE_FIT(TIMES, [code] * 6), "#VALUE!", "both 0 and 1")


def test_empty_rows_text_numbers_and_counts():
    times = column([None, "240", 54.0, "", 500.0, 216.0, 187.0, 9.0, None, None])
    states = column([None, "F", "F", " ", "S", "F", "F", "F", None, None])
    counts = column([None, None, 1.0, None, "", 2.0, None, 0.0, None, None])
    assert RDT_LIFE_FIT(times, states, "shape", counts=counts) == pytest.approx(SHAPE, rel=1e-5)
    shares = [share for _, share in RDT_LIFE_POINTS(times, states, counts)[1:]]
    assert shares == pytest.approx([(rank - 0.3) / 6.4 for rank in range(1, 6)])


@pytest.mark.parametrize(
    ("times", "states", "counts", "code", "words"),
    [
        ([5, None, 9], "FFF", None, "#VALUE!", "Entry 2 of times is empty"),
        ([5, 7, 9], ["F", None, "F"], None, "#VALUE!", "Entry 2 of states is empty"),
        ([5, 7, 9], "FF", None, "#NUM!", "same number of entries"),
        ([5, 7, 9], "FFF", [1, 2], "#NUM!", "same number of entries"),
        (["Hours", 7, 9], "FFF", None, "#VALUE!", 'Entry 1 of times is "Hours"'),
        ([5, 7, 9], "FFX", None, "#VALUE!", 'Entry 3 of states is "X"'),
        ([5, "#N/A", 9], "FFF", None, "#N/A", "Entry 2 of times"),
        ([5, -7, 9], "FFF", None, "#NUM!", "times is -7"),
        ([5, 7, 9], "FFF", [1, 2.5, 1], "#NUM!", "counts is 2.5"),
        ([5, 7, 9], "FFF", [0, 0, 0], "#NUM!", "No unit has failed"),
        ([0, 7, 9], "FFF", None, "#NUM!", "failure at 0"),
        ([5, 7, 9], "SSS", None, "#NUM!", "No unit has failed"),
        ([0.3, 0.1 + 0.2, 9], "FFS", None, "#NUM!", "at one time"),
        ([3, 5000], "FS", [1, 4000], "#NUM!", "RDT_STATUS"),
    ],
)
def test_data_that_cannot_be_fitted_get_the_reason(times, states, counts, code, words):
    refused(RDT_LIFE_FIT(times, list(states), "shape", counts=counts), code, words)


def test_one_early_failure_among_thousands_of_survivors():
    data = {"times": [3.0, 5000.0], "states": ["F", "S"], "counts": [1.0, 4000.0]}
    assert RDT_LIFE_FIT(**data, field="mean", dist="exponential") == pytest.approx(20_000_003)
    assert RDT_LIFE_POINTS(**data)[1] == pytest.approx([3, 0.7 / 4001.4])
    data = {"times": [3.0, 4000.0, 5000.0], "states": list("FFS"), "counts": [1.0, 1.0, 4000.0]}
    # With so few failed, the shape is the failures over the sum of ln(longest time / time).
    shape = 2 / math.log(5000 / 3 * 5000 / 4000)
    assert RDT_LIFE_FIT(**data, field="shape") == pytest.approx(shape, rel=1e-3)
    note = RDT_LIFE_FIT(**data, field="note")
    assert "too few to plan from" in note and "B10 lies beyond" in note


def test_a_test_without_a_failure_has_only_a_lower_end():
    found = dict(udfs.RDT_MTBF_INTERVAL(1000, 0, 0.8))
    assert found["low"] == pytest.approx(1000 / math.log(10)) and "90%" in found["note"]
    refused(found["high"], "#NUM!", "only a lower end")
    refused(found["estimate"], "#NUM!", "only a lower end")


@pytest.mark.parametrize("dash", ["-", "--", "–", " — ", "−", "－", "ㅡ", "N/A", "n/a"])
@pytest.mark.parametrize("function", [udfs.RDT_SEQUENTIAL_PASS_PROB, udfs.RDT_SEQUENTIAL_TIME])
def test_a_dash_in_a_sequential_table_is_an_empty_cell(function, dash):
    pasted = [column(dash if time is None else time for time in each) for each in (REJECT, ACCEPT)]
    assert 0 < function(*pasted, 1) == function(REJECT, ACCEPT, 1)


def test_a_negative_time_is_no_dash():
    refused(udfs.RDT_SEQUENTIAL_PASS_PROB([None, "-1"], [2, 3], 1), "#NUM!", "reject_times is -1")


def test_the_exact_table_goes_straight_into_the_pass_chance():
    _, reject, accept = zip(*udfs.RDT_MTBF_SEQUENTIAL(2, 1, 0.2, 0.1, "Exact")[1:], strict=True)
    bad, good = udfs.RDT_SEQUENTIAL_PASS_PROB(reject, accept, [1, 2])[0]
    assert 0.099 < bad <= 0.1 and 0.8 <= good < 0.802


def test_a_profile_does_the_damage_of_all_its_phases():
    hours, celsius = [6000, None, 1500, 500, 0], [40, None, 85, 125, 150]
    factors = [t and udfs.RDT_AF_ARRHENIUS(t, 140, 0.7) for t in celsius]

    def rate(t):
        return math.exp(-0.7 / 8.617333262e-5 / (t + 273.15))

    damage = sum(time * rate(t) for time, t in zip(hours, celsius, strict=True) if time)
    assert 8000 / udfs.RDT_AF_PROFILE(hours, factors) * rate(140) == pytest.approx(damage)
    refused(udfs.RDT_AF_PROFILE([1, 2, 3], [4, None, 5]), "#VALUE!", "Entry 2 of factors")
    refused(udfs.RDT_AF_PROFILE([1, 2], [4, 0]), "#NUM!", "factors is 0")
    refused(udfs.RDT_AF_PROFILE([0, 0], [4, 5]), "#NUM!", "a time above 0")


def test_each_term_of_norris_landzberg():
    def factor(swing=50, frequency=1, peak=80):
        return udfs.RDT_AF_NORRIS_LANDZBERG(50, swing, 1, frequency, 80, peak, 2, 1 / 3, 0.122)

    heat = math.exp(0.122 / 8.617333262e-5 * (1 / 353.15 - 1 / 398.15))
    found = [factor(), factor(swing=150), factor(frequency=27), factor(peak=125)]
    assert found == pytest.approx([1, 9, 1 / 3, heat])
