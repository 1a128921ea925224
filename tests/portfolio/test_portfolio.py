import random

import pytest

from tests.support.project import near

TEN_A = "method: portfolio\nconstituents: {A: {quantity: 10}}"
HEADER = "date,action,symbol,shares,price,ratio,amount,other\n"


def holding(project, prices, *events, basket=TEN_A):
    rows = "".join(f"2024-01-0{day},{row}\n" for day, row in enumerate(prices, 1))
    return project.index(basket, "date,A,B\n" + rows, HEADER + "".join(f"2024-01-0{event}\n" for event in events))


def test_a_dates_trades_happen_at_one_moment(project):
    holding(project, ["100,50", "110,60"], "2,sell,A,4,105", "2,buy,B,10,55")
    assert project.levels() == near([100, 105 * (6 * 110 + 600) / (6 * 105 + 550)])
    assert sum(project.column("points", "explain")) == near(project.levels()[1] - 100)


def test_several_trades_move_a_price_in_turn_with_a_purchase_first_if_a_sale_needs_it(project):
    basket = "method: portfolio\nconstituents: {B: {quantity: 10}}"
    holding(project, ["100,50", "100,50"], "2,sell,A,5,110", "2,buy,A,5,100", basket=basket)
    assert project.levels() == near([100, 100 * (500 + 550) / (500 + 500)])


def test_between_closes_the_other_holdings_stand_at_their_last(project):
    basket = "method: portfolio\nconstituents: {A: {quantity: 1}, B: {quantity: 1}}"
    prices = "date,A,B\n2024-01-31,100,100\n2024-02-29,120,90\n"
    project.index(basket, prices, "date,action,symbol,shares,price\n2024-02-10,buy,A,1,110\n")
    assert project.levels() == near([100, 105 * (240 + 90) / (220 + 100)])


def test_a_gift_is_a_gain(project):
    result = holding(project, ["100,50", "100,50"], "2,buy,B,2,0").json()
    assert (result["level"], result["gain"], result["constituents"][1]["cost"]) == near((110, 100, 0))


def test_a_holding_without_closes_stands_at_its_last_trade(project):
    prices = "date,A\n" + "".join(f"2024-01-0{day},100\n" for day in range(1, 5))
    project.index(TEN_A, prices, HEADER + "2024-01-02,buy,X,100,10\n2024-01-03,sell,X,50,12\n")
    assert project.levels() == near([100, 100, 110, 110])
    assert "without a recent price" in project.warnings()


def test_returns_run_from_the_first_purchase(project):
    prices = "date,A\n2020-01-01,10\n2022-01-01,100\n2026-01-01,121\n"
    project.index("method: portfolio\nfilter: off", prices, "date,action,symbol,shares\n2022-01-01,buy,A,1\n")
    assert project.json("returns")["cagr_pct"] == near(100 * (1.21**0.25 - 1))


@pytest.mark.parametrize("day", ["2024-01-02", "2023-12-20"])
def test_every_command_counts_the_gain_before_the_first_close(project, day):
    prices = "date,A\n2024-01-02,100\n2024-01-03,110\n"
    project.index("method: portfolio", prices, f"date,action,symbol,shares,price\n{day},buy,A,10,80\n")
    assert project.levels() == near([125, 137.5])
    assert project.json("returns")["return_pct"] == near(37.5)
    assert project.column("points", "explain") == project.column("return_pct", "compare") == near([37.5])
    assert project.json("returns --from 2024-01-02")["return_pct"] == near(10)


def test_an_empty_spell_keeps_the_level(project):
    holding(project, ["100,", "120,", "60,", "50,", "55,"], "2,sell,A,10", "4,buy,A,1")
    assert project.levels() == near([100, 120, 120, 120, 132])


def test_a_portfolio_of_trades_alone(project):
    holding(project, ["100,10", "100,11", "110,11"], "2,buy,B,5,10", "3,buy,A,1", basket="method: portfolio")
    assert project.levels() == near([100, 110, 110])


@pytest.mark.parametrize("seed", range(10))
def test_a_cash_flow_is_never_a_return(project, seed):
    rng, held, events = random.Random(seed), 10, []
    prices = [round(rng.uniform(80, 110), 2) for _ in range(9)]
    for day in range(2, 10):
        change = rng.choice([rng.randint(1, 500), -rng.randint(0, held - 1)])
        events += [f"{day},{'buy' if change > 0 else 'sell'},A,{abs(change)}"] * bool(change)
        held += change
    assert holding(project, [f"{price}," for price in prices], *events).levels() == near(
        [100 * p / prices[0] for p in prices]
    )


def test_a_sale_on_the_ex_date_still_gets_the_dividend(project):
    holding(project, ["100,", "98,"], "2,sell,A,10", "2,dividend,A,,,,2")
    assert project.column("total_return") == near([100, 100])


def test_a_dividend_dated_after_a_sale_needs_its_shares(project):
    holding(project, ["100,", "100,", "100,"], "2,sell,A,10", "3,dividend,A,,,,2")
    assert "dated after the shares were sold" in project.run("compute").err
    holding(project, ["100,", "100,", "100,"], "2,sell,A,10", "3,dividend,A,10,,,2")
    assert project.column("total_return") == near([100, 100, 102])


@pytest.mark.parametrize(
    ("event", "after", "level", "held"),
    [
        ("split,A,,,2:1", "55,40", 110, {"A": 20}),
        ("rights,A,,70,1:2", "99,40", 110, {"A": 15}),
        ("spinoff,A,,40,1:2,,B", "80,60", 110, {"A": 10, "B": 5}),
        ("merger,A,,,2:1,30,B", ",44", 121, {"B": 20}),
        ("merger,A,,,,130", "130,40", 130, {}),
    ],
)
def test_corporate_actions_do_what_they_do_to_a_holder(project, event, after, level, held):
    result = holding(project, ["100,40", after], f"2,{event}").json()
    assert result["level"] == near(level)
    assert {member["symbol"]: member["index_shares"] for member in result["constituents"]} == near(held)


def test_selling_more_than_is_held(project):
    assert "cannot sell 11 A on 2024-01-02: the portfolio holds 10" in holding(
        project, ["1,", "1,"], "2,sell,A,11"
    ).refused("compute")


def account(project, *rows):
    return project.write("a.csv", "date,value,flow\n" + "\n".join(rows))


def test_account_values_are_time_weighted_with_the_money_weighted_return_beside(project):
    # 1,000 grows by a fifth, 900 is paid in, and the whole gains a twentieth.
    account(project, "2020-01-01,1000,", "2024-01-01,2100,900", "2028-01-01,2205,")
    result = project.json("compute a.csv")
    assert result["level"] == near(126)
    growth = (-900 + (900**2 + 4 * 1000 * 2205) ** 0.5) / 2000
    assert result["money_weighted_return_pct"] == near(100 * (growth**2 - 1))
    assert result["money_weighted_annual_pct"] == near(100 * (growth**0.25 - 1))


def test_an_emptied_account_and_a_late_dividend(project):
    account(
        project, "2024-01-01,100,100", "2024-01-02,0,-110", "2024-01-03,0,-11", "2024-01-04,50,50", "2024-01-05,55,"
    )
    assert project.levels("a.csv") == near([100, 110, 121, 121, 133.1])


def test_a_flow_between_values_is_weighted_by_time(project):
    assert account(project, "2024-01-01,100,", "2024-01-06,,100", "2024-01-11,215,").levels("a.csv") == near([100, 110])


def test_a_first_purchase_counts_at_its_cost_in_the_money_weighted_return(project):
    holding(project, ["100,", "120,"], "1,buy,A,20,90", basket="method: portfolio")
    assert project.json()["money_weighted_return_pct"] == near(100 / 3)


def test_an_unknown_column_of_figures_in_an_account_gets_a_warning(project):
    project.write("a.csv", "date,value,deposit,taken\n2023-01-01,1000,,\n2023-06-01,1500,500,100\n")
    assert '"taken" left out' in project.warnings("compute a.csv")
    assert project.write("a.csv", project.read("a.csv").replace("taken", "withdrawal")).levels("a.csv") == near(
        [100, 110]
    )


def test_a_dividend_that_looks_like_a_total_gets_a_warning(project):
    assert "give them per share" in holding(project, ["10,", "10,"], "2,dividend,A,,,,2").warnings()
