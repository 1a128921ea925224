"""An index whose reviews read fields, and whose universe may be given by date."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.caps import bounded_weights, by_rank
from tests.support.exact.fields import DATA_FIELDS, Fields, Quote
from tests.support.exact.schedule import review_at, scheduled_date
from tests.support.exact.selection import fill_places, meets
from tests.support.exact.stock_index import StockIndex, float_shares
from tests.support.exact.terms import NoAnswer

_SUMMED_FIELDS = ("market_cap", "float_cap", "traded_value")


class Listed(NamedTuple):
    """What dated constituents say of a company."""

    shares: Fraction
    free_float: Fraction
    target: Fraction
    currency: str
    group: str


@dataclass(eq=False)
class Issuer:
    """The share classes that take one place."""

    lines: list

    @property
    def is_member(self):
        return any(line.is_member for line in self.lines)

    @property
    def group(self):
        if len({line.group for line in self.lines}) > 1:
            raise NoAnswer("the group of a company with lines in two is open")
        return self.lines[0].group


def _issuers(companies):
    lines = defaultdict(list)
    for company in sorted(companies, key=lambda company: company.name):
        lines[company.issuer or company.name].append(company)
    return [Issuer(own) for own in lines.values()]


class RulebookIndex(StockIndex):
    """It runs from the first prices, to have their history. Until the base, the whole universe is held."""

    def __init__(self, rules, companies, rates, dates, base_day, data, volumes):
        super().__init__(rules, companies, rates)
        self.dates, self.base_day, self.volumes = dates, base_day, volumes
        self.day = 0
        self.fields = Fields(dates, data)
        self.paid = defaultdict(Fraction)
        # By day: the last review at that close, and the names of the members as the next day opens.
        self.reviews, self.opening_members = {}, {}

    def start(self, date):
        if not self.day:
            self._keep_quotes({}, {})
        super().start(date)

    def is_due(self):
        return self.day >= self.base_day and scheduled_date(self.rules.schedule, self.dates, self.day)

    def settle(self, rebalance):
        super().settle(rebalance)
        self.opening_members[self.day] = {company.name for company in self.members()}

    def require_next_opening(self):
        """A child, like `constituents --open`, needs a review at the last close too."""
        self.open(self.rates)
        self.settle(self.is_due())
        self.reviews.pop(self.day, None)

    def close(self, date, closes):
        previous = {company: company.price for company in self.companies.values() if company.last_traded}
        super().close(date, closes)
        self.day += 1
        for company, row in self.dividends:
            self.paid[company] += self.in_own_currency(row.amount, company, row)
        spun_off = {parent: child.price * child.shares / parent.shares for parent, child in self.children}
        self._keep_quotes(previous, spun_off)

    def _keep_quotes(self, previous, spun_off):
        quotes = {}
        for company in self.companies.values():
            if not company.last_traded:
                continue
            growth = (company.price + spun_off.get(company, 0)) / previous[company] if company in previous else None
            traded = company.price * self.volumes.get((self.day, company.name), 0)
            count = (company.shares, company.free_float, company.multiple, company.recounts, company.in_universe)
            quotes[company] = Quote(company.price, *count, growth, traded, self.paid[company])
        self.fields.quotes.append(quotes)
        self.fields.rates.append(self.rates)

    def issue_shares(self, company, multiple, price):
        company.multiple *= multiple
        self.paid[company] *= price / company.price
        super().issue_shares(company, multiple, price)

    def take_listing(self, listing):
        """The whole universe from the latest close, by name. It comes before the next day's rows."""
        value = self.value()
        for company in self.universe():
            if company.name not in listing:
                self.leave(company, company.price)
        for name, listed in listing.items():
            company = self.companies[name]
            if not company.in_universe:
                company.in_universe, company.capping_factor = True, Fraction(1)
            company.is_member |= not self.rules.selects
            company.shares, company.free_float, company.target, company.currency, company.group = listed
        if not self.members():
            raise NoAnswer("every member has left")
        if self._is_weighed_by_listing():
            self._weigh_issuers(_issuers(self.members()), self.past_closes[-1], value)
        self.count_again(listing)

    def _is_weighed_by_listing(self):
        rules = self.rules
        if rules.selects:
            return rules.method == "weights" and not rules.weight_by and not self.is_due()
        return rules.method in ("equal", "weights")

    def count_again(self, listing):
        """A listing's counts are those of its own date, and the next day's rows meet them."""
        quotes = self.fields.quotes[-1]
        for company in (self.companies[name] for name in listing):
            counts = {"shares": company.shares, "free_float": company.free_float, "in_universe": True}
            company.recounts += 1
            quotes[company] = quotes[company]._replace(**counts)
        self.previous_value = self.value()
        self.note_stakes()

    def _first_review(self, value):
        if self.day < self.base_day:
            for company in self.universe():
                company.is_member = True
        else:
            self._hold_review(value, may_change_members=True)

    def _review(self):
        if self.day >= self.base_day:
            self._hold_review(self.value(), may_change_members=False)

    def _hold_review(self, value, may_change_members):
        self.review = self.reviews[self.day] = review_at(self.rules, self.dates, self.day, self.base_day)
        reference = self._close_before(self.day - self.review.reference)
        if self._has_released_ranking():
            prices = self._prices_at(reference, self._candidates())
            self._value = lambda _field, company: prices[company] * float_shares(company)
        else:
            self._value = self._value_at_selection
        months = self.rules.select_months
        if may_change_members or not months or self.review.month in months:
            chosen = self._choose()
        else:
            chosen = self._keep_members()
        if not chosen:
            raise NoAnswer("the review leaves no member")
        for company in self.universe():
            company.is_member = any(company in issuer.lines for issuer in chosen)
        if self.rules.method != "price":
            self._weigh_issuers(chosen, reference, value)

    def _has_released_ranking(self):
        rules = self.rules
        has_date = rules.selection or rules.selection_days is not None
        has_more = rules.where or rules.by or rules.enter or rules.per_group or rules.select_months or rules.weight_by
        return rules.top and not has_date and not has_more

    def _value_at_selection(self, field, company):
        day = self.review.selection
        return self.fields.read(field, company, day, is_adjusted=day == self.day)

    def _value_of_issuer(self, field, issuer):
        values = [self._value(field, line) for line in issuer.lines]
        if len(values) == 1 or field.startswith(_SUMMED_FIELDS):
            return sum(values)
        return self._value(field, max(issuer.lines, key=lambda line: self._value("float_cap", line) or 0))

    def _choose(self):
        eligible = _issuers([company for company in self._candidates() if self._is_eligible(company)])
        if not self._is_ranked():
            return eligible
        ranked = self._rank(eligible)
        chosen = fill_places(ranked, self.rules)
        if chosen != ranked[: len(chosen)]:
            self.seen.add("a better rank is passed over")
        return chosen

    def _keep_members(self):
        self.seen.add("a review keeps the members")
        needs_target = self.rules.method == "weights" and not self.rules.weight_by
        members = [company for company in self.members() if company.target or not needs_target]
        if not all(self._has_values(company) and self._is_trading(company) for company in members):
            raise NoAnswer("what becomes of a member without a value is open")
        return self._rank(_issuers(members))

    def _is_ranked(self):
        return self.rules.selects or isinstance(self.rules.weight_by, tuple)

    def _is_eligible(self, company):
        rules = self.rules
        conditions = rules.stay if company.is_member and rules.stay is not None else rules.where
        is_eligible = self._meets_all(conditions, company)
        if is_eligible and not self._meets_all(rules.where, company):
            self.seen.add("a member stays by the lower bar")
        return is_eligible and self._has_values(company)

    def _meets_all(self, conditions, company):
        return all(meets(condition, self._value(condition.field, company)) for condition in conditions)

    def _has_values(self, company):
        if self._is_ranked() and self._value(self.rules.by or "float_cap", company) is None:
            self.seen.add("a missing value fails")
            return False
        if isinstance(self.rules.weight_by, str):
            return (self._value(self.rules.weight_by.removeprefix("1/"), company) or 0) > 0
        return True

    def _rank(self, issuers):
        """The issuers come in the order of their names, which settles ties."""
        field = self.rules.by or "float_cap"
        values = {issuer: self._value_of_issuer(field, issuer) for issuer in issuers}
        if len(set(values.values())) < len(values):
            if field not in DATA_FIELDS:
                raise NoAnswer("rounding decides a tie between computed figures")
            self.seen.add("a tie in rank")
        return sorted(issuers, key=values.get, reverse=not self.rules.ascending)

    def _weigh_issuers(self, issuers, reference, value):
        prices = self._prices_at(reference, [line for issuer in issuers for line in issuer.lines])
        sizes = self._sizes(issuers, prices)
        bounded = bounded_weights(sizes, self.rules)
        if len({bounded[issuer] / sizes[issuer] for issuer in issuers}) > 1:
            self.seen.add("a bound binds")
        weights = {}
        for issuer, weight in bounded.items():
            float_caps = {line: prices[line] * float_shares(line) for line in issuer.lines}
            weights |= {line: weight * own / sum(float_caps.values()) for line, own in float_caps.items()}
        if len(weights) > len(issuers):
            self.seen.add("two lines share a weight")
        if self.rules.weight_by:
            for company, weight in weights.items():
                company.target = weight
        self._set_weights(weights, prices, value)

    def _sizes(self, issuers, prices):
        weight_by = self.rules.weight_by
        if isinstance(weight_by, tuple):
            return dict(zip(issuers, by_rank(weight_by)))
        if weight_by:
            power = -1 if weight_by.startswith("1/") else 1
            return {issuer: self._value_of_issuer(weight_by.removeprefix("1/"), issuer) ** power for issuer in issuers}
        if self.rules.method == "equal":
            return dict.fromkeys(issuers, Fraction(1))
        return {issuer: sum(self._size(line, prices[line]) for line in issuer.lines) for issuer in issuers}
