"""Everything that a result is a function of."""

from typing import NamedTuple

from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Basket, Group
from indexcalc.model.events import Ledger
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.fields import FieldTable


class Account(NamedTuple):
    """A portfolio's closing values (NaN where unknown) and the money paid in that day (negative when taken out)."""

    file: str
    timeline: Timeline
    values: Floats
    flows: Floats


class Inputs(NamedTuple):
    basket: Basket
    prices: tuple[PriceTable, ...] = ()
    # Closes that `update` keeps beside the basket.
    store: PriceTable | None = None
    ledger: Ledger = Ledger()
    # Index currency per unit, or with `fx_per_euro`, units per euro.
    fx: PriceTable | None = None
    fx_per_euro: bool = False
    weights: PriceTable | None = None
    groups: tuple[Group, ...] = ()
    account: Account | None = None
    data: tuple[FieldTable, ...] = ()
    # Close × volume, in the currency of the closes, where a rule asks for it.
    traded_values: PriceTable | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def tables(self) -> list[PriceTable]:
        """The prices and the store."""
        return [table for table in (*self.prices, self.store) if table]

    def storing(self, closes: PriceTable) -> "Inputs":
        """With these closes in the store, in place of any that it has for the same dates and symbols."""
        return self._replace(store=combine([self.store], Log(), corrections=closes) if self.store else closes)
