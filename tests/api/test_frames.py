"""Mappings and frames in place of files. All figures are invented."""

import datetime
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import indexcalc
from tests.support.project import near

DAYS = ["2024-01-02", "2024-01-03", "2024-01-04"]
# The mean of the two closes.
LEVELS = [50, 51.5, 53]


def wide():
    return pd.DataFrame({"A": [60, 62, 63.0], "B": [40, 41, 43.0]}, index=pd.to_datetime(DAYS))


def long():
    return wide().rename_axis(index="date", columns="symbol").stack().rename("close").reset_index()


def frame_of(text):
    return pd.read_csv(io.StringIO(text))


def result_of(basket, **settings):
    return indexcalc.compute(indexcalc.load(basket, **settings))


def error_of(basket, **settings):
    with pytest.raises(indexcalc.InputError) as caught:
        result_of(basket, **settings)
    return caught.value


def by_field(frame, **others):
    return pd.concat({"Close": frame, **others}, axis=1, names=["Price", "Ticker"]).rename_axis("Date")


def in_two_zones():
    days = [pd.Timestamp(day, tz=zone) for day, zone in zip(DAYS, ["America/New_York", "Asia/Tokyo", "Asia/Tokyo"])]
    return wide().set_axis(pd.Index(days, dtype=object))


SHAPES = {
    "wide": wide,
    "long": long,
    "filtered": lambda: long().set_axis([2020, 2021, 2022, 2023, 2024, 2025]),
    "two index levels": lambda: long().set_index(["date", "symbol"]),
    "a series of two levels": lambda: long().set_index(["date", "symbol"])["close"],
    "a stacked series": lambda: wide().stack(),
    "dates across": lambda: wide().T.rename_axis("symbol"),
    "east": lambda: wide().tz_localize("Pacific/Auckland"),
    "west": lambda: wide().shift(23, freq="h").tz_localize("America/Los_Angeles"),
    "an offset": lambda: wide().tz_localize(datetime.timezone(datetime.timedelta(hours=9))),
    "two zones": in_two_zones,
    "python dates": lambda: wide().set_axis(wide().index.date),
    "daily periods": lambda: wide().to_period("D"),
    "categorical": lambda: long().astype("category"),
    "nullable": lambda: long().convert_dtypes(),
    "arrow types": lambda: long().convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda: long().astype(object),
    "single precision": lambda: wide().astype("float32"),
    "sparse": lambda: wide().astype(pd.SparseDtype(float)),
    "field over ticker": lambda: by_field(wide(), Volume=wide() * 9),
    "ticker over field": lambda: by_field(wide(), Volume=wide() * 9).swaplevel(axis=1).sort_index(axis=1),
    "two levels, zoned": lambda: by_field(wide().tz_localize("Asia/Tokyo"), Open=wide().tz_localize("Asia/Tokyo") - 1),
    "two levels, reset": lambda: by_field(wide(), Open=wide() - 1).swaplevel(axis=1).reset_index(),
    "polars": lambda: pl.from_pandas(long()),
    "polars, zoned": lambda: pl.from_pandas(long()).with_columns(pl.col("date").dt.replace_time_zone("Asia/Tokyo")),
    "polars, enum": lambda: pl.from_pandas(long()).with_columns(pl.col("symbol").cast(pl.Enum(["Z", "B", "A"]))),
    "a batch": lambda: pa.RecordBatch.from_pandas(long()),
    "a stream": lambda: pa.Table.from_pandas(long()).to_reader(2),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_is_prices_and_a_basket(project, shape):
    for result in (result_of({"method": "price", "prices": SHAPES[shape]()}), result_of(SHAPES[shape]())):
        assert (result.dates, result.levels.tolist()) == (DAYS, near(LEVELS))
        # Two levels are yfinance's, whose closes are adjusted.
        assert len(result.warnings) == isinstance(getattr(SHAPES[shape](), "columns", None), pd.MultiIndex)
        assert result.weights == near({"A": 63 / 106, "B": 43 / 106})


@pytest.mark.parametrize("shape", ["long", "field over ticker"])
def test_the_callers_frame_is_neither_changed_nor_kept(project, shape):
    frame = SHAPES[shape]()
    index = indexcalc.load(frame)
    pd.testing.assert_frame_equal(frame, SHAPES[shape]())
    frame.iloc[-1, -1] = frame.iloc[0, -1] = 1.0
    assert indexcalc.compute(index).levels.tolist() == near(LEVELS)


def test_a_list_of_series_files_and_records(project):
    project.write("b.csv", "date,B\n2024-01-02,40\n2024-01-03,41\n2024-01-04,43\n")
    odd = wide()[["A"]].set_axis(["mine"], axis=1).assign(other=1.0)
    for first in (
        wide()["A"],
        {"path": wide()["A"].rename(None), "symbol": "A"},
        {"path": odd, "symbol": "A", "columns": {"close": "mine"}},
    ):
        result = result_of({"method": "price", "prices": [first, project.folder / "b.csv"]})
        assert (result.levels.tolist(), list(result.weights)) == (near(LEVELS), ["A", "B"])


def test_two_column_levels_are_adjusted_as_yfinances_file_is(project):
    split = frame_of("date,action,symbol,ratio\n2024-01-04,split,A,2:1\n")
    frame = by_field(wide(), Open=wide())
    frame.to_csv("p.csv")
    # A traded at 120 and 124 before its split.
    expected = near([80, 82.5, 82.5 * 106 / 103])
    assert result_of({"method": "price"}, prices=frame, events=split).levels.tolist() == expected
    assert result_of({"method": "price"}, prices="p.csv", events=split).levels.tolist() == expected


@pytest.mark.parametrize("kind", [int, float, object])
def test_numeric_tickers(project, kind):
    members = pd.DataFrame({"symbol": [7203.0, 6758.0], "shares": [1, 2]}).astype({"symbol": kind})
    result = result_of(members, prices=wide().set_axis([7203, 6758], axis=1))
    assert result.weights == near({"7203": 63 / 149, "6758": 86 / 149})


@pytest.mark.parametrize(
    ("frequency", "dates"),
    [("M", ["2024-01", "2024-02"]), ("Q", ["2024-Q1", "2024-Q2"]), ("Y", ["2024", "2025"])],
)
def test_periods_go_in_and_come_out(project, frequency, dates):
    periods = pd.period_range("2024-01", periods=2, freq=frequency, name="date")
    result = result_of(pd.DataFrame({"tea": [2, 2.2]}, index=periods), method="cpi", formula="jevons")
    assert (result.dates, result.level) == (dates, near(110))
    pd.testing.assert_index_equal(result.to_pandas().index, periods)


def test_a_fiscal_quarter_is_dated_by_its_end(project):
    assert result_of(wide()[:2].set_axis(pd.period_range("2024Q1", periods=2, freq="Q-MAR"))).dates == [
        "2023-06-30",
        "2023-09-30",
    ]


def test_an_unnamed_index_of_years_is_kept(project):
    result = result_of(wide().astype(int).set_axis([2020, 2021, 2022]))
    assert (result.dates, result.levels.tolist()) == (["2020", "2021", "2022"], near(LEVELS))


def test_numbers_keep_their_point_whatever_the_mark_of_the_files(project):
    for prices in (wide() / 1000 + 1, by_field(wide() / 1000 + 1), (wide() / 1000 + 1).astype("float32")):
        assert result_of({"method": "price", "decimal": ",", "divisor": 1.125, "prices": prices}).level == near(
            2.106 / 1.125
        )


def test_members_data_and_exchange_rates(project):
    result = result_of(
        {"method": "market-cap", "currency": "USD", "base_value": 100, "select": {"top": 1, "by": "score"}},
        constituents=pd.DataFrame({"shares": [1, 1], "currency": ["USD", "EUR"]}, index=["A", "B"]),
        prices=wide(),
        data=frame_of("date,symbol,score\n2024-01-02,A,1\n2024-01-02,B,2\n"),
        fx={"path": pd.Series([1, 1, 1.1], index=wide().index), "quote": "USD per EUR"},
    )
    assert result.level == near(100 * 43 * 1.1 / 40)


def test_weights(project):
    index = indexcalc.load(
        {"method": "cpi"},
        prices=frame_of("date,tea,rice,bus\n2024-01,100,100,100\n2024-02,110,120,150\n"),
        weights=frame_of("item,weight\ntea,1\nrice,3\nbus,4\n"),
    )
    assert indexcalc.compute(index).level == near(133.75)


def test_groups(project):
    index = indexcalc.load(
        {"method": "cpi", "formula": "jevons"},
        prices=frame_of("date,item,group,price\n2024-01,a,tea,2\n2024-01,b,bus,2\n2024-02,a,tea,3\n2024-02,b,bus,2\n"),
        groups=frame_of("group,weight\ntea,1\nbus,3\n"),
    )
    assert [indexcalc.compute(index, group=group).level for group in (None, "tea")] == near([112.5, 150])


def test_an_underlying_and_a_rate(project):
    levels, rate = (pd.Series(values, index=wide().index[:2]) for values in ([100, 110.0], [3.6, 3.6]))
    basket = {"method": "leveraged", "leverage": 2, "base_value": 100, "underlying": levels}
    assert result_of(basket, rate={"path": rate, "unit": "percent", "basis": 360}).level == near(120 - 0.01)


def test_forwards(project):
    days = pd.to_datetime(["2024-01-31", "2024-02-29"])
    result = result_of(
        {"method": "currency", "currency": "USD", "hedge": "monthly", "base_value": 100},
        underlying={"path": pd.Series([100, 100.0], index=days), "currency": "EUR"},
        fx=pd.Series([1, 1.2], index=days, name="EURUSD=X"),
        forwards=pd.Series([1.01, 1.21], index=days, name="EURUSD=X"),
    )
    assert result.level == near(101)


def test_a_brokers_history_is_a_basket(project):
    trades = frame_of("date,action,symbol,quantity,price\n2024-01-02,buy,A,10,60\n2024-01-02,buy,B,10,40\n")
    result = result_of(trades, prices=wide())
    assert (result.method, result.level) == ("portfolio", near(106))


def test_a_mapping_names_other_baskets_from_the_working_folder(project):
    wide().to_csv("p.csv")
    project.write("sub/all.yaml", "method: price\nprices: ../p.csv\n")
    for basket, level in (
        (
            {"method": "equal", "rebalance": "never", "parent": project.folder / "sub" / "all.yaml"},
            50 * (63 / 60 + 43 / 40),
        ),
        ({"method": "leveraged", "leverage": 1, "underlying": "sub/all.yaml"}, 106),
        ({"method": "weights", "constituents": {"X": {"basket": "sub/all.yaml", "weight": 1}}}, 106),
    ):
        assert result_of(basket, base_value=100).level == near(level)


def test_nothing_is_looked_for_beside_a_basket_without_a_file(project):
    for stem in ("basket", "<basket>", "Index"):
        for kind in ("events", "prices", "data", "constituents"):
            project.write(f"{stem}.{kind}.csv", "no,such\ntable,here\n")
    for basket in ({"method": "price", "prices": wide()}, wide()):
        assert result_of(basket).levels.tolist() == near(LEVELS)


def test_a_frame_may_have_no_events_but_a_stream_may_not_be_spent(project):
    events = frame_of("date,action,symbol,amount\n2024-01-03,dividend,A,1\n")
    assert result_of(wide(), events=events[:0]).total_returns.tolist() == near(LEVELS)
    stream = pa.Table.from_pandas(events).to_reader()
    assert result_of(wide(), events=stream).total_returns[1] == near(52)
    assert "a stream that has not been read" in str(error_of(wide(), events=stream))


def with_a_word(frame, column):
    frame = frame.astype(object)
    frame.iloc[1, column] = "oops"
    return frame


@pytest.mark.parametrize(
    ("settings", "place"),
    [
        ({"prices": with_a_word(long(), 2)}, "<prices> row 2"),
        ({"prices": with_a_word(by_field(wide()), 0)}, "<prices> row 2"),
        ({"prices": [wide()["A"], with_a_word(wide()[["B"]], 0)]}, "<prices[1]> row 2"),
        ({"prices": wide(), "events": frame_of("date,action,symbol\n2024-01-03,merge!,A\n")}, "<events> row 1"),
        ({"prices": wide(), "events": frame_of("date,symbol\n2024-01-03,A\n")}, "<events>"),
    ],
)
def test_an_error_names_the_argument_and_the_row(project, settings, place):
    assert str(error_of({"method": "price"}, **settings)).startswith(f"{place}: ")


def test_rows_within_a_message_are_counted_alike(project):
    members = frame_of("symbol,shares\nA,1\nB,1\nA,2\n")
    problem = error_of({"method": "market-cap", "constituents": members, "prices": wide()}).problems[0]
    assert tuple(problem.place) == ("<constituents>", 3)
    assert "in <constituents> row 1;" in problem.message


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"prices": wide()[:0]}, "<prices>: "),
        ({"constituents": pd.Series({"A": 1})}, "the Series has no name"),
        ({"prices": pl.from_pandas(long()).lazy()}, "collect()"),
        ({"prices": pl.Series([1.0])}, "<prices>: cannot read it as a table"),
        ({"prices": pd.concat({"x": by_field(wide())}, axis=1)}, "3 levels"),
        ({"parent": wide()}, "<parent>: a table has no place here"),
        ({"prices": {"A": wide()["A"]}}, "<prices>: a table has no place here"),
        ({"method": "market-cap", "prices": wide(), "constituents": wide().stack()}, "<constituents>"),
        ({"prise": "p.csv"}, 'did you mean "prices"'),
        ({"constituents": {7203: {}, "7203": {}}}, "keep one of the two"),
    ],
)
def test_what_cannot_be_read_is_refused(project, settings, words):
    assert words in str(error_of({"method": "price"} | settings))


def test_neither_pandas_nor_polars_is_imported_unasked(project):
    rows = "".join(f"{day},{symbol},10\n" for day in np.arange("2000", "2020", dtype="M8[D]") for symbol in "AB")
    project.write("p.csv", f"date,symbol,close\n{rows},,\n")
    script = """if True:
        import sys, indexcalc, pyarrow.csv
        for basket in ("p.csv", pyarrow.csv.read_csv("p.csv")):
            result = indexcalc.compute(indexcalc.load(basket))
            result.to_arrow(), result.constituents(), result.returns(result), result._repr_html_()
        print(result.level, {"pandas", "polars"} & set(sys.modules))"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("10.0 set()\n", "")
