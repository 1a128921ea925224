"""A portfolio's time-weighted return. Corporate actions do what they do to a holder.

Each change of value is either earned, which moves the level, or is money in or out, which does not.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.calculation import Calculation
from tests.support.exact.terms import INDEX_CURRENCY, PURCHASES, SALES, NoAnswer

_BROKERS_ROUNDING = Fraction(1, 1000)


class Close(NamedTuple):
    value: Fraction
    holdings: dict


class Portfolio(Calculation):
    """After `close` call `trade` and `end_day`. For a closed day, call `trade` before the next `open`."""

    def __init__(self, rules, companies, rates):
        super().__init__(rules, companies, rates)
        self.balances = defaultdict(Fraction)
        for company in self.members():
            company.cost = self.value_of(company)

    def start(self, date):
        super().start(date)
        self.past_closes = []
        self._start_period()

    def _start_period(self):
        self.counted_value, self.previous_level = self.value(), self.level
        # Returns since the last close that the level leaves out.
        self.income_return = self.tax_return = Fraction(0)
        self.left_after_fees = Fraction(1)
        self.past_closes.append(Close(self.value(), {company: company.holding for company in self.members()}))

    def end_day(self):
        growth = self.level / self.previous_level + self.income_return
        self.total_return *= growth
        self.net_return *= (growth - self.tax_return) * self.left_after_fees
        self._start_period()

    def index_shares(self, company):
        return company.holding

    def cash(self):
        return sum(balance * self.rates[currency] for currency, balance in self.balances.items())

    def value(self):
        return super().value() + self.cash()

    def _count_as_earned(self):
        if self.counted_value:
            self.level *= self.value() / self.counted_value
        self._count_as_flow()
        if not self.level:
            raise NoAnswer("everything is lost")

    def _count_as_flow(self):
        self.counted_value = self.value()
        if self.counted_value < 0:
            raise NoAnswer("the debts are more than the holdings")

    def _credit(self, money, currency):
        if self.rules.cash:
            self.balances[currency] += money

    def _receive(self, company, quantity, cost):
        company.holding += quantity
        company.cost += cost
        company.is_member = company.in_universe = company.holding > 0

    # Corporate actions

    def issue_shares(self, company, multiple, price):
        paid = company.holding * (multiple * price - company.price)
        self._credit(-paid, company.currency)
        company.cost += paid * self.rates[company.currency]
        company.holding *= multiple
        company.price = price

    def on_special_dividend(self, company, row):
        paid = company.holding * self.in_own_currency(row.amount, company, row)
        self._credit(paid * (1 - self.tax_rate(company, row)), company.currency)
        super().on_special_dividend(company, row)

    def on_shares(self, company, row):
        """The number of shares in issue is nothing to a holder."""

    def on_spinoff(self, parent, row):
        cost = parent.cost * row.ratio * (row.price or 0) / parent.price
        parent.cost -= cost
        self._receive(self.spin_off(parent, row), row.ratio * parent.holding, cost)

    def on_remove(self, company, row):
        price = self.exit_price(company, row)
        self._credit(company.holding * price, company.currency)
        self.leave(company, price)

    def on_merger(self, target, row):
        acquirer = self.companies[row.other]
        exchange_rate = self.rates[acquirer.currency] / self.rates[target.currency]
        in_shares = row.ratio * acquirer.price * exchange_rate
        in_cash = self.in_own_currency(row.amount or 0, target, row)
        self._receive(acquirer, row.ratio * target.holding, target.cost * in_shares / (in_shares + in_cash))
        self._credit(target.holding * in_cash, target.currency)
        self.leave(target, in_shares + in_cash)
        if acquirer.currency != target.currency:
            self.seen.add("a holding merged across currencies")

    def settle(self, rebalance):
        if self.previous_value:
            gain = self.gain_on_leavers
            if self.rules.cash:
                gain -= self.special_tax
            else:
                self.tax_return += self.special_tax / self.previous_value * self.level / self.previous_level
            self.level *= 1 + gain / self.previous_value
        self._count_as_flow()

    def close(self, date, closes):
        self.take_closes(date, closes)
        self._count_as_earned()
        for company, row in self.dividends:
            self._pay_dividend(company, row)

    # Income

    def _pay_dividend(self, company, row):
        currency = row.currency or company.currency
        paid = row.total or row.amount * (row.shares or company.holding)
        tax = paid * self.tax_rate(company, row) if row.tax is None else row.tax
        if self.rules.cash:
            self._credit(paid - tax, currency)
            self._count_as_earned()
        elif paid:
            return_per_unit = self.rates[currency] / self._value_that_earned(company, row)
            self.income_return += paid * return_per_unit
            self.tax_return += tax * return_per_unit

    def _value_that_earned(self, company, row):
        if not row.total and not row.shares:
            # What the present holdings were worth at the previous level.
            return self.value() * self.previous_level / self.level
        with_any = [close for close in self.past_closes if company in close.holdings]
        with_all = [close for close in with_any if close.holdings[company] >= (row.shares or 0)]
        close = (with_all or with_any)[-1]
        if close is not self.past_closes[-1]:
            self.seen.add("a dividend after a sale")
        return close.value

    # The moment of a date's trades

    def trade(self, rows):
        closes = {company: company.price for company in self.companies.values()}
        for row in _with_action(rows, "dividend"):
            self._pay_dividend(self.companies[row.company], row)
        trades = self._in_turn(_with_action(rows, *PURCHASES, *SALES))
        # Backwards, so that each company is left at the price of its first trade.
        for row in reversed(trades):
            self._move_price(row, closes)
        self._count_as_earned()
        for row in _with_action(rows, "deposit"):
            self._credit(row.total, row.currency or INDEX_CURRENCY)
            self._count_as_flow()
        for row in trades:
            self._move_price(row, closes)
            self._count_as_earned()
            self._execute(self.companies[row.company], row)
        for row in _with_action(rows, "interest", "fee"):
            self._pay_interest_or_fee(row)
        for row in _with_action(rows, "withdraw"):
            self._credit(-row.total, row.currency or INDEX_CURRENCY)
            self._count_as_flow()
        for company, price in closes.items():
            company.price = price
        self._count_as_earned()

    def _in_turn(self, trades):
        """File order, but a sale of more than is held waits for the company's next purchases."""
        held = {name: company.holding for name, company in self.companies.items()}
        waiting, ordered = list(trades), []
        while waiting:
            row = waiting[0]
            if row.action in SALES and _quantity_sold(row, held[row.company]) > held[row.company]:
                row = next(later for later in _with_action(waiting, *PURCHASES) if later.company == row.company)
                self.seen.add("a sale above the purchase that it needs")
            held[row.company] += row.shares if row.action in PURCHASES else -_quantity_sold(row, held[row.company])
            waiting.remove(row)
            ordered.append(row)
        return ordered

    def _stated_price(self, company, row):
        """In the company's currency."""
        price = row.total / row.shares if row.total else row.price
        return price and price * self.rates[row.currency or company.currency] / self.rates[company.currency]

    def _move_price(self, row, closes):
        company = self.companies[row.company]
        is_at_own_price = row.action in ("buy", "sell") and self._stated_price(company, row)
        company.price = self._stated_price(company, row) if is_at_own_price else closes[company]

    def _execute(self, company, row):
        currency = row.currency or company.currency
        stated_price = self._stated_price(company, row)
        price = (company.price if stated_price is None else stated_price) * self.rates[company.currency]
        charges = ((row.fee or 0) + (row.tax or 0)) * self.rates[currency]
        value_before = self.value()
        if row.action in PURCHASES:
            quantity = row.shares
            self._receive(company, quantity, quantity * price + charges)
            value_with_charges = value_before + quantity * price + charges
        else:
            quantity = -_quantity_sold(row, company.holding)
            self._receive(company, quantity, company.cost * quantity / company.holding)
            value_with_charges = value_before
        if row.action in ("transfer-in", "transfer-out"):
            self._count_as_flow()
        elif self.rules.cash or price == 0:
            self._credit(-(quantity * price + charges) / self.rates[currency], currency)
            self._count_as_earned()
        else:
            self.left_after_fees *= 1 - charges / value_with_charges
            self._count_as_flow()

    def _pay_interest_or_fee(self, row):
        currency = row.currency or INDEX_CURRENCY
        if self.rules.cash:
            self._credit(row.total if row.action == "interest" else -row.total, currency)
            self._count_as_earned()
        elif row.action == "fee" and self.value():
            self.left_after_fees *= 1 - row.total * self.rates[currency] / self.value()


def _with_action(rows, *actions):
    return [row for row in rows if row.action in actions]


def _quantity_sold(row, held):
    return held if abs(row.shares - held) <= _BROKERS_ROUNDING * min(1, held) else row.shares
