"""What the constituents cost, which no trade in the ledger says."""

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.portfolio.diary import Diary
from indexcalc.portfolio.holdings import Holdings


class StatedCosts:
    """A `base_price` is what a share had cost by the date that the constituents describe."""

    def __init__(self, plan: Plan, diary: Diary, holdings: Holdings) -> None:
        self._holdings, self._is_snapshot = holdings, bool(plan.typed_rows)
        self._described_day = diary.described_day
        column_of = plan.columns()
        # By column, in the currency of the prices.
        self._waiting = {
            column_of[member.symbol]: member.base_price * (member.quantity or 0.0)
            for member in plan.basket.constituents or ()
            if member.base_price is not None
        }

    def fill_unknown(self) -> None:
        """At the base, a holding's value stands in. A snapshot's base prices are costs, and its others are not."""
        holdings = self._holdings
        unknown = np.isnan(holdings.costs)
        if self._is_snapshot:
            unknown &= np.isin(np.arange(len(unknown)), list(self._waiting))
            self._waiting = {}
        holdings.costs[unknown] = holdings.values()[:-1][unknown]

    def reach(self, day: int) -> None:
        """Before the entries of a day."""
        if self._waiting and day > self._described_day and not self._is_snapshot:
            for column, cost in self._waiting.items():
                self._holdings.costs[column] = cost * (self._holdings.book.fx[column] or np.nan)
            self._waiting = {}
