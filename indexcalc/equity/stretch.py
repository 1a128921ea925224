"""A run of days between two changes of index shares, priced at once."""

from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, ratio_or


class Stretch(NamedTuple):
    """Days over which the index shares stand still or, with `mix`, return to fixed weights at every close."""

    # In the index currency: the close before the first day, on the new basis, and each day's close.
    opening: Floats
    closes: Floats
    first_units: Floats
    mix: Floats | None
    # The index's value at the opening and then at each close.
    values: Floats

    def units(self, days: Ints, columns: Ints) -> Floats:
        if self.mix is None:
            return self.first_units[columns]
        previous = np.where(days > 0, self.closes[days - 1, columns], self.opening[columns])
        return ratio_or(self.mix[columns] * self.values[days], previous)

    def gains(self) -> Floats:
        """What each member added to the index's value."""
        if self.mix is None:
            return self.first_units * (self.closes[-1] - self.opening)
        return self.mix * (self.values[:-1] @ (_relatives(self.opening, self.closes) - 1))


def price_stretch(opening: Floats, closes: Floats, units: Floats, value: float, remix: bool) -> Stretch:
    if not remix or len(closes) == 1 or value <= 0:
        return Stretch(opening, closes, units, None, np.concatenate([[value], closes @ units]))
    mix = units * opening / value
    growth = _relatives(opening, closes) @ mix
    return Stretch(opening, closes, units, mix, value * np.cumprod(np.concatenate([[1.0], growth])))


def _relatives(opening: Floats, closes: Floats) -> Floats:
    relatives = np.empty_like(closes)
    with np.errstate(divide="ignore", invalid="ignore"):
        np.divide(closes[0], opening, out=relatives[0])
        np.divide(closes[1:], closes[:-1], out=relatives[1:])
    # Only a symbol outside the index can lack a price.
    np.copyto(relatives, 1.0, where=~np.isfinite(relatives))
    return relatives
