"""What a large move in a price looks like."""

from math import inf, log
from typing import NamedTuple

from indexcalc.model.events import Event, ratio_text

# The smallest move that may be an unrecorded split.
SMALLEST_SPLIT = 1.46
# A ratio, and how near to it a move must be. 3:2 is within reach of a bad day, so it gets less room.
_USUAL_SPLITS = ((1.5, 0.025), *((ratio, 0.06) for ratio in (2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50)))

BAD_TICK, HELD_BACK, SUSPENDED = "bad tick", "held back", "suspended"
LARGE_MOVE, HUNDREDFOLD, POSSIBLE_SPLIT = "large move", "100 times off", "possible split"
SPLIT_NOT_SHOWN, SPLIT_UPSIDE_DOWN = "split not in prices", "split upside down"
# The kinds whose closes are not used.
REPLACED = (BAD_TICK, HELD_BACK, SUSPENDED)


class PriceDoubt(NamedTuple):
    kind: str
    # Rows of the price table.
    rows: range
    column: int
    detail: str
    # The split that the prices contradict beyond doubt.
    split: Event | None = None
    # The ratio of the split that the move is like.
    like_split: float | None = None


def apart(first: float, second: float) -> float:
    """The larger ÷ the smaller."""
    low, high = sorted((first, second))
    if low == high:
        return 1.0
    return high / low if low > 0 else inf


def is_large(factor: float) -> bool:
    """Whether a split stands out from a day's ordinary move."""
    return apart(factor, 1.0) >= 1.5 - 1e-9


def is_hundredfold(price: float, opening: float) -> bool:
    return 70 < apart(price, opening) < 140


def lacks_split(before: float, after: float, factor: float) -> bool:
    """Whether `after` is no nearer to the split price than to the old one. A small split needs clearer signs."""
    if not is_large(factor):
        return abs(log(factor)) > 0.09 and abs(log(after / before)) < abs(log(factor)) / 4
    return abs(log(after / before)) <= abs(log(after * factor / before)) + 1e-9


def is_upside_down(before: float, after: float, factor: float) -> bool:
    """Whether the price was multiplied by a split's factor, where it should have been divided."""
    size = abs(log(factor))
    return size > 0.18 and abs(log(after / before / factor)) < min(size / 4, 0.25)


def likeness(price: float, opening: float) -> str:
    """Words for what a move resembles, if anything."""
    if is_hundredfold(price, opening):
        return ", about 100 times, like pence for pounds"
    ratio = split_like(price, opening)
    return f", like a {ratio_text(ratio)} split" if ratio else ""


def split_like(price: float, opening: float) -> float | None:
    """The ratio of a usual split that would explain a move."""
    ratio = usual_split_near(apart(price, opening))
    if ratio and (ratio > 1.5 or price < opening):
        return ratio if price < opening else 1 / ratio
    return None


def usual_split_near(factor: float) -> float | None:
    """For a factor above 1."""
    return next((ratio for ratio, room in _USUAL_SPLITS if abs(factor / ratio - 1) <= room), None)
