"""Everything that a result is a function of."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Basket, Group
from indexcalc.model.events import Ledger
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.rulebook.fields import FieldTable

Found = TypeVar("Found")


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
    # By the name that the basket or a member gives it.
    calendars: Mapping[str, Calendar] = MappingProxyType({})
    parent: "Upstream | None" = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def calendar(self) -> Calendar | None:
        return self.calendars.get(self.basket.calendar or "")

    @property
    def tables(self) -> list[PriceTable]:
        """The prices and the store."""
        return [table for table in (*self.prices, self.store) if table]

    def storing(self, closes: PriceTable) -> "Inputs":
        """With these closes in the store, in place of any that it has for the same dates and symbols."""
        return self._replace(store=combine([self.store], Log(), corrections=closes) if self.store else closes)


class Upstream:
    """A basket that others are built on. What is worked out from it is kept, so that they all share it."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self._kept: dict[object, Any] = {}

    def once(self, work: Callable[[Inputs], Found]) -> Found:
        if work not in self._kept:
            self._kept[work] = work(self.inputs)
        found: Found = self._kept[work]
        return found
