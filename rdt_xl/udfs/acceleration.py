"""Acceleration factors."""

from typing import Annotated

from rdt_xl.solver import acceleration
from rdt_xl.udfs import rows
from rdt_xl.udfs.catalogue import worksheet_function
from rdt_xl.udfs.kinds import Answer, Choice, Field, Fields, ListOf, Number

CATEGORY = "Acceleration factors"

_UseStress = Annotated[float, Number("use", "Stress in use.")]
_TestStress = Annotated[float, Number("test", "Stress on test, in the same unit.")]
_Power = Annotated[float, Number("parameter", "The power: life is proportional to stress^-P.")]
_UseCelsius = Annotated[float, Number("use", "Temperature in use, in °C.")]
_TestCelsius = Annotated[float, Number("test", "Temperature on test, in °C.")]
_ENERGY_HELP = "Activation energy, in eV."
_Energy = Annotated[float, Number("parameter", _ENERGY_HELP)]


@worksheet_function(CATEGORY)
def RDT_AF_POWER(use: _UseStress, test: _TestStress, P: _Power) -> float:
    """Acceleration factor by the inverse power law: (test / use)^P. For thermal cycling this is
    the Coffin-Manson law: give the two temperature swings, and the factor is in cycles.

    Example: =RDT_AF_POWER(20,40,3) gives 8
    """
    return acceleration.factor(model="power", use=use, test=test, parameter=P).factor


@worksheet_function(CATEGORY)
def RDT_AF_POWER_SD(
    use: _UseStress,
    test: _TestStress,
    P: _Power,
    var_P: Annotated[float, Number("variance", "Variance of the estimate of P.")],
) -> float:
    """Standard deviation of the inverse power factor, when P is an estimate.

    Example: =RDT_AF_POWER_SD(20,40,3,0.25) gives 2.7726
    """
    return acceleration.factor(
        model="power", use=use, test=test, parameter=P, variance=var_P
    ).factor_sd


@worksheet_function(CATEGORY)
def RDT_AF_ARRHENIUS(use_C: _UseCelsius, test_C: _TestCelsius, Ea: _Energy) -> float:
    """Acceleration factor by the Arrhenius law.

    Example: =RDT_AF_ARRHENIUS(60,100,1.2) gives 88.3
    """
    return acceleration.factor(model="arrhenius", use=use_C, test=test_C, parameter=Ea).factor


@worksheet_function(CATEGORY)
def RDT_AF_ARRHENIUS_SD(
    use_C: _UseCelsius,
    test_C: _TestCelsius,
    Ea: _Energy,
    var_Ea: Annotated[float, Number("variance", "Variance of the estimate of Ea, in eV².")],
) -> float:
    """Standard deviation of the Arrhenius factor, when Ea is an estimate.

    Example: =RDT_AF_ARRHENIUS_SD(60,100,1.2,0.01) gives 32.97
    """
    return acceleration.factor(
        model="arrhenius", use=use_C, test=test_C, parameter=Ea, variance=var_Ea
    ).factor_sd


@worksheet_function(CATEGORY)
def RDT_AF_PECK(
    use_C: _UseCelsius,
    test_C: _TestCelsius,
    use_RH: Annotated[float, Number("use_humidity", "Relative humidity in use: 40 or 40%.")],
    test_RH: Annotated[
        float, Number("test_humidity", "Relative humidity on test, written the same way.")
    ],
    Ea: Annotated[float, Number("activation_energy", _ENERGY_HELP)],
    m: Annotated[float, Number("humidity_power", "Power of humidity: positive, often near 3.")],
) -> float:
    """Acceleration factor by Peck's law for heat and humidity: Arrhenius × (test_RH / use_RH)^m.

    Example: =RDT_AF_PECK(60,100,40,80,1.2,3) gives 706.4
    """
    return acceleration.peck_factor(
        use=use_C,
        test=test_C,
        use_humidity=use_RH,
        test_humidity=test_RH,
        activation_energy=Ea,
        humidity_power=m,
    )


@worksheet_function(CATEGORY)
def RDT_AF_NORRIS_LANDZBERG(
    use_swing: Annotated[float, Number("use_swing", "Temperature swing of a cycle in use, in °C.")],
    test_swing: Annotated[float, Number("test_swing", "Temperature swing on test, in °C.")],
    use_frequency: Annotated[float, Number("use_frequency", "Cycles a day in use.")],
    test_frequency: Annotated[float, Number("test_frequency", "Cycles a day on test.")],
    use_max_C: Annotated[float, Number("use_peak", "Highest temperature in use, in °C.")],
    test_max_C: Annotated[float, Number("test_peak", "Highest temperature on test, in °C.")],
    P: Annotated[float, Number("swing_power", "Power of the swing: about 1.9 for tin-lead.")],
    m: Annotated[
        float, Number("frequency_power", "Power of the frequency: positive, often near 1/3.")
    ],
    Ea: Annotated[float, Number("activation_energy", _ENERGY_HELP)],
) -> float:
    """Acceleration factor in cycles for solder joints under thermal cycling: (test_swing /
    use_swing)^P × (use_frequency / test_frequency)^m × Arrhenius on the highest temperatures.
    Faster cycling on test lowers it.

    Some sources print the ratio of frequencies the other way up. Fitted data support this one: a
    faster cycle leaves the solder less time to creep. With the swings alone, the law is
    Coffin-Manson's: use RDT_AF_POWER.

    Example: =RDT_AF_NORRIS_LANDZBERG(50,100,1,24,60,100,1.9,0.33,0.122) gives 2.062
    """
    return acceleration.norris_landzberg_factor(
        use_swing=use_swing,
        test_swing=test_swing,
        use_frequency=use_frequency,
        test_frequency=test_frequency,
        use_peak=use_max_C,
        test_peak=test_max_C,
        swing_power=P,
        frequency_power=m,
        activation_energy=Ea,
    )


@worksheet_function(CATEGORY)
def RDT_AF_VOLTAGE(
    use: Annotated[float, Number("use", "Voltage in use.")],
    test: Annotated[float, Number("test", "Voltage on test, in the same unit.")],
    gamma: Annotated[float, Number("gamma", "Voltage constant, per that unit: such as 1/V.")],
) -> float:
    """Acceleration factor by the exponential voltage law: exp(gamma × (test - use)). For a power
    of the voltage, use RDT_AF_POWER.

    Example: =RDT_AF_VOLTAGE(1,1.2,2.75) gives 1.7333
    """
    return acceleration.voltage_factor(use=use, test=test, gamma=gamma)


@worksheet_function(CATEGORY)
def RDT_AF_Q10(
    use_C: _UseCelsius,
    test_C: _TestCelsius,
    Q10: Annotated[float, Number("q10", "How many times faster ageing runs at 10 °C more.")] = 2,
) -> float:
    """Acceleration factor by the 10-degree rule of accelerated ageing: Q10^((test_C - use_C) / 10).

    Example: =RDT_AF_Q10(25,55) gives 8
    """
    return acceleration.q10_factor(use=use_C, test=test_C, q10=Q10)


@worksheet_function(CATEGORY)
def RDT_AF_PROFILE(
    times: Annotated[
        rows.Column,
        ListOf(Number("times", "Time in each phase of use, or its share of life."), gaps=True),
    ],
    factors: Annotated[
        rows.Column,
        ListOf(Number("factors", "Acceleration factor from each phase to the test."), gaps=True),
    ],
) -> float:
    """One acceleration factor for a mission profile: the whole time in use, over the time on test
    that stands for all its phases. It is not the average of the factors, which is too high.

    Example: =RDT_AF_PROFILE({900,100},{90,10}) gives 50
    """
    times, factors = rows.filled_rows(times=times, factors=factors)
    return acceleration.profile_factor(times=times, factors=factors)


@worksheet_function(CATEGORY)
def RDT_AF_FIT(
    stress: Annotated[
        list[float], ListOf(Number("stresses", "Stress at each level; in °C for Arrhenius."))
    ],
    total_time: Annotated[
        list[float], ListOf(Number("total_times", "Total time of all units at each level."))
    ],
    failures: Annotated[list[float], ListOf(Number("failures", "Failures at each level."))],
    model: Annotated[str, Choice("model", '"power" or "arrhenius".', acceleration.MODELS)],
    use: _UseStress,
    test: _TestStress,
    field: Annotated[
        str,
        Fields(
            Field("parameter", "The power P, or the activation energy in eV."),
            Field("variance", "Variance of that estimate."),
            Field("AF", "Acceleration factor from use to test.", "factor"),
            Field("AF_sd", "Its standard deviation.", "factor_sd"),
        ),
    ] = "",
) -> Answer:
    """Fit an acceleration model to the failures at several stresses, for exponential life.

    Example: =RDT_AF_FIT({20,25},{1000,100},{4,20},"power",20,25,"AF") gives 50
    """
    fit = acceleration.fit(
        stresses=stress, total_times=total_time, failures=failures, model=model, use=use, test=test
    )

    def note() -> str:
        parts = [f"Maximum likelihood from {round(sum(failures)):,} failures."]
        if fit.parameter <= 0:
            parts.append("Caution: in these data, more stress does not shorten life.")
        if not all(min(stress) <= level <= max(stress) for level in (use, test)):
            parts.append("The factor extrapolates beyond the stresses tested.")
        return " ".join([*parts, "Give both AF and AF_sd to RDT_ALT_PLAN."])

    return Answer(fit, note)
