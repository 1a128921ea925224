"""What the closes under two symbols say about whether they are one company."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from math import inf

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.prices import PriceTable

# Two closes of one date that are further apart than this are two companies'.
OTHER_PRICE = 0.02
# One close in two files differs by no more than its rounding.
COPIED_PRICE = 0.001
# On one date, two companies can have the same price by chance.
_DATES_COMPARED = 5


class PriceEvidence:
    def __init__(self, symbols: Collection[str], tables: Sequence[PriceTable]) -> None:
        self.columns: dict[str, list[tuple[PriceTable, int]]] = defaultdict(list)
        for table in tables:
            for column, symbol in enumerate(table.symbols):
                if symbol in symbols:
                    self.columns[symbol].append((table, column))

    def exist(self, symbol: str, before: float) -> bool:
        return any((_series(table, column)[0] < before).any() for table, column in self.columns[symbol])

    def first_day(self, symbol: str, since: float) -> float:
        """The day of its first close from `since` on, or infinity."""
        days = [_series(table, column)[0] for table, column in self.columns[symbol]]
        return min((float(own[own >= since][0]) for own in days if (own >= since).any()), default=inf)

    def agree(self, old: str, new: str, day: int, after: bool, within: float = OTHER_PRICE) -> bool | None:
        """Whether their closes are alike on the shared dates nearest to `day`, on one side. None without one."""
        for old_table, old_column in self.columns[old]:
            for new_table, new_column in self.columns[new]:
                adjusted = old_table.is_adjusted or new_table.is_adjusted
                if adjusted and old_table is not new_table:
                    continue
                answer = _agree(_series(old_table, old_column), _series(new_table, new_column), day, after, within)
                if answer is not None:
                    return answer
        return None


def _series(table: PriceTable, column: int) -> tuple[Ints, Floats]:
    rows, closes = table.grid.life(column)
    return table.timeline.take(rows).days[closes > 0], closes[closes > 0]


def _agree(old: tuple[Ints, Floats], new: tuple[Ints, Floats], day: int, after: bool, within: float) -> bool | None:
    (old_days, old_closes), (new_days, new_closes) = old, new
    # A spreadsheet may repeat a symbol's last close down to its end, which shows nothing.
    moved = np.append(True, old_closes[1:] != old_closes[:-1])[: len(old_closes)]
    shared = np.flatnonzero(np.isin(old_days, new_days) & ((old_days >= day) & moved if after else old_days < day))
    if not len(shared):
        return None
    nearest = shared[:_DATES_COMPARED] if after else shared[-_DATES_COMPARED:]
    distances = np.abs(np.log(old_closes[nearest] / new_closes[new_days.searchsorted(old_days[nearest])]))
    return bool(np.median(distances) <= within)
