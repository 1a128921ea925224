"""What a table of members says beyond each one's fields."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from indexcalc.model.arrays import Floats, filled_down
from indexcalc.model.prices import PriceTable
from indexcalc.model.wording import first_few, quoted


class Stated(NamedTuple):
    """A fund's own figures for one holding, which ours are checked against."""

    weight: float | None
    price: float | None
    # That of the price, if the file says.
    currency: str | None


class MemberTable(NamedTuple):
    # A column for each period, with any counts as its quantities. None for a snapshot.
    history: PriceTable | None = None
    # By symbol: what a share paid in each period after the first.
    dividends: Mapping[str, tuple[float, ...]] = MappingProxyType({})
    # What the prices were made up from, in words, where the table has none.
    prices_from: str | None = None
    stated: Mapping[str, Stated] = MappingProxyType({})
    # The columns of figures that were not understood.
    unknown_columns: tuple[str, ...] = ()

    def naming(self, field: str) -> str:
        """The end of a refusal for a field that the table lacks."""
        if not self.unknown_columns:
            return ""
        names = first_few(list(map(quoted, self.unknown_columns)))
        return f"; if it is among the columns that were not understood ({names}), set columns: {{{field}: NAME}}"


def carried(counts: Floats) -> Floats:
    """A period without a count has the one before, or at the start, the first that there is."""
    return filled_down(filled_down(counts)[::-1])[::-1]
