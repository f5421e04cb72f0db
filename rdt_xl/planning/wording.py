"""Numbers in sentences. Each is rounded to the side that claims no more than is true."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from rdt_xl.solver.rounding import rounded_down as rounded_down
from rdt_xl.solver.rounding import rounded_up as rounded_up

# A risk this little above the one asked, in relative terms, is float noise and gets no caution.
RISK_NOISE = 1e-9


def _percent(chance: float, rounding: str) -> str:
    exact = 100 * Decimal(f"{chance:.11f}")
    # More decimals near either end, where one would hide the difference from certainty.
    nearest_end = min(exact, 100 - exact)
    decimals = max(1, 1 - nearest_end.adjusted()) if nearest_end else 1
    return f"{exact.quantize(Decimal(1).scaleb(-decimals), rounding).normalize():f}%"


def percent_down(chance: float) -> str:
    """A confidence or reliability that was shown; never 100%."""
    return _percent(min(chance, 1 - 1e-11), ROUND_FLOOR)


def percent_up(chance: float) -> str:
    """A risk; 0% only if there is none."""
    return _percent(max(chance, 1e-11) if chance else 0, ROUND_CEILING)


def percent(chance: float) -> str:
    """A figure that the user gave."""
    return f"{100 * chance:.13g}%"


def counted(count: float, noun: str) -> str:
    whole = round(count)
    return f"{whole:,} {noun}" + ("" if whole == 1 else "s")


def accept_rule(failures: int) -> str:
    if failures == 0:
        return "accept if none fails"
    return f"accept with at most {counted(failures, 'failure')}"


def two_stage_rule(units: float, first_length: float, second_length: float) -> str:
    return (
        f"Run {counted(units, 'unit')} to {rounded_up(first_length)} target lives. Accept if none "
        f"fails. If one fails, run the others on to {rounded_up(second_length)} and accept if no "
        "more fail. Reject at a second failure."
    )


def real_risks(producer_risk: float, consumer_risk: float) -> str:
    return (
        f"The producer's risk is {percent_up(producer_risk)} and the consumer's "
        f"{percent_up(consumer_risk)}."
    )
