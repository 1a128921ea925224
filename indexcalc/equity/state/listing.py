"""One date of dated constituents."""

from typing import NamedTuple

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.problems import Place


class Listing(NamedTuple):
    """The whole membership from a day's close. A figure is NaN where the listing does not give it."""

    day: int
    columns: Ints
    shares: Floats
    free_floats: Floats
    weights: Floats
    factors: Floats
    place: Place | None
