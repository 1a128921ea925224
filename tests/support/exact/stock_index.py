"""An index by price, by market cap, or with equal or stated weights."""

from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.calculation import Calculation
from tests.support.exact.caps import capped_weights
from tests.support.exact.selection import fill_places
from tests.support.exact.terms import NoAnswer

# Forty decimals keep the fractions short, and are far below the error that is tested for.
_PRECISION = 10**40
_DAYS_UNTIL_DELISTED = 7


class Place(NamedTuple):
    """What a leaver leaves for a joiner."""

    entry: int | None
    value: Fraction
    target: Fraction


class Close(NamedTuple):
    """A past close, with its prices adjusted for the events since."""

    prices: dict
    rates: dict


def float_shares(company):
    return company.shares * company.free_float


class StockIndex(Calculation):
    def start(self, date):
        """Choose and weigh the universe afresh, at the latest close."""
        super().start(date)
        self.past_closes = []
        self._keep_close()
        for company in self.companies.values():
            company.is_member = False
        self._first_review(value=Fraction(1000))

    def _first_review(self, value):
        self._rebalance(self.past_closes[-1], value)

    def _review(self):
        self._rebalance(self._close_before(self.rules.reference_days), self.value())

    def _close_before(self, days):
        """No earlier than the base."""
        return self.past_closes[-1 - days :][0]

    def universe(self):
        return [company for company in self.companies.values() if company.in_universe]

    def index_shares(self, company):
        if self.rules.method == "price":
            return company.factor
        if self.rules.method == "market-cap":
            return float_shares(company) * company.capping_factor
        return company.holding

    def open(self, rates):
        super().open(rates)
        self.places, self.joiners, self.children = [], [], []
        self.stated_weights = {}
        self.has_weight_event = False
        self.note_stakes()

    def note_stakes(self):
        """What each member can lose by leaving today: its value at the close, less anything that it then pays out."""
        self.stakes = {company: self.value_of(company) for company in self.members()}

    def gain_on(self, leaver, price):
        return self.stakes.get(leaver, 0) * (price / leaver.price - 1)

    def close(self, date, closes):
        opening_value = self.value()
        self.take_closes(date, closes)
        self._keep_close()
        income, tax = self._income_and_tax()
        overnight = (self.previous_value + self.gain_on_leavers) / self.previous_value
        if overnight <= 0:
            raise NoAnswer("the leavers have lost all that the index had")
        growth_per_unit = overnight / opening_value
        value = self.value()
        self.level *= value * growth_per_unit
        self.total_return *= (value + income) * growth_per_unit
        self.net_return *= (value + income - tax) * growth_per_unit - self.special_tax / self.previous_value

    def _income_and_tax(self):
        income = tax = Fraction(0)
        for company, row in self.dividends:
            if company.is_member:
                paid = row.amount * self.rates[row.currency or company.currency] * self.index_shares(company)
                income += paid
                tax += paid * self.tax_rate(company, row)
        return income, tax

    def _keep_close(self):
        prices = {company: company.price for company in self.companies.values() if company.last_traded}
        self.past_closes.append(Close(prices, self.rates))

    def set_price(self, company, price):
        for close in self.past_closes:
            if company in close.prices:
                close.prices[company] *= price / company.price
        if company in self.stakes:
            self.stakes[company] *= price / company.price
        company.price = price

    def issue_shares(self, company, multiple, price):
        if company in self.stakes:
            self.stakes[company] *= company.price / price
        company.shares *= multiple
        company.holding *= company.price / price
        self.set_price(company, price)

    def on_shares(self, company, row):
        company.recounts += 1
        company.shares = row.shares or company.shares
        company.free_float = row.free_float or company.free_float

    def on_factor(self, company, row):
        company.factor = row.factor

    def on_spinoff(self, parent, row):
        child = self.spin_off(parent, row)
        if row.price is None:
            child.shares = row.ratio * parent.shares
            self.children.append((parent, child))

    def on_weight(self, company, row):
        self.stated_weights[company] = row.weight
        self.has_weight_event = True

    def on_remove(self, company, row):
        was_member = company.is_member
        proceeds = self.leave(company, self.exit_price(company, row))
        if was_member:
            self.places.append(Place(row.entry, proceeds, company.target))

    def on_merger(self, target, row):
        self.companies[row.other].shares += row.ratio * target.shares
        self.companies[row.other].recounts += 1
        self.on_remove(target, row)

    def on_add(self, company, row):
        self.joiners.append((company, row, company.in_universe))
        if company.capping_factor != 1 and self.rules.method == "market-cap":
            self.seen.add("a capped member re-added")
        company.in_universe = True
        company.capping_factor = Fraction(1)
        self.describe(company, row)
        if row.weight is not None:
            self.stated_weights[company] = row.weight

    def describe(self, company, row):
        """Take what an `add` says of a company."""
        company.shares, company.free_float = row.shares, row.free_float or Fraction(1)
        company.recounts += 1
        company.currency = row.currency or company.currency
        company.group = row.group or company.group
        if row.withholding is not None:
            company.withholding = row.withholding
        if row.price is not None:
            company.price = self.past_closes[-1].prices[company] = row.price

    def settle(self, rebalance):
        self._admit_joiners()
        self._hold_stated_weights()
        if rebalance or self.has_weight_event:
            self._review()
        for parent, child in self.children:
            child.in_universe, child.is_member = parent.in_universe, parent.is_member
            # A split below the spin-off gives the parent more shares, and the child none.
            child.holding = parent.holding * child.shares / parent.shares
            child.free_float, child.capping_factor = parent.free_float, parent.capping_factor
            # Nothing states how much of the parent's earlier prices was the child's.
            for close in self.past_closes:
                close.prices.pop(parent, None)

    def _admit_joiners(self):
        if not self.members():
            raise NoAnswer("every member has left")
        average_value = self.value() / len(self.members())
        places = self._pair_joiners()
        for company, _, was_in_universe in self.joiners:
            place = places.get(company)
            if self.rules.selects and not place and not was_in_universe:
                continue
            company.is_member = True
            company.target = place.target if place else Fraction(0)
            self._hold(company, place.value if place else average_value)

    def _pair_joiners(self):
        """The two rows of one entry are a pair. The others pair in file order."""
        by_entry = {place.entry: place for place in self.places if place.entry}
        pairs = {company: by_entry[row.entry] for company, row, _ in self.joiners if row.entry in by_entry}
        spare_places = [place for place in self.places if place not in pairs.values()]
        unpaired = [company for company, _, _ in self.joiners if company not in pairs]
        if pairs and spare_places and self.rules.method in ("equal", "weights"):
            self.seen.add("a replace beside another leaver")
        return pairs | dict(zip(unpaired, spare_places))

    def _hold(self, company, value):
        company.holding = value / (company.price * self.rates[company.currency])

    def _hold_stated_weights(self):
        """Stated weights hold exactly, and the other members share the rest pro rata."""
        if not self.stated_weights:
            return
        others = [company for company in self.members() if company not in self.stated_weights]
        rest = 1 - sum(self.stated_weights.values())
        targets_of_others = sum(company.target for company in others)
        whole_value = sum(self.value_of(company) for company in others) / rest
        for company in others:
            company.target *= rest / targets_of_others
        for company, weight in self.stated_weights.items():
            company.target = weight
            self._hold(company, whole_value * weight)

    def _rebalance(self, reference, value):
        candidates = self._candidates()
        prices = self._prices_at(reference, candidates)
        if reference is not self.past_closes[-1] and self.rules.method in ("equal", "weights"):
            self.seen.add("weights set from earlier prices")
        chosen = self._select(prices) if self.rules.top else candidates
        for company in self.universe():
            company.is_member = company in chosen
        if self.rules.method != "price":
            self._weigh({company: prices[company] for company in chosen}, value)

    def _candidates(self):
        candidates = self.universe()
        if self.rules.method == "weights" and not self.rules.weight_by:
            candidates = [company for company in candidates if company.target]
        if self.rules.selects or self.rules.weight_by:
            candidates = [company for company in candidates if self._is_trading(company)]
        return candidates

    def _prices_at(self, reference, companies):
        if not all(reference.prices.get(company) for company in companies):
            raise NoAnswer("a company has no price on the reference date")
        return {company: reference.prices[company] * reference.rates[company.currency] for company in companies}

    def _is_trading(self, company):
        if company.last_traded is None:
            return False
        is_trading = (self.date - company.last_traded).days <= _DAYS_UNTIL_DELISTED
        if company.is_member and not is_trading:
            self.seen.add("a member is dropped for not trading")
        return is_trading

    def _select(self, prices):
        top = self.rules.top
        ranked = sorted(prices, key=lambda company: -prices[company] * float_shares(company))
        chosen = fill_places(ranked, self.rules)
        largest_without_float = sorted(prices, key=lambda company: -prices[company] * company.shares)[:top]
        if set(largest_without_float) != set(ranked[:top]):
            self.seen.add("floats change the ranking")
        if set(chosen) != set(ranked[:top]):
            self.seen.add("the buffer keeps a member")
        return chosen

    def _weigh(self, prices, value):
        sizes = {company: self._size(company, price) for company, price in prices.items()}
        weights = capped_weights(sizes, self.rules.cap, self.rules.group_cap)
        if self.rules.group_cap and weights != capped_weights(sizes, self.rules.cap, None):
            self.seen.add("a group cap binds")
        self._set_weights(weights, prices, value)

    def _set_weights(self, weights, prices, value):
        factors = {company: weights[company] / (prices[company] * float_shares(company)) for company in weights}
        least_capped = max(factors.values())
        for company, weight in weights.items():
            company.capping_factor = factors[company] / least_capped
            company.holding = Fraction(round(value * weight / prices[company] * _PRECISION), _PRECISION)

    def _size(self, company, price):
        if self.rules.method == "market-cap":
            return price * float_shares(company)
        return company.target if self.rules.method == "weights" else Fraction(1)
