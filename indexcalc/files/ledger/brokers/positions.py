"""The shares that a broker's rows and the ledger add up to, which is what a split's rows are measured against."""

from collections import defaultdict
from collections.abc import Sequence
from math import isclose, prod

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.files.ledger.brokers.ratios import ROUNDING
from indexcalc.model.basket import Constituent
from indexcalc.model.events import Event


class Positions:
    """Hears the events in date order."""

    def __init__(self) -> None:
        self._shares: dict[str, float] = defaultdict(float)
        # By symbol: the day and factor of each split that did not come from a broker's row.
        self._listed_splits: dict[str, list[tuple[int, float]]] = defaultdict(list)

    def of(self, symbol: str) -> float:
        shares = self._shares.get(symbol, 0.0)
        return shares if shares > ROUNDING else 0.0

    def held(self) -> dict[str, float]:
        return {symbol: shares for symbol, shares in self._shares.items() if shares > ROUNDING}

    def holding(self, shares: float) -> list[str]:
        return [symbol for symbol, own in self._shares.items() if isclose(own, shares, abs_tol=ROUNDING)]

    def before_splits(self, symbol: str, since: int) -> float:
        """Without the splits that other files have listed from a day on, which a broker books later."""
        return self.of(symbol) / prod(factor for day, factor in self._listed_splits[symbol] if day >= since)

    def describe(self, members: Sequence[Constituent]) -> None:
        self._shares = defaultdict(float, {member.symbol: member.quantity or 0.0 for member in members})

    def hear_listed(self, event: Event) -> None:
        if split_factor(event) != 1:
            self._listed_splits[event.symbol].append((event.day, split_factor(event)))
        self.hear(event)

    def hear(self, event: Event) -> None:
        action, shares = action_of(event), self._shares
        held = shares[event.symbol]
        if event.other and not action.direction:
            shares[event.other] += held * (event.ratio or float(action.renames))
        if action.leaves or action.renames:
            shares[event.symbol] = 0.0
        else:
            brought = (action.direction or action.joins) * (event.shares or 0.0)
            shares[event.symbol] = held * split_factor(event) + brought
