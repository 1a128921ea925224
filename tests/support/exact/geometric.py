"""A geometric mean of price relatives. It takes its weights from an index that is rebalanced every day."""

import math
from fractions import Fraction

from tests.support.exact.decimals import power, shortened
from tests.support.exact.rulebook import RulebookIndex
from tests.support.exact.stock_index import StockIndex


class GeometricIndex(StockIndex):
    def open(self, rates):
        super().open(rates)
        self.closing_weights = self._weights()
        self.growth_on_leavers = Fraction(1)

    def leave(self, company, price):
        if company.is_member:
            self.growth_on_leavers *= power(price / company.price, self.closing_weights[company])
        return super().leave(company, price)

    def close(self, date, closes):
        weights = self._weights()
        last_prices = {company: company.price * self.rates[company.currency] for company in weights}
        level, total_return, net_return = self.level, self.total_return, self.net_return
        super().close(date, closes)

        def growth(part_kept):
            prices = {company: company.price * self.rates[company.currency] for company in weights}
            for company, row in self.dividends:
                if company in prices:
                    paid = row.amount * self.rates[row.currency or company.currency]
                    prices[company] += paid * part_kept(company, row)
            factors = (power(prices[company] / last_prices[company], weight) for company, weight in weights.items())
            return shortened(self.growth_on_leavers * math.prod(factors))

        net_growth = growth(lambda company, row: 1 - self.tax_rate(company, row))
        self.level = level * growth(lambda company, row: 0)
        self.total_return = total_return * growth(lambda company, row: 1)
        self.net_return = net_return * shortened(net_growth - self.special_tax / self.previous_value)
        # The weights hold at the close as well.
        for company, weight in weights.items():
            self._hold(company, shortened(self.level * weight))

    def _weights(self):
        value = self.value()
        return {company: self.value_of(company) / value for company in self.members() if company.holding}


class DatedGeometricIndex(GeometricIndex, RulebookIndex):
    """Its constituents are given by date."""

    def take_listing(self, listing):
        super().take_listing(listing)
        self.closing_weights = self._weights()
