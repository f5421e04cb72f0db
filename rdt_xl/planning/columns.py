"""The quantities that a test is planned from, and the headings that lists give them."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    TEXT = auto()
    TIME = auto()  # above 0, in the life unit
    POSITIVE = auto()
    NOT_NEGATIVE = auto()
    COST = auto()
    COUNT = auto()
    LEVEL = auto()  # a probability that is usually high
    RISK = auto()  # one that is usually low
    NUMBER = auto()  # of either sign
    DATE = auto()

    @property
    def is_probability(self) -> bool:
        return self in (Kind.LEVEL, Kind.RISK)


@dataclass(frozen=True)
class Column:
    key: str  # the solver's name for it, where it has one, so that refusals can be reworded
    heading: str
    kind: Kind
    symbol: str  # in the check block
    synonyms: str  # separated by commas

    @property
    def is_running_cost(self) -> bool:
        return self.key in ("duration_cost", "unit_time_cost", "rig_time_cost")

    @property
    def marks_a_list(self) -> bool:
        """Whether a row of cells that names this column is likely to be a row of headings."""
        return self.kind is not Kind.DATE and self.key not in TRACE_KEYS


# fmt: off
_PLAN = (
    Column("item", "Item", Kind.TEXT, "",
           "item name, name, part, part name, part number, part no, product, component, 품목, "
           "품명, 부품, 부품명, 항목"),
    Column("method", "Method", Kind.TEXT, "", "test method, plan, plan type, test type, 방법"),
    Column("target_life", "Target life", Kind.TIME, "t0",
           "t0, life, required life, service life, life requirement, "
           "design life, mission time, life target, 목표수명, 보증수명"),
    Column("life_unit", "Life unit", Kind.TEXT, "", "unit, time unit, unit of life, 단위"),
    Column("reliability", "Reliability", Kind.LEVEL, "R0",
           "R0, R, required reliability, target reliability, reliability target, 신뢰도"),
    Column("confidence", "Confidence", Kind.LEVEL, "CL", "CL, confidence level, conf, 신뢰수준"),
    Column("distribution", "Distribution", Kind.TEXT, "",
           "dist, life distribution, 분포, 수명분포"),
    Column("shape", "Shape", Kind.POSITIVE, "β",
           "beta, β, Weibull shape, Weibull beta, shape parameter, Weibull slope, slope, 형상모수"),
    Column("sigma", "Sigma", Kind.POSITIVE, "σ", "σ, 1/β, shape 1/β, shape 1/beta"),
    Column("spread", "Spread", Kind.POSITIVE, "", "shape or sigma"),
    Column("low_shape", "Lowest shape", Kind.POSITIVE, "", "shape low, beta low, min shape"),
    Column("high_shape", "Highest shape", Kind.POSITIVE, "", "shape high, beta high, max shape"),
    Column("units", "Units", Kind.COUNT, "n",
           "n, n0, sample size, samples, number of units, no of units, number of samples, "
           "test units, units on test, units to test, specimens, number of specimens, quantity, "
           "qty, 시료수, 샘플수"),
    Column("test_time", "Test time", Kind.TIME, "t",
           "test duration, duration, test length, time per unit, test time per unit, "
           "stage 1 time, 시험시간"),
    Column("lives", "Test lives", Kind.POSITIVE, "",
           "k, lives, life ratio, test length k, test length in lives, test time in lives, "
           "test length in target lives, test time in target lives"),
    Column("second_time", "Stage 2 time", Kind.TIME, "t2", "second stage time"),
    Column("failures", "Failures allowed", Kind.COUNT, "c",
           "c, failures, allowed failures, allowable failures, failures permitted, max failures, "
           "number of failures, acceptance number, 허용고장수"),
    Column("prior_a", "Prior a", Kind.POSITIVE, "a", "a, prior alpha"),
    Column("prior_b", "Prior b", Kind.POSITIVE, "b", "b, prior beta"),
    Column("good_reliability", "Good reliability", Kind.LEVEL, "Rg",
           "R good, Rg, expected reliability, acceptable reliability"),
    Column("producer_risk", "Producer's risk", Kind.RISK, "",
           "producer risk, alpha, α, alpha risk, 생산자위험"),
    Column("consumer_risk", "Consumer's risk", Kind.RISK, "",
           "consumer risk, beta risk, 소비자위험"),
    Column("bad_mtbf", "MTBF", Kind.TIME, "θ1",
           "theta1, θ1, MTTF, mean life, required MTBF, target MTBF, bad MTBF, lower MTBF, "
           "bad mean life, MTBF requirement, minimum acceptable MTBF, lower test MTBF, "
           "unacceptable MTBF, rejectable MTBF, unacceptable mean life, rejectable mean life"),
    Column("good_mtbf", "Good MTBF", Kind.TIME, "θ0",
           "theta0, θ0, upper MTBF, design MTBF, expected MTBF, good mean life, "
           "upper test MTBF, acceptable MTBF, acceptable mean life"),
    Column("total_time", "Total time", Kind.TIME, "T", "total test time, total time on test"),
    Column("acceleration", "Acceleration factor", Kind.POSITIVE, "AF",
           "AF, acceleration, 가속계수"),
    Column("acceleration_sd", "Acceleration SD", Kind.NOT_NEGATIVE, "sd",
           "AF SD, acceleration factor SD"),
    Column("replace", "Replace", Kind.TEXT, "", "replacement, replace failed units"),
    Column("rig_capacity", "Rig capacity", Kind.COUNT, "",
           "d, capacity, units per rig, places per rig, chamber capacity"),
    Column("unit_cost", "Unit cost", Kind.COST, "", "Cn, cost per unit, cost per sample"),
    Column("rig_cost", "Rig cost", Kind.COST, "", "Cst, cost per rig, setup cost, rig setup cost"),
    Column("duration_cost", "Duration cost", Kind.COST, "", "Ct, time cost, cost per hour"),
    Column("unit_time_cost", "Unit time cost", Kind.COST, "", "Cnt, cost per unit hour"),
    Column("rig_time_cost", "Rig time cost", Kind.COST, "", "Cstt, cost per rig hour"),
    Column("fixed_cost", "Fixed cost", Kind.COST, "", "Cf"),
    Column("max_units", "Max units", Kind.COUNT, "", "maximum units, units available, most units"),
    Column("max_rigs", "Max rigs", Kind.COUNT, "", "maximum rigs, rigs available, most rigs"),
    Column("max_time", "Max time", Kind.TIME, "",
           "maximum time, max duration, max test time, deadline"),
    Column("low_sigma", "Lowest sigma", Kind.POSITIVE, "", "sigma low, min sigma"),
    Column("high_sigma", "Highest sigma", Kind.POSITIVE, "", "sigma high, max sigma"),
    Column("lot_size", "Lot size", Kind.COUNT, "N", "batch size, population size"),
    Column("earlier_units", "Earlier units", Kind.COUNT, "",
           "prior units, previous units, earlier test units, earlier units tested, "
           "prior test units, units tested earlier"),
    Column("earlier_failures", "Earlier failures", Kind.COUNT, "",
           "prior failures, previous failures, earlier test failures, prior test failures"),
    Column("mtbf_prior_a", "MTBF prior a", Kind.POSITIVE, "a", "gamma prior a"),
    Column("mtbf_prior_b", "MTBF prior b", Kind.TIME, "b", "gamma prior b"),
    Column("mtbf_prior_median", "Prior MTBF median", Kind.TIME, "", "prior median MTBF"),
    Column("mtbf_prior_low", "Prior MTBF low", Kind.TIME, "", "prior low MTBF"),
    Column("rate", "Rate", Kind.POSITIVE, "", "test rate, cycle rate, rig rate"),
    Column("hours_per_day", "Hours per day", Kind.POSITIVE, "",
           "hours a day, running hours per day, h/day"),
    Column("days_per_week", "Days per week", Kind.POSITIVE, "",
           "days a week, running days per week"),
    Column("stations", "Stations", Kind.COUNT, "",
           "test stations, number of stations, units at once"),
    Column("start_date", "Start date", Kind.DATE, "", "test start, test start date"),
    Column("finish_date", "Finish by", Kind.DATE, "", "deadline date, latest end date"),
)
_STRESS = (
    Column("stress_law", "Stress law", Kind.TEXT, "",
           "stress model, acceleration model, acceleration law"),
    Column("use_temperature", "Use temperature", Kind.NUMBER, "", "temperature in use, use temp"),
    Column("test_temperature", "Test temperature", Kind.NUMBER, "",
           "temperature on test, test temp"),
    Column("activation_energy", "Activation energy", Kind.NUMBER, "", "Ea"),
    Column("q10", "Q10", Kind.POSITIVE, "", "Q10 factor"),
    Column("use_stress", "Use stress", Kind.NUMBER, "", "stress in use, use voltage, use swing"),
    Column("test_stress", "Test stress", Kind.NUMBER, "",
           "stress on test, test voltage, test swing"),
    Column("stress_exponent", "Stress exponent", Kind.NUMBER, "", "stress power, voltage gamma"),
    Column("stress_variance", "Stress variance", Kind.NOT_NEGATIVE, "", "parameter variance"),
    Column("use_humidity", "Use humidity", Kind.POSITIVE, "", "humidity in use, use RH"),
    Column("test_humidity", "Test humidity", Kind.POSITIVE, "", "humidity on test, test RH"),
    Column("humidity_power", "Humidity power", Kind.NUMBER, "", "humidity exponent"),
    Column("use_frequency", "Use frequency", Kind.POSITIVE, "", "frequency in use"),
    Column("test_frequency", "Test frequency", Kind.POSITIVE, "", "frequency on test"),
    Column("frequency_power", "Frequency power", Kind.NUMBER, "", "frequency exponent"),
)
# They say what a report is about, and change no plan.
_TRACE = (
    Column("document", "Document number", Kind.TEXT, "",
           "document, document no, doc no, report number, report no"),
    Column("revision", "Revision", Kind.TEXT, "", "rev, document revision"),
    Column("customer", "Customer", Kind.TEXT, "", "client"),
    Column("requirement_id", "Requirement ID", Kind.TEXT, "",
           "req ID, requirement number, requirement no"),
    Column("specification", "Specification", Kind.TEXT, "", "spec, test specification"),
    Column("failure_criterion", "Failure criterion", Kind.TEXT, "",
           "failure criteria, failure definition"),
    Column("test_conditions", "Test conditions", Kind.TEXT, "", "test condition, conditions"),
    Column("shape_source", "Source of the shape", Kind.TEXT, "",
           "shape source, beta source, sigma source"),
)
# fmt: on
COLUMNS = {column.key: column for column in (*_PLAN, *_STRESS, *_TRACE)}
HEADINGS = {key: column.heading for key, column in COLUMNS.items()}
STRESS_KEYS = tuple(column.key for column in _STRESS)
TRACE_KEYS = tuple(column.key for column in _TRACE)


def simplified(name: str) -> str:
    """Without case, spacing and punctuation, by which spellings of one name differ.

    >>> simplified(" Two-Stage "), simplified("R₀")
    ('twostage', 'r0')
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())
