"""Random derived baskets, one to three deep, with the levels that the exact calculation gives for them."""

import datetime
import functools
from collections import Counter
from fractions import Fraction
from random import Random

from tests.support.exact import derived as exact
from tests.support.exact.schedule import PERIODS
from tests.support.exact.terms import NoAnswer
from tests.support.scenario.derived_inputs import ALWAYS_ONE, CURRENCIES, KINDS, Index, Inputs, stock_index
from tests.support.scenario.files import as_mapping, as_text, percent
from tests.support.scenario.geometric import WEIGHTINGS, draw_geometric
from tests.support.scenario.history import draw_scenario, first_with_an_answer
from tests.support.scenario.rulebook import any_method, draw_rulebook
from tests.support.scenario.setup import draw_dates

_OVER_AN_UNDERLYING = ("excess", "leveraged", "decrement", "risk_control", "unhedged", "hedged", "blend")
DERIVED_METHODS = ("cash", *_OVER_AN_UNDERLYING)
STOCKS_FOLDER = "stocks"
# A seed has one of these at the bottom. Only a long file has enough levels for the default volatility.
_BOTTOMS = ("stocks", "a file", "a rulebook", "a long file", "stocks", "a geometric mean", "a file with a crash")


@functools.cache
def draw_derived(seed, method):
    """The result is shared, so leave it unchanged."""
    return first_with_an_answer(lambda attempt: Chain(seed, method, Random(f"{seed} {method} {attempt}")))


def _draw_stocks(seed, bottom):
    if bottom == "a rulebook":
        return draw_rulebook(seed, any_method(seed))
    if bottom == "a geometric mean":
        return draw_geometric(seed, any_method(seed, WEIGHTINGS))
    return draw_scenario(seed, any_method(seed)) if bottom == "stocks" else None


def _as_list(values):
    return f"[{', '.join(map(as_text, values))}]"


class Chain(Inputs):
    def __init__(self, seed, method, random):
        self.bottom = any_method(seed, _BOTTOMS)
        self.stocks = _draw_stocks(seed, self.bottom)
        count = 75 if self.bottom == "a long file" else 30
        super().__init__(random, self.stocks.dates if self.stocks else draw_dates(random, count, 0.3))
        # The keys of each derived basket, by its path.
        self.baskets = {}
        self.top = self._draw(method, random.choice([1, 1, 2, 3]))
        self.seen.add(f"depth: {self.top.depth}")

    def _draw(self, method, depth):
        index = getattr(self, "_" + method)(depth)
        self.seen.add(method)
        if not min(index.levels.values()):
            self.seen.add("a level of 0")
        return index

    def _draw_below(self, depth):
        if depth > 1:
            index = self._draw(self.random.choice(_OVER_AN_UNDERLYING), depth - 1)
            if not min(index.levels.values()):
                raise NoAnswer("the growth of a level of 0 is open")
            return index
        self.seen.add(f"over {self.bottom}")
        if self.stocks:
            return stock_index(self.stocks, f"{STOCKS_FOLDER}/basket.yaml")
        return self.levels(has_crash=self.bottom == "a file with a crash")

    def _draw_kind(self, index):
        """The kind to write, and its levels."""
        kind = None if None in index.series else self.pick("kind", None, *KINDS)
        return kind, index.series[kind] if kind else index.levels

    def _draw_base(self, dates):
        """The keys, the date and the value."""
        if len(dates) < 4:
            raise NoAnswer("too few levels are left")
        date = self.random.choice(dates[: len(dates) // 2]) if self.pick("a later base", False, True) else None
        value = self.pick("base_value", None, 1000)
        return {"base_date": date, "base_value": value}, date or dates[0], Fraction(value or 100)

    def _follow(self, depth):
        """The index below, the keys that follow it, its levels from the base on, and the base value."""
        below = self._draw_below(depth)
        kind, levels = self._draw_kind(below)
        keys, base, value = self._draw_base(list(levels))
        keys["underlying"] = as_mapping({"path": below.path, "kind": kind}) if kind else below.path
        return below, keys, exact.since(levels, base), value

    def _add(self, method, keys, levels, below, **traits):
        path = f"index{len(self.baskets)}.yaml"
        self.baskets[path] = {"method": method} | keys
        traits = {"currency": below and below.currency, "series": {None: levels}} | traits
        return Index(path, depth=below.depth + 1 if below else 1, **traits)

    def _cash(self, _depth):
        keys, interest = self.interest(needs_file=True)
        base = min(exact.since(interest.rates, self.dates[0]))
        return self._add("cash", keys | {"base_date": base}, exact.cash(interest, base, Fraction(100)), None)

    def _excess(self, depth):
        below, keys, underlying, value = self._follow(depth)
        rate_keys, interest = self.interest(needs_file=True)
        return self._add("excess", keys | rate_keys, exact.excess(underlying, value, interest), below)

    def _leveraged(self, depth):
        below, keys, underlying, value = self._follow(depth)
        rate_keys, interest = self.interest()
        # Three times the crash is more than everything.
        leverages = (3,) if self.bottom == "a file with a crash" else (3, 2, 0.5, -1, -2)
        leverage = Fraction(self.pick("leverage", *leverages))
        financing = self.pick("financing", None, None, 0, 1) if rate_keys else None
        keys |= rate_keys | {"leverage": as_text(leverage), "financing": financing}
        return self._add("leveraged", keys, exact.leveraged(underlying, value, interest, leverage, financing), below)

    def _decrement(self, depth):
        below, keys, underlying, value = self._follow(depth)
        key, basis = self.pick("decrement", "decrement", "fee", "points"), self.pick("decrement basis", None, 360)
        amount = Fraction(self.random.randint(1, 90), 1 if key == "points" else 1000)
        keys |= {key: amount if key == "points" else percent(amount), "basis": basis}
        return self._add("decrement", keys, exact.decremented(underlying, value, key, amount, basis or 365), below)

    def _risk_control(self, depth):
        below = self._draw_below(depth)
        kind, underlying = self._draw_kind(below)
        volatility, variances = self._draw_volatility(underlying)
        target = Fraction(self.random.randint(10, 50), 100)
        most, lag = self.pick("max_leverage", None, Fraction(3, 2)), self.pick("lag", None, 0, 1, 3)
        exposures = exact.exposures(list(underlying), variances, target, most or Fraction(1), 2 if lag is None else lag)
        self.seen |= {"a capped exposure" if own == (most or 1) else "a free exposure" for own in exposures.values()}
        keys, base, value = self._draw_base(list(exposures))
        rate_keys, interest = self.interest()
        keys |= rate_keys | {"underlying": as_mapping({"path": below.path, "kind": kind}), "volatility": volatility}
        keys |= {"target": percent(target), "max_leverage": percent(most), "lag": lag}
        levels = exact.risk_controlled(exact.since(underlying, base), value, interest, exposures)
        return self._add("risk-control", keys, levels, below, exposures=exact.since(exposures, base))

    def _draw_volatility(self, underlying):
        form = self.pick("volatility", *(["default"] if len(underlying) > 66 else ["days", "decay"]))
        if form == "decay":
            decays = self.random.sample(
                [Fraction(4, 5), Fraction(47, 50), Fraction(97, 100)], self.random.randint(1, 2)
            )
            seed = self.random.randint(2, 5)
            text = as_mapping({"decay": _as_list(decays), "seed": seed})
            return text, [exact.decayed_variances(underlying, decay, seed) for decay in decays]
        windows = [20, 60] if form == "default" else self.random.sample(range(2, 7), self.random.randint(1, 2))
        text = None if form == "default" else as_mapping({"days": _as_list(windows)})
        return text, [exact.mean_variances(underlying, days) for days in windows]

    def _unhedged(self, depth):
        return self._currency(depth, is_hedged=False)

    def _hedged(self, depth):
        return self._currency(depth, is_hedged=True)

    def _currency(self, depth, is_hedged):
        below = self._draw_below(depth)
        kind, underlying = self._draw_kind(below)
        keys, base, value = self._draw_base(list(underlying))
        own = below.currency or self.random.choice(CURRENCIES)
        weights = below.weights or {date: {own: 1} for date in underlying}
        held = {currency for of_date in weights.values() for currency in of_date} if is_hedged else set()
        currency = self.random.choice([other for other in CURRENCIES if (held | {own}) - {other}])
        spots = self.spot_rates(sorted((held | {own}) - {currency}))
        keys["underlying"] = as_mapping({"path": below.path, "kind": kind, "currency": None if below.currency else own})
        keys |= {"currency": currency, "fx": self.exchange_files(spots, currency)}
        levels = exact.converted(exact.since(underlying, base), value, spots.get(own, ALWAYS_ONE))
        if is_hedged:
            forwards = self.forward_rates(spots)
            calendar, closed_days = self._draw_calendar(list(underlying))
            keys |= {"hedge": "monthly", "forwards": self.exchange_files(forwards, currency), "calendar": calendar}
            levels = exact.hedged(levels, weights, spots, forwards, closed_days)
            self._note_hedge(list(levels), len(spots), own == currency)
        return self._add("currency", keys, levels, below, currency=currency)

    def _draw_calendar(self, dates):
        if not self.pick("calendar", False, True):
            return None, []
        days = (dates[0] + datetime.timedelta(number) for number in range((dates[-1] - dates[0]).days))
        closed_days = [day for day in days if day.weekday() < 5 and day not in dates]
        return self.keep("date", ((day,) for day in closed_days)) if closed_days else None, closed_days

    def _note_hedge(self, dates, currencies, keeps_currency):
        features = {
            "a hedge of several currencies": currencies > 1,
            "a hedge in the underlying's own currency": keeps_currency,
            "a hedge that is rolled": dates[1].month != dates[-1].month,
            "a hedge from inside a month": dates[0].month == dates[1].month,
            "a hedge from a month's end": dates[0].month != dates[1].month,
        }
        self.seen |= {feature for feature, is_drawn in features.items() if is_drawn}

    def _blend(self, depth):
        members = [self._draw_below(depth), *(self._draw_member() for _ in range(self.random.randint(1, 2)))]
        method, schedule = self.pick("blend", "weights", "equal"), self.pick("rebalance", *PERIODS)
        sizes = [self.random.randint(1, 9) if method == "weights" else 1 for _ in members]
        currency = self.random.choice(CURRENCIES)
        currencies = [member.currency or self.random.choice(CURRENCIES) for member in members]
        spots = self.spot_rates(sorted(set(currencies) - {currency}))
        holdings, records = [], []
        for number, (member, size, own) in enumerate(zip(members, sizes, currencies)):
            kind, levels = self._draw_kind(member)
            has_dividends = None not in member.series and kind in (None, "price")
            self._note_member(member, kind, has_dividends)
            series = member.series if has_dividends else dict.fromkeys(KINDS, levels)
            holdings.append(exact.Holding(Fraction(size, sum(sizes)), series, spots.get(own, ALWAYS_ONE)))
            record = {"symbol": f"S{number}", "basket": member.path, "kind": kind}
            record["currency"] = None if member.currency else own
            record["weight"] = percent(holdings[-1].weight) if method == "weights" else None
            records.append(as_mapping(record))
        base = max(min(member.levels) for member in members)
        series, weights = exact.blended(holdings, base, Fraction(100), schedule)
        by_currency = {date: Counter() for date in weights}
        for date, of_date in weights.items():
            for own, weight in zip(currencies, of_date):
                by_currency[date][own] += weight
        keys = {"base_date": base, "base_value": 100, "rebalance": schedule, "constituents": _as_list(records)}
        keys |= {"currency": currency, "fx": self.exchange_files(spots, currency) if spots else None}
        self.seen.add(f"a blend with {len(spots)} foreign currencies")
        return self._add(method, keys, None, members[0], series=series, currency=currency, weights=by_currency)

    def _note_member(self, member, kind, has_dividends):
        self.seen.add("a blend of price returns" if has_dividends else f"a blend of kind {kind}")
        if has_dividends and member.series["net"] != member.series["total"]:
            self.seen.add("a blend of taxed dividends")

    def _draw_member(self):
        source = self.pick("member", "cash", "a file", "the bottom", "the bottom")
        if source == "cash":
            return self._cash(1)
        return self.levels() if source == "a file" else self._draw_below(1)
