"""A portfolio's ordinary dividends: what was received, and what that is a return on."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.run.income import refuse_dividend
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import Case, Log, Place
from indexcalc.model.wording import count, first_few, format_number
from indexcalc.portfolio.diary import Entries, Sum
from indexcalc.portfolio.doubles import DoubleDividends
from indexcalc.portfolio.holder import held
from indexcalc.portfolio.holdings import Holdings
from indexcalc.portfolio.repeats import PAID_WITHIN_DAYS, Receipt, Twins

# A dividend this soon after a sale may be dated on the day it was paid, not on its ex-date.
_LATE_DAYS = 60
# Above this share of the price, an amount is more likely a broker's total for the whole holding.
_LARGE_YIELD = 0.12


class _Held(NamedTuple):
    """A company's shares at one close, on today's basis, and the portfolio's value there."""

    shares: float
    value: float
    day: int


class _Payment(NamedTuple):
    symbol: str
    column: int | None
    receipt: Receipt
    # The shares that it was paid on: NaN for those held now, and 0 for any.
    shares: float
    place: Place | None


class Dividends:
    def __init__(self, holdings: Holdings, payouts: Payouts, companies: Sequence[str], twins: Twins, log: Log) -> None:
        self.holdings, self.payouts, self.companies, self.twins, self.log = holdings, payouts, companies, twins, log
        # At the last close. Before the first, the level is the base value.
        self._shares: Floats = np.zeros(holdings.book.size)
        self._value, self._level, self._day = 0.0, holdings.fund.level, 0
        # By column: each close after which the holding was cut.
        self._before_sales: dict[int, list[_Held]] = defaultdict(list)
        self._large, self._late, self._unheld, self._repeated = list[Case](), list[str](), list[Case](), 0
        self._doubles = DoubleDividends()
        # By column: the last day on which a sum was taxed at the basket's rate, for want of its own tax.
        self._withheld_on: dict[int | None, int] = {}
        self._taxed_again: list[Case] = []

    def note_close(self, day: int) -> None:
        shares, fund = self.holdings.quantities, self.holdings.fund
        for column in np.flatnonzero(shares < self._shares * (1 - 1e-12)).tolist():
            self._before_sales[column].append(_Held(self._shares[column], self._value, self._day))
        self._shares, self._value, self._level, self._day = shares, fund.value, fund.level, day

    def note_growth(self, column: int, factor: float) -> None:
        """A company's shares have been multiplied."""
        self._shares[column] *= factor
        self._before_sales[column] = [own._replace(shares=own.shares * factor) for own in self._before_sales[column]]

    def pay_per_share(self, position: int, entries: Entries) -> str:
        """Returns words for one that bears on the portfolio."""
        holdings, source = self.holdings, self.payouts.source
        column, amount = int(self.payouts.columns[position]), float(self.payouts.amounts[position])
        stated, place = float(source.shares[position]), source.place(position)
        shares = held(holdings.book, column) if isnan(stated) else stated
        if not shares:
            self._note_if_late(column, entries.day, place)
            return ""
        self._check_amount(position, entries)
        rate = source.withholdings[position]
        rate = holdings.withholding_of(column, entries.row) if isnan(rate) else rate
        paid_in = source.currencies[position] if holdings.cash else None
        gross = shares * (source.amounts[position] if paid_in else amount)
        currency = paid_in or holdings.currency_of(column, entries.row)
        receipt = Receipt(entries.day, gross, 0.0, gross * rate, currency, amount)
        payment = _Payment(source.symbols[position], column, receipt, stated, place)
        is_downloaded = place.file in self.twins.download_files
        # Like an index, it takes the rate of the close that it counts toward.
        rate_day = int(holdings.row_days[entries.row]) if entries.row < holdings.market.size else entries.rate_day
        if is_downloaded or not self.twins.stands_in_for_download(self.companies[column], entries.day):
            self._pay_once(payment, is_downloaded, rate_day)
        else:
            self._pay(payment, rate_day)
        return f"{holdings.book.labels[column]} dividend of {format_number(amount)}"

    def pay_sum(self, own: Sum, entries: Entries) -> str:
        holdings, (event, column) = self.holdings, own
        receipt = self._receipt_of(own, entries)
        any_shares = np.nan if event.total is None else 0.0
        payment = _Payment(event.symbol, column, receipt, event.shares or any_shares, event.place)
        if column is None or not (held(holdings.book, column) or self._has_held(column)):
            if holdings.has_begun:
                self._unheld.append(Case(event.day, f"{event.symbol} in {event.place}"))
            if holdings.cash:
                self._pay(payment, entries.rate_day)
            return ""
        self._pay_once(payment, False, entries.rate_day)
        return f"{event.symbol} dividend of {format_number(receipt.gross)} in all"

    def note_tax_rows(self, entries: Entries) -> None:
        for event, column in entries.cash_rows:
            if event.tax and entries.day - self._withheld_on.get(column, -inf) <= PAID_WITHIN_DAYS:
                self._taxed_again.append(Case(event.day, f"{event.symbol} in {event.place}"))

    def _receipt_of(self, own: Sum, entries: Entries) -> Receipt:
        holdings, (event, column) = self.holdings, own
        priced_in = event.currency or holdings.currency_of(column, entries.row)
        currency, gross = event.total_currency or priced_in, event.total
        if gross is None:
            shares = event.shares or (0.0 if column is None else held(holdings.book, column))
            gross = shares * (event.amount or 0.0)
        rate = holdings.withholding_of(column, entries.row) if event.withholding is None else event.withholding
        if rate and event.tax is None and column is not None:
            self._withheld_on[column] = entries.day
        receipt = Receipt(
            entries.day, gross, event.fee or 0.0, gross * rate if event.tax is None else event.tax, currency
        )
        lacks_rate = isnan(holdings.rates.on(currency, entries.rate_day))
        if lacks_rate and not holdings.cash and event.shares and event.amount and gross:
            # The row itself shows the rate that the broker used.
            scale = event.shares * event.amount / gross
            return Receipt(entries.day, gross * scale, receipt.fee * scale, receipt.tax * scale, priced_in)
        return receipt

    def _pay_once(self, payment: _Payment, is_downloaded: bool, rate_day: int) -> None:
        """The first of two twins has counted on its own date. The ledger's then puts its own figures in place."""
        assert payment.column is not None
        receipt = payment.receipt
        receipt = receipt._replace(worth=receipt.gross * self.holdings.rates.on(receipt.currency, rate_day))
        twin = self.twins.earlier_twin(self.companies[payment.column], receipt, is_downloaded, payment.place)
        self._repeated += bool(twin)
        if payment.place and not is_downloaded:
            self._doubles.check(self.companies[payment.column], payment.receipt, payment.place)
        if twin and is_downloaded:
            return
        self._pay(payment, rate_day, in_place_of=twin)

    def _pay(self, payment: _Payment, rate_day: int, in_place_of: Receipt | None = None) -> None:
        receipts = [in_place_of.reversed(), payment.receipt] if in_place_of else [payment.receipt]
        # Taken back and paid in one step, because it may be all that an account has.
        if more_cash := sum(self._book(payment._replace(receipt=own), rate_day) for own in receipts):
            self.holdings.earn(more_cash, payment.column)

    def _book(self, payment: _Payment, rate_day: int) -> float:
        """Returns what it adds to the value of the cash."""
        holdings, fund, receipt = self.holdings, self.holdings.fund, payment.receipt
        if holdings.cash:
            holdings.cash.add(receipt.net, receipt.currency, payment.place)
        if not holdings.has_begun:
            return 0.0
        rate = holdings.rates.required(receipt.currency, rate_day, payment.place)
        fund.income += receipt.gross * rate
        fund.fees += receipt.fee * rate
        fund.tax += receipt.tax * rate
        if holdings.cash:
            # The balance stands at the last close's rate, and moves to this one with the prices.
            return receipt.net * holdings.rates.required(receipt.currency, holdings.rate_day, payment.place)
        points = rate * self._points_per_unit(payment)
        fund.reinvest(receipt.gross * points, receipt.net * points)
        fund.pay_in(-receipt.net * rate)
        return 0.0

    def _points_per_unit(self, payment: _Payment) -> float:
        """One that states its total or shares is a return on the value at the last close that held those shares."""
        column, now = payment.column, self.holdings.fund.points_now(1.0)
        if isnan(payment.shares) or column is None:
            return now
        closes = [_Held(self._shares[column], self._value, self._day), *reversed(self._before_sales[column])]
        closes = [own for own in closes if own.shares > 0 and own.value > 0]
        enough = [own for own in closes if own.shares >= payment.shares * (1 - 1e-3)]
        if enough or (closes and held(self.holdings.book, column) < payment.shares * (1 - 1e-3)):
            return self._level / (enough or closes)[0].value
        return now or self.holdings.fund.level / (self.holdings.fund.last_value or np.inf)

    def _has_held(self, column: int) -> bool:
        return bool(self._shares[column] or self._before_sales[column])

    def _check_amount(self, position: int, entries: Entries) -> None:
        holdings, column = self.holdings, self.payouts.columns[position]
        amount, before = self.payouts.amounts[position], holdings.book.known_price(column)
        # A child that has joined at 0 will have its price by then.
        if not (holdings.has_begun and before > 0):
            return
        if amount >= before:
            refuse_dividend(self.payouts, position, before, self.log)
        elif entries.row < holdings.market.size and entries.rate_day == entries.day and amount > _LARGE_YIELD * before:
            fall = before - holdings.market.closes_at(np.array(entries.row), np.array(column))
            if fall < amount / 3:
                self._large.append(Case(entries.day, str(self.payouts.source.place(position))))

    def _note_if_late(self, column: int, day: int, place: Place) -> None:
        sales = self._before_sales[column]
        is_recent = bool(sales) and day - sales[-1].day <= _LATE_DAYS
        if is_recent and self.holdings.has_begun and place.file not in self.twins.download_files:
            self._late.append(f"{self.holdings.book.labels[column]} in {place}")

    def report(self) -> None:
        log = self.log
        self._doubles.warn(log)
        self.twins.warn(log)
        if self._large:
            places = first_few([case.words for case in self._large])
            log.warn(
                f"large dividends that the price does not show: {places}; give them per share, or as a total",
                about=self._large[-1].day,
            )
        if self._unheld:
            fate = "counted as cash" if self.holdings.cash else "left out"
            log.warn(
                f"{count(len(self._unheld), 'dividend')} on shares that were never held {fate}:"
                f" {first_few([case.words for case in self._unheld], 3)}; add the purchase or list the holding, or if"
                " it has another symbol there, set symbols",
                about=self._unheld[-1].day,
            )
        if self._taxed_again:
            log.warn(
                "tax on a dividend that bears withholding already, so both count:"
                f" {first_few([case.words for case in self._taxed_again], 3)}; if the ledger has all the tax, delete"
                " withholding",
                about=self._taxed_again[-1].day,
            )
        if self._late:
            log.note(
                f"{count(len(self._late), 'dividend')} dated after the shares were sold left out:"
                f" {first_few(self._late, 3)}; if it was received, give its total or the shares that it was paid on"
            )
        if self._repeated:
            log.note(
                f"{count(self._repeated, 'dividend')} in both the ledger and the prices, within {PAID_WITHIN_DAYS}"
                " days, counted once"
            )
