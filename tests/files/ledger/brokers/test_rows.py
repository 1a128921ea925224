"""Rows of a broker's history that need others to be understood. The figures are invented."""

import pytest

from tests.support.project import near, table

HEADER = "Date,Action,Symbol,Description,Quantity,Price,Fees & Comm,Amount\n"
BOUGHT = "2,Buy,A,,15,$100,,-$1500"


def export(*rows):
    """Each row starts with its day of January 2024. The newest comes first."""
    lines = (f"01/{int(day):02}/2024,{rest}\n" for day, rest in (row.split(",", 1) for row in rows))
    return HEADER + "".join(reversed(list(lines)))


def account(project, prices, *rows, events="t.csv", settings=""):
    return project.write("t.csv", export(*rows)).index(f"method: portfolio\nevents: {events}\n{settings}", prices)


def held(project, options="--strict"):
    return {own["symbol"]: own["quantity"] for own in project.json(f"compute {options}")["constituents"]}


def test_a_split_gives_only_the_added_shares(project):
    account(project, table("A", "100", "26"), BOUGHT, "3,Stock Split,A,,45,$25,,")
    assert (project.levels(), held(project)) == (near([100, 104]), {"A": 60})


def test_a_split_that_a_download_lists_too_counts_once(project):
    project.write("A.csv", "Date,Close,Stock Splits\n2024-01-02,25,0\n2024-01-03,26,4\n2024-01-04,26,0\n")
    account(project, None, BOUGHT, "4,Stock Split,A,,45,,,", settings="prices: {path: A.csv, adjusted: splits}")
    assert (project.levels(), held(project)) == (near([100, 104, 104]), {"A": 60})


REVERSED = BOUGHT, "3,Reverse Split,000000001,,-15,,,", "3,Reverse Split,A,,1,,,", "4,Cash In Lieu,A,,,,,$500"


def test_a_reverse_split_with_cash_in_lieu_takes_the_ratio_that_the_closes_show(project):
    account(project, table("A", "100", "1000", "1000"), *REVERSED)
    assert (project.column("total_return"), held(project)) == (near([100, 100, 100]), near({"A": 1}))
    assert project.json()["taken_out"] == near(500)


def test_a_ratio_that_nothing_settles_is_asked_for_and_the_printed_command_settles_it(project):
    account(project, table("A", "100", "1400", "1400"), *REVERSED)
    assert "indexcalc split A RATIO --date 2024-01-03" in project.refused("compute")
    project.run("split A 1:10 --date 2024-01-03")
    assert held(project, "") == near({"A": 1})


def test_a_change_of_name_and_a_merger(project):
    rows = (
        "3,Name Change,000000001,,-15,,,",
        "3,Name Change,B,,15,,,",
        "4,Stock Merger,B,,-15,,,",
        "4,Stock Merger,C,,5,,,",
    )
    account(project, table("A,B,C", "100,,", ",110,", ",,360"), BOUGHT, *rows)
    assert (project.levels(), held(project)) == (near([100, 110, 120]), near({"C": 5}))


def test_a_cash_merger_in_two_rows_is_a_sale(project):
    account(project, table("A", "100", "119"), BOUGHT, "3,Cash Merger,A,,,,,$1800", "3,Cash Merger Adj,A,,-15,,,")
    assert project.levels() == near([100, 120])


def test_a_spin_offs_shares_make_up_for_the_parents_fall(project):
    account(project, table("A,B", "100,", "80,60"), BOUGHT, "3,Spin-off,B,,5,,,")
    assert project.levels("--strict") == near([100, 100])


def test_transferred_shares_are_no_gain_and_a_journal_is_nothing(project):
    rows = "3,Security Transfer,A,,5,,,", "4,Journaled Shares,A,,-20,$110,,", "4,Journaled Shares,A,,20,$110,,"
    account(project, table("A", "100", "110", "110"), BOUGHT, *rows)
    assert (project.levels(), held(project)) == (near([100, 110, 110]), {"A": 20})
    assert project.json()["constituents"][0]["cost"] == near(1500 + 550)


def test_a_cancelled_trade_is_taken_out(project):
    account(project, table("A", "100", "100"), BOUGHT, "2,Buy,A,,7,$100,,-$700", "3,Cancel Buy,A,,7,$100,,$700")
    assert held(project) == {"A": 15}


def test_options_are_left_out_and_the_cash_still_adds_up(project):
    rows = "2,Wire Received,,,,,,$2000", BOUGHT, "3,Buy to Open,A 06/21/2024 90.00 P,,1,$2,,-$200"
    account(project, table("A", "100", "100"), *rows, settings="cash: true")
    assert "actions: {option: skip}" in project.warnings()
    result = project.json("compute --strict --set 'events={path: t.csv, actions: {option: skip}}'")
    assert (result["level"], result["cash"]) == near((100, 300))


def test_a_bond_in_percent_of_par_counts_at_its_total(project):
    account(project, table("A", "100", "100"), BOUGHT, "3,Buy,912800000,,1000,$98.50,,-$985")
    assert "percent of par" in project.warnings()
    assert project.json()["value"] == near(2485)


@pytest.mark.parametrize(("word", "cause"), [("Frobnicate", "not understood"), ("Sell Short", "short sales")])
def test_a_row_that_is_not_understood_is_refused_until_actions_settles_it(project, word, cause):
    account(project, table("A", "100", "100"), BOUGHT, f"3,{word},A,,1,$100,,$100")
    message = project.refused("compute")
    assert all(text in message for text in ("t.csv:2", cause, f"actions: {{{word}: "))
    assert held(project, f"--set 'events={{path: t.csv, actions: {{{word}: sell}}}}'") == {"A": 14}


def test_overlapping_exports_count_each_row_once_and_two_accounts_both(project):
    twice = "3,Buy,A,,1,$100,,-$100"
    project.write("later.csv", export(twice, twice, "4,Buy,A,,2,$100,,-$200"))
    account(project, table("A", "100", "100", "100"), BOUGHT, twice, twice, events="[t.csv, later.csv]")
    assert held(project) == {"A": 19}
    project.write("later.csv", export("2,Buy,A,,20,$100,,-$2000", twice, "3,Buy,A,,30,$100,,-$3000"))
    assert held(project) == {"A": 68}


def test_a_folder_of_exports(project):
    project.write("exports/1.csv", export(BOUGHT)).write("exports/2.csv", export(BOUGHT, "3,Sell,A,,5,$100,,$500"))
    assert held(project.index("method: portfolio\nevents: exports", table("A", "100", "100"))) == {"A": 10}


def test_commands_record_beside_a_brokers_file_and_a_later_export_repeats_nothing(project):
    account(project, table("A", "100", "100"), BOUGHT)
    before = project.read("t.csv")
    project.run("sell A 5")
    assert project.read("t.csv") == before
    assert [row["action"] for row in project.rows("events")] == ["buy", "sell"]
    assert held(project.write("t.csv", export(BOUGHT, "3,Sell,A,,5,$100,,$500"))) == {"A": 10}


def test_a_brokers_file_under_the_ledgers_name_is_not_written_either(project):
    project.index("method: portfolio", table("A", "100", "100"), export(BOUGHT))
    assert held(project) == {"A": 15}
    assert "never written" in project.refused("sell A 5")


def test_a_ledger_that_the_basket_names_is_still_written(project):
    project.write("mine.csv", "date,action,symbol,shares\n2024-01-02,buy,A,1\n")
    project.index("method: portfolio\nevents: mine.csv", table("A", "100", "100")).run("buy A 2")
    assert "2024-01-03,buy,A,2" in project.read("mine.csv")


def test_a_column_that_may_bear_on_an_unlisted_brokers_figures_is_a_warning(project):
    history = "Trade Date,Side,Ticker,Quantity,Trade Price,Levy cost,Amount\n2024-01-02,Bought,A,10,100,3,-1000\n"
    project.write("t.csv", history).index("method: portfolio\nevents: t.csv", table("A", "100", "100"))
    assert '"Levy cost"' in project.warnings()
