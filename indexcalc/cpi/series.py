"""What every way of building a price index returns."""

from typing import NamedTuple

from indexcalc.model.arrays import Floats
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Place


class Series(NamedTuple):
    """An index that is 1 in the table's first period. The table holds the items that count, at the prices used."""

    table: PriceTable
    levels: Floats
    rule: str
    # Periods × items: what each item has added to the level since the first period. None if it does not split so.
    parts: Floats | None = None
    # Each item's share of the weight, where the method has one.
    weights: Floats | None = None

    def starting(self, row: int) -> "Series":
        """From that row on, and 1 there."""
        if not row:
            return self
        parts = None if self.parts is None else (self.parts[row:] - self.parts[row]) / self.levels[row]
        return self._replace(
            table=self.table.take(slice(row, None)), levels=self.levels[row:] / self.levels[row], parts=parts
        )


def nothing_in_common(table: PriceTable, first: int, second: int, remedy: str = "") -> InputError:
    label = table.timeline.label
    return InputError(
        f"{label(second) or 'now'} has no item in common with {label(first) or 'the base'}, so they cannot be compared;"
        f" check the items' names{remedy}",
        Place(table.file),
    )
