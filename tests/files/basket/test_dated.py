"""Dated constituents, data, and the figures beside the closes. Every figure is invented."""

from datetime import date, timedelta

import pytest

from indexcalc.files.basket.reader import read_basket
from indexcalc.files.inputs import files_of, is_input, read_inputs
from indexcalc.model.periods import NO_DATE
from indexcalc.model.problems import InputError, Log
from tests.support.project import near, table

PRICES = table("A,B,C", "10,10,10", "12,10,10", "12,9,12")
WEIGHTS = "date,symbol,weight\n2024-01-02,A,0.5\n2024-01-02,B,0.5\n2024-01-03,A,0.25\n2024-01-03,C,0.75\n"
LISTED = [("2024-01-02", "A", 0.5), ("2024-01-02", "B", 0.5), ("2024-01-03", "A", 0.25), ("2024-01-03", "C", 0.75)]
COUNTS = "date,symbol,price,shares\n2024-01-02,A,10,100\n2024-01-02,B,20,200\n"


def read(path="basket.yaml", **overrides):
    log = Log()
    return read_inputs(read_basket(path, overrides, log), log)


def refusal(path="basket.yaml", **overrides):
    with pytest.raises(InputError) as caught:
        read(path, **overrides)
    return str(caught.value)


def rows(fields, *keys):
    days = [None if day == NO_DATE else str(date(1970, 1, 1) + timedelta(day)) for day in fields.days.tolist()]
    columns = [[own if own == own else None for own in fields.columns[key].tolist()] for key in keys]
    return list(zip(days, (fields.symbols[code] for code in fields.codes), *columns))


def dated(project, members, rules="method: weights"):
    return project.index(f"{rules}\nconstituents: w.csv", PRICES).write("w.csv", members)


@pytest.mark.parametrize(
    "members",
    [
        WEIGHTS,
        WEIGHTS + "2024-01-03,B,0\n2024-01-02,C,\n",
        "date,A,B,C,Total\n2024-01-03,25%,0,75,100%\n2024-01-02,0.5,0.5,,1\n",
        "Datum;Ticker;Gewicht (%)\n2024-01-02;A;50,0\n2024-01-02;B;50,0\n2024-01-03;A;25,0\n2024-01-03;C;75,0\n",
        "date,symbol,price,fx,index_shares,weight_pct\n2024-01-02,A,10,1,5,50\n2024-01-02,B,10,1,5,50\n"
        "2024-01-03,A,12,1,2.29,25\n2024-01-03,C,10,1,8.25,75\n",
    ],
)
def test_layouts_of_dated_weights(project, members):
    dated(project, members)
    for inputs in (read(), read("w.csv", prices="p.csv")):
        basket = inputs.basket
        assert rows(basket.listings, "weight") == LISTED
        assert (basket.method.name, str(basket.base_date), inputs.warnings) == ("weights", "2024-01-02", ())


def test_the_constituents_are_the_listing_in_force_at_the_base(project):
    dated(project, WEIGHTS)
    basket = read(base_date="2024-01-04").basket
    assert [(own.symbol, own.weight, own.place.line) for own in basket.constituents] == [("A", 0.25, 4), ("C", 0.75, 5)]
    assert str(basket.as_of) == "2024-01-03"
    assert "base_date 2024-01-01 is before 2024-01-02" in refusal(base_date="2024-01-01")
    assert "has its own dates; delete it" in refusal(as_of="2024-01-02")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2024-01-03,C,0.1", "w.csv:6: C on 2024-01-03 is listed already, in w.csv:5"),
        ("2024-01-03,B,-1", 'w.csv:6: B\'s weight "-1" is negative'),
        ("2024-01-03,,0.1", "w.csv:6: the symbol is missing"),
        ("2024-01-04,A,0", "w.csv:6: no symbol has a weight on 2024-01-04"),
    ],
)
def test_a_bad_row_of_a_listing(project, row, words):
    dated(project, f"{WEIGHTS}{row}\n")
    assert words in refusal()


def test_each_dates_weights_should_add_up(project):
    dated(project, WEIGHTS + "2024-01-04,A,0.6\n")
    assert "w.csv:6: the weights of 2024-01-04 add up to 0.6" in read().warnings[0]


def test_a_list_with_a_date_for_each_member_is_one_list(project):
    dated(project, "date,symbol,weight\n2020-01-02,A,0.5\n2021-01-03,B,0.5\n")
    assert read().basket.listings is None
    project.write("w.csv", "date,symbol,weight\n2024-01-02,A,1\n2024-01-03,B,1\n")
    assert rows(read().basket.listings) == [("2024-01-02", "A"), ("2024-01-03", "B")]


def test_a_listings_columns(project):
    members = "date,symbol,Company,Sector,Shares (m),float,Score\n2024-01-02,A,Ay,x,2,50%,7\n2024-01-03,A,Ay,y,3,1,\n"
    dated(project, members, "method: market-cap\nselect: {by: score}")
    inputs = read()
    assert rows(inputs.basket.listings, "name", "company", "group", "sector", "shares", "float", "score") == [
        ("2024-01-02", "A", "Ay", "Ay", "x", "x", 2e6, 0.5, 7),
        ("2024-01-03", "A", "Ay", "Ay", "y", "y", 3e6, 1, None),
    ]
    assert inputs.warnings + inputs.notes == ()


def test_a_folder_of_holdings(project):
    project.index("method: weights\nconstituents: held", PRICES)
    project.write("held/2024-01-02.csv", "symbol,weight\nA,0.5\nB,0.5\n")
    fund = "Holdings as of,2024-01-03\nTicker,Asset Class,Weight (%)\nA,Equity,25\nC,Equity,75\nUSD,Cash,0.1\n"
    project.write("held/latest.csv", fund)
    basket = read().basket
    assert rows(basket.listings, "weight") == LISTED
    assert all(is_input(name, files_of(basket)) for name in ("held/latest.csv", "held/new.csv", "basket.data.csv"))
    project.write("held/2024-01-03.csv", "symbol,weight\nB,1\n")
    assert "has the members of 2024-01-03 too" in refusal()


def test_a_funds_holdings_of_several_dates_leave_out_its_cash(project):
    lines = [f"{day},{symbol},Equity,{weight}" for day, symbol, weight in LISTED]
    dated(project, "\n".join(["date,ticker,asset class,weight", *lines, "2024-01-03,USD,Cash,0.001\n"]))
    assert rows(read().basket.listings, "weight") == LISTED


def test_shares_beside_prices_give_a_listing_when_the_symbols_change(project):
    later = "2024-01-03,A,11,\n2024-01-03,B,21,200\n2024-01-04,A,12,105\n2024-01-04,C,22,200\n"
    project.write("t.csv", COUNTS + later)
    inputs = read("t.csv", method="market-cap")
    expected = [("2024-01-02", "A", 100), ("2024-01-02", "B", 200), ("2024-01-04", "A", 105), ("2024-01-04", "C", 200)]
    assert (rows(inputs.basket.listings, "shares"), inputs.warnings) == (expected, ())
    project.index("method: market-cap\nprices: t.csv\nconstituents: {A: {group: x}}")
    assert rows(read().basket.listings, "shares", "group") == [("2024-01-02", "A", 100, "x")]
    assert "no shares for Z" in project.refused("compute --set 'constituents=[A, Z]'")
    assert read(constituents="{A: {shares: 5}}").basket.listings is None


def test_a_symbol_that_misses_a_date_of_shares_is_a_warning(project):
    project.write("t.csv", COUNTS + "2024-01-03,A,11,100\n2024-01-04,A,12,100\n2024-01-04,B,22,200\n")
    assert "no row for B on 2024-01-03" in project.warnings("compute t.csv")


def test_shares_that_double_as_the_price_halves_are_a_split(project):
    project.write("t.csv", COUNTS + "2024-01-03,A,10,100\n2024-01-03,B,10.5,400\n")
    assert project.levels("t.csv") == near([100, 100 * 5200 / 5000])
    assert "read as a 2:1 split" in project.run("history t.csv").err
    project.write("t.events.csv", "date,action,symbol,ratio\n2024-01-03,split,B,2:1\n")
    assert project.levels("t.csv") == near([100, 104])


def with_data(project, data, rules="select: {by: yield}"):
    return project.index(f"method: equal\ndata: d.csv\n{rules}", PRICES).write("d.csv", data)


def test_data_is_typed_by_column(project):
    with_data(project, "date,symbol,Yield (%),Sales ($bn),Sector\n2024-01-03,A,4.1,2,x\n2024-01-02,B,3%,500M,7\n")
    project.write("e.csv", "symbol,yield\nC,0.02\n")
    inputs = read(data="[d.csv, e.csv]")
    assert rows(inputs.data[0], "yield", "sales", "sector") == [
        (None, "C", 0.02, None, None),
        ("2024-01-02", "B", 0.03, 5e8, "7"),
        ("2024-01-03", "A", 0.041, 2e9, "x"),
    ]
    assert inputs.notes == ("d.csv: no rule reads Sales ($bn), Sector",)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2024-01-02,C,3..1", 'd.csv:4: C\'s yield "3..1" is not a number'),
        ("2024-01-02,A,5", "d.csv:4: the yield of A on 2024-01-02 is 5 here and 1 in d.csv:2"),
    ],
)
def test_a_bad_row_of_data(project, row, words):
    with_data(project, f"date,symbol,yield\n2024-01-02,A,1\n2024-01-02,B,2\n{row}\n")
    assert words in refusal()


def test_doubtful_data_is_a_warning(project):
    with_data(project, "symbol,yield,shares\nA,3%,1\nB,4,1\n")
    assert "read as 400%" in read().warnings[0]
    assert "no rule reads shares" in read().warnings[1]


@pytest.mark.parametrize(
    "members", ["m.csv", "{A: {sales: 2B, factor: 0.5, calendar: closed.csv}, B: {calendar: xlon}}"]
)
def test_the_constituents_other_fields(project, members):
    project.write("in/basket.yaml", f"method: price\nprices: p.csv\nselect: {{by: sales}}\nconstituents: {members}\n")
    project.write("in/p.csv", PRICES).write("in/m.csv", "symbol,Sales,factor,calendar\nA,2B,0.5,closed.csv\nB,,,xlon\n")
    log = Log()
    basket = read_basket("in/basket.yaml", {}, log)
    assert rows(basket.member_fields, "sales") == [(None, "A", 2e9), (None, "B", None)]
    assert [(own.factor, own.calendar) for own in basket.constituents] == [(0.5, "in/closed.csv"), (None, "XLON")]
    assert log.warnings + log.notes == []


@pytest.mark.parametrize(
    "files",
    [
        {"p/all.csv": "date,symbol,close,volume\n2024-01-02,A,10,3\n2024-01-02,B,20,4\n"},
        {"p/A.csv": "date,close,volume\n2024-01-02,10,3\n", "p/B.csv": "date,close,volume\n2024-01-02,20,4\n"},
        {"p/all.csv": "Price,Close,Close,Volume,Volume\nTicker,A,B,A,B\nDate,,,,\n2024-01-02,10,20,3,4\n"},
    ],
)
def test_traded_values(project, files):
    project.index("method: equal\nprices: p\nselect: {by: traded_value_1d}")
    for name, content in files.items():
        project.write(name, content)
    traded = read().traded_values
    assert (traded.symbols, traded.closes.tolist()) == (("A", "B"), [[30, 80]])
    assert read(select="{by: price}").traded_values is None


def test_traded_values_need_volumes(project):
    project.index("method: equal\nselect: {by: traded_value_1d}", PRICES)
    assert "basket.yaml:2: traded_value_1d needs volumes" in refusal()


def test_read_shows_dated_constituents_and_data(project):
    project.write("w.csv", WEIGHTS).write("d.csv", "symbol,Yield\nA,3%\n")
    assert project.run("read w.csv -f csv").out == WEIGHTS
    assert project.json("read d.csv --as data")["data"] == [{"date": None, "symbol": "A", "yield": 0.03}]


def test_shares_of_one_date_that_is_not_the_base_ask_for_as_of(project):
    project.write("m.csv", "date,symbol,shares\n2024-01-02,A,100\n2024-01-02,B,100\n")
    basket = "method: market-cap\nconstituents: m.csv\nbase_date: 2024-01-03"
    project.index(basket, "date,A,B\n2024-01-02,10,10\n2024-01-03,10,10\n")
    assert "if they are those of 2024-01-02, set as_of" in project.warnings()
    assert project.warnings("compute --set as_of=2024-01-02") == ""


def test_weights_of_one_date_that_is_not_the_base_ask_for_base_date(project):
    basket = "method: weights\nconstituents: m.csv"
    project.index(basket, PRICES).write("m.csv", "date,symbol,weight\n2024-01-03,A,0.5\n2024-01-03,B,0.5\n")
    assert "first date of the prices, whatever its own date; to start on 2024-01-03" in project.run("compute").err
    assert project.index(f"{basket}\nbase_date: 2024-01-03", PRICES).levels("--strict") == near([100, 95])
    project.write("m.csv", "date,symbol,weight\n3 Jan 2024,A,1\n")
    assert "its own date" not in project.run("compute").err


def test_an_effective_date_dates_constituents(project):
    project.index("method: weights\nconstituents: m.csv", PRICES)
    project.write("m.csv", WEIGHTS.replace("date", "Effective Date"))
    assert project.levels() == near([100, 110, 110 * (0.25 + 0.75 * 1.2)])


def test_a_list_of_changes_is_no_listing(project):
    project.index("method: equal\nconstituents: m.csv", PRICES)
    project.write("m.csv", "date,symbol,change\n2024-01-02,A,Added\n2024-01-02,B,Added\n2024-01-03,B,Removed\n")
    assert 'm.csv:4: the change of B on 2024-01-03 is "Removed"' in project.refused("compute")
