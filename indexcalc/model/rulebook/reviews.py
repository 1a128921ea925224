"""What the commands show of an index's members and reviews."""

from typing import NamedTuple

from indexcalc.model.arrays import Floats


class Roster(NamedTuple):
    """The members at one close, or as the next day opens."""

    date: str | None
    symbols: list[str]
    prices: Floats
    rates: Floats
    index_shares: Floats
    weights: Floats
    currencies: list[str | None]


class Review(NamedTuple):
    date: str | None
    selection_date: str | None
    reference_date: str | None
    # These are unknown for one that is still to come.
    added: list[str]
    removed: list[str]
    turnover: float | None
    is_pending: bool


class Verdict(NamedTuple):
    symbol: str
    is_selected: bool
    rank: int | None
    reason: str


class Verdicts(NamedTuple):
    date: str | None
    selection_date: str | None
    verdicts: list[Verdict]


class Reweighting(NamedTuple):
    symbol: str
    price: float
    weight: float
    target_weight: float
    index_shares: float
    target_index_shares: float


class Preview(NamedTuple):
    """What a rebalance at one close would do."""

    date: str | None
    rule: str
    members: list[Reweighting]

    @property
    def turnover(self) -> float:
        """One way: the share of the index that is sold to buy the rest."""
        return sum(abs(member.target_weight - member.weight) for member in self.members) / 2
