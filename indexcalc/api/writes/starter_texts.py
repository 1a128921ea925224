"""The basket that each kind of index starts from, and the invented tables that it names."""

import datetime
import math
from collections.abc import Callable

from indexcalc.model.methods import METHODS, Method
from indexcalc.model.wording import either

HEADING = "# A starter basket with invented figures. Put in your own, then run: indexcalc compute\n"
_STOCKS = """\
name: My index
method: {method}  # {methods}

# base_price is the price when the index starts, and price is the price now.
constituents:
  - {{symbol: AAPL, {0}base_price: 180, price: 200}}
  - {{symbol: MSFT, {1}base_price: 370, price: 400}}
  - {{symbol: KO, {2}base_price: 62, price: 60}}

# base_value: 1000        # the first level

# For a history, delete each base_price and price above, and name a file of date,symbol,close:
# prices: prices.csv
# base_date: 2024-01-02
"""
_PORTFOLIO = """\
name: My portfolio
method: portfolio

# quantity is how many shares you hold, base_price what each cost, and price its price now.
constituents:
  - {symbol: AAPL, quantity: 20, base_price: 180, price: 200}
  - {symbol: MSFT, quantity: 10, base_price: 370, price: 400}
  - {symbol: KO, quantity: 50, base_price: 62, price: 60}

# To follow an account, delete the constituents, and name your broker's export and a file of date,symbol,close:
# events: export.csv
# prices: prices.csv
# cash: true  # count the account's cash too
"""
_WEIGHTS = ("weight: 50%, ", "weight: 30%, ", "weight: 20%, ")
_SHARES = ("shares: 15B, ", "shares: 7B, ", "shares: 4B, ")
_CPI = """\
name: My cost of living
method: cpi

# quantity is what the basket holds, base_price its price at the base, and price its price now.
constituents:
  - {symbol: bread, quantity: 100, base_price: 2.00, price: 2.40}
  - {symbol: fuel, quantity: 200, base_price: 1.50, price: 1.80}
  - {symbol: rent, quantity: 1, base_price: 500, price: 550}

# For a history, delete each base_price and price above, and name a file of period,item,price:
# prices: prices.csv
"""
_UNDERLYING = "underlying: {levels}  # or a basket: {{path: my-index.yaml, kind: total}}\n"
_RATE = "rate: {rates}  # in percent a year; or one rate, like 3.5%\n"
# A name in braces stands for one of TABLES.
_BUILT_ON_TABLES = {
    "cash": "rate: {rates}  # in percent a year\n",
    "excess": _UNDERLYING + _RATE,
    "leveraged": "leverage: 2  # -1 for an inverse index\n" + _UNDERLYING + _RATE,
    "decrement": "decrement: 5%  # a year; or fee: 0.5%, or points: 50\n" + _UNDERLYING,
    "risk-control": "target: 10%  # the volatility to aim for\nmax_leverage: 150%\n" + _UNDERLYING + _RATE,
    "currency": """\
currency: EUR
underlying: {{path: {levels}, currency: USD}}
fx: {{path: {fx}, quote: USD per EUR}}

# To hedge the currency, name a file of one-month forward rates:
# hedge: monthly
# forwards: {{path: forwards.csv, quote: USD per EUR}}
""",
}
# Kinds of index that are no method of their own.
OTHER_KINDS = {
    "rulebook": """\
name: My rulebook
method: weights
prices: {closes}
base_date: 2024-02-29

# Each month, take the three steadiest of those that cost 10 or more, with most weight on the steadiest.
select: {{where: [price >= 10], by: volatility_20d, order: ascending, top: 3}}
weight_by: 1/volatility_20d
cap: 40%
rebalance: {{day: third-friday, selection_days: 5}}

# For rules on your own figures, name a file of date,symbol and a column for each:
# data: fundamentals.csv
""",
    "blend": """\
name: My blend
method: weights
rebalance: monthly

# Each basket is a file of levels, or another index's YAML file.
constituents:
  - {{symbol: SHARES, basket: {levels}, weight: 60%}}
  - {{symbol: BONDS, basket: {bonds}, weight: 40%}}
""",
}


def text_for(method: Method) -> str:
    if method.is_derived:
        return f"name: My index\nmethod: {method}\n{_BUILT_ON_TABLES[method.name]}"
    if method.consumer:
        text = _CPI
    elif method.traded:
        text = _PORTFOLIO
    else:
        stock_methods = (name for name, own in METHODS.items() if not (own.consumer or own.is_derived or own.traded))
        counts = _WEIGHTS if method.needs == "weight" else _SHARES
        text = _STOCKS.format(*counts, method=method, methods=either(stock_methods))
    return text.replace("{", "{{").replace("}", "}}")


def _table(header: str, *columns: Callable[[int], float]) -> str:
    days = (datetime.date(2024, 1, 2) + datetime.timedelta(number) for number in range(120))
    weekdays = enumerate(day for day in days if day.weekday() < 5)
    rows = (",".join([str(day), *(f"{column(number):.2f}" for column in columns)]) for number, day in weekdays)
    return "\n".join(["# Invented figures.", f"date,{header}", *rows, ""])


def _waves(level: float, swing: float) -> Callable[[int], float]:
    return lambda day: level * (1 + day / 2000 + swing * math.sin(day * (0.5 + 20 * swing)))


TABLES = {
    "levels": lambda: _table("level", _waves(1000, 0.015)),
    "bonds": lambda: _table("level", _waves(100, 0.003)),
    "rates": lambda: _table("rate_pct", lambda day: 5.3 - day // 40 / 4),
    "fx": lambda: _table("rate", _waves(1.09, 0.01)),
    "closes": lambda: _table("OAK,ELM,FIR,YEW,ASH", *(_waves(20 * n, 0.006 * n) for n in range(1, 6))),
}
