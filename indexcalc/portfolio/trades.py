"""A date's trades, which happen at one moment before its close. Paying in or out is never a gain or a loss."""

from collections import deque
from collections.abc import Iterator, Sequence
from math import isnan

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import NoPrice
from indexcalc.model.arrays import NAN, ratio_or
from indexcalc.portfolio.cash import Cash
from indexcalc.portfolio.checks import settled_amount
from indexcalc.portfolio.diary import Entries
from indexcalc.portfolio.holder import HolderDay, held, left_after
from indexcalc.portfolio.holdings import Holdings, Lot

# Shares take up to this long to move from one broker to another.
_TRANSIT_DAYS = 30


def in_workable_order(trades: Sequence[Change], holdings: Holdings) -> Iterator[Change]:
    """As in the file, but with a purchase first where a sale needs it."""
    waiting, quantities = deque(trades), {own.column: held(holdings.book, own.column) for own in trades}
    while waiting:
        trade = waiting[0]
        if trade.action.direction < 0 and left_after(quantities[trade.column], trade.event.shares or 0.0) < 0:
            purchases = (own for own in waiting if own.column == trade.column and own.action.direction > 0)
            trade = next(purchases, trade)
        waiting.remove(trade)
        taken = -trade.action.direction * (trade.event.shares or 0.0)
        quantities[trade.column] = left_after(quantities[trade.column], taken)
        yield trade


def market_price(trade: Change) -> float | None:
    """None for one at the close. A price of 0 is a gift, and a transfer's price is only its cost."""
    return None if trade.action.is_transfer else trade.event.price or None


class Trading:
    """Made when the book stands at the last close on or before the date."""

    def __init__(self, holdings: Holdings, entries: Entries, trades: Sequence[Change], day: HolderDay) -> None:
        self.holdings, self.entries, self.day, self.book = holdings, entries, day, holdings.book
        self.trades = list(in_workable_order(trades, holdings))
        self._closes = {trade.column: self._close_for(trade) for trade in reversed(self.trades)}

    def open(self) -> None:
        """Each traded company stands at the price of its first trade."""
        with self.holdings.prices_moving():
            for trade in reversed(self.trades):
                if not isnan(price := market_price(trade) or self._closes[trade.column]):
                    self.book.set_price(trade.column, price)

    def make(self, trade: Change) -> str:
        """Returns its part of the divisor's reason."""
        holdings, column = self.holdings, trade.column
        self._move_to(trade)
        quantity, value_before = held(self.book, column), holdings.fund.value
        cost_before = holdings.costs[column]
        reason = self.day.apply(trade)
        quantity = abs(held(self.book, column) - quantity)
        if trade.action.is_transfer and trade.action.direction < 0:
            holdings.in_transit[column].append(Lot(self.entries.day, quantity, cost_before - holdings.costs[column]))
        worth = quantity * self.book.known_price(column) * self.book.fx[column]
        is_gift = trade.event.price == 0 and not trade.action.is_transfer
        fee, tax = self._charges(trade)
        holdings.fund.fees += fee
        holdings.fund.tax += tax
        if is_gift:
            holdings.fund.windfall(trade.action.direction * worth, column)
        elif trade.action.is_transfer or not holdings.cash:
            holdings.fund.flow(holdings.value())
        cost = 0.0 if is_gift else worth
        if holdings.cash:
            settle(holdings.cash, holdings, trade, self.entries, quantity * self.book.price[column])
            holdings.fund.gain(holdings.value() - holdings.fund.value, column)
        elif fee or tax:
            self._charge(trade, fee + tax, value_before, cost)
        if trade.action.direction > 0:
            holdings.costs[column] += self._cost_of(trade, cost) + fee + tax
        return reason

    def _close_for(self, trade: Change) -> float:
        """The last one on or before the date, or else the next."""
        market, row, column = self.holdings.market, self.entries.row, trade.column
        if market.closes.first_rows[column] > market.table_rows[min(row, market.size - 1)] or self.book.priced[column]:
            return self.book.known_price(column)
        return float(market.closes_at(np.array(row), np.array(column)))

    def _move_to(self, trade: Change) -> None:
        holdings, column, event = self.holdings, trade.column, trade.event
        price = market_price(trade) or self._closes[column]
        if isnan(price) and trade.action.is_transfer and event.price:
            price = event.price
        if isnan(price):
            price = self.book.known_price(column)
        if isnan(price) and trade.action.direction > 0 and (holdings.has_begun or holdings.cash):
            self.book.unpriced_joiners.add(column)
            raise NoPrice(
                f"{event.symbol} has no price by {event.date}; add its closes, or give the purchase a price",
                event.place,
            )
        if holdings.has_begun:
            for currency in (holdings.currency_of(column, self.entries.row), event.currency):
                holdings.rates.required(currency, self.entries.rate_day, event.place)
        if price != self.book.known_price(column) and not isnan(price):
            with holdings.prices_moving():
                self.book.set_price(column, price)

    def _money_currency(self, trade: Change) -> str | None:
        return money_currency(self.holdings, trade, self.entries.row)

    def _charges(self, trade: Change) -> tuple[float, float]:
        """Its fee and its tax, in the portfolio's currency."""
        event, rates, day = trade.event, self.holdings.rates, self.entries.rate_day
        if not (event.fee or event.tax):
            return 0.0, 0.0
        rate = rates.on(self._money_currency(trade), day)
        if isnan(rate) and event.total and event.price:
            # The row itself shows the rate that the broker used.
            rate = (event.shares or 0.0) * event.price * self.book.fx[trade.column] / event.total
        elif self.holdings.has_begun:
            rate = rates.required(self._money_currency(trade), day, event.place)
        return (event.fee or 0.0) * rate, (event.tax or 0.0) * rate

    def _charge(self, trade: Change, charges: float, value_before: float, cost: float) -> None:
        if trade.action.direction > 0:
            kept = ratio_or(value_before + cost, value_before + cost + charges, 1.0)
        else:
            kept = ratio_or(value_before - charges, value_before, 1.0)
        self.holdings.fund.charge(charges, float(kept))

    def _cost_of(self, trade: Change, cost: float) -> float:
        event, fx = trade.event, self.book.fx[trade.column] or NAN
        if trade.action.is_transfer and event.price is not None:
            return (event.shares or 0.0) * event.price * fx
        if trade.action.is_transfer and (lot := self._take_from_transit(trade)):
            return lot.cost * (event.shares or 0.0) / lot.shares
        return cost if fx > 0 else NAN

    def _take_from_transit(self, trade: Change) -> Lot | None:
        """A fraction of a share may have stayed behind."""
        lots = self.holdings.in_transit[trade.column]
        for lot in lots:
            if self.entries.day - lot.day <= _TRANSIT_DAYS and abs(lot.shares - (trade.event.shares or 0.0)) < 1:
                lots.remove(lot)
                return lot
        return None


def money_currency(holdings: Holdings, trade: Change, row: int) -> str | None:
    """That of its total, fee and tax."""
    return trade.event.total_currency or trade.event.currency or holdings.currency_of(trade.column, row)


def settle(cash: Cash, holdings: Holdings, trade: Change, entries: Entries, worth: float) -> None:
    """Pay for a trade, or take its proceeds. `worth` is that of its shares, in their company's currency."""
    event, day = trade.event, entries.rate_day
    own, currency = holdings.currency_of(trade.column, entries.row), money_currency(holdings, trade, entries.row)
    if holdings.has_begun:
        holdings.rates.required(currency, day, event.place)
    if trade.action.is_transfer or event.price == 0:
        amount = 0.0
    elif event.total_currency and event.total is not None:
        amount = event.total
    elif event.price is not None and not event.total_currency:
        amount = settled_amount(event, worth / trade.money_rate)
    elif currency == own:
        amount = worth
    else:
        own_rate, rate = (holdings.rates.required(code, day, event.place) for code in (own, currency))
        amount = worth * own_rate / rate
    cash.add(-trade.action.direction * amount - event.charges, currency, event.place)
