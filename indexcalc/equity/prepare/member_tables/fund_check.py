"""A fund's own prices and weights against those that the closes give on its date."""

from collections import defaultdict
from collections.abc import Mapping
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.groundwork import Groundwork
from indexcalc.equity.prepare.price_doubts import apart, is_hundredfold, likeness
from indexcalc.equity.state.currencies import Exchange
from indexcalc.model.arrays import last_until
from indexcalc.model.basket import Constituent
from indexcalc.model.inputs import Inputs
from indexcalc.model.member_table import Stated
from indexcalc.model.minor_units import MINOR_UNITS
from indexcalc.model.problems import Log
from indexcalc.model.wording import count, first_few

# A fund prices some holdings at another hour, or at fair value.
_ROOM = 1.1
_NEAR_DAYS = 5
# More than the market moves a price between the fund's date and another.
_FAR = 50
_ADVICE = {
    "pence": "the closes look to be in pence or cents; in the holdings, give each a currency such as GBp",
    "others in pence": "the other members' closes look to be in pence or cents; give those a currency such as GBp",
    "split": "the closes may be adjusted for a later split; record the split, and state adjusted: splits",
    "other": "check the currency, that the closes are as traded, and that each symbol is the same company",
    "shares": "shares × price does not give the stated weights; correct them, or use the weights method",
}


class _Misfit(NamedTuple):
    member: Constituent
    # Our figure ÷ the fund's.
    ratio: float
    words: str


def check_against_fund(ground: Groundwork, inputs: Inputs, stated: Mapping[str, Stated], log: Log) -> None:
    basket, days = inputs.basket, ground.market.days
    if basket.method.follows_targets:
        return
    if ground.history.typed:
        own_prices = {member.symbol: member.price or nan for member in basket.constituents or ()}
        has_one_currency = len({member.currency for member in basket.constituents or ()}) == 1
        misfits = _by_weight(inputs, own_prices, stated) if has_one_currency and basket.method.holds_counts else {}
        _warn(list(misfits.values()), True, log)
        return
    day = basket.as_of.last_day if basket.as_of else int(days[ground.base])
    row = max(last_until(days, day), 0)
    found = _misfits(ground, inputs, stated, row)
    if found and row:
        # Some funds date their holdings the morning after the closes.
        found = {symbol: found[symbol] for symbol in _misfits(ground, inputs, stated, row - 1) if symbol in found}
    is_same_date = basket.as_of is not None and abs(days[row] - day) <= _NEAR_DAYS
    _warn([own for own in found.values() if is_same_date or apart(own.ratio, 1.0) > _FAR], False, log)


def _misfits(ground: Groundwork, inputs: Inputs, stated: Mapping[str, Stated], row: int) -> dict[str, _Misfit]:
    market, securities = ground.market, ground.history.securities
    closes, rates = market.index_currency_prices(row, row + 1, row)[0].tolist(), _rates(ground, inputs, stated, row)
    columns, members = ground.table.columns(), inputs.basket.constituents or ()
    ours = {}
    for member in members:
        column = columns.get(securities.company(member.symbol, ground.described_day))
        ours[member.symbol] = nan if column is None else closes[column] or nan
    quoted = {symbol: (own.price or nan) * rates[own.currency] for symbol, own in stated.items()}
    ratios = {symbol: ratio for symbol, own in ours.items() if isfinite(ratio := own / quoted[symbol])}
    rate = 1.0 if any(own.currency for own in stated.values()) else _shared_rate(list(ratios.values()))
    by_price = {
        member.symbol: _Misfit(member, ratio, f"{ratio:.3g} times the fund's price")
        for member in members
        if apart(ratio := ratios.get(member.symbol, rate) / rate, 1.0) > _ROOM
    }
    return by_price or (_by_weight(inputs, ours, stated) if inputs.basket.method.holds_counts else {})


def _shared_rate(ratios: list[float]) -> float:
    """Where a fund does not name its currency, a ratio that most of its prices share is the exchange rate."""
    middle = sorted(ratios)[len(ratios) // 2] if len(ratios) > 1 else 1.0
    is_shared = 2 * sum(apart(ratio, middle) < _ROOM for ratio in ratios) > len(ratios)
    return middle if is_shared and not is_hundredfold(middle, 1.0) else 1.0


def _rates(ground: Groundwork, inputs: Inputs, stated: Mapping[str, Stated], row: int) -> dict[str | None, float]:
    """Into the index currency, from each one that the fund's prices are in. NaN without a rate."""
    days, home = ground.market.days[row : row + 1], ground.currency
    return {
        currency: float(Exchange(inputs.fx, home, inputs.basket.path).between(currency, home, days)[0])
        if home and currency
        else 1.0
        for currency in {own.currency for own in stated.values()}
    }


def _by_weight(inputs: Inputs, prices: Mapping[str, float], stated: Mapping[str, Stated]) -> dict[str, _Misfit]:
    """Most members are taken to be right, so that one wrong close does not put the blame on all."""
    members = [
        member
        for member in inputs.basket.constituents or ()
        if stated[member.symbol].weight and member.shares and prices[member.symbol] > 0
    ]
    if len(members) < 2:
        return {}
    theirs = np.array([stated[member.symbol].weight for member in members], dtype=float)
    ours = np.array([prices[own.symbol] * (own.shares or 0.0) * (own.free_float or 1.0) for own in members])
    order = np.argsort(ours / theirs)
    typical = order[theirs[order].cumsum().searchsorted(theirs.sum() / 2)]
    ratios = ours / theirs / (ours / theirs)[typical]
    last_digit = next((10.0**-n for n in range(8) if np.allclose(theirs.round(n), theirs, rtol=1e-9, atol=0)), 0.0)
    room = (_ROOM + last_digit / theirs[typical]) + last_digit / theirs
    return {
        members[n].symbol: _Misfit(
            members[n],
            float(ratios[n]),
            f"{ours[n] / ours.sum():.2%} against the fund's {theirs[n] / theirs.sum():.2%}",
        )
        for n in np.flatnonzero(np.maximum(ratios, 1 / ratios) > room).tolist()
    }


def _cause(misfit: _Misfit) -> str:
    if _FAR < apart(misfit.ratio, 1.0) < 4 * _FAR and misfit.member.currency not in MINOR_UNITS:
        return "pence" if misfit.ratio > 1 else "others in pence"
    return "split" if "split" in likeness(misfit.ratio, 1.0) else "other"


def _warn(misfits: list[_Misfit], is_snapshot: bool, log: Log) -> None:
    by_cause = defaultdict(list)
    for misfit in misfits:
        by_cause["shares" if is_snapshot else _cause(misfit)].append(misfit)
    for cause, own in by_cause.items():
        cases = first_few([f"{misfit.member.symbol} ({misfit.words})" for misfit in own], 3)
        log.warn(
            f"{count(len(own), 'holding')} at odds with the fund's own figures: {cases}; {_ADVICE[cause]}",
            own[0].member.place,
        )
