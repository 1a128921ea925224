"""A commented basket to start from."""

import os

from indexcalc.files.basket.settings import RULES
from indexcalc.files.basket.values import Context
from indexcalc.files.system.paths import shown_name
from indexcalc.files.system.safe_write import write_files
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.methods import METHODS
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import either

_STOCKS = """\
# A starter basket with invented figures. Put in your own, then run: indexcalc compute
name: My index
method: {method}  # {methods}

# base_price is the price at the base, and price is the price now.
constituents:
  - {{symbol: AAPL, {0}base_price: 180, price: 200}}
  - {{symbol: MSFT, {1}base_price: 370, price: 400}}
  - {{symbol: KO, {2}base_price: 62, price: 60}}

# base_value: 1000        # the first level

# For a series, delete the prices above and name a file of date,symbol,close:
# prices: prices.csv
# base_date: 2024-01-02
"""
_COUNTS = {
    "weight": ("weight: 50%, ", "weight: 30%, ", "weight: 20%, "),
    "quantity": ("quantity: 20, ", "quantity: 10, ", "quantity: 50, "),
}
_SHARES = ("shares: 15B, ", "shares: 7B, ", "shares: 4B, ")
_CPI = """\
# A starter basket with invented figures. Put in your own, then run: indexcalc compute
name: My cost of living
method: cpi

# quantity is what the basket holds, base_price its price at the base, and price its price now.
constituents:
  - {symbol: bread, quantity: 100, base_price: 2.00, price: 2.40}
  - {symbol: fuel, quantity: 200, base_price: 1.50, price: 1.80}
  - {symbol: rent, quantity: 1, base_price: 500, price: 550}

# For a series, delete the prices above and name a file of period,item,price:
# prices: prices.csv
"""


def write_starter(path: str, method_name: str, force: bool) -> str:
    method = RULES["method"](Node(method_name, Place("--method")), Context(""))
    if os.path.isdir(path):
        path = os.path.join(path, "basket.yaml")
    if not path.endswith((".yaml", ".yml")):
        raise InputError("a starter basket is YAML; give a name that ends in .yaml", Place(shown_name(path)))
    if os.path.lexists(path) and not force:
        raise InputError("it exists already; give another name, or --force to replace it", Place(shown_name(path)))
    methods = either(name for name, other in METHODS.items() if not other.consumer)
    stocks = _STOCKS.format(*_COUNTS.get(method.needs, _SHARES), method=method, methods=methods)
    text = _CPI if method.consumer else stocks
    write_files({path: text.encode()})
    return shown_name(path)
