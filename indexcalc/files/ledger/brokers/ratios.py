"""A split's ratio, where a broker gives only the shares that came or went."""

import re
from collections.abc import Iterable
from fractions import Fraction

# Brokers round a quantity to about this.
ROUNDING = 0.001
_WHOLE = (2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 16, 20, 25, 30, 35, 40, 50, 60, 75, 80, 100, 150, 200, 250)
USUAL = (*_WHOLE, *(1 / whole for whole in _WHOLE), 3 / 2, 4 / 3, 5 / 4, 5 / 2, 2 / 3)


def stated_in(texts: Iterable[str]) -> float | None:
    for text in texts:
        match = re.search(r"(?i)\b(\d{1,6}(?:\.\d+)?) for (\d{1,6}(?:\.\d+)?)\b", text)
        if match and float(match[1]) and float(match[2]):
            return float(match[1]) / float(match[2])
    return None


def fits(ratio: float, before: float, after: float) -> bool:
    """A fraction of a share may have been paid in cash, or rounded up."""
    return abs(before * ratio - after) < 1


def is_usual(ratio: float) -> bool:
    return any(abs(ratio / usual - 1) < 5e-4 for usual in USUAL)


def stands_out(ratio: float) -> bool:
    """From a day's ordinary moves."""
    return max(ratio, 1 / ratio) > 1.4


def is_odd(ratio: float) -> bool:
    """A stock dividend may be of any size, but a larger split has a simple ratio."""
    factor = max(ratio, 1 / ratio)
    return factor > 1.1 and abs(Fraction(factor).limit_denominator(10) - factor) > 1e-9


def exact(before: float, after: float) -> float:
    """The simplest ratio that a broker's rounding allows."""
    for most in (1, 10, 100):
        simple = Fraction(max(after, before) / min(after, before)).limit_denominator(most)
        ratio = float(simple if after > before else 1 / simple)
        if abs(before * ratio - after) <= ROUNDING:
            return ratio
    return after / before


def leaving_a_fraction(before: float, after: float) -> list[float]:
    """The usual ratios under which `after` is the whole shares, and a fraction is left."""
    return [ratio for ratio in USUAL if ROUNDING < before * ratio - after < 1]
