"""Dividends in the currency of their company's closes, for turning adjusted closes back.

This comes before companies have columns and events have rows, so a moment here is a place among the ledger's days.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.dated_traits import DatedMembers, collect_traits
from indexcalc.equity.prepare.listings import columns_in
from indexcalc.equity.state.currencies import Exchange, index_currency
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import Basket
from indexcalc.model.dated import Dated
from indexcalc.model.events import Dividends, Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import next_weekdays
from indexcalc.model.problems import Log


def amounts_as_quoted(dividends: Dividends, inputs: Inputs, securities: Securities) -> Floats:
    """An amount without a rate stays as it is. Where that bears on a level, `units` refuses its row."""
    stated = np.flatnonzero(dividends.currencies.astype(bool))
    if not len(stated):
        return dividends.amounts
    stated = stated[np.argsort(dividends.days[stated], kind="stable")]
    days = dividends.days[stated]
    payers = securities.companies(dividends.symbols[stated], days).tolist()
    basket, events = _by_company(inputs.basket, securities), sorted(inputs.ledger.events, key=lambda event: event.day)
    column_of = _columns(basket, events, payers)
    event_days = np.array([event.day for event in events], dtype=np.int64)
    quoted = _quoted_currencies(basket, events, event_days, column_of, securities)
    currency = index_currency(inputs, quoted)
    if not currency:
        return dividends.amounts

    own = quoted.at(event_days.searchsorted(days, side="right"), np.array([column_of[payer] for payer in payers]))
    pairs: dict[tuple[str, str], list[int]] = {}
    for position, paid_in, quoted_in in zip(stated.tolist(), dividends.currencies[stated].tolist(), own.tolist()):
        pairs.setdefault((paid_in, quoted_in or currency), []).append(position)
    exchange, amounts = Exchange(inputs.fx, currency, inputs.basket.path), dividends.amounts.copy()
    for (paid_in, quoted_in), positions in pairs.items():
        rates = exchange.between(paid_in, quoted_in, next_weekdays(dividends.days[positions]))
        amounts[positions] *= np.nan_to_num(rates, nan=1.0)
    return amounts


def _described_day(basket: Basket) -> float:
    return basket.described_day(-inf) if basket.constituents else -inf


def _by_company(basket: Basket, securities: Securities) -> Basket:
    day = _described_day(basket)
    members = (member._replace(symbol=securities.company(member.symbol, day)) for member in basket.constituents or ())
    return basket._replace(constituents=tuple(members))


def _columns(basket: Basket, events: Sequence[Event], payers: Sequence[str]) -> dict[str, int]:
    listed = [member.symbol for member in basket.constituents or ()]
    named = [company for event in events for company in (event.company, event.other_company) if company]
    return {company: column for column, company in enumerate(dict.fromkeys([*listed, *named, *payers]))}


def _quoted_currencies(
    basket: Basket, events: Sequence[Event], event_days: Ints, column_of: dict[str, int], securities: Securities
) -> Dated:
    described, changes = _described_day(basket), []
    for moment, event in zip(event_days.searchsorted(event_days, side="right").tolist(), events):
        action = action_of(event)
        if action.money_direction:
            continue
        other = None if action.renames else column_of.get(event.other_company or "")
        changes.append(Change(moment, action, event, column_of[event.company], other, event.day <= described))
    dated = None
    if table := basket.listings:
        dated = DatedMembers(table, columns_in(table, securities, column_of, described), described, event_days)
    # Its findings are made again, for the companies that the index involves.
    return collect_traits(basket, list(column_of), changes, base=0, log=Log(), dated=dated).currency
