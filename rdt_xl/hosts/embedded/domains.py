"""Tests of whether arguments lie where a built-in function agrees with Excel."""

FIRST_DATE, LAST_DATE = 61, 2_958_465  # 1 March 1900, after Excel's false leap day, to 9999


def are_whole(*numbers: float) -> bool:
    return all(number.is_integer() and abs(number) < 2**31 for number in numbers)


def is_moment(serial: float, first: int = 0) -> bool:
    """Excel rounds to the second in some functions and not in others."""
    return first <= serial <= LAST_DATE and serial % 1 < 1 - 1 / 86_400


def are_dates(*serials: float) -> bool:
    return all(is_moment(serial, FIRST_DATE) for serial in serials)


def lack_emoji(*texts: str) -> bool:
    """An emoji is two characters or one, depending on Excel's version."""
    return all(max(text, default="") <= "\uffff" for text in texts)


def is_caseless_beyond_ascii(text: str) -> bool:
    return all(letter.isascii() or letter.swapcase() == letter for letter in text)


def is_simply_cased(text: str) -> bool:
    return all(
        (letter <= "ÿ" and letter != "µ") or "Ѐ" <= letter <= "џ" or letter.swapcase() == letter
        for letter in text
    )


def is_no_tie(number: float, step: float) -> bool:
    """MROUND's ties go either way in Excel, unless the step is exact in binary."""
    return are_whole(step * 1024) or abs(number / step % 1 - 0.5) > 1e-9


def has_clear_remainder(number: float, divisor: float) -> bool:
    """Whether 0.3 holds 0.1 twice or three times depends on how the division is done."""
    if not divisor or are_whole(divisor * 1024) or divisor.is_integer():
        return not divisor or abs(number / divisor) < 1e12
    return not number or (abs(number / divisor) < 1e6 and 1e-9 < number / divisor % 1 < 1 - 1e-9)


def is_odd_root(exponent: float) -> bool:
    return float(f"{1 / exponent:.12g}") % 2 == 1


def is_inside_or_cumulative(x: float, *others: float) -> bool:
    """At 0, Excel's densities follow no one rule."""
    return x != 0 or bool(others[-1])


def is_inside_beta(
    x: float, _a: float, _b: float, cumulative: bool, low: float = 0, high: float = 1
) -> bool:
    return cumulative or x not in (low, high)


def is_count(number: float) -> bool:
    return not -1 < number < 0 and number < 2**31
