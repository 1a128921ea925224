"""Indices that are built on others, a day at a time. Dated figures are dicts by date, in order."""

import calendar
import datetime
import itertools
from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.decimals import log, root, shortened
from tests.support.exact.schedule import scheduled_date
from tests.support.exact.terms import NoAnswer

_ONE_DAY = datetime.timedelta(1)


class Interest(NamedTuple):
    rates: dict
    lag: int = 0
    basis: int = 360

    def between(self, last, date):
        fixing = last
        for _ in range(self.lag):
            fixing -= _ONE_DAY
            while fixing.weekday() >= 5:
                fixing -= _ONE_DAY
        return latest(self.rates, fixing) * (date - last).days / self.basis


NO_INTEREST = Interest({datetime.date.min: Fraction(0)})


class Holding(NamedTuple):
    """A member of a blend."""

    weight: Fraction
    # By kind of the blend's return: the levels whose growth counts towards it.
    series: dict
    spot: dict


def latest(figures, date):
    return figures[max(own for own in figures if own <= date)]


def since(figures, base):
    return {date: figure for date, figure in figures.items() if date >= base}


def _chained(underlying, base_value, next_level):
    """`next_level` is given the last level, the underlying's growth, the last date and the date."""
    levels = {min(underlying): base_value}
    for last, date in itertools.pairwise(underlying):
        level = next_level(levels[last], underlying[date] / underlying[last], last, date) if levels[last] else 0
        levels[date] = shortened(Fraction(max(level, 0)))
    return levels


def cash(interest, base, base_value):
    flat = dict.fromkeys(since(interest.rates, base), Fraction(1))
    return _chained(flat, base_value, lambda level, _, last, date: level * (1 + interest.between(last, date)))


def excess(underlying, base_value, interest):
    return _chained(underlying, base_value, lambda level, growth, *days: level * (growth - interest.between(*days)))


def leveraged(underlying, base_value, interest, leverage, financing=None):
    financing = 1 - leverage if financing is None else financing

    def next_level(level, growth, last, date):
        return level * (1 + leverage * (growth - 1) + financing * interest.between(last, date))

    return _chained(underlying, base_value, next_level)


def decremented(underlying, base_value, key, amount, basis):
    def next_level(level, growth, last, date):
        due = amount * (date - last).days / basis
        by_key = {
            "decrement": level * (growth - due),
            "fee": level * growth * (1 - due),
            "points": level * growth - due,
        }
        return by_key[key]

    return _chained(underlying, base_value, next_level)


def _squared_logs(underlying):
    return {date: log(underlying[date] / underlying[last]) ** 2 for last, date in itertools.pairwise(underlying)}


def mean_variances(underlying, days):
    squares = _squared_logs(underlying)
    values = list(squares.values())
    return {date: sum(values[count - days : count]) / days for count, date in enumerate(squares, 1) if count >= days}


def decayed_variances(underlying, decay, seed):
    squares = _squared_logs(underlying)
    variances = {}
    for count, (date, square) in enumerate(squares.items(), 1):
        if count == seed:
            newest_first = list(squares.values())[:seed][::-1]
            weighted = sum(decay**age * value for age, value in enumerate(newest_first))
            variances[date] = weighted / sum(decay**age for age in range(seed))
        elif count > seed:
            variances[date] = shortened(decay * latest(variances, date) + (1 - decay) * square)
    return variances


def exposures(dates, variances, target, max_leverage, lag):
    """At each close that has one. `variances` has one dated series for each window or decay."""
    found = {}
    for earlier, date in zip(dates, dates[lag:]):
        if all(earlier in own for own in variances):
            volatility = root(252 * max(own[earlier] for own in variances))
            found[date] = min(max_leverage, target / volatility) if volatility else max_leverage
    if len(found) < 2:
        raise NoAnswer("too few levels for the volatility")
    return found


def risk_controlled(underlying, base_value, interest, exposure):
    def next_level(level, growth, last, date):
        return level * (1 + exposure[last] * (growth - 1) + (1 - exposure[last]) * interest.between(last, date))

    return _chained(underlying, base_value, next_level)


def converted(underlying, base_value, spot):
    def next_level(level, growth, last, date):
        return level * growth * latest(spot, date) / latest(spot, last)

    return _chained(underlying, base_value, next_level)


def hedged(unhedged, weights, spots, forwards, closed_days):
    """`weights` is by date and then currency. `forwards` has the currencies that are sold."""
    dates = list(unhedged)
    base = dates[0]

    def marked(currency, date):
        spot, forward = latest(spots[currency], date), latest(forwards[currency], date)
        last_day = _last_trading_day(date, closed_days)
        return spot + (forward - spot) * (last_day - date.day) / last_day

    levels = {base: unhedged[base]}
    for date in dates[1:]:
        earlier_months = [own for own in dates if own < date.replace(day=1)]
        sold = max(earlier_months, default=base)
        sized = max((own for own in dates if own < sold), default=base)
        gain = 0
        for currency in forwards:
            price = latest(forwards[currency], sold) if earlier_months else marked(currency, base)
            gain += weights[sized].get(currency, 0) * (price - marked(currency, date)) / latest(spots[currency], sized)
        growth = unhedged[date] / unhedged[sold] + levels[sized] / levels[sold] * gain
        if growth <= 0:
            raise NoAnswer("a hedge that loses everything is not worked out here")
        levels[date] = shortened(levels[sold] * growth)
    return levels


def _last_trading_day(date, closed_days):
    days = (date.replace(day=day) for day in range(1, calendar.monthrange(date.year, date.month)[1] + 1))
    return max(day.day for day in days if day.weekday() < 5 and day not in closed_days)


def blended(holdings, base, base_value, schedule):
    """The levels by kind, and each holding's weight at each close. One without a level on a date keeps its last."""
    dates = sorted({date for holding in holdings for date in since(holding.series["price"], base)})

    def grown(opening, kind, last, date):
        return [
            weight * latest(series[kind], date) * latest(spot, date) / latest(series[kind], last) / latest(spot, last)
            for weight, (_, series, spot) in zip(opening, holdings)
        ]

    targets = [holding.weight for holding in holdings]
    levels = {kind: {base: base_value} for kind in ("price", "total", "net")}
    weights = {base: targets}
    for day, (last, date) in enumerate(itertools.pairwise(dates)):
        opening = targets if scheduled_date(schedule, dates, day) else weights[last]
        for kind, own in levels.items():
            own[date] = shortened(own[last] * sum(grown(opening, kind, last, date)))
        values = grown(opening, "price", last, date)
        weights[date] = [shortened(value / sum(values)) for value in values]
    return levels, weights
