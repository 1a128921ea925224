"""Draw what a portfolio's owner does on one date: trades, cash rows, and dividends as a broker states them.

Only what the rules settle is drawn. Each condition here says what they leave open.
"""

from fractions import Fraction

from tests.support.exact.terms import INDEX_CURRENCY, PURCHASES, Row
from tests.support.scenario.setup import cents

_TRADES = "buy buy buy buy sell sell sell round_trip gift give_away transfer_in transfer_out".split()
_OTHERS = "deposit withdraw interest fee dividend dividend dividend".split()
_CHANGES_OF_COUNT = ("split", "bonus", "rights")


class DateOfTrades:
    def __init__(self, scenario, day, corporate_rows, closed_date=None):
        """`closed_date` is a date without prices just before `day`."""
        self.scenario, self.day, self.closed_date = scenario, day, closed_date
        self.random, self.exact, self.setup = scenario.random, scenario.exact, scenario.setup
        self.has_cash = self.setup.rules.cash
        self.corporate_rows = corporate_rows
        # The product has to undo these rows to find the first holdings.
        self.is_before_as_of = 0 < day <= self.setup.as_of_day
        self.held = {company: company.holding for company in self.exact.companies.values()}
        self.rows = []

    def draw(self):
        if self.day == 0:
            self._open_account()
        elif self.day in self.setup.empty_days:
            self._stay_empty()
        elif not self.exact.members():
            self._open_account()
        else:
            for _ in range(self.random.choice([0, 0, 1, 2, 3, 5])):
                getattr(self, "_" + self.random.choice(_TRADES + _OTHERS))()
        self._shuffle_cash_rows()
        self.exact.trade(self.rows)
        return self.rows

    def _shuffle_cash_rows(self):
        """Their place among a date's rows must not matter."""
        for row in [row for row in self.rows if row.company is None]:
            self.rows.remove(row)
            self.rows.insert(self.random.randint(0, len(self.rows)), row)

    def _record(self, action, company=None, **fields):
        self.rows.append(Row(action, company and company.name, closed_date=self.closed_date, **fields))

    def _chance(self, probability):
        return self.random.random() < probability

    def _open_account(self):
        if self.has_cash:
            self._record("deposit", total=Fraction(self.random.randint(5000, 20000)))
        for _ in range(self.random.randint(1, 6)):
            self._buy()

    def _stay_empty(self):
        if self.exact.members():
            for company in self.exact.members():
                self._trade("sell", company, company.holding, **self._terms(company, company.holding))
        elif self.has_cash and self.exact.value():
            self._close_account()
        elif not self.has_cash:
            self._dividend()

    def _close_account(self):
        for currency, balance in self.exact.balances.items():
            if balance:
                self._record("withdraw" if balance > 0 else "deposit", total=abs(balance), currency=currency)

    # Trades

    def _draw_company(self, must_be_held):
        """Often the same company again, since faults lie where two rows meet."""
        leavers = {row.company for row in self.corporate_rows if row.action in ("remove", "merger")}
        priced = [company for company in self.scenario.trading() if company.last_traded and company.name not in leavers]
        held = [company for company in priced if self.held[company]]
        choices = held if held and (must_be_held or self._chance(0.5)) else priced
        named = {row.company for row in self.corporate_rows + self.rows}
        busy = [company for company in choices if company.name in named]
        return self.random.choice(busy if busy and self.day and self._chance(0.5) else choices)

    def _trade(self, action, company, shares, **fields):
        if action in PURCHASES and not self._has_settled_currency(company):
            fields["currency"] = company.currency
            self.scenario.bought.add(company)
        self._record(action, company, shares=shares, **fields)
        self.held[company] += shares if action in PURCHASES else -shares

    def _has_settled_currency(self, company):
        """Until the constituents or a purchase have stated a company's currency, a row's currency would do so."""
        if self.is_before_as_of:
            return False
        if company in self.scenario.bought:
            return True
        listed = None if self.setup.starts_empty else self.scenario.days[self.setup.as_of_day].companies
        return bool(listed) and company.name in listed and listed[company.name].is_member

    def _draw_currency(self, company):
        """The row's own currency, if any, and what one unit of the company's is in it."""
        if not self._has_settled_currency(company) or self._chance(0.7):
            return None, 1
        currency = self.random.choice(self.setup.currencies)
        return currency, self.exact.rates[company.currency] / self.exact.rates[currency]

    def _terms(self, company, shares):
        currency, rate = self._draw_currency(company)
        terms = {"currency": currency}
        price = cents(company.price * rate * Fraction(self.random.randint(94, 106), 100))
        if not self.setup.still:
            total = price * shares
            terms |= self.random.choice([{}, {"price": price}, {"price": price}, {"total": total}])
            if "price" in terms and self._chance(0.3):
                terms["total"] = total
        for charge in ("fee", "tax"):
            if self._chance(0.3) and self.setup.may_earn:
                terms[charge] = cents(price * shares / self.random.randint(50, 200))
        return terms

    def _draw_quantity(self):
        return Fraction(self.random.randint(20, 240), 4)

    def _buy(self, company=None):
        company, shares = company or self._draw_company(must_be_held=False), self._draw_quantity()
        self._trade("buy", company, shares, **self._terms(company, shares))

    def _sell(self):
        company = self._draw_company(must_be_held=True)
        if not self.held[company]:
            return
        if not (self._can_sell_all(company) and self._chance(0.4)):
            shares = self.held[company] / 4
            self._trade("sell", company, shares, **self._terms(company, shares))
            return
        self._trade("sell", company, self.held[company], **self._terms(company, self.held[company]))
        sale = self.rows[-1]
        # Whether the rounded or the true quantity is paid for is open.
        if not (self.has_cash or self.is_before_as_of or sale.total) and sale.shares > 1:
            sale.shares += Fraction(self.random.randint(-4, 4), 10000)

    def _can_sell_all(self, company):
        if sum(quantity > 0 for quantity in self.held.values()) < 2:
            return False
        # A basket of a later date would not list it, and a sale does not describe a company as a removal does.
        is_plain = company.currency == INDEX_CURRENCY and company.withholding is None
        is_acquirer = any(row.action == "merger" and row.other == company.name for row in self._rows_so_far())
        return not self.is_before_as_of or (is_plain and not is_acquirer)

    def _rows_so_far(self):
        return [*(row for day in self.scenario.days for row in day.rows), *self.corporate_rows]

    def _round_trip(self):
        """A sale of more than is held, above the purchase that covers it, as in a file with the newest row first."""
        company = self._draw_company(must_be_held=False)
        held_before = self.held[company]
        self._buy(company)
        shares = (held_before + self.held[company]) / 2
        self._trade("sell", company, shares, **self._terms(company, shares))
        purchase, sale = self.rows[-2:]
        self.rows[-2:] = sale, purchase

    def _gift(self):
        if not self.setup.still:
            self._trade("buy", self._draw_company(must_be_held=False), self._draw_quantity(), price=Fraction(0))

    def _give_away(self):
        company = self._draw_company(must_be_held=True)
        if self.held[company] and not self.setup.still:
            self._trade("sell", company, self.held[company] / 5, price=Fraction(0))

    def _transfer_in(self):
        company = self._draw_company(must_be_held=False)
        cost = cents(company.price / 2) if self._chance(0.5) else None
        self._trade("transfer-in", company, self._draw_quantity(), price=cost)

    def _transfer_out(self):
        company = self._draw_company(must_be_held=True)
        if self.held[company]:
            self._trade("transfer-out", company, self.held[company] / 5)

    # Rows of money alone

    def _cash_row(self, action, share_of_value):
        currency = self.random.choice([None, *self.setup.currencies])
        money = self.exact.value() * share_of_value * Fraction(self.random.randint(50, 100), 100)
        self._record(action, total=cents(money / self.exact.rates[currency or INDEX_CURRENCY]), currency=currency)

    def _deposit(self):
        self._cash_row("deposit", Fraction(1, 2))

    def _withdraw(self):
        self._cash_row("withdraw", Fraction(1, 8))

    def _interest(self):
        if self.setup.may_earn:
            self._cash_row("interest", Fraction(1, 200))

    def _fee(self):
        if self.setup.may_earn:
            self._cash_row("fee", Fraction(1, 300))

    def _dividend(self):
        # What a vendor backs out for such a row is open, and so is which day's rate holds on a closed day.
        if self.setup.adjusted == "all" or self.closed_date or not self.setup.may_earn:
            return
        # So is a return on a close before the base.
        holdings = self.random.choice(self.exact.past_closes[-4:]).holdings
        paying = {row.company for row in self.corporate_rows + self.rows if row.action == "dividend"}
        payers = [company for company in self.scenario.trading() if company in holdings and company.name not in paying]
        if payers:
            company = self.random.choice(payers)
            self._record("dividend", company, **self._dividend_terms(company, holdings[company]))

    def _dividend_terms(self, company, shares):
        currency, rate = self._draw_currency(company)
        amount = cents(company.price * rate / 100)
        total = cents(amount * shares)
        forms = [{"total": total}]
        if company.is_member:
            forms.append({"amount": amount})
        # Whether `shares` from before a split are old or new ones is open.
        if not any(row.company == company.name and row.action in _CHANGES_OF_COUNT for row in self._rows_so_far()):
            forms += [{"amount": amount, "shares": shares}, {"total": total, "shares": shares}]
        terms = self.random.choice(forms)
        if self._chance(0.5):
            terms["tax"] = cents(amount * min(shares, company.holding or shares) / 7)
        return terms | {"currency": currency}
