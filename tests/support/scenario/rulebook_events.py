"""One day of a rulebook: perhaps dated constituents at the close before it, and then its rows."""

from fractions import Fraction

from tests.support.exact.rulebook import Listed
from tests.support.exact.terms import Row
from tests.support.scenario.events import CORPORATE_ACTIONS, DayOfEvents
from tests.support.scenario.setup import GROUPS, draw_float, draw_shares


def draw_factor(random):
    return Fraction(random.randint(1, 20), 10)


class DayOfRulebook(DayOfEvents):
    def draw_listing(self):
        """A whole universe, in which a few have come, gone or been counted again."""
        universe = [company for company in self.exact.universe() if company not in self.scenario.delisted]
        leavers = self.random.sample(universe, self.random.randint(0, 2) if len(universe) > 6 else 0)
        outsiders = [company for company in self.scenario.trading() if not company.in_universe]
        joiners = self.random.sample(outsiders, min(len(outsiders), self.random.randint(0, 2)))
        companies = [company for company in universe + joiners if company not in leavers]
        sizes = [self.random.randint(10, 99) for _ in companies]
        listing = {
            company.name: self._draw_listed(company, Fraction(size, sum(sizes)))
            for company, size in zip(companies, sizes)
        }
        self.exact.take_listing(listing)
        if not self.rules.selects and self._chance(0.5):
            self._repeat_in_ledger(leavers, joiners)
        return listing

    def _draw_listed(self, company, target):
        shares, free_float = company.shares, company.free_float
        if not company.in_universe or self._chance(0.3):
            shares, free_float = draw_shares(self.random), draw_float(self.random)
        return Listed(shares, free_float, target, company.currency, company.group or self.random.choice(GROUPS))

    def _repeat_in_ledger(self, leavers, joiners):
        """Rows that say what the constituents have said already. They are passed over, so the engine never has them."""
        rows = [Row("remove", company.name) for company in leavers]
        rows += [Row("add", company.name, shares=company.shares, free_float=company.free_float) for company in joiners]
        self.scenario.passed_over += rows
        self.rows += rows
        self.finished.update(leavers + joiners)

    def _actions_for(self, company):
        # Nothing says who the members were before the first dated constituents.
        if self.setup.has_listings and self.is_before_as_of:
            return CORPORATE_ACTIONS
        has_factor = self.setup.has_factors and company.in_universe
        return [*super()._actions_for(company), *["factor"] * 3 * has_factor]

    def _factor(self, company):
        self._record("factor", company, factor=draw_factor(self.random))
        self.finished.add(company)

    def _join(self, company, **fields):
        """Whether a former member has its old factor is open, so the row says."""
        super()._join(company, factor=company.factor if self.setup.has_factors else None, **fields)

    def _can_state_price(self):
        """Whether a stated price counts in a return is open."""
        return False

    def _can_state_weight(self):
        has_lag = self.rules.reference or self.rules.reference_days
        return super()._can_state_weight() and not self.rules.weight_by and not has_lag

    def _draw_traits(self, company):
        """Which currency and group a selection date sees, when they have changed since, is open."""
        return {"group": company.group or self.random.choice(GROUPS), "currency": company.currency}
