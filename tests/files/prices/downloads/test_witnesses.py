"""Closes against the columns that repeat them."""

import random
from datetime import date, timedelta

import pytest

from tests.support.project import ledger, near, table

OLD_YAHOO, YAHOO = "Open,High,Low,Close,Volume,Adj Close", "Close,Adj Close"


def old_yahoo(*pairs):
    return table(OLD_YAHOO, *(f"1,1,1,{close},5,{adjusted}" for close, adjusted in pairs)).replace("2024", "2014")


@pytest.mark.parametrize("events", ["", ledger("ratio", "4,split,A,2:1"), ledger("ratio", "3,split,A,2:1")])
@pytest.mark.parametrize(
    "prices",
    [
        table(YAHOO, "100,50", "102,51", "52,52"),
        table("Close,Adjusted_close", "100,25", "102,25.5", "52,26"),
        "Price,Adj Close,Adj Close,Close,Close\nTicker,A,B,A,B\nDate,,,,\n"
        "2024-01-02,50,7,100,7\n2024-01-03,51,7,102,7\n2024-01-04,52,7,52,7\n",
        "ts_code,trade_date,close,pre_close\nA,20240102,100,99\nA,20240103,102,100\nA,20240104,52,51\n",
        "ts_code,trade_date,close,adj_factor\nA,20240102,100,3\nA,20240103,102,3\nA,20240104,52,6\n",
    ],
    ids=["yahoo", "no vendor", "two header rows", "previous close", "factor"],
)
def test_a_split_that_another_column_shows_counts_once(project, prices, events):
    project.write("A.csv", prices).index("method: equal\nconstituents: [A]\nprices: A.csv", events=events)
    assert project.levels("--strict") == near([100, 102, 104])
    assert "shows splits in the closes that are not listed: A 2:1 on 2024-01-04" in project.run("compute").err


def test_such_a_split_proves_the_closes_to_be_as_traded(project):
    project.write("A.csv", table(YAHOO, "10,100", "102,102")).index("method: price\nprices: A.csv")
    assert project.json("read A.csv")["understood"]["closes"] == "as traded"
    assert project.column("divisor", "history --strict") == near([1, 10])


def test_yahoos_older_layout_is_as_traded_unless_the_splits_do_not_show(project):
    project.write("A.csv", old_yahoo((100, 25), (102, 25.5))).index("method: price\nprices: A.csv")
    assert project.levels("--strict") == near([100, 102])
    project.write("basket.events.csv", ledger("ratio", "3,split,A,2:1").replace("2024", "2014"))
    assert project.levels("--strict") == near([200, 204])


def test_a_split_is_found_beside_a_dividend_and_through_rounding(project):
    project.write("A.csv", old_yahoo((30, 0.49), (10, 0.5))).index("method: equal\nprices: A.csv")
    assert project.levels("--strict") == near([100, 100])


def test_a_dividend_is_no_split(project):
    project.write("A.csv", table(YAHOO, "100,95", "95,95")).index("method: equal\nprices: A.csv")
    assert project.levels("--strict") == near([100, 95])
    assert "show dividends but do not list them" in project.run("compute").err


def test_the_ledger_may_know_another_cause(project):
    project.write("A.csv", table(YAHOO, "100,50", "50,50"))
    project.index("method: equal\nprices: A.csv", events=ledger("amount", "3,dividend,A,50"))
    assert (project.levels(), project.column("total_return")) == (near([100, 50]), near([100, 100]))


def test_an_unexplained_step_is_questioned_until_it_is_recorded_or_ignored(project):
    project.write("A.csv", table(YAHOO, "100,77", "77,77")).index("method: equal\nprices: A.csv")
    assert "A by 1.299 on 2024-01-03" in project.warnings()
    project.write("b.yaml", "method: equal\nprices: {path: A.csv, columns: {ignore: [Adj Close]}}\n")
    assert project.levels("b.yaml --strict") == near([100, 77])
    project.write("basket.events.csv", ledger("amount", "3,special-dividend,A,23"))
    assert project.levels("--strict") == near([100, 100])


def test_an_adjusted_close_that_jumps_alone_is_no_split(project):
    project.write("A.csv", table(YAHOO, "100,50", "100,100")).index("method: equal\nprices: A.csv")
    assert project.levels() == near([100, 100])
    assert "the closes part from Adj Close" in project.warnings()


def test_a_listed_split_of_another_size_is_questioned(project):
    project.write("A.csv", table("close,adjClose,divCash,splitFactor", "90,30,0,1", "30,30,0,2"))
    assert "A by 1.5 on" in project.index("method: equal\nprices: A.csv").warnings()


def test_previous_closes_say_nothing_where_days_are_left_out(project):
    rows = "A,20240131,100,99\nA,20240229,51,50\nA,20240329,60,59\n"
    project.index("method: equal", "ts_code,trade_date,close,pre_close\n" + rows)
    assert project.levels() == near([100, 51, 60])


@pytest.mark.parametrize(("ratio", "after", "warns"), [(2, 50, False), (0.1, 1000, False), (1.25, 80, True)])
def test_a_split_that_adjusted_closes_still_show_is_applied_once(project, ratio, after, warns):
    project.write("A.csv", table("Close,Dividends,Stock Splits", "100,0,0", f"{after},0,{ratio}", f"{after},0,3"))
    project.index("method: equal\nprices: A.csv")
    assert project.levels() == near([100, 100, 100])
    assert bool(project.warnings()) == warns


def test_a_monthly_row_holds_the_events_of_its_month(project):
    header = "timestamp,close,adjusted close,dividend amount\n"
    project.write("A.csv", header + "2024-01-31,100,49,0\n2024-02-29,50,49,0\n2024-03-28,49,49,1\n")
    events = "date,action,symbol,ratio,amount\n2024-02-06,split,A,2:1,\n2024-03-05,dividend,A,,1\n"
    project.index("method: equal\nprices: A.csv", events=events)
    assert project.column("total_return", "history --strict") == near([100, 100, 100])


@pytest.mark.parametrize("seed", range(8))
def test_splits_are_found_alike_in_one_file_and_in_many(project, seed):
    rng, rows, growth = random.Random(seed), {}, []
    for symbol in "ABC":
        value, shares = 100.0, 1.0
        for day in range(rng.choice([30, 90]) if symbol == "A" else len(rows["A"])):
            value *= 1 + rng.gauss(0, 0.01) if day else 1
            shares *= rng.choice([2, 3, 1.5, 0.2]) if day and rng.random() < 0.04 else 1
            line = f"{date(2024, 1, 1) + timedelta(day)},{symbol},{value / shares!r},{value / 7!r}\n"
            rows.setdefault(symbol, []).append(line)
        growth.append(value)
    header, lines = "Date,Ticker,Close,Adj Close\n", [line for own in rows.values() for line in own]
    project.write("one.csv", header + "".join(rng.sample(lines, len(lines))))
    for symbol, own in rows.items():
        project.write(f"symbols/{symbol}.csv", header + "".join(reversed(own)))
        project.write(f"halves/{symbol}1.csv", header + "".join(own[:15]))
        project.write(f"halves/{symbol}2.csv", header + "".join(own[15:]))
    for prices in ("one.csv", "symbols", "halves"):
        project.index(f"method: equal\nrebalance: never\nprices: {prices}")
        assert project.levels("--strict")[-1] == near(sum(growth) / 3)


def test_one_wrong_close_is_not_two_splits(project):
    prices = table(YAHOO, "100,100", "101,101", "51,102", "103,103")
    project.write("A.csv", prices).index("method: equal\nprices: A.csv")
    result = project.json()
    assert not any("shows splits" in note for note in result["notes"])
    assert any("no listed split or dividend explains" in warning for warning in result["warnings"])
