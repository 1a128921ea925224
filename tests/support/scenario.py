"""Seeded random indices, written as files and computed exactly alongside."""

import datetime
import random
from fractions import Fraction

from tests.support.exact import Exact

METHODS = ("price", "market-cap", "equal", "weights")
WITHHOLDING = Fraction(1, 4)
_ACTIONS = """split bonus dividend dividend special-dividend rights spinoff child merger replace add remove shares
    reprice rename"""
_FIELDS = ("date", "action", "symbol", "ratio", "amount", "price", "shares", "float", "other")
_DUE = {
    "never": lambda before, after: False,
    "daily": lambda before, after: True,
    "weekly": lambda before, after: before.isocalendar().week != after.isocalendar().week,
    "monthly": lambda before, after: before.month != after.month,
}


def cents(value):
    return Fraction(max(round(value * 100), 1), 100)


class Scenario:
    """With `still`, prices move by the events alone."""

    def __init__(self, seed, method, days=16, still=False):
        self.random = rng = random.Random(f"{seed} {method}")
        self.method, self.still = method, still
        self.schedule = rng.choice(list(_DUE))
        self.cap = Fraction(35, 100) if method != "price" and rng.random() < 0.4 else None
        self.dates = [
            day for n in range(60) if (day := datetime.date(2024, 1, 22) + datetime.timedelta(n)).weekday() < 5
        ][:days]
        self.members = {
            f"M{n}": (rng.randint(10, 900), Fraction(rng.randint(5, 10), 10), rng.randint(1, 9)) for n in range(6)
        }
        self.outside = [f"X{n}" for n in range(8)]
        self.foreign = {"M1"} if rng.random() < 0.5 else set()
        self.rates = [Fraction(1 if still else rng.randint(80, 120), 100) for _ in self.dates]
        self.closes = [{symbol: cents(rng.uniform(40, 200)) for symbol in (*self.members, *self.outside)}]
        self.events, self.fresh = [], 0
        shares, floats, targets = ({s: Fraction(terms[n]) for s, terms in self.members.items()} for n in range(3))
        self.exact = exact = Exact(method, self.closes[0], shares, floats, targets, self._rate_on(0), self.cap)
        self.expected = [(100.0, 100.0, 100.0)]
        for row in range(1, days):
            events = self._events_on(self.dates[row])
            exact.open(events, _DUE[self.schedule](self.dates[row - 1], self.dates[row]))
            self.closes.append(self._closes_after(events))
            exact.close(self.closes[-1], self._rate_on(row), events, WITHHOLDING)
            self.events += events
            self.expected.append((float(exact.level), float(exact.total), float(exact.net)))
            # Keeps the fractions short, far below the error that is tested for.
            exact.holding = {
                symbol: Fraction(units).limit_denominator(10**30) for symbol, units in exact.holding.items()
            }
            exact.divisor = exact.divisor.limit_denominator(10**30)

    def _rate_on(self, row):
        return lambda symbol: self.rates[row] if symbol in self.foreign else 1

    def _events_on(self, date):
        rng, events = self.random, []
        for symbol in rng.sample(self.exact.members, rng.choice([0, 0, 1, 1, 2, 3])):
            # A Monday's event may be dated on the Saturday, but then all of that day's are.
            events += [{"symbol": symbol, **event} for event in self._draw(symbol, events)]
            if events and events[-1]["action"] in ("split", "bonus") and rng.random() < 0.3:
                events.insert(-1, {"action": "dividend", "symbol": symbol, "amount": Fraction(1, 100)})
        written = date - datetime.timedelta(2 if date.weekday() == 0 and rng.random() < 0.5 else 0)
        return [event | {"date": written} for event in events]

    def _draw(self, symbol, earlier):
        rng, price = self.random, self.exact.price[symbol]
        action, ratio = rng.choice(_ACTIONS.split()), Fraction(1, rng.choice([2, 4, 5]))
        leaving = sum(event["action"] in ("remove", "merger") for event in earlier)
        roomy = sum(bool(self.exact.target[s]) or self.method != "weights" for s in self.exact.members) - leaving > 4
        joiner = (
            {"action": "add", "symbol": self.outside[-1], "shares": Fraction(rng.randint(10, 900))}
            if self.outside
            else None
        )
        if action in ("child", "rename", "spinoff"):
            self.fresh += 1
            self.foreign |= {f"N{self.fresh}"} if symbol in self.foreign else set()
        if (
            action in ("replace", "add")
            and joiner
            and (self.method != "weights" or (action == "replace" and not leaving))
        ):
            if self.method == "weights" and not self.exact.target[symbol]:
                return []
            self.outside.pop()
            return rng.sample([joiner, {"action": "remove"}], 2) if action == "replace" else [joiner]
        choices = {
            "split": {
                "ratio": rng.choice([Fraction(2), Fraction(3, 2), Fraction(1, 4), Fraction(10)])
                if price > 20
                else Fraction(1, 10)
            },
            "bonus": {"ratio": ratio},
            "dividend": {"amount": cents(price / 50)},
            "special-dividend": {"amount": cents(price / 10)},
            "rights": {"ratio": ratio, "price": cents(price * rng.choice([0.6, 0.8, 1.2]))},
            "spinoff": {"other": f"N{self.fresh}", "ratio": ratio, "price": cents(price / 2)},
            "child": self.method != "price" and {"action": "spinoff", "other": f"N{self.fresh}", "ratio": ratio},
            "merger": roomy and {"other": rng.choice([s for s in self.exact.members if s != symbol]), "ratio": ratio},
            "remove": roomy
            and ({"price": cents(price / 2)} if rng.random() < 0.5 and not self.still else {"other": ""}),
            "shares": rng.choice(
                [{"shares": Fraction(rng.randint(10, 900))}, {"float": Fraction(rng.randint(3, 10), 10)}]
            ),
            "reprice": {"price": cents(price * 0.9)},
            "rename": {"other": f"N{self.fresh}"},
        }
        return [{"action": action, **choices[action]}] if choices.get(action) else []

    def _closes_after(self, events):
        rng, exact = self.random, self.exact
        prices = {symbol: exact.price[symbol] for symbol in (*exact.members, *self.outside)}
        children = [event for event in events if event["action"] == "spinoff" and "price" not in event]
        for event in children:
            prices[event["other"]] = prices[event["symbol"]] / 2
            prices[event["symbol"]] -= event["ratio"] * prices[event["other"]]
        if self.still:
            return prices
        needed = {exact.members[0], *(event[field] for event in children for field in ("symbol", "other"))}
        return {
            s: cents(price * rng.uniform(0.95, 1.05))
            for s, price in prices.items()
            if s in needed or rng.random() > 0.1
        }

    def write(self, project, days=None, shuffle=False):
        rows = [
            f"{date},{s},{float(price)!r}\n"
            for date, closes in zip(self.dates[:days], self.closes)
            for s, price in closes.items()
        ]
        if shuffle:
            self.random.shuffle(rows)
        members = [
            f"  {s}:\n    shares: {shares}\n    float: {float(free)}\n    weight: {weight}\n"
            + "    currency: USD\n" * (s in self.foreign)
            for s, (shares, free, weight) in self.members.items()
        ]
        rules = f"rebalance: {self.schedule}\n" + (f"cap: {float(self.cap)}\n" if self.cap else "")
        rules += "base_value: 100\nwithholding: 25%\ncurrency: EUR\nfx: fx.csv\n"
        basket = f"method: {self.method}\n{rules}constituents:\n"
        ledger = [",".join(_text(event.get(field, "")) for field in _FIELDS) + "\n" for event in self.events]
        project.write(
            "fx.csv", "date,currency,rate\n" + "".join(f"{d},USD,{float(r)}\n" for d, r in zip(self.dates, self.rates))
        )
        return project.index(
            basket + "".join(members), "date,symbol,close\n" + "".join(rows), ",".join(_FIELDS) + "\n" + "".join(ledger)
        )


def _text(value):
    return repr(float(value)) if isinstance(value, Fraction) else str(value)
