"""Put the ledger's figures in the units that the engine works in: weights as fractions, money as a price is quoted."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.state.currencies import Exchange
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import Basket
from indexcalc.model.dated import Dated
from indexcalc.model.periods import Period, next_weekdays
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, format_number


def weights_as_fractions(changes: Sequence[Change], basket: Basket, log: Log) -> list[Change]:
    """A percentage is what it says. The bare targets of one date share a scale, and a leaver's weight stands alone."""
    total = sum(member.weight or 0.0 for member in basket.constituents or ())
    whole = 1000.0 if 900 < total < 1100 else 100.0
    settled = []
    for _, group in groupby(changes, key=lambda change: change.event.day):
        same_day = list(group)
        targets = [change for change in same_day if _bare_weight(change) and not change.action.leaves]
        largest = max(map(_bare_weight, targets), default=0.0)
        _warn_of_mixed_scales(targets, whole, log)
        for change in same_day:
            weight = _bare_weight(change)
            is_scaled = weight and (weight if change.action.leaves else largest) > 1
            settled.append(change._replace(event=change.event._replace(weight=weight / whole)) if is_scaled else change)
    return settled


def _bare_weight(change: Change) -> float:
    return 0.0 if change.event.weight_is_fraction else change.event.weight or 0.0


def _warn_of_mixed_scales(targets: Sequence[Change], whole: float, log: Log) -> None:
    weights = [_bare_weight(change) for change in targets]
    if weights and min(weights) < 1 < max(weights) and abs(sum(weights) / whole - 1) > 0.01:
        small = targets[weights.index(min(weights))].event
        log.warn(
            f"beside {format_number(max(weights))} on the same date, {small.symbol}'s weight of"
            f" {format_number(min(weights))} is read as {format_number(100 * min(weights) / whole)}%;"
            " write each with a % sign",
            small.place,
            about=small.day,
        )


class MoneyChanger:
    """Converts a row's own money at the rate of its date. Rows up to `base` need no rate, since they move no level."""

    def __init__(self, exchange: Exchange, quoted: Dated, rate_days: Ints, base: int, log: Log) -> None:
        self.exchange, self.quoted, self.base, self.log = exchange, quoted, base, log
        # A pending row has no close to be dated by.
        self.rate_days = np.append(rate_days, np.iinfo(np.int64).max)

    def change(self, change: Change) -> Change:
        event = change.event
        if not event.currency and change.other is None:
            return change
        currencies = self.quoted.as_of(change.row)
        own = currencies[change.column] or self.exchange.currency
        rows, days = np.array([change.row]), np.array([event.day])
        # On a joiner's row, the currency is the company's own.
        if event.currency not in (None, own) and not change.action.joins and (event.amount or event.price):
            self._warn_if_unquoted(change, currencies[change.column])
            # A trade happened on its date, even if the prices have none for it.
            paid_on = days if change.action.direction else next_weekdays(days)
            rate = float(self._rates(event.currency or own, own, rows, paid_on, [event.place])[0])
            amount, price = (None if money is None else money * rate for money in (event.amount, event.price))
            change = change._replace(event=event._replace(amount=amount, price=price), money_rate=rate)
        if change.other is not None and change.action.child_price(event):
            other = currencies[change.other] or self.exchange.currency
            rate = float(self._rates(own, other, rows, next_weekdays(days), [event.place])[0])
            change = change._replace(other_rate=rate)
        return change

    def payouts(self, payouts: Payouts) -> Payouts:
        source = payouts.source
        stated = np.flatnonzero(source.currencies.astype(bool))
        quoted = self.quoted.at(payouts.rows[stated], payouts.columns[stated]).tolist()
        pairs: dict[tuple[str, str], list[int]] = {}
        for position, paid_in, own in zip(stated.tolist(), source.currencies[stated].tolist(), quoted):
            pairs.setdefault((paid_in, own or self.exchange.currency), []).append(position)
        amounts = payouts.amounts.copy()
        for (paid_in, own), positions in pairs.items():
            if paid_in != own:
                places = [source.place(position) for position in positions]
                days = next_weekdays(source.days[positions])
                amounts[positions] *= self._rates(paid_in, own, payouts.rows[positions], days, places)
        return payouts._replace(amounts=amounts)

    def _rates(self, currency: str, into: str, rows: Ints, days: Ints, places: Sequence[Place | None]) -> Floats:
        # No rate may come from after the row's close.
        days = np.minimum(days, self.rate_days[rows])
        rates = self.exchange.between(currency, into, days)
        lacking = np.flatnonzero(np.isnan(rates) & (rows > self.base))
        if len(lacking):
            raise InputError(
                f"this row is in {currency} and the prices are in {into}, with no exchange rate between them on or"
                f" before {Period('day', int(days[lacking[0]]))}; add one to the fx file, or give the amount in {into}",
                places[lacking[0]],
            )
        return np.nan_to_num(rates, nan=1.0)

    def _warn_if_unquoted(self, change: Change, quoted: str | None) -> None:
        event = change.event
        if change.action.direction and not quoted:
            self.log.warn(
                f"{event.symbol} is traded in {event.currency} here, but its closes are taken in"
                f" {self.exchange.currency}; state its currency in the constituents or on its first purchase",
                event.place,
                about=event.day,
            )


def warn_of_unconverted_money(changes: Sequence[Change], payouts: Payouts, log: Log) -> None:
    """For an index that names no currency, whose rows' own can only be taken as one."""
    currencies = {change.event.currency for change in changes}.union(payouts.source.currencies.tolist())
    if len(named := sorted(currency for currency in currencies if currency)) > 1:
        log.warn(f"the ledger's amounts in {first_few(named)} are taken as one currency; set currency and fx")


def in_working_units(
    changes: list[Change],
    payouts: Payouts,
    basket: Basket,
    exchange: Exchange | None,
    quoted: Dated,
    rate_days: Ints,
    base: int,
    log: Log,
) -> tuple[list[Change], Payouts]:
    if basket.method.takes_weights:
        changes = weights_as_fractions(changes, basket, log)
    if not exchange:
        warn_of_unconverted_money(changes, payouts, log)
        return changes, payouts
    changer = MoneyChanger(exchange, quoted, rate_days, base, log)
    return [changer.change(change) for change in changes], changer.payouts(payouts)
