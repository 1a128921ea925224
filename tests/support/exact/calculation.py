"""What a stock index and a portfolio have in common: prices, and what corporate actions do to them.

There is no divisor here. A level grows by what its holdings earn, and money that goes in or out earns nothing.
"""

from fractions import Fraction

from tests.support.exact.terms import INDEX_CURRENCY, Company


class Calculation:
    """Call `start`, and then for each day `open`, `apply` for each row, `settle` and `close`."""

    def __init__(self, rules, companies, rates):
        self.rules = rules
        self.companies = {company.name: company for company in companies}
        self.rates = rates
        # Names for what has happened, so that a test can tell whether the rules were put to work.
        self.seen = set()

    def start(self, date):
        self.date = date
        self.level = self.total_return = self.net_return = Fraction(100)

    def members(self):
        return [company for company in self.companies.values() if company.is_member]

    def index_shares(self, company):
        raise NotImplementedError

    def value_of(self, company):
        return self.index_shares(company) * company.price * self.rates[company.currency]

    def value(self):
        return sum(self.value_of(company) for company in self.members())

    def list_company(self, name, price, currency=INDEX_CURRENCY):
        self.companies[name] = Company(name, price, currency)
        return self.companies[name]

    def open(self, rates):
        """Rows apply to the previous close at its rates. The new `rates` convert their money until the close."""
        self.next_rates = rates
        self.previous_value = self.value()
        self.gain_on_leavers = self.special_tax = Fraction(0)
        self.dividends = []

    def apply(self, row):
        handler = getattr(self, "on_" + row.action.replace("-", "_"))
        handler(self.companies[row.company], row)

    def settle(self, rebalance):
        """Finish what has to wait for all of the day's rows."""
        raise NotImplementedError

    def close(self, date, closes):
        raise NotImplementedError

    def take_closes(self, date, closes):
        self.date, self.rates = date, self.next_rates
        for name, price in closes.items():
            self.companies[name].price = price
            self.companies[name].last_traded = date

    def tax_rate(self, company, row):
        rates = (row.withholding, company.withholding, self.rules.withholding)
        return next(rate for rate in rates if rate is not None)

    def in_own_currency(self, money, company, row):
        return money * self.next_rates[row.currency or company.currency] / self.next_rates[company.currency]

    def set_price(self, company, price):
        company.price = price

    def issue_shares(self, company, multiple, price):
        """Each share becomes `multiple` shares at `price`."""
        raise NotImplementedError

    def on_split(self, company, row):
        self.issue_shares(company, row.ratio, company.price / row.ratio)

    def on_bonus(self, company, row):
        self.issue_shares(company, 1 + row.ratio, company.price / (1 + row.ratio))

    def on_rights(self, company, row):
        cost = self.in_own_currency(row.price, company, row)
        if cost < company.price:
            self.issue_shares(company, 1 + row.ratio, (company.price + row.ratio * cost) / (1 + row.ratio))

    def on_dividend(self, company, row):
        self.dividends.append((company, row))

    def on_special_dividend(self, company, row):
        amount = self.in_own_currency(row.amount, company, row)
        if company.is_member:
            self.special_tax += self.value_of(company) * amount / company.price * self.tax_rate(company, row)
        self.set_price(company, company.price - amount)

    def on_reprice(self, company, row):
        self.set_price(company, row.price)

    def on_rename(self, company, row):
        """A symbol is only a label."""

    def spin_off(self, parent, row):
        child = self.list_company(row.other, row.price or Fraction(0), parent.currency)
        child.group, child.withholding = parent.group, parent.withholding
        child.was_spun_off = True
        self.set_price(parent, parent.price - row.ratio * child.price)
        return child

    def leave(self, company, price):
        """Take a company out at `price`, and return what its holding fetched."""
        proceeds = Fraction(0)
        if company.is_member:
            proceeds = self.value_of(company) * price / company.price
            self.gain_on_leavers += self.gain_on(company, price)
        company.is_member = company.in_universe = False
        company.holding = company.cost = Fraction(0)
        return proceeds

    def gain_on(self, leaver, price):
        return self.value_of(leaver) * (price / leaver.price - 1)

    def exit_price(self, company, row):
        return company.price if row.price is None else self.in_own_currency(row.price, company, row)
