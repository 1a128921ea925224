"""Weights, caps, floors, share classes and price factors."""

import pytest

from tests.support.project import ledger, near, table


def sized(project, rules, *shares):
    symbols = [f"S{n:02}" for n in range(len(shares))]
    project.write("m.csv", "symbol,shares\n" + "".join(f"{symbol},{own}\n" for symbol, own in zip(symbols, shares)))
    prices = table(",".join(symbols), ",".join("1" * len(shares)))
    return project.index(f"method: market-cap\nconstituents: m.csv\n{rules}", prices)


def weights(project):
    return [weight for _, weight in sorted(project.weights().items())]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("price", [10, 30, 60]), ("1/price", [200 / 3, 200 / 9, 100 / 9]), ("[50%, 25%]", [25, 25, 50])],
)
def test_weight_by(project, rule, expected):
    rules = f"method: weights\nselect: {{by: price}}\nweight_by: {rule}"
    assert weights(project.index(rules, table("A,B,C", "10,30,60"))) == near(expected)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("cap: 35/20", [35, 20, 20, 15, 10]),
        ("cap: [40%, 25%, 15%]", [40, 25, 15, 12, 8]),
        ("floor: 10%", [43.75, 26.25, 10, 10, 10]),
        ("cap: 30%\nfloor: 11%", [30, 30, 18, 11, 11]),
    ],
)
def test_caps_by_rank_and_floors(project, rules, expected):
    assert weights(sized(project, rules, 50, 30, 10, 6, 4)) == near(expected)


def test_the_large_members_share_their_own_limit(project):
    # The third is lowered to 10%, because three above it would hold more than 50%.
    project = sized(project, "cap: 10/25/50", 40, 30, 20, *[1] * 10)
    assert weights(project) == near([25, 25, 10, *[4] * 10])


@pytest.mark.parametrize(("short", "full"), [("10/40", "5/10/40"), ("25/50", "5/25/50")])
def test_the_short_names_of_rules(project, short, full):
    shares = [90, 80, 70, 60, 50, 40, *[5] * 20]
    largest, total = map(int, short.split("/"))
    found = weights(sized(project, f"cap: {short}", *shares))
    assert found == weights(sized(project, f"cap: {full}", *shares))
    assert max(found) <= largest + 1e-9
    assert sum(weight for weight in found if weight > 5 + 1e-9) <= total + 1e-9


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("floor: 40%", "the floor cannot be met on 2024-01-02: 3 members at a floor of 40% need 120%"),
        ("cap: 35/20", "hold only 75%"),
        ("cap: 20/10/5", "is no rule"),
    ],
)
def test_limits_that_cannot_hold_are_refused(project, rules, words):
    assert words in sized(project, rules, 3, 2, 1).refused("compute")


CLASSES = "constituents: {A1: {shares: 30, company: A}, A2: {shares: 10, company: A}, B: {shares: 35}, C: {shares: 25}}"


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("method: equal", {"A1": 25, "A2": 25 / 3, "B": 100 / 3, "C": 100 / 3}),
        ("method: market-cap\nselect: {top: 1}", {"A1": 75, "A2": 25}),
        ("method: market-cap\ncap: 38%", {"A1": 28.5, "A2": 9.5, "B": 62 * 35 / 60, "C": 62 * 25 / 60}),
    ],
)
def test_the_lines_of_a_company_count_as_one(project, rules, expected):
    assert project.index(f"{rules}\n{CLASSES}", table("A1,A2,B,C", "1,1,1,1")).weights() == near(expected)


def test_a_price_factor_is_the_index_shares_and_its_change_moves_the_divisor(project):
    basket = "method: price\nconstituents: {A: {factor: 0.5}, B: {}}"
    project.index(basket, table("A,B", "100,50", "100,50", "200,50"), ledger("factor", "3,factor,A,0.1"))
    assert project.levels() == near([50, 50, 70 / 1.2])
    assert project.column("divisor") == near([2, 1.2, 1.2])


def test_the_factor_command_records_one(project):
    project.index("method: price", table("A,B", "100,50"))
    project.run("factor A 0.5")
    assert project.column("divisor", "divisors") == near([2, 2 * 100 / 150])


def test_new_shares_beside_the_closes_wait_for_a_review(project):
    rows = ["2,A,10,100", "2,B,10,100", "3,A,20,101", "3,B,10,100", "4,A,10,101", "4,B,10,100"]
    prices = "date,symbol,close,shares\n" + "".join(f"2024-01-0{row}\n" for row in rows)
    assert project.index("method: weights\nweight_by: 1/market_cap", prices).levels() == near([100, 150, 100])
