"""Fees, tax, dividends as totals, costs and cash."""

import pytest

from tests.support.project import ledger, near, table

TEN_A = "method: portfolio\nconstituents: {A: {quantity: 10}}\n"
WITH_CASH = "method: portfolio\ncash: true\n"
IN_EUROS = "currency: EUR\nfx: fx.csv\n"
DOLLAR = "date,currency,rate\n2024-01-02,USD,0.5\n2024-01-04,USD,0.6\n"
FLAT = table("A", "100", "100", "100")


def test_a_fee_of_its_own_comes_off_the_net_return(project):
    result = project.index(TEN_A, FLAT, ledger("total", "3,fee,,20")).json("compute --strict")
    assert (result["total_return"], result["net_return"], result["fees"], result["gain"]) == near((100, 98, 20, -20))


def test_a_stated_tax_replaces_withholding(project):
    project.index(TEN_A + "withholding: 30%", FLAT, ledger("total,tax", "3,dividend,A,10,1.5", "4,dividend,A,10,"))
    assert project.column("net_return") == near([100, 100.85, 100.85 * 1.007])
    assert (project.json()["income"], project.json()["tax"]) == near((20, 4.5))


def test_a_total_after_a_sale_is_a_return_on_the_last_close_that_held_the_shares(project):
    project.index(TEN_A, table("A", "100", "50", "50"), ledger("shares,total", "3,sell,A,10,", "4,dividend,A,,20"))
    assert project.column("total_return") == near([100, 50, 50 * (1 + 20 / 1000)])


def test_the_shares_of_a_late_dividend_are_followed_through_a_split(project):
    rows = "3,sell,A,9,,", "4,split,A,,2:1,", "5,dividend,A,20,,1"
    project.index(TEN_A, table("A", "100", "100", "50", "50"), ledger("shares,ratio,amount", *rows))
    assert project.column("total_return")[-1] == near(102)


def test_a_dividend_on_shares_that_were_never_held_is_reported(project):
    project.index(TEN_A, FLAT, ledger("total", "3,dividend,Z,10"))
    assert "never held left out: Z in basket.events.csv:2" in project.warnings()
    assert project.column("total_return") == [100, 100, 100]


@pytest.mark.parametrize("cash", ["false", "true"])
@pytest.mark.parametrize(("paid", "times"), [("2024-02-10", 1), ("2024-03-01", 2)])
def test_a_dividend_that_repeats_a_downloads_within_45_days_counts_once(project, cash, paid, times):
    rows = [("2024-01-02", 0), ("2024-01-03", 1), ("2024-02-10", 0), ("2024-03-01", 0)]
    project.write("A.csv", "Date,Close,Dividends\n" + "".join(f"{day},100,{amount}\n" for day, amount in rows))
    project.index(
        f"{TEN_A}prices: A.csv\ncash: {cash}", events=f"date,action,symbol,total,tax\n{paid},dividend,A,10,2\n"
    )
    result = project.json()
    assert (result["income"], result["tax"]) == near((10 * times, 2))
    # It has counted since its ex-date, whatever the ledger says later.
    assert project.column("total_return")[1] == near(101)


def test_cash_rows_without_cash_get_one_note(project):
    project.index(TEN_A, FLAT, ledger("total", "3,deposit,,500", "4,interest,,5"))
    notes = project.json("compute --strict")["notes"]
    assert [note for note in notes if "cash: true" in note] == notes[:1]
    assert project.column("net_return") == [100, 100, 100]


def test_a_balance_in_another_currency_moves_with_its_rate(project):
    events = ledger("total,currency", "2,deposit,,100,EUR", "2,deposit,,200,USD")
    result = project.write("fx.csv", DOLLAR).index(WITH_CASH + IN_EUROS, FLAT, events).json()
    assert (result["level"], result["cash"]) == near((110, 220))
    assert result["cash_balances"] == [{"currency": "EUR", "balance": 100}, {"currency": "USD", "balance": 200}]
    assert project.rows("explain")[-1]["symbol"] == "Cash"


def test_a_trade_is_paid_in_the_currency_of_its_total(project):
    events = ledger("shares,price,currency,total,total_currency", "2,deposit,,,,,100,", "2,buy,A,1,100,USD,51,EUR")
    project.write("fx.csv", DOLLAR).index(WITH_CASH + IN_EUROS, FLAT, events)
    assert project.levels("--strict") == near([99, 99, 109])


def test_with_cash_a_mergers_money_stays_in_the_account(project):
    events = ledger("amount", "3,merger,A,120")
    result = project.index(TEN_A + "cash: true", FLAT, events).json()
    assert (result["level"], result["cash"], result["taken_out"]) == near((120, 1200, 0))


def test_cash_and_costs_go_back_before_a_later_base(project):
    events = ledger("shares,price,total", "2,deposit,,,,1500", "2,buy,A,10,90,")
    result = project.index(WITH_CASH + "base_date: 2024-01-03", table("A", "90", "100", "116"), events).json()
    assert (result["level"], result["cash"], result["constituents"][0]["cost"]) == near((110, 600, 900))


def test_transferred_shares_are_paid_in_at_their_close_and_keep_their_cost(project):
    events = ledger("shares,price", "3,transfer-in,A,10,40")
    result = project.index(TEN_A + "cash: true", table("A", "100", "100", "110"), events).json("compute --strict")
    assert (result["level"], result["paid_in"], result["constituents"][0]["cost"]) == near((110, 2000, 1400))


def test_a_base_price_is_a_holdings_cost_beside_a_history(project):
    basket = "method: portfolio\nconstituents: {A: {quantity: 10, base_price: 40}}"
    holding = project.index(basket, FLAT).json("compute --strict")["constituents"][0]
    assert (holding["cost"], holding["gain"]) == near((400, 600))


def test_a_priced_spin_off_shares_the_cost(project):
    project.index(TEN_A, table("A,B", "100,", "80,40"), ledger("ratio,price,other", "3,spinoff,A,1:2,40,B"))
    assert [own["cost"] for own in project.json()["constituents"]] == near([800, 200])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("10,1,", "pence"),
        ("10,400,", "adjusted for a 4:1 split"),
        ("10,100,10", "percent of par"),
        ("10,100,1020", "a fee"),
        ("10,100,1300", "another currency"),
    ],
)
def test_a_trade_that_contradicts_itself_or_the_close_names_a_cause(project, row, cause):
    warnings = project.index(TEN_A, FLAT, ledger("shares,price,total", f"3,buy,A,{row}")).warnings()
    assert "basket.events.csv:2" in warnings
    assert cause in warnings


def test_a_first_deposit_needs_no_holding_and_each_command_moves_the_cash(project):
    project.index(WITH_CASH, FLAT)
    for line in ("deposit 1000 --date 2024-01-02", "buy A 5 --fee 2", "interest 3", "fee 1", "withdraw 100"):
        project.run(line)
    result = project.json("compute --strict")
    assert (result["cash"], result["value"], result["level"]) == near((400, 900, 100))
    assert "already recorded" in project.run("withdraw 100").err
    project.run("undo")
    assert project.json()["cash"] == near(500)


def test_an_index_takes_no_sums(project):
    project.index("method: equal", FLAT)
    assert "portfolio method" in project.refused("deposit 5")
    assert "portfolio method" in project.refused("dividend A --total 5")
    assert "sums of money on 1 row" in project.write("basket.events.csv", ledger("total", "3,dividend,A,5")).warnings()


def test_compute_and_the_factsheet_show_money_and_no_divisor(project):
    project.index("method: portfolio", table("A", "100", "120"), ledger("shares,fee", "2,buy,A,10,5"))
    for shown in (project.run("compute").out, project.run("report").out):
        assert all(text in shown for text in ("Paid in", "1,005.00", "+195.00", "Fees", "Cost"))
        assert "Divisor history" not in shown
    assert "Divisor history" in project.run("compute --all").out


def test_trades_after_the_last_price_are_said_to_wait(project):
    result = project.index(TEN_A, FLAT, ledger("shares", "9,buy,A,5")).json()
    assert result["value"] == 1000
    assert "1 row dated after the last price" in result["notes"][0]
