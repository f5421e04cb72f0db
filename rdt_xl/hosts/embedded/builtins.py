"""The built-in functions that we calculate, and what each was checked on.

A formula that calls any other, or one of these in another way, keeps its old value.
"""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from rdt_xl.hosts.embedded.arguments import Parameter, Takes
from rdt_xl.hosts.embedded.domains import (
    are_dates,
    are_whole,
    has_clear_remainder,
    is_caseless_beyond_ascii,
    is_count,
    is_inside_beta,
    is_inside_or_cumulative,
    is_moment,
    is_no_tie,
    is_odd_root,
    is_simply_cased,
    lack_emoji,
)
from rdt_xl.hosts.embedded.values import MAX_ARRAY_CELLS, wrong_count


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
    "POWER": Builtin("nn", _NUM + _DIV, lambda x, y: x >= 0 or are_whole(y) or not is_odd_root(y)),
    "MOD": Builtin("nn", _DIV, has_clear_remainder),
    "ROUND ROUNDDOWN ROUNDUP": Builtin("xX", domain=lambda x, digits: abs(digits) <= 20),
    "TRUNC": Builtin("x?X", domain=lambda x, digits=0: abs(digits) <= 20),
    "CEILING FLOOR": Builtin("xx", domain=lambda x, step: step > 0),
    "CEILING.MATH FLOOR.MATH": Builtin("x?xx", domain=lambda x, step=1, mode=0: step > 0),
    "MROUND": Builtin("nn", _NUM, lambda x, step: not step or is_no_tie(x, step)),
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
    "GAMMA.DIST GAMMADIST WEIBULL WEIBULL.DIST": Builtin("nnnf", _NUM, is_inside_or_cumulative),
    "CHISQ.DIST": Builtin("nnf", _NUM, is_inside_or_cumulative),
    "EXPON.DIST EXPONDIST": Builtin("nnf", _NUM),
    "POISSON POISSON.DIST": Builtin("nnf", _NUM, lambda k, *_: not -1 < k < 0),
    "CHIDIST CHISQ.DIST.RT": Builtin("nn", _NUM),
    "CHIINV CHISQ.INV CHISQ.INV.RT": Builtin("nn", _NUM, lambda p, _: p not in (0, 1)),
    "GAMMA.INV GAMMAINV": Builtin("nnn", _NUM, lambda p, *_: p != 1),
    "BETA.DIST": Builtin("nnnf?nn", _NUM, is_inside_beta),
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
    "DAY MONTH YEAR": Builtin("n", domain=is_moment),
    "HOUR MINUTE SECOND": Builtin(
        "n", domain=lambda x: is_moment(x) and abs(x % 1 * 86_400 % 1 - 0.5) > 1e-3
    ),
    "ISOWEEKNUM": Builtin("n", domain=are_dates),
    "WEEKDAY": Builtin("n?n", domain=lambda x, kind=1.0: is_moment(x) and are_whole(kind)),
    "WEEKNUM": Builtin("n?n", domain=lambda x, kind=1.0: is_moment(x, 367) and are_whole(kind)),
    "DATE": Builtin(
        "nnn",
        domain=lambda year, month, day: (
            are_whole(year, month, day)
            and 1904 < min(year, year + month / 12) <= max(year, year + month / 12) < 9999
            and max(abs(month), abs(day)) < 2**15 - 1
        ),
    ),
    "TIME": Builtin("nnn", domain=lambda *parts: min(parts) >= 0 and max(parts) < 2**15 - 1),
    "DAYS": Builtin("nn", domain=are_dates),
    "EDATE EOMONTH": Builtin("nn", domain=lambda x, months: are_dates(x) and abs(months) < 1e5),
    "NETWORKDAYS": Builtin("nn?b", domain=lambda first, last, *_: are_dates(first, last)),
    "WORKDAY": Builtin(
        "nn?b", domain=lambda x, days, *_: are_dates(x) and are_whole(days) and abs(days) < 1e5
    ),
    # Text
    "CONCATENATE": Builtin("T|T"),
    "CONCAT": Builtin("j|j"),
    "TEXTJOIN": Builtin("Tfj|j"),
    "EXACT": Builtin("tt"),
    "TRIM": Builtin("t"),
    "CLEAN": Builtin("t", domain=lambda text: not any("\x7f" <= it <= "\x9f" for it in text)),
    "LEN": Builtin("t", domain=lack_emoji),
    "LOWER UPPER": Builtin("t", domain=is_simply_cased),
    "LEFT RIGHT": Builtin("t?n", _VALUE, lambda text, n=1: lack_emoji(text) and is_count(n)),
    "MID": Builtin("tnn", _VALUE, lambda text, *ns: lack_emoji(text) and all(map(is_count, ns))),
    "REPT": Builtin("tn", _VALUE, lambda text, n: is_count(n) and len(text) * n < 2**15),
    "SUBSTITUTE": Builtin("ttT?n", domain=lambda _, __, ___, nth=1: 1 <= nth < 2**31),
    "FIND": Builtin(
        "tt?n", _VALUE, lambda part, text, at=1: part and lack_emoji(text) and is_count(at)
    ),
    "SEARCH": Builtin(
        "tt?n",
        _VALUE,
        lambda part, text, at=1: (
            0 < len(part) < 256
            and not set(part) & set("*?~")
            and is_caseless_beyond_ascii(part)
            and lack_emoji(text)
            and is_count(at)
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
        "nr|r", _DIV, lambda n, *_: are_whole(n) and 1 <= n % 100 <= 11 and 0 < n < 112
    ),
    "LARGE SMALL": Builtin("zn", _NUM, lambda _, rank: are_whole(rank)),
    "PERCENTILE PERCENTILE.INC": Builtin("zn", _NUM),
    "QUARTILE QUARTILE.INC": Builtin("zn", _NUM, lambda _, quarter: are_whole(quarter)),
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


BUILTINS = {name: builtin for names, builtin in _CHECKED.items() for name in names.split()}

RETURN_ARRAYS = {"FILTER", "SEQUENCE", "TRANSPOSE"}
RETURN_DATES = {"DATE", "EDATE", "EOMONTH", "WORKDAY"}
# Given several cells for one value, these neither take the cell in line nor make an array.
_ONE_CELL = "EDATE EOMONTH ERF ERFC ISEVEN ISODD MROUND N NETWORKDAYS T TEXTJOIN WEEKNUM WORKDAY"
TAKE_ONE_CELL = set(_ONE_CELL.split())
