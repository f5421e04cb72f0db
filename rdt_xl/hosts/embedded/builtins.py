"""The built-in functions that we calculate, and what each was checked on.

A formula that calls any other, or one of these in another way, keeps its old value.
"""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from rdt_xl.hosts.embedded.arguments import Parameter, Takes
from rdt_xl.hosts.embedded.values import MAX_ARRAY_CELLS, wrong_count

FIRST_DATE, LAST_DATE = 61, 2_958_465  # 1 March 1900, after Excel's false leap day, to 9999


class Builtin(NamedTuple):
    # A letter of `Takes` for each parameter, in capitals if it may be skipped. Those after "?"
    # are optional, and those after "|" repeat.
    letters: str
    # The errors that it is trusted to make itself. Any other marks the edge of its domain.
    errors: str = ""
    # The arguments, once admitted, on which it agrees with Excel.
    domain: Callable[..., object] = lambda *_: True


@functools.cache
def parameters(name: str, count: int) -> list[Parameter]:
    leading, _, repeated = BUILTINS[name].letters.partition("|")
    required, _, optional = leading.partition("?")
    letters = required + optional + repeated * count
    if not len(required) <= count <= len(letters) or (count - len(required)) % len(repeated or "."):
        raise wrong_count(name)
    return [Parameter(Takes(letter.lower()), letter.isupper()) for letter in letters[:count]]


def _whole(*numbers: float) -> bool:
    return all(number.is_integer() and abs(number) < 2**31 for number in numbers)


def _moment(serial: float, first: int = 0) -> bool:
    """Excel rounds to the second in some functions and not in others."""
    return first <= serial <= LAST_DATE and serial % 1 < 1 - 1 / 86_400


def _dates(*serials: float) -> bool:
    return all(_moment(serial, FIRST_DATE) for serial in serials)


def _narrow(*texts: str) -> bool:
    """An emoji is two characters or one, depending on Excel's version."""
    return all(max(text, default="") <= "\uffff" for text in texts)


def _caseless_beyond_ascii(text: str) -> bool:
    return all(letter.isascii() or letter.swapcase() == letter for letter in text)


def _simply_cased(text: str) -> bool:
    return all(
        (letter <= "ÿ" and letter != "µ") or "Ѐ" <= letter <= "џ" or letter.swapcase() == letter
        for letter in text
    )


def _off_the_middle(number: float, step: float) -> bool:
    """MROUND's ties go either way in Excel, unless the step is exact in binary."""
    return _whole(step * 1024) or abs(number / step % 1 - 0.5) > 1e-9


def _clear_remainder(number: float, divisor: float) -> bool:
    """Whether 0.3 holds 0.1 twice or three times depends on how the division is done."""
    if not divisor or _whole(divisor * 1024) or divisor.is_integer():
        return not divisor or abs(number / divisor) < 1e12
    return not number or (abs(number / divisor) < 1e6 and 1e-9 < number / divisor % 1 < 1 - 1e-9)


def _is_odd_root(exponent: float) -> bool:
    return float(f"{1 / exponent:.12g}") % 2 == 1


def _inside_or_cumulative(x: float, *others: float) -> bool:
    """At 0, Excel's densities follow no one rule."""
    return x != 0 or bool(others[-1])


def _beta(
    x: float, _a: float, _b: float, cumulative: bool, low: float = 0, high: float = 1
) -> bool:
    return cumulative or x not in (low, high)


_NUM, _DIV, _VALUE, _NA = "#NUM!", "#DIV/0!", "#VALUE!", "#N/A"

_CHECKED = {
    # Values and logic
    "FALSE NOW PI TODAY TRUE": Builtin(""),
    "NA": Builtin("", _NA),
    "ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER ISTEXT": Builtin("v"),
    "ERROR.TYPE": Builtin("v", _NA),
    "N T": Builtin("k"),
    "NOT": Builtin("f"),
    "AND OR XOR": Builtin("l|l", _VALUE),
    "IFS": Builtin("vv|vv", _NA),
    "SWITCH": Builtin("kvv|v", _NA),
    "HYPERLINK": Builtin("k?k"),
    # Mathematics
    "ABS ATAN COSH DEGREES RADIANS SIGN SINH TANH ERF ERFC INT": Builtin("n"),
    "ACOS ASIN EXP LN LOG10 SQRT": Builtin("n", _NUM),
    "COS SIN TAN": Builtin("n", domain=lambda x: abs(x) < 2**27),
    "EVEN ISEVEN ISODD ODD": Builtin("n", domain=lambda x: abs(x) < 1e15),
    "ATAN2": Builtin("nn"),
    "LOG": Builtin("n?n", _NUM, lambda x, base=10: base != 1),
    "POWER": Builtin("nn", _NUM + _DIV, lambda x, y: x >= 0 or _whole(y) or not _is_odd_root(y)),
    "MOD": Builtin("nn", _DIV, _clear_remainder),
    "ROUND ROUNDDOWN ROUNDUP": Builtin("xX", domain=lambda x, digits: abs(digits) <= 20),
    "TRUNC": Builtin("x?X", domain=lambda x, digits=0: abs(digits) <= 20),
    "CEILING FLOOR": Builtin("xx", domain=lambda x, step: step > 0),
    "CEILING.MATH FLOOR.MATH": Builtin("x?xx", domain=lambda x, step=1, mode=0: step > 0),
    "MROUND": Builtin("nn", _NUM, lambda x, step: not step or _off_the_middle(x, step)),
    "FACT": Builtin("n", domain=lambda n: n >= 0),
    "COMBIN PERMUT": Builtin("nn", domain=lambda n, k: 0 <= k <= n < 2**31),
    "SEQUENCE": Builtin(
        "n?nnn",
        domain=lambda rows, columns=1, *_: (
            min(rows, columns) >= 1 and rows * columns <= MAX_ARRAY_CELLS
        ),
    ),
    "FV PMT PV": Builtin(
        "nnN?NN",
        domain=lambda rate, periods, _, __=0, due=0: (
            (rate == 0 or 1e-6 < abs(rate) < 1) and periods >= 1 and due in (0, 1)
        ),
    ),
    "NPV": Builtin("nz|z", domain=lambda rate, *_: rate > -1),
    # Distributions
    "GAMMA GAMMALN GAMMALN.PRECISE": Builtin("n", _NUM, lambda x: abs(x) < 171 or x > 171.7),
    "NORMSDIST": Builtin("n"),
    "NORM.S.DIST": Builtin("nf"),
    "NORM.S.INV NORMSINV": Builtin("n", _NUM),
    "NORM.DIST NORMDIST LOGNORM.DIST": Builtin("nnnf", _NUM),
    "NORM.INV NORMINV LOGNORM.INV LOGINV LOGNORMDIST STANDARDIZE": Builtin("nnn", _NUM),
    "GAMMA.DIST GAMMADIST WEIBULL WEIBULL.DIST": Builtin("nnnf", _NUM, _inside_or_cumulative),
    "CHISQ.DIST": Builtin("nnf", _NUM, _inside_or_cumulative),
    "EXPON.DIST EXPONDIST": Builtin("nnf", _NUM),
    "POISSON POISSON.DIST": Builtin("nnf", _NUM, lambda k, *_: not -1 < k < 0),
    "CHIDIST CHISQ.DIST.RT": Builtin("nn", _NUM),
    "CHIINV CHISQ.INV CHISQ.INV.RT": Builtin("nn", _NUM, lambda p, _: p not in (0, 1)),
    "GAMMA.INV GAMMAINV": Builtin("nnn", _NUM, lambda p, *_: p != 1),
    "BETA.DIST": Builtin("nnnf?nn", _NUM, _beta),
    "BETADIST": Builtin("nnn?nn", _NUM),
    "BETA.INV BETAINV": Builtin("nnn?nn", _NUM, lambda p, *_: p not in (0, 1)),
    "BINOM.DIST BINOMDIST": Builtin(
        "nnnf", _NUM, lambda k, n, *_: not -1 < k < 0 and n < 2**31 - 1
    ),
    "BINOM.INV CRITBINOM": Builtin(
        "nnn", _NUM, lambda n, p, level: n < 2**31 - 1 and not {p, level} & {0, 1}
    ),
    "HYPGEOM.DIST": Builtin(
        "nnnnf",
        domain=lambda k, n, marked, lot, _: (
            0 <= k <= n <= lot < 2**31 and 0 <= marked <= lot and n >= 1 and min(n, marked) <= 1e6
        ),
    ),
    # Dates
    "DAY MONTH YEAR": Builtin("n", domain=_moment),
    "HOUR MINUTE SECOND": Builtin(
        "n", domain=lambda x: _moment(x) and abs(x % 1 * 86_400 % 1 - 0.5) > 1e-3
    ),
    "ISOWEEKNUM": Builtin("n", domain=_dates),
    "WEEKDAY": Builtin("n?n", domain=lambda x, kind=1.0: _moment(x) and _whole(kind)),
    "WEEKNUM": Builtin("n?n", domain=lambda x, kind=1.0: _moment(x, 367) and _whole(kind)),
    "DATE": Builtin(
        "nnn",
        domain=lambda year, month, day: (
            _whole(year, month, day)
            and 1904 < min(year, year + month / 12) <= max(year, year + month / 12) < 9999
            and max(abs(month), abs(day)) < 2**15 - 1
        ),
    ),
    "TIME": Builtin("nnn", domain=lambda *parts: min(parts) >= 0 and max(parts) < 2**15 - 1),
    "DAYS": Builtin("nn", domain=_dates),
    "EDATE EOMONTH": Builtin("nn", domain=lambda x, months: _dates(x) and abs(months) < 1e5),
    "NETWORKDAYS": Builtin("nn?b", domain=lambda first, last, *_: _dates(first, last)),
    "WORKDAY": Builtin(
        "nn?b", domain=lambda x, days, *_: _dates(x) and _whole(days) and abs(days) < 1e5
    ),
    # Text
    "CONCATENATE": Builtin("T|T"),
    "CONCAT": Builtin("j|j"),
    "TEXTJOIN": Builtin("Tfj|j"),
    "EXACT": Builtin("tt"),
    "TRIM": Builtin("t"),
    "CLEAN": Builtin("t", domain=lambda text: not any("\x7f" <= it <= "\x9f" for it in text)),
    "LEN": Builtin("t", domain=_narrow),
    "LOWER UPPER": Builtin("t", domain=_simply_cased),
    "LEFT RIGHT": Builtin("t?n", _VALUE, lambda text, n=1: _narrow(text) and _is_count(n)),
    "MID": Builtin("tnn", _VALUE, lambda text, *ns: _narrow(text) and all(map(_is_count, ns))),
    "REPT": Builtin("tn", _VALUE, lambda text, n: _is_count(n) and len(text) * n < 2**15),
    "SUBSTITUTE": Builtin("ttT?n", domain=lambda _, __, ___, nth=1: 1 <= nth < 2**31),
    "FIND": Builtin(
        "tt?n", _VALUE, lambda part, text, at=1: part and _narrow(text) and _is_count(at)
    ),
    "SEARCH": Builtin(
        "tt?n",
        _VALUE,
        lambda part, text, at=1: (
            0 < len(part) < 256
            and not set(part) & set("*?~")
            and _caseless_beyond_ascii(part)
            and _narrow(text)
            and _is_count(at)
        ),
    ),
    "CHAR": Builtin("n", domain=lambda n: math.floor(n) not in (129, 141, 143, 144, 157)),
    "CODE": Builtin("t", domain=lambda text: "\0" < text[:1] < "\x80" or "\xa0" <= text[:1] <= "ÿ"),
    "UNICHAR": Builtin("n", domain=lambda n: 1 <= n < 0xD800 or 0x10000 <= n < 0x1FFFE),
    "UNICODE": Builtin("t"),
    "FIXED": Builtin("n?nf", domain=lambda x, digits=2, *_: abs(x) * 10 ** min(digits, 20) < 1e15),
    "TEXT": Builtin("kt", domain=lambda value, _: not isinstance(value, bool)),
    "VALUE": Builtin("k", _VALUE),
    # Ranges
    "SUM": Builtin("Z|Z"),
    "MAX MIN PRODUCT SUMSQ": Builtin("z|z"),
    "GEOMEAN MEDIAN": Builtin("z|z", _NUM),
    "AVERAGE STDEV STDEV.P STDEV.S STDEVP VAR VAR.P VAR.S VARP": Builtin("z|z", _DIV),
    "COUNT COUNTA": Builtin("i|i"),
    "COUNTBLANK": Builtin("r"),
    "SUBTOTAL": Builtin(
        "nr|r", _DIV, lambda n, *_: _whole(n) and 1 <= n % 100 <= 11 and 0 < n < 112
    ),
    "LARGE SMALL": Builtin("zn", _NUM, lambda _, rank: _whole(rank)),
    "PERCENTILE PERCENTILE.INC": Builtin("zn", _NUM),
    "QUARTILE QUARTILE.INC": Builtin("zn", _NUM, lambda _, quarter: _whole(quarter)),
    "RANK RANK.EQ": Builtin("nr?F", _NA, lambda _, among, *__: not among.first_error()),
    "SUMPRODUCT": Builtin("p|p"),
    "CORREL INTERCEPT RSQ SLOPE": Builtin("pp"),
    "FORECAST FORECAST.LINEAR": Builtin("npp"),
    "COUNTIF": Builtin("rv"),
    "COUNTIFS": Builtin("rv|rv"),
    "SUMIF": Builtin("rv?r"),
    "AVERAGEIF": Builtin("rv?r", _DIV),
    "MAXIFS MINIFS SUMIFS": Builtin("rrv|rv"),
    "AVERAGEIFS": Builtin("rrv|rv", _DIV),
    "MATCH": Builtin("kb?V", _NA),
    "HLOOKUP VLOOKUP": Builtin("kbn?F", _NA),
    "LOOKUP": Builtin("ka?a", _NA),
    "XLOOKUP": Builtin("kaa?VNN", _NA),
    "XMATCH": Builtin("ka?NN", _NA),
    "FILTER": Builtin("aa?v", "#CALC!"),
    "TRANSPOSE": Builtin("a"),
}


def _is_count(number: float) -> bool:
    return not -1 < number < 0 and number < 2**31


BUILTINS = {name: builtin for names, builtin in _CHECKED.items() for name in names.split()}

RETURN_ARRAYS = {"FILTER", "SEQUENCE", "TRANSPOSE"}
RETURN_DATES = {"DATE", "EDATE", "EOMONTH", "WORKDAY"}
# Given several cells for one value, these neither take the cell in line nor make an array.
TAKE_ONE_CELL = {"N", "T", "EDATE", "EOMONTH", "ERF", "ERFC", "ISEVEN", "ISODD", "MROUND"} | {
    "NETWORKDAYS",
    "TEXTJOIN",
    "WEEKNUM",
    "WORKDAY",
}
