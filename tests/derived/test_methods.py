"""Each method's arithmetic, and the parts that `explain` splits it into."""

import math
from itertools import accumulate, pairwise
from operator import mul

import pytest

from tests.support.project import near, table

# What 1 earns on each of the three days, at the rate of the day before.
INTEREST = [0.036 / 360, 0.072 * 3 / 360, 0.018 / 360]
MOVES = [0.02, -0.05, 0.02]


def chained(growths, base=100):
    return near(list(accumulate(growths, mul, initial=base)))


def parts(project, options=""):
    return {row["symbol"]: float(row["points"]) for row in project.rows(f"explain {options}")}


def test_cash_has_the_dates_of_its_rates(market):
    market.index("method: cash\nrate: r.csv\nbase_date: 2024-01-04")
    assert market.levels() == chained([1 + own for own in INTEREST[:2]])


@pytest.mark.parametrize(
    ("rules", "leverage", "financing"),
    [
        ("method: excess", 1, -1),
        ("method: leveraged\nleverage: 3x", 3, -2),
        ("method: leveraged\nleverage: -100%", -1, 2),
        ("method: leveraged\nleverage: 2\nfinancing: 0.5", 2, 0.5),
    ],
)
def test_leverage_and_financing(market, rules, leverage, financing):
    market.index(f"{rules}\nunderlying: u.csv\nrate: r.csv")
    assert market.levels() == chained([1 + leverage * move + financing * own for move, own in zip(MOVES, INTEREST)])
    expected = {"underlying": 100 * leverage * MOVES[0], "financing": 100 * financing * INTEREST[0]}
    assert parts(market, "--date 2024-01-05") == near(expected)


@pytest.mark.parametrize(
    ("rate", "interest"),
    [
        ("{path: r.csv, lag: 1}", [0.09 / 360, 0.036 * 3 / 360, 0.072 / 360]),
        ("{path: r.csv, basis: 365}", [0.036 / 365, 0.072 * 3 / 365, 0.018 / 365]),
        ("-0.36%", [-1e-5, -3e-5, -1e-5]),
        ("3.65\nbasis: 365", [1e-4, 3e-4, 1e-4]),
    ],
)
def test_each_way_to_give_a_rate(market, rate, interest):
    market.index(f"method: excess\nunderlying: u.csv\nrate: {rate}")
    assert market.levels() == chained([1 + move - own for move, own in zip(MOVES, interest)])


def test_the_three_decrements(market):
    market.index("method: decrement\nunderlying: u.csv")
    years = [1 / 365, 3 / 365, 1 / 365]
    assert market.levels("--set decrement=5%") == chained([1 + g - 0.05 * n for g, n in zip(MOVES, years)])
    assert market.levels("--set fee=5%") == chained([(1 + g) * (1 - 0.05 * n) for g, n in zip(MOVES, years)])
    assert market.levels("--set points=360 --set basis=360") == near([100, 101, 92.95, 92.95 * 1.02 - 1])
    assert parts(market, "--set points=360 --set basis=360")["fees"] == near(-5)


@pytest.mark.parametrize("rules", ["method: leveraged\nleverage: 25", "method: decrement\npoints: 12000"])
def test_a_level_that_reaches_zero_stays_there_and_says_so(market, rules):
    market.index(f"{rules}\nunderlying: u.csv")
    assert market.levels()[2:] == [0, 0]
    assert "falls to 0 on 2024-01-08" in market.warnings()
    assert market.warnings("compute --date 2024-01-05") == ""
    assert sum(parts(market).values()) == near(-100)


CLOSES = [100, 101, 99, 102, 100, 103, 101]
SQUARES = [math.log(now / before) ** 2 for before, now in pairwise(CLOSES)]


def risk_controlled(project, rules):
    project.write("u.csv", table("level", *CLOSES))
    return project.index(f"method: risk-control\nunderlying: u.csv\nrate: 3.6%\ntarget: 10%\n{rules}")


def test_risk_control_takes_the_largest_volatility_of_some_days_before(project):
    risk_controlled(project, "lag: 1\nvolatility: {days: [1, 3]}")
    held = [0.1 / math.sqrt(252 * max(SQUARES[n], sum(SQUARES[n - 2 : n + 1]) / 3)) for n in (2, 3, 4)]
    assert project.column("exposure_pct") == near([100 * own for own in held])
    assert project.levels() == chained([1 + k * g + (1 - k) * 1e-4 for k, g in zip(held, [0.03, 101 / 103 - 1])])
    assert project.json()["base_date"] == "2024-01-06"


def test_risk_control_by_decaying_means_and_its_limit(project):
    risk_controlled(project, "lag: 0\nvolatility: {decay: 0.5, seed: 2}\nbase_date: 2024-01-05")
    variance = 0.5 * (0.5 * SQUARES[0] + SQUARES[1]) / 1.5 + 0.5 * SQUARES[2]
    assert project.column("exposure_pct")[0] == near(10 / math.sqrt(252 * variance))
    assert set(project.column("exposure_pct", "history --set max_leverage=5%")) == {5}


@pytest.mark.parametrize(
    ("rules", "words"),
    [("", "needs 63 closes, and u has 7"), ("volatility: {days: 2}\nbase_date: 2024-01-03", "that of 2024-01-06")],
)
def test_risk_control_without_enough_history(project, rules, words):
    assert words in risk_controlled(project, rules).refused("compute")


@pytest.mark.parametrize(
    ("basket", "words"),
    [
        ("method: leveraged\nunderlying: u.csv", "basket.yaml:1: the leveraged method needs leverage"),
        ("method: excess\nunderlying: u.csv\nleverage: 2", "basket.yaml:3: leverage does not apply"),
        ("method: excess\nunderlying: u.csv\nprices: u.csv", "basket.yaml:3: prices does not apply"),
        ("method: price\nprices: u.csv\nrate: 1%", "basket.yaml:3: rate does not apply"),
        ("method: decrement\nunderlying: u.csv", "set one of decrement, fee or points"),
        ("method: excess\nunderlying: u.csv\nrate: 0.05", "write it with a sign"),
        ("method: cash\nrate: 5%", "give a file of them"),
        ("method: excess\nunderlying: u.csv\nbase_date: 2023-01-01", "basket.yaml:3: 2023-01-01 is before"),
        ("method: excess\nunderlying: {path: u.csv, kind: total}", "has no total return"),
        ("method: excess\nunderlying: {path: u.csv, currency: USD}\ncurrency: EUR", "converts nothing"),
        ("method: excess\nunderlying: nothing.yaml", "nothing.yaml"),
        ("method: risk-control\nunderlying: u.csv\ntarget: 10%\nmax_leverage: 150", "percentage with its sign"),
        ("method: excess\nunderlying: u.csv\nrate: {path: r.csv, lag: 2}", "no rate on or before 2024-01-02"),
    ],
)
def test_what_is_refused(market, basket, words):
    assert words in market.index(basket).refused("compute")


@pytest.mark.parametrize(
    ("rules", "level"),
    [
        ("excess\nrate: 3.6%", 100.97),
        ("leveraged\nleverage: 2\nrate: 3.6%", 101.97),
        ("leveraged\nleverage: -1\nrate: 3.6%", 99.06),
        ("decrement\ndecrement: 3.65%", 100.97),
        ("decrement\nfee: 3.65%", 100.9697),
        ("decrement\npoints: 36.5", 100.7),
    ],
)
def test_the_manuals_monday(project, rules, level):
    project.write("u.csv", "date,level\n2024-01-05,200\n2024-01-08,202\n")
    assert project.index(f"underlying: u.csv\nmethod: {rules}").levels() == near([100, level])


@pytest.mark.parametrize("key", ["fee", "decrement"])
def test_a_charge_that_lacks_its_percent_sign(market, key):
    assert "if you mean 0.5%" in market.index(f"method: decrement\nunderlying: u.csv\n{key}: 0.5").warnings()
    assert not market.warnings(f"compute --set {key}=0.5%")
