"""An index's rules and first members."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from indexcalc.model.methods import Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import Place
from indexcalc.model.rulebook.fields import FieldTable, field_key
from indexcalc.model.rulebook.rules import Cap, Field, Schedule, Selection, WeightBy

if TYPE_CHECKING:
    from indexcalc.model.derived import Derivation, Underlying
    from indexcalc.model.member_table import MemberTable

BILATERAL_FORMULAS = (
    "laspeyres",
    "paasche",
    "fisher",
    "tornqvist",
    "walsh",
    "marshall-edgeworth",
    "sato-vartia",
    "geometric-laspeyres",
    "geometric-paasche",
    "lowe",
    "young",
    "jevons",
    "dutot",
    "carli",
)
MULTILATERAL_FORMULAS = ("geks-fisher", "geks-tornqvist", "geks-jevons", "geary-khamis", "tpd")
CORE_FORMULAS = ("trimmed-mean", "median")
MEASURES = ("price", "quantity", "value")
SPLICES = ("movement", "window", "half", "mean", "wisp", "hasp", "mean-pub", "fbew", "fbmw")
DEFAULT_BASE_VALUE = 100.0
DEFAULT_FILTER = 5.0

Adjusted = Literal["none", "splits", "all"]


class ArrowTable(Protocol):
    """A pyarrow table, or any other that gives its rows as an Arrow stream as often as it is asked."""

    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...


class Source(NamedTuple):
    """A table to read, with whatever the user has stated about how to read it."""

    # A file, folder or glob. With `data`, only the name that messages use.
    path: str
    symbol: str | None = None
    adjusted: Adjusted | None = None
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = MappingProxyType({})
    place: Place | None = None
    # A file's bytes or an Arrow table, in place of a file.
    data: bytes | ArrowTable | None = None
    # The columns that the user has said to pass over.
    ignored: tuple[str, ...] = ()
    # Whether its figures are each period's change in percent, to be compounded into levels.
    rates: bool = False
    # For a broker's file: the action, or "skip", that each of its own words stands for.
    actions: Mapping[str, str] = MappingProxyType({})
    # For the same: the symbol to use for a ticker, an ISIN or a name.
    symbols: Mapping[str, str] = MappingProxyType({})
    # For exchange rates: the two currencies of "INR per USD". None stands for each of the file's own.
    quote: tuple[str | None, str | None] | None = None


class Constituent(NamedTuple):
    symbol: str
    name: str | None = None
    price: float | None = None
    base_price: float | None = None
    shares: float | None = None
    base_shares: float | None = None
    free_float: float | None = None
    weight: float | None = None
    quantity: float | None = None
    base_quantity: float | None = None
    currency: str | None = None
    group: str | None = None
    withholding: float | None = None
    # What a price index multiplies its price by.
    factor: float | None = None
    # Lines that share one are ranked, weighted and capped together.
    company: str | None = None
    # Its exchange's code, or the path of a file of closed days.
    calendar: str | None = None
    place: Place | None = None

    @property
    def has_quantity(self) -> bool:
        return self.quantity is not None or self.base_quantity is not None


class Basket(NamedTuple):
    path: str
    name: str
    method: Method
    constituents: tuple[Constituent, ...] | None = None
    prices: tuple[Source, ...] = ()
    events: tuple[Source, ...] = ()
    base_date: Period | None = None
    as_of: Period | None = None
    base_value: float | None = None
    divisor: float | None = None
    decimals: int = 2
    rebalance: Schedule | None = None
    cap: Cap | None = None
    group_cap: float | None = None
    floor: float | None = None
    select: Selection | None = None
    weight_by: WeightBy | None = None
    data: tuple[Source, ...] = ()
    # An exchange's code, or the path of a file of closed days.
    calendar: str | None = None
    # The path of the basket whose members are the universe.
    parent: str | None = None
    # Dated constituents: each date's rows are the whole membership from its close. `constituents` is one of them.
    listings: FieldTable | None = None
    # The keys of the fields that `data` has, which stand in for built-in ones.
    data_fields: frozenset[str] = frozenset()
    # Whether `listings` only count shares, from a column beside the closes.
    listings_are_counts: bool = False
    # Those of their columns that come from beside the closes.
    counted_fields: tuple[str, ...] = ()
    # While its files are read: the fields that a child's rules need from them.
    asked_fields: tuple[Field, ...] = ()
    # The constituents' other columns.
    member_fields: FieldTable | None = None
    currency: str | None = None
    # For a child in another currency: the one in which its parent takes a member that has none.
    parents_currency: str | None = None
    fx: tuple[Source, ...] = ()
    # Only for a method that is built on another index.
    derivation: "Derivation | None" = None
    # A blend's members that are indices themselves, by symbol.
    components: Mapping[str, "Underlying"] = MappingProxyType({})
    withholding: float = 0.0
    # Whether a portfolio has a balance, so that only deposits and withdrawals are money in and out.
    cash: bool = False
    filter: float | None = DEFAULT_FILTER
    formula: str | None = None
    chain: bool | None = None
    weights: Source | None = None
    groups: Source | None = None
    window: int | None = None
    splice: str | None = None
    weight_period: tuple[Period, Period] | None = None
    # The items or groups to leave out, and the item that they are taken out of.
    exclude: tuple[str, ...] = ()
    total: str | None = None
    measure: str = "price"
    # The parts of the weight that a trimmed mean leaves out: of the lowest rates, and of the highest.
    trim: tuple[float, float] | None = None
    # Whether an item's sales in each outlet make an item of their own.
    outlets_apart: bool = False
    rebase: tuple[Period, Period] | None = None
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    # The base date before any flag, which is what the constituents describe unless `as_of` says otherwise.
    own_base_date: Period | None = None
    # Whether an override has put other prices in place of the basket's own.
    other_prices: bool = False
    # The table, folder or glob that the constituents were read from.
    listed_in: Source | None = None
    # What a table of constituents says beyond their fields.
    table: "MemberTable | None" = None
    # Each key as it was written, for messages.
    places: Mapping[str, Place] = MappingProxyType({})

    @property
    def default_currency(self) -> str | None:
        """That of a member without one of its own."""
        return self.parents_currency or self.currency

    @property
    def can_rebalance(self) -> bool:
        return bool(self.method.follows_targets or self.select or self.is_capped)

    @property
    def is_capped(self) -> bool:
        return bool(self.cap or self.group_cap or self.floor)

    @property
    def has_universe(self) -> bool:
        """Whether its constituents are only those that may become members."""
        return bool(self.select or self.weight_by or self.parent)

    @property
    def ranked_by(self) -> Field | None:
        """None where no rule needs a rank."""
        select = self.select or Selection()
        is_ranked = select.top or select.per_group or (self.weight_by and self.weight_by.by_rank)
        return select.by or (Field("float_cap", self.place("select")) if is_ranked else None)

    @property
    def named_fields(self) -> dict[str, Field]:
        """Those that its rules read, by `field_key`."""
        select = self.select or Selection()
        fields = [own.field for own in (*select.where, *(select.stay or ()))]
        fields += filter(None, [self.ranked_by, self.weight_by and self.weight_by.field])
        fields += self.asked_fields
        return {field_key(field.name): field for field in reversed(fields)}

    @property
    def needs_shares(self) -> bool:
        """Whether its method or one of its rules rests on the shares outstanding."""
        return self.method.counts_shares or bool(
            (self.named_fields.keys() - self.data_fields) & {"marketcap", "floatcap"}
        )

    @property
    def needs_groups(self) -> bool:
        return bool(self.group_cap or (self.select and self.select.per_group))

    @property
    def symbols(self) -> frozenset[str]:
        """All that its constituents name, on any date."""
        listed = (member.symbol for member in self.constituents or ())
        return frozenset((*listed, *(self.listings.symbols if self.listings else ())))

    def described_day(self, otherwise: float) -> float:
        """The last day that the constituents describe, where the basket says."""
        described = self.as_of or self.own_base_date
        return described.last_day if described else otherwise

    def place(self, key: str) -> Place:
        return self.places.get(key, Place(self.path))

    def naming(self, field: str) -> str:
        """The end of a refusal for a field that no member has, where a column of their table may be that field."""
        is_lacking = all(getattr(member, field) is None for member in self.constituents or ())
        return self.table.naming(field) if self.table and is_lacking else ""


class Group(NamedTuple):
    """A node of a price index's hierarchy."""

    name: str
    parent: str | None
    weight: float | None
    place: Place
