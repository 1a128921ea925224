"""One company under several symbols. Vendors file its whole history under the latest."""

from collections.abc import Iterable

import numpy as np

from indexcalc.equity.membership import leaver
from indexcalc.model.events import Event, Ledger


class Renames:
    def __init__(self, events: Iterable[Event]) -> None:
        # (old, new, the day the new symbol was last given up by another company, the day of the change)
        self.changes: list[tuple[str, str, float, int]] = []
        self.lineage: dict[str, frozenset[str]] = {}
        given_up: dict[str | None, int] = {}
        for event in sorted((event for event in events if leaver(event)), key=lambda event: event.day):
            if event.action == "rename" and event.other:
                self.changes.append((event.symbol, event.other, given_up.get(event.other, -np.inf), event.day))
                if event.other not in given_up:
                    names = self.names(event.symbol) | {event.other}
                    self.lineage |= dict.fromkeys(names, names)
            given_up[event.symbol] = event.day

    def names(self, symbol: str) -> frozenset[str]:
        return self.lineage.get(symbol) or frozenset([symbol])

    def refile(self, ledger: Ledger) -> Ledger:
        """Each corporate action under the symbol that its company had on its date."""
        if not self.changes:
            return ledger
        events, paid = list(ledger.events), ledger.dividends._replace(symbols=ledger.dividends.symbols.copy())
        positions: dict[str, list[int]] = {}
        for position, event in enumerate(events):
            if event.action not in ("add", "remove", "merger", "rename"):
                positions.setdefault(event.symbol, []).append(position)
        payers = set(paid.symbols.tolist())
        for old, new, since, day in reversed(self.changes):
            earlier = [n for n in positions.get(new, ()) if since < events[n].day < day and events[n].symbol == new]
            for position in earlier:
                events[position] = events[position]._replace(symbol=old)
            positions.setdefault(old, []).extend(earlier)
            if new in payers:
                paid.symbols[(paid.symbols == new) & (since < paid.days) & (paid.days < day)] = old
                payers.add(old)
        return Ledger(tuple(events), paid)
