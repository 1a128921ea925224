"""Take a download's own splits and dividends into the ledger, each exactly once."""

from collections import defaultdict

import numpy as np

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.adjusted.evidence import SAME_EVENT_DAYS, reach_of
from indexcalc.equity.prepare.adjusted.quoted_dividends import amounts_as_quoted
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.dividends import is_paid_per_share
from indexcalc.model.events import Dividends, Event, Ledger, dividends_of, join_dividends
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Case, Log
from indexcalc.model.wording import count, first_few, format_number

# For each company, the day and amount of its dividends.
Paid = dict[str, list[tuple[int, float]]]


def with_vendor_splits(
    ledger: Ledger, splits: tuple[Event, ...], reach: int, securities: Securities, log: Log
) -> Ledger:
    events, fresh = list(ledger.events), []
    known: dict[str, list[int]] = defaultdict(list)
    for position, event in enumerate(events):
        if split_factor(event) != 1:
            known[event.company].append(position)
    for split in splits:
        company = securities.priced_company(split.symbol, split.day)
        twins = [n for n in known[company] if abs(events[n].day - split.day) <= reach]
        if not twins:
            fresh.append(split._replace(symbol=securities.label(company, split.day), security=company))
            continue
        _compare_splits([events[n] for n in twins], split, log)
        for position in twins:
            events[position] = events[position]._replace(day=split.day, date=split.date)
    # First on their date, because the ledger's figures for that date are on the new basis.
    return ledger._replace(events=(*fresh, *events))


def _compare_splits(recorded: list[Event], vendors: Event, log: Log) -> None:
    own = recorded[0]
    if abs(np.prod([split_factor(event) for event in recorded]) / split_factor(vendors) - 1) > 1e-3:
        log.warn(
            f"{own.symbol}'s split is {format_number(split_factor(own))} here and"
            f" {format_number(split_factor(vendors))} in {vendors.place}; this one is used",
            own.place,
            about=vendors.day,
        )
    if own.day != vendors.day:
        log.note(f"{own.symbol}'s split is taken on {vendors.date}, as in {vendors.place}", own.place)


def with_vendor_dividends(
    ledger: Ledger, vendors: Dividends, inputs: Inputs, securities: Securities, log: Log
) -> Ledger:
    known = paid_by_company(ledger, inputs, securities)
    symbols, fresh, disputed = vendors.symbols.copy(), [], []
    tables = [table for table in inputs.prices if table.events and reach_of(table) > SAME_EVENT_DAYS]
    coarse = {symbol: table for table in tables for symbol in table.symbols}
    # Two downloads that overlap bring the same dividend on the same day.
    brought: dict[tuple[str, int], tuple[float, str]] = {}
    for row, (day, amount) in enumerate(zip(vendors.days.tolist(), vendors.amounts.tolist())):
        symbol = symbols[row]
        company, place = securities.priced_company(symbol, day), vendors.place(row)
        symbols[row] = securities.label(company, day)
        since = _earliest_twin(day, coarse.get(symbol))
        twins = [paid for when, paid in known[company] if since <= when <= day + SAME_EVENT_DAYS]
        first_amount, first_file = brought.setdefault((company, day), (amount, place.file))
        if not twins and first_file != place.file:
            twins = [first_amount]
        if not twins:
            fresh.append(row)
        elif min(abs(paid - amount) for paid in (sum(twins), *twins)) > 0.01 * amount:
            words = f"{symbols[row]} {format_number(sum(twins))} against {format_number(amount)} in {place}"
            disputed.append(Case(day, words))
    if disputed:
        twice = count(len(disputed), "dividend")
        log.warn(
            f"{twice} recorded twice, differently; the first counts: {first_few([case.words for case in disputed])}",
            about=disputed,
        )
    added = vendors._replace(symbols=symbols).take(np.array(fresh, dtype=np.int64))
    return ledger._replace(dividends=join_dividends(ledger.dividends, added))


def _earliest_twin(day: int, coarse: PriceTable | None) -> int:
    """A weekly or monthly row has the dividends since the row before it."""
    if coarse is None:
        return day - SAME_EVENT_DAYS
    days = coarse.timeline.days
    row = int(days.searchsorted(day))
    after_previous = int(days[row - 1]) + 1 if row else day - reach_of(coarse)
    return min(day - SAME_EVENT_DAYS, max(after_previous, day - reach_of(coarse)))


def paid_by_company(ledger: Ledger, inputs: Inputs, securities: Securities) -> Paid:
    """Ordinary dividends and special ones, in the currency of the closes."""
    special = (event for event in ledger.events if action_of(event).pays_out and not action_of(event).is_income)
    ordinary = (event for event in ledger.events if is_paid_per_share(event, inputs.basket))
    every = join_dividends(ledger.dividends, dividends_of([*ordinary, *special]))
    paid: Paid = defaultdict(list)
    companies = securities.companies(every.symbols, every.days)
    for company, day, amount in zip(
        companies, every.days.tolist(), amounts_as_quoted(every, inputs, securities).tolist()
    ):
        # A correction is no payment of its own, and no vendor adjusts for it.
        if amount >= 0:
            paid[company].append((day, amount))
    return paid
