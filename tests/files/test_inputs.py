import datetime

import pyarrow as pa
import pytest

from indexcalc.files.inputs import files_of, read_inputs
from indexcalc.model.basket import Basket, Source
from indexcalc.model.methods import PRICE
from indexcalc.model.problems import InputError, Log

DAYS = [datetime.date(2024, 1, 2), datetime.date(2024, 1, 3)]


def basket_of(prices, **others):
    return Basket("in memory", "test", PRICE, prices=(Source("prices", data=prices),), **others)


@pytest.mark.parametrize(
    "prices",
    [
        b"date,A\n2024-01-02,10\n2024-01-03,5.5",
        pa.table({"date": DAYS, "A": [10, 5.5]}),
        pa.table({"date": DAYS, "A.Open": [1, 1], "A.Close": [10, 5.5]}),
        pa.table({"date": DAYS, "symbol": pa.array(["A", "A"], pa.string_view()), "close": [10, 5.5]}),
        pa.concat_tables(pa.table({"date": [d], "symbol": ["A"], "close": [c]}) for d, c in zip(DAYS, [10.0, 5.5])),
        pa.table(
            {"date": [None, *DAYS], "symbol": pa.array([None, "A", "A"]).dictionary_encode(), "close": [None, 10, 5.5]}
        ),
    ],
)
def test_prices_and_a_ledger_need_no_file(project, prices):
    ledger = pa.table({"date": DAYS[1:], "action": ["split"], "symbol": ["A"], "ratio": [2.0]})
    basket = basket_of(prices, events=(Source("events", data=ledger),))
    inputs = read_inputs(basket, Log())
    assert (inputs.prices[0].symbols, inputs.prices[0].closes.tolist()) == (("A",), [[10], [5.5]])
    assert [(event.symbol, event.ratio) for event in inputs.ledger.events] == [("A", 2)]
    assert {"prices", "events"}.isdisjoint(files_of(basket))


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (pa.table({"date": DAYS, "symbol": ["A", "A"], "close": [1, -1]}), "prices:3: the price of A, -1, is negative"),
        (pa.table({"date": DAYS, "A": [float("inf"), 1]}), "prices:2: A .inf. is too large"),
        (pa.table({"date": DAYS, "A": [1, 2]})[:0], "prices:1: the table has a header but no rows"),
        (pa.table({}), "prices: the file is empty"),
        (b"", "prices: the file is empty"),
    ],
)
def test_a_fault_in_memory_is_reported_under_the_sources_name(project, prices, message):
    with pytest.raises(InputError, match=message):
        read_inputs(basket_of(prices), Log())


def with_folder(project, prices):
    project.write("d/A.csv", "date,close\n2024-01-02,10").write("d/old/B.csv", "date,close\n2024-01-02,20")
    return project.index(f"method: price\nprices: '{prices}'")


@pytest.mark.parametrize(
    ("prices", "output"),
    [
        ("d", "d/A.csv"),
        ("d", "d/new.csv"),
        ("d", "d/old/../new.json"),
        ("d/*.csv", "d/A.csv"),
        ("d/*.csv", "d/new.csv"),
        ("d/**/*.csv", "d/old/new.csv"),
        ("d/**", "d/old/new.csv"),
        ("**/*.csv", "new.csv"),
    ],
)
def test_an_output_never_becomes_or_replaces_a_price_file(project, prices, output):
    assert "own files" in with_folder(project, prices).refused(f"history -o {output}")
    assert "own files" in project.refused(f"read '{prices}' -o {output}")


@pytest.mark.parametrize(
    ("prices", "output"),
    [("d", "new.csv"), ("d", "d/old/new.csv"), ("d", "d/new.out"), ("d/*.csv", "d/new.json"), ("d/A*", "d/new.csv")],
)
def test_an_output_may_go_where_it_would_not_be_read(project, prices, output):
    with_folder(project, prices).run(f"history -o {output}")
    assert project.levels() == [10]
