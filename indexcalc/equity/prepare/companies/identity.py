"""Work out from a ledger's renames which company each symbol means.

The two symbols of a rename mean one company both before and after it, because vendors file a whole history under the
latest symbol and users go on with the old one. The exception is a symbol that another company has on that side of
the rename, which the basket, the ledger or the prices must show.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from math import inf

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.companies.price_evidence import COPIED_PRICE, OTHER_PRICE, PriceEvidence
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs


def resolve(inputs: Inputs) -> tuple[Securities, tuple[Event, ...]]:
    """The events keep their order. Each gets its companies, and the symbols that they had at the time."""
    events = list(inputs.ledger.events)
    renamed = {symbol for event in events if action_of(event).renames for symbol in (event.symbol, event.other or "")}
    order = sorted(range(len(events)), key=lambda position: events[position].day)
    order = [n for n in order if events[n].symbol in renamed or events[n].other in renamed or events[n].closes]
    register = _Register(renamed, inputs)
    meanings = [register.hear(events[position]) for position in order]
    securities = register.securities()
    labels: dict[str, str] = {}
    for position, meaning in zip(order, meanings):
        companies = {symbol: register.final(company) for symbol, company in meaning.items()}
        events[position] = _identified(events[position], companies, labels, securities)
    return securities, tuple(events)


def _identified(event: Event, companies: Mapping[str, str], labels: dict[str, str], securities: Securities) -> Event:
    """`labels` has the symbols that the renames so far have given, and takes this one's."""

    def company_of(symbol: str) -> str:
        return companies.get(symbol, symbol)

    def label_of(company: str) -> str:
        return labels.get(company) or securities.label(company, -inf)

    company = company_of(event.symbol)
    event = event._replace(symbol=label_of(company), security=company)
    if event.closes:
        # Where a company is typed under two symbols, the one that it has now comes last and prevails.
        symbols = sorted(event.closes, key=lambda symbol: symbol == label_of(company_of(symbol)))
        figures = {tuple(key.rsplit(".", 1)): value for key, value in (event.typed or {}).items()}
        event = event._replace(
            closes={company_of(symbol): event.closes[symbol] for symbol in symbols},
            typed={f"{company_of(key[0])}.{key[-1]}": value for key, value in figures.items()},
        )
    if event.other and action_of(event).renames:
        labels[company] = event.other
        return event._replace(other_security=company)
    if event.other:
        return event._replace(other=label_of(company_of(event.other)), other_security=company_of(event.other))
    return event


def _taken_by_unpriced(events: Sequence[Event], prices: PriceEvidence) -> dict[str | None, int]:
    """One that is renamed twice may have no close under the symbol between, and still have prices of its own."""
    priced, taken = set[str | None](), {}
    for event in sorted((own for own in events if action_of(own).renames), key=lambda own: own.day):
        if event.symbol in priced or prices.exist(event.symbol, before=event.day):
            priced.add(event.other)
        else:
            taken[event.other] = event.day
    return taken


class _Register:
    """Hears the events in order. Until a rename says otherwise, each symbol is a company of its own."""

    def __init__(self, symbols: Collection[str], inputs: Inputs) -> None:
        self.prices = PriceEvidence(symbols, inputs.tables)
        self.basket, self.is_snapshot = inputs.basket, not inputs.prices
        self.listed = {member.symbol for member in inputs.basket.constituents or ()}
        self.holders: dict[str, list[tuple[float, str]]] = {symbol: [(-inf, symbol)] for symbol in symbols}
        self.labels: dict[str, list[tuple[float, str]]] = {symbol: [(-inf, symbol)] for symbol in symbols}
        # A company that turned out to be another, named by that one's later symbol.
        self.same_as: dict[str, str] = {}
        # Symbols under which a vendor has filed the whole history of the company that took them over.
        self.filed_whole: dict[str, str] = {}
        self.joined: set[str] = set()
        self.left_by: dict[str, Event] = {}
        # The day on which a symbol is taken by a company that has no prices under its own.
        self.taken_by_unpriced = _taken_by_unpriced(inputs.ledger.events, self.prices)
        # The symbols that a snapshot has had side by side.
        self.typed_together: list[Collection[str]] = []

    def hear(self, event: Event) -> dict[str, str]:
        """The company that each renamed symbol in an event means, as far as is known yet."""
        action = action_of(event)
        if event.closes and self.is_snapshot:
            self.typed_together.append(event.closes)
        if action.joins:
            self._welcome(event.symbol, event)
        if action.child_price(event) is not None and event.other:
            self._welcome_child(event.other, event)
        named = [event.symbol, event.other or "", *(event.closes or ())]
        meaning = {symbol: self._holder(symbol) for symbol in named if symbol in self.holders}
        if action.leaves:
            self.left_by[self._holder(event.symbol)] = event
        if action.renames and event.other:
            self._rename(event, event.other)
        return meaning

    def final(self, company: str) -> str:
        while company in self.same_as:
            company = self.same_as[company]
        return company

    def securities(self) -> Securities:
        holders = {
            symbol: [(since, self.final(company)) for since, company in steps] for symbol, steps in self.holders.items()
        }
        price_holders = dict(holders)
        for symbol, company in self.filed_whole.items():
            last = max(n for n, (_, holder) in enumerate(holders[symbol]) if holder == self.final(company))
            price_holders[symbol] = [(-inf, self.final(company)), *holders[symbol][last + 1 :]]
        labels = {company: steps for company, steps in self.labels.items() if company not in self.same_as}
        return Securities(holders, price_holders, labels)

    def _holder(self, symbol: str) -> str:
        return self.final(self.holders[symbol][-1][1]) if symbol in self.holders else symbol

    def _label(self, company: str) -> str:
        return self.labels[company][-1][1]

    def _welcome(self, symbol: str, event: Event) -> None:
        """A company that is in, or is no more, cannot join, so a joiner under its old symbol is a new one."""
        company = self._holder(symbol)
        if self._is_in(company, event.day) or self._is_dissolved(company):
            self._hand_on_if_given_up(symbol, event)
        self._mark_joined(symbol)

    def _welcome_child(self, symbol: str, event: Event) -> None:
        """A child is a new company. With a price it stays out of an index, and may be added later."""
        self._hand_on_if_given_up(symbol, event)
        if action_of(event).joiner(event) or self.basket.method.traded:
            self._mark_joined(symbol)

    def _hand_on_if_given_up(self, symbol: str, event: Event) -> None:
        company = self._holder(symbol)
        if symbol in self.holders and self._label(company) != symbol:
            self._hand_on(symbol, self._given_up(company).get(symbol, event.day), event.day, event.date)

    def _mark_joined(self, symbol: str) -> None:
        self.joined.add(self._holder(symbol))
        self.left_by.pop(self._holder(symbol), None)

    def _given_up(self, company: str) -> dict[str, float]:
        """The day on which it gave up each of its earlier symbols."""
        return {symbol: until for (_, symbol), (until, _) in pairwise(self.labels[company])}

    def _is_in(self, company: str, day: int) -> bool:
        if company in self.left_by:
            return False
        if company in self.joined or self.basket.constituents is None:
            return True
        # Constituents of a later date list the joiners too.
        is_listed = any(label in self.listed for _, label in self.labels.get(company, ()))
        return is_listed and day > self.basket.described_day(-inf)

    def _is_dissolved(self, company: str) -> bool:
        return company in self.left_by and action_of(self.left_by[company]).dissolves

    def _hand_on(self, symbol: str, given_up: float, named: float, date: str) -> None:
        """Give a symbol to a new company, from its first close or the day that it is first `named`.

        Until then the symbol still means its last holder, as in a dividend on the day of the rename.
        """
        company = f"{symbol} of {date}"
        self._give(symbol, min(self.prices.first_day(symbol, since=given_up), named), company)
        self.labels[company] = [(-inf, symbol)]

    def _give(self, symbol: str, day: float, company: str) -> None:
        earlier = [(min(since, day), holder) for since, holder in self.holders[symbol]]
        self.holders[symbol] = [*earlier, (day, company)]

    def _rename(self, event: Event, new: str) -> None:
        company, tenant = self._holder(event.symbol), self._holder(new)
        old = self._label(company)
        if old == new:
            return
        side_by_side = self._are_listed_together(old, new, event)
        if tenant != company and (side_by_side or self._was_another(tenant, old, new, event.day)):
            self._give(new, event.day, company)
            if self._is_filed_whole(tenant, old, new, event.day):
                self.filed_whole[new] = company
        elif tenant != company:
            self._merge(tenant, company)
            # A symbol that was handed on at its first close is this company's from the rename already.
            if self.holders[new][-1][0] > event.day:
                self._give(new, event.day, company)
        self.labels[company].append((event.day, new))
        as_of = self.basket.as_of
        if side_by_side and as_of and event.day <= as_of.last_day:
            self._hand_on(old, event.day, as_of.last_day, event.date)
        elif self._is_another_later(old, new, event.day):
            self._hand_on(old, event.day, inf, event.date)

    def _merge(self, tenant: str, company: str) -> None:
        self.same_as[tenant] = company
        if tenant in self.joined:
            self.joined.add(company)
        if tenant in self.left_by:
            self.left_by[company] = self.left_by[tenant]

    def _are_listed_together(self, old: str, new: str, event: Event) -> bool:
        # A snapshot's user types the new symbol in after the event, and may leave the old line.
        is_described = not self.is_snapshot or (self.basket.as_of and event.day <= self.basket.as_of.last_day)
        lists = [*self.typed_together, self.listed if is_described else ()]
        return any(old in symbols and new in symbols for symbols in lists)

    def _was_another(self, tenant: str, old: str, new: str, day: int) -> bool:
        """Whether the new symbol meant another company before the rename."""
        if len(self.labels[tenant]) > 1 or self._is_dissolved(tenant):
            return True
        if self._has_anothers_history(old, new, day):
            return False
        agree = self.prices.agree(old, new, day, after=False)
        if agree is not None:
            return not agree
        # A leaver without closes of its own is this company, under the symbol that it took later.
        return tenant in self.left_by and self.prices.exist(old, before=day) and self.prices.exist(new, before=day)

    def _is_another_later(self, old: str, new: str, day: int) -> bool:
        """Whether the closes under the old symbol are another company's after the rename."""
        if self._has_anothers_history(old, new, day):
            return False
        began_again = self.prices.first_day(new, since=day) < self.prices.first_day(old, since=day) < inf
        # After a break, only a copy of the new symbol's closes is still the same company.
        agree = self.prices.agree(old, new, day, after=True, within=COPIED_PRICE if began_again else OTHER_PRICE)
        return began_again if agree is None else not agree

    def _has_anothers_history(self, old: str, new: str, day: int) -> bool:
        """The prices under the old symbol say nothing if they are the whole history of the company that takes it."""
        return self.taken_by_unpriced.get(old, -inf) >= day and self.prices.exist(new, before=day)

    def _is_filed_whole(self, tenant: str, old: str, new: str, day: int) -> bool:
        """Whether the prices under the new symbol are this company's throughout, since its tenant can spare them."""
        if self.prices.exist(old, before=day) or not self.prices.exist(new, before=day):
            return False
        since, label = self.labels[tenant][-1]
        if label != new:
            is_its_own = self.final(self.holders[label][0][1]) == tenant or label in self.filed_whole
            return is_its_own and self.prices.exist(label, before=since)
        return new not in self.listed and tenant not in self.joined
