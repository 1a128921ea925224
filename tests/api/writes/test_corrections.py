"""Putting a recorded event right."""

import pytest

from tests.support.project import ledger, near, table

PRICES = table("A,B", "80,20", "80,20", "80,20")


def paid(project):
    return [(row["symbol"], float(row["amount"])) for row in project.rows("events")]


def test_replace_takes_a_rows_place_and_undo_puts_it_back(project):
    typed = (
        'date;action;symbol;amount;Source\n03.01.2024;dividend;A;0,5;"by mail; unchecked"\n04.01.2024;dividend;B;1;\n'
    )
    project.index("method: price\ndate_format: DD.MM.YYYY", PRICES, typed)
    assert "in place of dividend A (amount 0.5)" in " ".join(
        project.run("dividend A 2 --date 2024-01-03 --replace").out.split()
    )
    assert paid(project) == [("A", 2), ("B", 1)]
    assert "already recorded" in project.run("dividend A 2 --date 2024-01-03 --replace").err
    project.run("dividend A 3 --date 2024-01-03 --replace")
    project.run("undo")
    assert paid(project) == [("A", 2), ("B", 1)]
    project.run("undo")
    assert paid(project) == [("A", 0.5), ("B", 1)]
    assert project.rows("events")[0]["Source"] == "by mail; unchecked"


def test_a_split_with_the_wrong_ratio_is_replaced_though_the_index_cannot_be_computed(project):
    project.index("method: price", table("A,B", "80,20", "40,20"), ledger("ratio", "3,split,A,1:2"))
    project.refused("compute")
    project.run("split A 2:1 --date 2024-01-03 --replace")
    assert project.levels("--strict") == near([50, 50])
    assert "2-for-1" in project.read("basket.events.csv")
    assert project.rows("events")[0]["ratio"] == "2:1"


def test_a_replacement_on_a_snapshot_meets_the_prices_that_the_first_met(project):
    basket = "method: price\nconstituents: {{A: {{price: {}}}, B: {{price: 20}}}}"
    project.index(basket.format(90)).run("split A 2:1 --date 2024-01-03")
    project.index(basket.format(30)).run("split A 3:1 --date 2024-01-03 --replace")
    assert project.json()["level"] == near(55)


def test_a_second_row_with_other_terms_prints_the_replacement(project):
    project.index("method: price", PRICES, ledger("amount", "3,dividend,A,0.5", "3,dividend,A,0.55"))
    project.resolve("publish --strict")
    assert paid(project) == [("A", 0.55)]


def test_replace_refuses_to_choose_among_trades(project):
    project.index("method: portfolio", PRICES, ledger("shares", "3,buy,A,1", "3,buy,A,2"))
    assert "several rows fit" in project.refused("buy A 3 --date 2024-01-03 --replace")


def test_events_shows_the_numbers_that_undo_takes(project):
    project.index("method: price", PRICES)
    for symbol in "AB":
        project.run(f"dividend {symbol} 1 --date 2024-01-03")
    assert "Entry" in project.run("events").out
    assert "no entry 7" in project.refused("undo --entry 7")
    project.run("undo --entry 1")
    assert paid(project) == [("B", 1)]


def test_an_older_command_that_a_later_one_needs_stays(project):
    project.index("method: price\nconstituents: [A]", PRICES).run("add B --date 2024-01-03")
    project.run("remove B --date 2024-01-04")
    assert "not a member" in project.refused("undo --entry 1")


def test_a_negative_dividend_leaves_published_levels_alone(project):
    project.index("method: price", table("A,B", "80,20", "80,20"), ledger("amount", "3,dividend,A,2")).run("publish")
    project.run("dividend A -0.5 --strict")
    project.run("update A=80 B=20 --date 2024-01-04")
    project.run("publish --strict")
    assert project.column("total_return") == near([50, 51, 51 * 0.995])


@pytest.mark.parametrize("row", ["4,dividend,A,-3", "4,dividend,B,-1", "4,special-dividend,A,-1"])
def test_a_negative_amount_with_nothing_to_correct_is_refused(project, row):
    message = project.index("method: price", PRICES, ledger("amount", "3,dividend,A,2", row)).refused("compute")
    assert "basket.events.csv:3" in message
    assert "negative" in message


def test_a_correction_of_a_downloads_dividend_does_not_take_its_place(project):
    project.write("A.csv", "Date,Close,Dividends\n2024-01-02,100,0\n2024-01-03,100,2\n2024-01-04,100,0\n")
    project.index("method: equal\nprices: A.csv", events=ledger("amount", "4,dividend,A,-0.5"))
    assert project.column("total_return", "history --strict") == near([100, 102, 102 * 0.995])


def test_a_change_to_published_dates_is_said_when_it_is_recorded(project):
    project.index("method: price", PRICES).run("publish")
    assert "changes 2 published dates, from 2024-01-03" in project.run("dividend A 1 --date 2024-01-03").err
