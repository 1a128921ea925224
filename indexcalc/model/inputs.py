"""Everything that a result is a function of."""

from collections.abc import Callable, Hashable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Basket, Group
from indexcalc.model.events import Ledger
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import ExchangeRates, LevelFile, PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.result import Finding
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.weights import Weights

if TYPE_CHECKING:
    from indexcalc.model.derived import Underlying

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
    fx: ExchangeRates | None = None
    weights: Weights | None = None
    groups: tuple[Group, ...] = ()
    account: Account | None = None
    data: tuple[FieldTable, ...] = ()
    # Close × volume, in the currency of the closes, where a rule asks for it.
    traded_values: PriceTable | None = None
    # By the name that the basket or a member gives it.
    calendars: Mapping[str, Calendar] = MappingProxyType({})
    parent: "Upstream | None" = None
    # For a derived index: what it follows, its rates of interest as fractions a year, and a hedge's forward rates.
    underlying: "Link | None" = None
    interest: PriceTable | None = None
    forwards: ExchangeRates | None = None
    # A blend's members that are indices, by symbol, until their levels are put among the prices.
    components: Mapping[str, "Link"] = MappingProxyType({})
    # What is doubtful in those levels, and the day from which they are provisional.
    findings: tuple[Finding, ...] = ()
    provisional_day: int | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def calendar(self) -> Calendar | None:
        return self.calendars.get(self.basket.calendar or "")

    @property
    def tables(self) -> list[PriceTable]:
        """The prices and the store."""
        return [table for table in (*self.prices, self.store) if table]

    @property
    def upstreams(self) -> list["Upstream"]:
        """The baskets that it is built on directly."""
        linked = (link.target for link in (self.underlying, *self.components.values()) if link)
        return [own for own in (self.parent, *linked) if isinstance(own, Upstream)]

    def storing(self, closes: PriceTable) -> "Inputs":
        """With these closes in the store, in place of any that it has for the same dates and symbols."""
        return self._replace(store=combine([self.store], Log(), corrections=closes) if self.store else closes)


class Upstream:
    """A basket that others are built on. What is worked out from it is kept, so that they all share it."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self._kept: dict[object, Any] = {}

    def once(self, work: Callable[..., Found], *arguments: Hashable) -> Found:
        """`work` takes the inputs, and then the arguments."""
        return self.kept((work, *arguments), lambda: work(self.inputs, *arguments))

    def kept(self, key: Hashable, work: Callable[[], Found]) -> Found:
        if key not in self._kept:
            self._kept[key] = work()
        found: Found = self._kept[key]
        return found


class Link(NamedTuple):
    """An index that another follows, as it was named and as it was read."""

    terms: "Underlying"
    target: Upstream | LevelFile
