import pytest

from tests.support.project import near, table


@pytest.mark.parametrize(
    "content",
    [
        "date,close\n2024-01-02 10:00:00,1\n2024-01-02 11:00:00,2\n",
        "time,close\n1704186000,1\n1704189600,2\n",
        "Date,Time,Symbol,Close\n2024-01-02,10:00,A,1\n2024-01-02,11:00,A,2\n",
        "date,A,B\n2024-01-02T10:00Z,1,1\n2024-01-02T11:00Z,2,1\n",
        "date,close\n" + "".join(f"2024-01-02 {n // 3600:02}:{n // 60 % 60:02}:{n % 60:02},{n}\n" for n in range(9000)),
    ],
    ids=["timestamps", "unix", "a column of times", "wide", "large"],
)
def test_several_prices_a_day_are_refused_as_that(project, content):
    assert "several prices a day: on 2024-01-02" in project.write("h.csv", content).refused("read h.csv --as prices")


def test_symbols_may_close_at_different_times(project):
    project.index("method: price", "date,symbol,close\n2024-01-02 16:00,A,1\n2024-01-02 17:30,B,3\n")
    assert project.levels("--strict") == [2]


def test_a_wide_table_honours_ignore(project):
    project.write("p.csv", table("A,B,Benchmark", "1,3,500"))
    assert project.index("method: price\nprices: {path: p.csv, columns: {ignore: [Benchmark]}}").levels() == [2]


def test_ignoring_a_column_leaves_the_vendor_as_it_is(project):
    project.write("A.csv", table("Close,Adj Close", "1,1"))
    assert project.json("read A.csv --set 'columns={ignore: [Adj Close]}'")["understood"]["layout"] == "Yahoo Finance"


def test_an_unknown_column_of_splits_is_questioned_and_can_be_named(project):
    project.write("A.csv", table("Close,Split ratio,RSI", "100,1,50", "50,2,50")).index("method: equal\nprices: A.csv")
    assert '"Split ratio"; name it, as in columns: {split: NAME}' in project.warnings()
    project.index("method: equal\nprices: {path: A.csv, columns: {split: Split ratio}}")
    assert project.levels("--strict") == near([100, 100])
    assert "columns left out: RSI" in project.run("compute").err


def test_a_folder_gets_one_remark_on_a_column_whichever_file_fills_it(project):
    for symbol, payout in (("A", ""), ("B", 1), ("C", 2)):
        project.write(f"d/{symbol}.csv", table("Close,Payout", f"10,{payout}"))
    assert project.index("method: price\nprices: d").warnings().count("not understood") == 1


def test_shares_among_prices_matter_only_to_a_method_that_counts_them(project):
    project.index("method: price\nconstituents: {A: {shares: 5}}", table("symbol,close,shares", "A,10,7"))
    assert not project.warnings()
    assert "shares is left out" in project.warnings("compute --method market-cap")


def test_capital_gains_under_two_header_rows_are_not_passed_over(project):
    header = "Price,Close,Close,Capital Gains,Capital Gains\nTicker,A,B,A,B\nDate,,,,\n"
    assert not project.index("method: equal", header + "2024-01-02,1,1,0.0,0.0\n").warnings()
    assert "capital gains" in project.index("method: equal", header + "2024-01-02,1,1,0.0,0.2\n").warnings()


def test_a_value_beside_a_quantity_is_questioned_until_it_is_named(project):
    project.index("method: cpi", "period,item,value,quantity\n2023,a,10,5\n2024,a,12,6\n")
    assert '"value" is read as the price of one unit' in project.warnings()
    project.index("method: cpi\nprices: {path: p.csv, columns: {close: value}}")
    assert project.levels("--strict") == near([100, 120])
    project.index("method: cpi", "period,item,value,quantity,price\n2023,a,10,5,2\n2024,a,12,6,2\n")
    assert project.levels() == near([100, 100])


def test_sales_of_no_known_kind_beside_consumer_prices_is_questioned(project):
    assert '"sales"' in project.index("method: cpi", "period,item,price,sales\n1,a,1,9\n2,a,2,9\n").warnings()


@pytest.mark.parametrize("price", ["Close", "Hinta"])
def test_symbols_under_an_unknown_name_are_not_called_repeats(project, price):
    project.write("p.csv", f"date,Osake,{price}\n2024-01-02,A,1\n2024-01-02,B,3\n")
    assert "columns: {symbol: Osake}" in project.index("method: price\nprices: p.csv").refused("compute")
    assert project.index("method: price\nprices: {path: p.csv, columns: {symbol: Osake}}").levels() == [2]
