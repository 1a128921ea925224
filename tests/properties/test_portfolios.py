"""What must hold for a portfolio whatever its owner does."""

import datetime
from random import Random

import pytest

from tests.support.project import ledger, near, table
from tests.support.scenario.files import Naming, write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.results import computed, exact_figures, figures


def draw_account(seed, cash, **fixed):
    return draw_scenario(seed, "portfolio", as_of_day=0, cash=cash, **fixed)


def add_deposit(project, date):
    header, *rows = project.read("basket.events.csv").splitlines()
    cells = {"date": str(date), "action": "deposit", "total": "12345"}
    rows.append(",".join(cells.get(column, "") for column in header.split(",")))
    project.write("basket.events.csv", "\n".join([header, *rows, ""]))


def test_one_stock_earns_its_own_move_under_any_trades(project, seed):
    random = Random(seed)
    closes = {day: random.randint(80, 120) for day in range(2, 29) if day in (2, 28) or random.random() < 0.6}
    held, trades = 10, []
    for day in sorted(random.choices(range(3, 29), k=40)):
        action = random.choice(["buy", "sell"]) if held > 1 else "buy"
        shares = random.randint(1, 500 if action == "buy" else held - 1)
        held += shares if action == "buy" else -shares
        trades.append(
            f"{day},{action},A,{shares},{random.choice(['', random.randint(80, 120)])},{random.randint(0, 9)}"
        )
    prices = table("A", *(closes.get(day, "") for day in range(2, 29)))
    project.index("method: portfolio\nconstituents: {A: {quantity: 10}}", prices, ledger("shares,price,fee", *trades))
    assert project.levels() == near([100 * close / closes[2] for close in closes.values()])


def test_with_cash_the_value_is_money_paid_in_plus_gains_and_income_less_costs(project, seed):
    random = Random(seed)
    closes = {day: {symbol: random.randint(80, 120) for symbol in "AB"} for day in range(2, 29)}
    rows = ["2,deposit,,,,90000,,", "2,buy,A,200,100,,,", "2,buy,B,200,100,,,"]
    paid_in, gains, income, costs = 90000, sum(200 * (close - 100) for close in closes[28].values()), 0, 0
    for day in range(3, 29):
        symbol, shares, price = random.choice("AB"), random.choice([-7, -2, 3, 9]), random.randint(80, 120)
        fee, tax = random.randint(0, 9), random.randint(0, 9)
        rows.append(f"{day},{'buy' if shares > 0 else 'sell'},{symbol},{abs(shares)},{price},,{fee},{tax}")
        gains += shares * (closes[28][symbol] - price)
        costs += fee + tax
        action, total = random.choice(["deposit", "withdraw", "interest", "fee", "dividend"]), random.randint(10, 900)
        rows.append(f"{day},dividend,{symbol},,,{total},,3" if action == "dividend" else f"{day},{action},,,,{total},,")
        paid_in += {"deposit": total, "withdraw": -total}.get(action, 0)
        income += {"interest": total, "dividend": total}.get(action, 0)
        costs += {"fee": total, "dividend": 3}.get(action, 0)
    prices = table("A,B", *(f"{close['A']},{close['B']}" for close in closes.values()))
    project.index("method: portfolio\ncash: true", prices, ledger("shares,price,total,fee,tax", *rows))
    report = project.json()
    assert report["value"] == near(paid_in + gains + income - costs)
    assert report["paid_in"] - report["taken_out"] == near(paid_in)
    assert [report["income"], report["fees"] + report["tax"]] == near([income, costs])
    assert report["gain"] == near(gains + income - costs)


@pytest.mark.parametrize("cash", [False, True], ids=["no cash", "cash"])
def test_value_cash_and_costs_agree_with_an_exact_calculation(project, seed, cash):
    # What constituents cost when the base is after their own date is open.
    scenario = draw_account(seed, cash, base_day=0)
    write_scenario(project, scenario)
    assert figures(computed()) == near(exact_figures(scenario))
    for day in (Random(seed).randint(1, 16), len(scenario.days) - 1):
        exact, report = scenario.days[day], project.json(f"compute --date {scenario.dates[day]}")
        assert [report["value"], report["cash"]] == pytest.approx([float(exact.value), float(exact.cash)], abs=1e-6)
        held = {scenario.symbols.at(name, day): company for name, company in exact.companies.items() if company.holding}
        for field, exact_field in (("quantity", "holding"), ("cost", "cost")):
            reported = {holding["symbol"]: holding[field] for holding in report["constituents"]}
            assert reported == near({symbol: float(getattr(held[symbol], exact_field)) for symbol in held})


def test_a_deposit_changes_no_level_up_to_its_moment(project, seed):
    scenario = draw_account(seed, cash=True, base_day=0)
    day = Random(seed).randint(1, len(scenario.days) - 1)
    # Trades after the deposit move the level within its date. Without any, its moment is at the close.
    has_later_rows = any(row.shares or row.total or row.tax for row in scenario.days[day].rows if not row.closed_date)
    unchanged = day if has_later_rows else day + 1
    before = write_scenario(project, scenario).levels()
    add_deposit(project, scenario.dates[day])
    assert project.levels()[:unchanged] == near(before[:unchanged])
    value = project.json(f"compute --date {scenario.dates[day]}")["value"]
    assert value == near(float(scenario.days[day].value) + 12345)


def test_a_deposit_changes_no_later_level_while_prices_stand_still(project, seed):
    scenario = draw_account(seed, cash=True)
    before = write_scenario(project, scenario, Naming()).levels()
    last_date, prices = scenario.dates[-1], project.read("p.csv")
    last_closes = "".join(line for line in prices.splitlines(keepends=True) if line.startswith(str(last_date)))
    later_dates = [last_date + datetime.timedelta(days) for days in (7, 14)]
    project.write("p.csv", prices + "".join(last_closes.replace(str(last_date), str(date)) for date in later_dates))
    add_deposit(project, last_date + datetime.timedelta(Random(seed).randint(1, 7)))
    assert project.levels() == near(before + [before[-1]] * 2)
