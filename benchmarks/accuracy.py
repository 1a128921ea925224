"""The largest difference from each official series. Usage: accuracy.py FOLDER

FOLDER has the baskets and published figures, which belong to their publishers and are not shipped.
"""

import csv
import json
import shutil
import sys
import tempfile
from pathlib import Path

import indexcalc
from indexcalc.api.calculation import calculate
from indexcalc.api.index import inputs_of


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def level_errors(folder, name="official.csv", column="level", **settings):
    """With `settings`, the folder has no basket, and these are its keys."""
    result = computed(folder, settings)
    ours = dict(zip(result.dates, result.levels if column == "level" else result.divisors))
    return [abs(ours[row["date"]] - float(row[column])) for row in rows(folder / name)]


def computed(folder, settings):
    if not settings:
        return indexcalc.compute(indexcalc.load(folder / "basket.yaml"))
    with tempfile.TemporaryDirectory() as copy:
        shutil.copytree(folder, copy, dirs_exist_ok=True)
        (Path(copy) / "basket.yaml").write_text(json.dumps(settings))
        return computed(Path(copy), {})


def contribution_errors(folder):
    """Each division's part of the annual rate, for the months that have a year before them."""
    calculation = calculate(inputs_of(indexcalc.load(folder / "basket.yaml")))
    result, ours = calculation.result(None), {}
    for row in range(12, len(result.dates)):
        for part in calculation.contributions(row - 12, row):
            ours[result.dates[row], part.symbol] = 100 * part.points / result.levels[row - 12]
    official = {
        (row["period"], row["item"]): float(row["contribution_pp"]) for row in rows(folder / "contributions.csv")
    }
    return [abs(value - official[key]) for key, value in ours.items()]


SOLACTIVE = {
    "method": "weights",
    "prices": "prices.csv",
    "base_date": "2020-01-01",
    "select": {"by": "price", "top": 3},
    "weight_by": ["50%", "25%", "25%"],
    "rebalance": {"day": "first", "selection_days": 1},
}
NIFTY_REVIEWS = ["2023-12-28", "2024-03-27", "2024-06-27", "2024-09-27", "2024-12-30", "2025-03-27", "2025-06-27"]
NIFTY_EQUAL = {
    "method": "equal",
    "base_date": "2023-09-26",
    "base_value": 23593.4792,
    "constituents": "members.csv",
    "prices": "prices.csv",
    "rebalance": {"dates": NIFTY_REVIEWS, "reference_days": 2},
}
SOFR = {"method": "cash", "rate": "rates.csv", "base_value": 1.0316827}
MSCI = {
    "method": "leveraged",
    "leverage": 2,
    "underlying": "underlying.csv",
    "rate": {"path": "rates.csv", "lag": 1},
    "base_value": 4151.58,
}
NIFTY_IN_DOLLARS = {
    "method": "currency",
    "currency": "USD",
    "underlying": {"path": "prices.csv", "currency": "INR"},
    "fx": "rbi.csv",
    "base_value": 3525.59,
}
DOLLAR = {"method": "geometric", "constituents": "weights.csv", "prices": "prices.csv", "base_value": 100.6967}
CANADA = {"method": "cpi", "prices": "indices.csv", "weights": "weights.csv", "base_value": 119.7}
JAPAN = {"method": "cpi", "prices": "indices.csv", "constituents": "weights.csv", "weight_period": 2020, "rebase": 2020}
EURO_CORE = CANADA | {"total": "CP00", "exclude": ["FOOD", "NRG"], "base_value": 99.7}
UK_ITEM = {"method": "cpi", "prices": "quotes.csv", "groups": "groups.csv"}

data = Path(sys.argv[1])
CHECKS = {
    "Dow Jones Industrial Average, 2024": (level_errors(data / "dow-2024"), 0.0051),
    "Its divisors": (level_errors(data / "dow-2024", "divisors.csv", "divisor"), 1e-13),
    "KOSPI, March 2026": (level_errors(data / "kospi-2026"), 0.1),
    "Solactive's modelling exercise": (level_errors(data / "solactive", **SOLACTIVE), 0.0051),
    "Nifty50 Equal Weight": (level_errors(data / "nifty-equal", **NIFTY_EQUAL), 0.25),
    "SOFR Index": (level_errors(data / "sofr", **SOFR), 1e-8),
    "MSCI USA Leveraged 2x Daily": (level_errors(data / "msci-leveraged", **MSCI), 0.01),
    "Nifty 50 in dollars": (level_errors(data / "nifty-usd", **NIFTY_IN_DOLLARS), 0.06),
    "Dollar index, advanced economies": (level_errors(data / "fed-dollar", **DOLLAR), 0.0005),
    "US CPI-U": (level_errors(data / "us-cpi"), 0.003),
    "Euro area HICP": (level_errors(data / "euro-hicp"), 0.015),
    "Its contributions to the annual rate": (contribution_errors(data / "euro-hicp"), 0.015),
    "Euro area HICP without food and energy": (level_errors(data / "euro-core", **EURO_CORE), 0.016),
    "Canada's CPI without indirect taxes": (level_errors(data / "canada-cpi", **CANADA), 0.26),
    "Japan's CPI": (level_errors(data / "japan-cpi", **JAPAN), 0.0015),
    "A UK item index": (level_errors(data / "uk-quotes", **UK_ITEM), 0.051),
}
for name, (errors, allowed) in CHECKS.items():
    print(f"{name}: {len(errors)} figures, largest difference {max(errors):.2g}, allowed {allowed}")
sys.exit(any(max(errors) > allowed for errors, allowed in CHECKS.values()))
