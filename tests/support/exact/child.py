"""An index whose universe is the members of another. It is given the same rows."""

from fractions import Fraction

from tests.support.exact.rulebook import RulebookIndex
from tests.support.exact.terms import NoAnswer, Row


class ChildIndex(RulebookIndex):
    def start_from(self, parent_members, date):
        for company in self.companies.values():
            company.in_universe = company.name in parent_members
        self.start(date)

    def open(self, rates):
        super().open(rates)
        self.added = {}

    def take_listing(self, listing):
        """The parent's constituents say what a company is, and the parent says whether it is in."""
        for name, listed in listing.items():
            company = self.companies[name]
            company.shares, company.free_float, _, company.currency, company.group = listed
        self.count_again(listing)

    def on_add(self, company, row):
        self.describe(company, row)
        self.added[company] = row

    def on_weight(self, company, row):
        """The weight is the parent's own."""

    def follow(self, parent_members):
        """After the day's rows: take the parent's moves, and settle."""
        spun_off = [child for _, child in self.children]
        for company in self.universe():
            if company.name not in parent_members:
                self.on_remove(company, Row("remove", company.name))
        for company in self.companies.values():
            if company.name in parent_members and not company.in_universe and company not in spun_off:
                self._take_joiner(company)
        is_due = self.is_due()
        if not self.rules.selects and self.joiners:
            self.seen.add("a parent's joiner joins at once")
            is_due = is_due or (self.rules.weight_by and len(self.joiners) > len(self.places))
            if not is_due:
                self._check_pairs()
        self.settle(is_due)

    def _take_joiner(self, company):
        company.in_universe, company.capping_factor = True, Fraction(1)
        if not self.rules.selects:
            self.joiners.append((company, self.added.get(company) or Row("add", company.name), False))

    def _check_pairs(self):
        entries = {place.entry for place in self.places} & {row.entry for _, row, _ in self.joiners} - {None}
        spare = (len(self.places) - len(entries), len(self.joiners) - len(entries))
        # The other half of a joiner's `replace` may be no member here.
        has_lone_half = any(row.entry not in (None, *entries) for _, row, _ in self.joiners)
        if self.rules.method != "market-cap" and min(spare) > 0 and (max(spare) > 1 or has_lone_half):
            raise NoAnswer("which joiner takes the place of which leaver is open")
