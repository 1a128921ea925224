"""Draw one day's corporate actions and changes of members, and apply each to the exact engine as it is drawn.

Only what the rules settle is drawn. Each condition here says what they leave open.
"""

from fractions import Fraction

from tests.support.exact.terms import Row
from tests.support.scenario.setup import GROUPS, TAX_RATES, cents, draw_float, draw_shares

CORPORATE_ACTIONS = "split bonus dividend dividend special_dividend rights reprice rename rename".split()
_OF_CONSTITUENTS = [*CORPORATE_ACTIONS, *"spinoff child shares merger remove".split()]
_OF_AN_INDEX = [*_OF_CONSTITUENTS, *"replace replace add add weight".split()]
_OF_A_PORTFOLIO = [*_OF_CONSTITUENTS, "merger"]
_SMALL_RATIOS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 5))
_FEWEST_MEMBERS = 5
_FEWEST_HOLDINGS = 3


class DayOfEvents:
    def __init__(self, scenario, day):
        self.scenario, self.day = scenario, day
        self.random, self.exact, self.setup = scenario.random, scenario.exact, scenario.setup
        self.rules = self.setup.rules
        self.is_portfolio = self.rules.method == "portfolio"
        # The product has to undo this day's rows to find the first members.
        self.is_before_as_of = day <= self.setup.as_of_day
        self.opening_targets = sum(company.target for company in self.exact.companies.values() if company.in_universe)
        self.rows = []
        # Companies that take no further row today.
        self.finished = set()

    def draw(self):
        for _ in range(self.random.choice([0, 1, 2, 3, 4, 5])):
            company = self._draw_company()
            actions = [action for action in self._actions_for(company) if action not in self.setup.barred]
            if company.in_universe and self.setup.favoured and self._chance(0.6):
                actions = self.setup.favoured
            getattr(self, "_" + self.random.choice(actions))(company)
        return self.rows

    def _actions_for(self, company):
        if not company.in_universe:
            return CORPORATE_ACTIONS
        return _OF_A_PORTFOLIO if self.is_portfolio else _OF_AN_INDEX

    def _draw_company(self):
        """Often the same company again, since faults lie where two rows meet."""
        free = [company for company in self.scenario.trading() if company not in self.finished]
        busy = [company for company in free if self._actions_of(company)]
        if busy and self.random.random() < 0.3:
            return self.random.choice(busy)
        return self.random.choice(free)

    def _record(self, action, company, **fields):
        row = Row(action, company.name, **fields)
        self.rows.append(row)
        self.exact.apply(row)
        return row

    def _actions_of(self, company):
        return {row.action for row in self.rows if row.company == company.name}

    def _chance(self, probability):
        return self.random.random() < probability

    def _money(self, field, amount, company, is_leaving=False):
        """A row's fields for an amount in the company's currency, which the row may state in another."""
        is_only_description = is_leaving and self.is_before_as_of
        if not company.in_universe or is_only_description or not self._chance(0.4):
            return {field: cents(amount)}
        currency = self.random.choice(self.setup.currencies)
        rates = self.exact.next_rates
        return {field: cents(amount * rates[company.currency] / rates[currency]), "currency": currency}

    def _split(self, company):
        if self._actions_of(company) & {"split", "bonus"}:
            return
        ratios = [Fraction(1, 4), Fraction(1, 10)] if company.price < 2000 else []
        ratios += [Fraction(2), Fraction(3, 2), Fraction(10)] if company.price > 20 else []
        if not self._is_adjusted_for_a_dividend(company):
            self._record("split", company, ratio=self.random.choice(ratios))

    def _bonus(self, company):
        if not self._actions_of(company) & {"split", "bonus"} and not self._is_adjusted_for_a_dividend(company):
            self._record("bonus", company, ratio=self.random.choice(_SMALL_RATIOS))

    def _is_adjusted_for_a_dividend(self, company):
        return self.setup.adjusted == "all" and "special-dividend" in self._actions_of(company)

    def _dividend(self, company):
        self._pay("dividend", company, company.price / 200)

    def _special_dividend(self, company):
        self._pay("special-dividend", company, company.price / 10)

    def _pay(self, action, company, amount):
        earlier = self._actions_of(company)
        if action in earlier or not self.setup.may_earn:
            return
        # A vendor's factor is only defined for one dividend against yesterday's close.
        has_factor = earlier <= {"split", "bonus", "rename"} and self.scenario.was_priced(company, self.day - 1)
        if self.setup.adjusted == "all" and not has_factor:
            return
        withholding = self.random.choice(TAX_RATES) if self._chance(0.3) else None
        self._record(action, company, withholding=withholding, **self._money("amount", amount, company))

    def _rights(self, company):
        if "rights" not in self._actions_of(company):
            price = company.price * self.random.choice([Fraction(3, 5), Fraction(4, 5), Fraction(6, 5)])
            self._record(
                "rights", company, ratio=self.random.choice(_SMALL_RATIOS), **self._money("price", price, company)
            )

    def _reprice(self, company):
        self._record("reprice", company, price=cents(company.price * Fraction(9, 10)))
        self.finished.add(company)

    def _rename(self, company):
        if "rename" not in self._actions_of(company):
            self.scenario.symbols.rename(company.name, self.day, self.setup.reuses_symbols)
            self._record("rename", company)

    def _shares(self, company):
        fields = self.random.choice([{"shares": draw_shares(self.random)}, {"free_float": draw_float(self.random)}])
        self._record("shares", company, **fields)

    def _spinoff(self, company):
        self._spin_off(company, cents(company.price / 2))

    def _child(self, company):
        """A spin-off whose child joins at 0."""
        # The child has no weight that a basket could state.
        has_no_weight = self.rules.method == "weights" and self.is_before_as_of
        if self.rules.method != "price" and not has_no_weight:
            self._spin_off(company, None)

    def _spin_off(self, parent, price):
        name = self.scenario.new_name()
        self._record("spinoff", parent, other=name, ratio=self.random.choice(_SMALL_RATIOS), price=price)
        if self._chance(0.3):
            self._split(parent)
        self.finished |= {parent, self.exact.companies[name]}

    def _can_leave(self, company):
        members = self.exact.members()
        if self.rules.method == "weights":
            members = [member for member in members if member.target]
        return (
            len(members) >= (_FEWEST_HOLDINGS if self.is_portfolio else _FEWEST_MEMBERS)
            and not self._actions_of(company) & {"weight", "dividend"}
            and not any(row.weight and row.action == "add" for row in self.rows)
        )

    def _record_leaver(self, action, company, **fields):
        if self.is_before_as_of:
            fields |= self._what_a_leaver_had(company)
        self._record(action, company, **fields)
        self.finished.add(company)

    def _what_a_leaver_had(self, company):
        """A basket of a later date does not list it, so its row is all that describes it."""
        traits = {"currency": company.currency, "group": company.group, "withholding": company.withholding}
        if self.is_portfolio:
            return traits | {"shares": company.holding}
        has_target = self.rules.method == "weights" and not self.rules.weight_by
        weight = company.target / self.opening_targets if has_target else None
        return traits | {"shares": company.shares, "free_float": company.free_float, "weight": weight}

    def _remove(self, company, entry=None):
        if not self._can_leave(company):
            return
        has_price = not self.setup.still and "exit price" not in self.setup.barred and self._chance(0.5)
        terms = self._money("price", company.price / 2, company, is_leaving=True) if has_price else {}
        self._record_leaver("remove", company, entry=entry, **terms)
        if self.setup.short_lives or self._chance(0.2):
            self.scenario.delisted.add(company)

    def _merger(self, target):
        acquirers = [company for company in self.scenario.trading() if company.in_universe and company is not target]
        acquirers = [company for company in acquirers if company not in self.finished]
        # A holder gains or loses by the terms, so the level would not stay still.
        if not acquirers or not self._can_leave(target) or (self.is_portfolio and self.setup.still):
            return
        acquirer = self.random.choice(acquirers)
        rates = self.exact.rates
        at_par = target.price * rates[target.currency] / (acquirer.price * rates[acquirer.currency])
        ratio = cents(at_par * self.random.choice([Fraction(3, 4), Fraction(6, 5)]))
        cash = self._money("amount", target.price / 4, target, is_leaving=True) if self._chance(0.5) else {}
        self._record_leaver("merger", target, other=acquirer.name, ratio=ratio, **cash)
        self.scenario.delisted.add(target)

    def _draw_outsider(self):
        """A former member if there is one, half of the time."""
        outsiders = [company for company in self.scenario.trading() if not company.in_universe]
        outsiders = [company for company in outsiders if company not in self.finished]
        former = [company for company in outsiders if company in self.scenario.once_in_universe]
        if former and self._chance(0.6):
            return self.random.choice(former)
        return self.random.choice(outsiders) if outsiders else None

    def _replace(self, leaver):
        joiner = self._draw_outsider()
        has_place = leaver.is_member and (leaver.target or self.rules.method != "weights")
        if not joiner or not has_place or not self._can_leave(leaver):
            return
        if self._chance(0.5):
            self._remove(self._draw_other_member(leaver))
        if not self._can_leave(leaver):
            return
        # Typed rows have no entry and pair in file order, which could give the joiner a place without a weight.
        is_typed = self.rules.method != "weights" and self._chance(0.3)
        entry = None if is_typed else self.scenario.new_entry()
        self._remove(leaver, entry)
        self._join(joiner, entry=entry)

    def _draw_other_member(self, company):
        others = [member for member in self.exact.members() if member is not company and member not in self.finished]
        return self.random.choice(others)

    def _add(self, _company):
        joiner = self._draw_outsider()
        if joiner and self.rules.method != "weights":
            self._join(joiner)
        elif joiner and self._can_state_weight() and not self.exact.places:
            self._join(joiner, weight=Fraction(self.random.randint(5, 20), 100))

    def _join(self, company, **fields):
        is_new = company not in self.scenario.once_in_universe
        if is_new or (self._chance(0.5) and not self.is_before_as_of):
            fields |= self._draw_traits(company)
        if self._chance(0.2) and self._can_state_price():
            fields["price"] = cents(company.price * Fraction(21, 20))
        self._record("add", company, shares=draw_shares(self.random), free_float=draw_float(self.random), **fields)
        if self._chance(0.2):
            self._dividend(company)
        self.finished.add(company)

    def _can_state_price(self):
        """Whether a stated price changes the prices of a reference date is open."""
        return not self.rules.reference_days

    def _draw_traits(self, company):
        traits = {"group": self.random.choice(GROUPS), "currency": self._draw_currency(company)}
        if self._chance(0.3):
            traits["withholding"] = self.random.choice(TAX_RATES)
        return traits

    def _draw_currency(self, company):
        """Prices in pence stay in pence, so that members keep to similar sizes."""
        if company.currency == "GBp" or self._actions_of(company):
            return company.currency
        return self.random.choice([currency for currency in self.setup.currencies if currency != "GBp"])

    def _can_state_weight(self):
        """Going back cannot recover an earlier target, and with selection "the other members" is open."""
        is_crowded = sum(self.exact.stated_weights.values()) > Fraction(1, 2)
        return self.rules.method == "weights" and not (self.is_before_as_of or self.rules.selects or is_crowded)

    def _weight(self, company):
        # Whether a reference lag holds for this rebalance too is open.
        if self._can_state_weight() and company.is_member and not self.rules.reference_days:
            self._record("weight", company, weight=Fraction(self.random.randint(5, 25), 100))
            self.finished.add(company)
