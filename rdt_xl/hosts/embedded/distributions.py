"""Excel's statistical distributions, from SciPy.

formualizer 0.13 is wrong from the fourth digit for large parameters, as in CHISQ.INV(0.5,10000),
loses small tails, and does not truncate degrees of freedom. Test plans rest on these very
functions.
"""

import bisect
import math
from collections.abc import Callable

import numpy as np
from scipy import special

_Function = Callable[..., float]

DISTRIBUTIONS: dict[str, _Function] = {}


def _named(*names: str) -> Callable[[_Function], _Function]:
    def register(function: _Function) -> _Function:
        def guarded(*arguments: float) -> float:
            try:
                return function(*arguments)
            except (ValueError, ArithmeticError):
                return math.nan  # which becomes #NUM!

        DISTRIBUTIONS.update(dict.fromkeys(names, guarded))
        return function

    return register


def _need(condition: bool) -> None:
    if not condition:
        raise ValueError("outside the function's domain")


def _degrees(count: float) -> float:
    _need(1 <= count <= 1e10)
    return float(math.trunc(count))


def _log_beta_density(x: float, a: float, b: float) -> float:
    return special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b)


@_named("GAMMA")
def _gamma_function(x: float) -> float:
    return special.gamma(x)


@_named("GAMMALN", "GAMMALN.PRECISE")
def _log_gamma(x: float) -> float:
    _need(x > 0)
    return special.gammaln(x)


@_named("BETA.DIST")
def _beta(
    x: float, a: float, b: float, cumulative: float, low: float = 0, high: float = 1
) -> float:
    _need(a > 0 and b > 0 and low <= x <= high)
    share = (x - low) / (high - low)
    if cumulative:
        return special.betainc(a, b, share)
    return math.exp(_log_beta_density(share, a, b)) / (high - low)


@_named("BETADIST")
def _beta_cumulative(x: float, a: float, b: float, low: float = 0, high: float = 1) -> float:
    return _beta(x, a, b, True, low, high)


@_named("BETA.INV", "BETAINV")
def _beta_inverse(p: float, a: float, b: float, low: float = 0, high: float = 1) -> float:
    _need(0 < p <= 1 and a > 0 and b > 0 and low < high)
    return low + (high - low) * special.betaincinv(a, b, p)


@_named("BINOM.DIST", "BINOMDIST")
def _binomial(count: float, trials: float, p: float, cumulative: float) -> float:
    k, n = float(math.floor(count)), float(math.floor(trials))
    _need(0 <= k <= n and 0 <= p <= 1)
    if cumulative:
        return 1.0 if k == n else special.betaincc(k + 1, n - k, p)
    return math.exp(_log_beta_density(p, k + 1, n - k + 1)) / (n + 1)


@_named("BINOM.INV", "CRITBINOM")
def _binomial_inverse(trials: float, p: float, level: float) -> float:
    _need(trials >= 0 and 0 < p < 1 and 0 < level < 1)
    counts = range(math.floor(trials) + 1)
    # The margin keeps an exact tie, such as BINOM.INV(5,0.5,0.5), from going up by one.
    return bisect.bisect_left(counts, level * (1 - 1e-15), key=lambda k: _binomial(k, trials, p, 1))


@_named("HYPGEOM.DIST")
def _hypergeometric(
    count: float, drawn: float, marked: float, lot: float, cumulative: float
) -> float:
    """From the ratios of neighbouring terms, since the factorials of a large lot lose digits."""
    k, n, m, size = map(math.floor, (count, drawn, marked, lot))
    counts = np.arange(max(0, n + m - size), min(n, m) + 1, dtype=float)
    at = counts[:-1]
    steps = np.log((m - at) * (n - at) / ((at + 1) * (size - m - n + at + 1)))
    terms = special.softmax(np.append(0, steps.cumsum()))
    return min(terms[counts <= k if cumulative else counts == k].sum(), 1.0)


@_named("GAMMA.DIST", "GAMMADIST")
def _gamma(x: float, shape: float, scale: float, cumulative: float) -> float:
    _need(x >= 0 and shape > 0 and scale > 0)
    z = x / scale
    if cumulative:
        return special.gammainc(shape, z)
    return math.exp(special.xlogy(shape - 1, z) - z - special.gammaln(shape)) / scale


@_named("GAMMA.INV", "GAMMAINV")
def _gamma_inverse(p: float, shape: float, scale: float) -> float:
    _need(0 <= p < 1 and shape > 0 and scale > 0)
    return scale * special.gammaincinv(shape, p)


@_named("WEIBULL.DIST", "WEIBULL")
def _weibull(x: float, shape: float, scale: float, cumulative: float) -> float:
    _need(x >= 0 and shape > 0 and scale > 0)
    hazard = min(np.power(x / scale, shape), 1e4)  # by which nothing survives
    return -math.expm1(-hazard) if cumulative else shape / x * hazard * math.exp(-hazard)


@_named("EXPON.DIST", "EXPONDIST")
def _exponential(x: float, rate: float, cumulative: float) -> float:
    _need(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


@_named("POISSON.DIST", "POISSON")
def _poisson(count: float, mean: float, cumulative: float) -> float:
    _need(count >= 0 and mean >= 0)
    shape = math.floor(count) + 1.0
    return special.gammaincc(shape, mean) if cumulative else _gamma(mean, shape, 1, False)


@_named("CHISQ.DIST")
def _chi_squared(x: float, degrees: float, cumulative: float) -> float:
    return _gamma(x, _degrees(degrees) / 2, 2, cumulative)


@_named("CHISQ.DIST.RT", "CHIDIST")
def _chi_squared_right(x: float, degrees: float) -> float:
    _need(x >= 0)
    return special.chdtrc(_degrees(degrees), x)


@_named("CHISQ.INV")
def _chi_squared_inverse(p: float, degrees: float) -> float:
    return _gamma_inverse(p, _degrees(degrees) / 2, 2)


@_named("CHISQ.INV.RT", "CHIINV")
def _chi_squared_right_inverse(p: float, degrees: float) -> float:
    _need(0 < p <= 1)
    return 2 * special.gammainccinv(_degrees(degrees) / 2, p)
