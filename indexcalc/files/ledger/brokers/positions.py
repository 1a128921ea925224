"""The shares that a broker's rows and the ledger add up to, which is what a split's rows are measured against."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf, isclose

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.files.ledger.brokers.ratios import ROUNDING
from indexcalc.model.basket import Constituent
from indexcalc.model.events import Event


class Positions:
    """Hears the events in date order."""

    def __init__(self, brokers: Iterable[str] = (), described_day: float = -inf) -> None:
        # That of the constituents, if there are any.
        self.described_day = described_day
        self._shares: dict[str, float] = defaultdict(float)
        # By symbol and the day of its split.
        self._before_splits: dict[tuple[str, int], float] = {}
        # The part that each broker's own rows add up to.
        self._at = {broker: Positions() for broker in brokers if broker}

    def of(self, symbol: str, split_day: int | None = None) -> float:
        """Now, or just before a split that has been heard already, which a broker may book later."""
        shares = self._shares.get(symbol, 0.0)
        if split_day is not None:
            shares = self._before_splits.get((symbol, split_day), shares)
        return shares if shares > ROUNDING else 0.0

    def possibly_at(self, broker: str, symbol: str, split_day: int | None) -> list[float]:
        """The likeliest first. The shares of the constituents and the ledger may be at this broker or at another."""
        whole = self.of(symbol, split_day)
        parts = {name: part.of(symbol, split_day) for name, part in self._at.items()}
        own = parts.pop(broker, 0.0)
        return [shares for shares in (whole - sum(parts.values()), own, whole) if shares > ROUNDING]

    def held(self) -> dict[str, float]:
        return {symbol: shares for symbol, shares in self._shares.items() if shares > ROUNDING}

    def holding(self, shares: float) -> list[str]:
        return [symbol for symbol, own in self._shares.items() if isclose(own, shares, abs_tol=ROUNDING)]

    def describe(self, members: Sequence[Constituent]) -> None:
        self._shares = defaultdict(float, {member.symbol: member.quantity or 0.0 for member in members})

    def remember(self, split: Event) -> None:
        """What is held before it, for rows that are booked later."""
        for own in (self, *self._at.values()):
            own._before_splits.setdefault((split.symbol, split.day), own._shares[split.symbol])

    def hear(self, event: Event, broker: str = "") -> None:
        action, shares = action_of(event), self._shares
        held = shares[event.symbol]
        if split_factor(event) != 1:
            self.remember(event)
        if event.other and not action.direction:
            entitled = self.of(event.symbol, event.day) if event.action == "spinoff" else held
            shares[event.other] += entitled * (event.ratio or float(action.renames))
        if action.leaves or action.renames:
            shares[event.symbol] = 0.0
        else:
            brought = (action.direction or action.joins) * (event.shares or 0.0)
            shares[event.symbol] = held * split_factor(event) + brought
        for name, part in self._at.items():
            if name == broker or not (action.direction or action.joins):
                part.hear(event)
