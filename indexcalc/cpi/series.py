"""What every way of building a price index returns."""

from collections.abc import Callable
from typing import NamedTuple

from indexcalc.model.arrays import Floats
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Place

# For a row: a figure for each item.
ByRow = Callable[[int], Floats]


class Series(NamedTuple):
    """An index that is 1 at its base. The table holds the items that count, at the prices used."""

    table: PriceTable
    levels: Floats
    rule: str
    # The weight of each item in that period, on any scale.
    weights: ByRow
    # Periods × items: what each item has added to the level since the base. None if it does not split so.
    parts: Floats | None = None
    # Where the level is the cost of some quantities: those that are costed from the period before to this one.
    costed: ByRow | None = None
    # In place of `parts`, and worked out only on request: what each has added to the level's logarithm.
    log_parts: Callable[[], Floats] | None = None

    def starting(self, row: int) -> "Series":
        """From that row on, and 1 there."""
        if not row and self.levels[0] == 1:
            return self
        weights, costed, log_parts = self.weights, self.costed, self.log_parts
        return Series(
            self.table.take(slice(row, None)),
            self.levels[row:] / self.levels[row],
            self.rule,
            lambda later: weights(row + later),
            None if self.parts is None else (self.parts[row:] - self.parts[row]) / self.levels[row],
            (lambda later: costed(row + later)) if costed else None,
            (lambda: log_parts()[row:]) if log_parts else None,
        )


def nothing_in_common(table: PriceTable, first: int, second: int, remedy: str = "") -> InputError:
    label = table.timeline.label
    return InputError(
        f"{label(second) or 'now'} has no item in common with {label(first) or 'the base'}, so they cannot be compared;"
        f" check the items' names{remedy}",
        Place(table.file),
    )
