"""A blend's members that are indices, as the prices and dividends of a stock basket."""

from collections.abc import Mapping

import numpy as np

from indexcalc.derived.following import Followed
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Constituent
from indexcalc.model.events import Event, Ledger, dividends_of
from indexcalc.model.grid import plain_grid
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Place
from indexcalc.model.result import details

# A smaller part of a level is the rounding of doubles, and no dividend.
_NOISE = 1e-12


def with_levels(inputs: Inputs, followed: Mapping[str, Followed]) -> Inputs:
    """`followed` is by symbol."""
    basket = inputs.basket
    tables = [_as_prices(symbol, own, basket.components[symbol].source.path) for symbol, own in followed.items()]
    members = tuple(_with_currency(member, followed.get(member.symbol)) for member in basket.constituents or ())
    basket = basket._replace(constituents=members)
    if basket.listings and any(own.currency for own in followed.values()):
        listings = basket.listings
        own = np.array([followed[symbol].currency if symbol in followed else None for symbol in listings.symbols])
        stated = listings.columns.get("currency", own[listings.codes])
        currencies = np.where(np.equal(stated, np.array(None)), own[listings.codes], stated).astype(object)
        basket = basket._replace(listings=listings._replace(columns={**listings.columns, "currency": currencies}))
    held_from = [day for own in followed.values() if (day := own.provisional_day) is not None]
    return inputs._replace(
        basket=basket,
        prices=(*inputs.prices, *tables),
        components={},
        findings=tuple(dict.fromkeys(finding for own in followed.values() for finding in details(own.result).findings)),
        provisional_day=min(held_from, default=None),
    )


def _as_prices(symbol: str, followed: Followed, file: str) -> PriceTable:
    if not followed.timeline.is_dated:
        raise InputError("a blend needs dated levels, and this is a snapshot; give it prices", Place(file))
    table = PriceTable(file, followed.timeline, (symbol,), plain_grid(followed.levels[:, None]))
    dividends = _dividends(symbol, followed, file) if followed.kind == "price" else []
    return table._replace(adjusted="none", events=Ledger((), dividends_of(dividends)) if dividends else None)


def _dividends(symbol: str, followed: Followed, file: str) -> list[Event]:
    """Those that its own total and net return imply, so that the blend has them too."""
    result, levels, timeline = followed.result, followed.levels, followed.timeline

    def implied(series: Floats) -> Floats:
        own = series[-len(levels) :]
        return levels[:-1] * ratio_or(own[1:], own[:-1], np.nan) - levels[1:]

    def dividend(row: int, amount: float, withholding: float | None) -> Event:
        day, date = int(timeline.days[row + 1]), str(timeline.label(row + 1))
        return Event(day, date, "dividend", symbol, amount=amount, withholding=withholding, place=Place(file))

    def beyond_noise(amounts: Floats) -> Floats:
        return np.where(np.abs(amounts) > _NOISE * levels[1:], amounts, 0.0)

    gross, net = implied(result.total_returns), implied(result.net_returns)
    gross, tax = beyond_noise(gross), beyond_noise(gross - net)
    events = []
    for row in np.flatnonzero((gross != 0) | (tax != 0)).tolist():
        if tax[row]:
            # The part that is kept and the part that is withheld. The tax is no rate of the whole, because a special
            # dividend is taxed too and adds nothing to the total return.
            events += [dividend(row, float(gross[row] - tax[row]), 0.0), dividend(row, float(tax[row]), 1.0)]
        else:
            events.append(dividend(row, float(gross[row]), None))
    return events


def _with_currency(member: Constituent, followed: Followed | None) -> Constituent:
    if not (followed and followed.currency):
        return member
    if member.currency not in (None, followed.currency):
        words = f"{member.symbol} is in {followed.currency}, not {member.currency}; delete its currency here"
        raise InputError(words, member.place)
    return member._replace(currency=followed.currency)
