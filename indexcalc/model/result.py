"""A computed index."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, last_until
from indexcalc.model.methods import LEVELS, METHODS, Method
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import Log


class Member(NamedTuple):
    """A member at the last date. In a portfolio or a price index, its `index_shares` are its quantity."""

    symbol: str
    price: float | None
    weight: float | None
    index_shares: float | None = None
    name: str | None = None
    group: str | None = None
    currency: str | None = None
    base_price: float | None = None
    points: float | None = None
    fx: float = 1.0
    # What a portfolio paid for it, where that is known.
    cost: float | None = None

    @property
    def gain(self) -> float | None:
        return None if self.cost is None else self.value - self.cost

    @property
    def value(self) -> float:
        return (self.price or 0.0) * self.fx * (self.index_shares or 0.0)


class DivisorChange(NamedTuple):
    date: str | None
    divisor: float
    reason: str
    pending: bool = False


class Finding(NamedTuple):
    """Something doubtful in the prices."""

    kind: str
    symbol: str
    date: str | None
    detail: str


class CashFlows(NamedTuple):
    """Money paid into a portfolio on each date, and its last value. The rest is unknown for account values."""

    timeline: Timeline
    paid_in: Floats
    value: float
    # The part of the value that is cash, and each currency's balance in its own units.
    cash: float | None = None
    balances: Sequence[tuple[str | None, float]] = ()
    # Since the base. Income is before its tax.
    income: float | None = None
    fees: float | None = None
    tax: float | None = None

    @property
    def money_in(self) -> float:
        return float(self.paid_in[self.paid_in > 0].sum())

    @property
    def money_out(self) -> float:
        return abs(float(self.paid_in[self.paid_in < 0].sum()))

    @property
    def gain(self) -> float:
        return self.value + self.money_out - self.money_in


class Base(NamedTuple):
    """A base that is no row of the series: a portfolio's level just before its first purchase."""

    ordinal: int
    level: float


class Stage(NamedTuple):
    """One of the indices that a derived index is built on."""

    name: str
    method: str
    # Which of its series is followed: "price", "total" or "net". None where it has only one.
    kind: str | None
    timeline: Timeline
    levels: Floats
    decimals: int

    def row_on(self, day: int) -> int:
        return last_until(self.timeline.days, day)


class Details(NamedTuple):
    """What the commands show beyond the series."""

    timeline: Timeline
    decimals: int = 2
    # The rebalance schedule, or a price index's formula, in words.
    rule: str = ""
    currency: str | None = None
    members: Sequence[Member] = ()
    divisor_history: Sequence[DivisorChange] = ()
    findings: Sequence[Finding] = ()
    provisional_from: int | None = None
    cash_flows: CashFlows | None = None
    # A fixed basket's cost at the base and at the last date.
    costs: tuple[float, float] | None = None
    # False for a snapshot without base prices, which has no change to show.
    has_base: bool = True
    # Whether the levels are closes that were adjusted for dividends, and so a total return themselves.
    holds_dividends: bool = False
    # Whether they are those of a whole account, after its income and costs.
    counts_cash: bool = False
    earlier_base: Base | None = None
    # The row that returns are measured from. A portfolio's prices may begin long before it held anything.
    first_invested: int = 0
    # What the method is called, where the basket's rules say more than its name.
    title: str | None = None
    # For a derived index: its underlying, then that one's, and so on; and by name, each date's terms of its formula.
    chain: Sequence[Stage] = ()
    # A plain dict, which is never changed, because a result has to pickle.
    terms: Mapping[str, Floats] = {}


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """An index's series, one value a date. An undefined value is NaN."""

    name: str
    method: str
    levels: Floats
    divisors: Floats
    total_returns: Floats
    net_returns: Floats
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    _details: Details

    @property
    def dates(self) -> list[str | None]:
        """Such as "2024-01-02" or "2024-Q1". A snapshot's undated rows have None."""
        return self._details.timeline.labels()

    @property
    def level(self) -> float:
        return float(self.levels[-1])

    @property
    def provisional(self) -> bool:
        """Whether the last level rests on a price that is held back."""
        return self._details.provisional_from is not None

    @property
    def weights(self) -> dict[str, float]:
        """Each member's share of the index at the last date."""
        return {member.symbol: member.weight for member in self._details.members if member.weight is not None}


def details(result: Result) -> Details:
    """The internal part of a result, which is no part of the public API."""
    return result._details


def base_level(result: Result) -> float:
    earlier = details(result).earlier_base
    return earlier.level if earlier else float(result.levels[0])


def from_the_base(result: Result) -> Result:
    """With its base as the first row."""
    extra = details(result)
    if extra.earlier_base is None:
        return result
    ordinal, level = extra.earlier_base
    timeline = extra.timeline._replace(ordinals=np.append(ordinal, extra.timeline.ordinals))
    provisional = None if extra.provisional_from is None else extra.provisional_from + 1
    return replace(
        result,
        levels=np.append(level, result.levels),
        divisors=np.append(np.nan, result.divisors),
        total_returns=np.append(level, result.total_returns),
        net_returns=np.append(level, result.net_returns),
        _details=extra._replace(timeline=timeline, earlier_base=None, provisional_from=provisional),
    )


def series_by_kind(result: Result) -> dict[str, Floats]:
    return {"price": result.levels, "total": result.total_returns, "net": result.net_returns}


def method_of(result: Result) -> Method:
    return METHODS.get(result.method, LEVELS)


def levels_only(name: str, method: Method, levels: Floats, extra: Details, log: Log) -> Result:
    """A result without a divisor or dividends."""
    undefined = np.full(len(levels), np.nan)
    return Result(
        name=name,
        method=method.name,
        levels=levels,
        divisors=undefined,
        total_returns=undefined,
        net_returns=undefined,
        warnings=tuple(log.warnings),
        notes=tuple(log.notes),
        _details=extra,
    )


class Contribution(NamedTuple):
    symbol: str
    points: float
    group: str | None = None


class Position(NamedTuple):
    price: float
    index_shares: float
    fx: float


class Opening(NamedTuple):
    """The index on the last close before a day, with that day's events applied."""

    close_date: str | None
    level: float
    divisor: float
    positions: dict[str, Position]
    cash: float = 0.0
