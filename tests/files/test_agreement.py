"""The same rows give the same answer or the same refusal at any size, in any container, and in any number of files."""

import datetime
import random
import re

import numpy as np
import pytest

from indexcalc.files.prices import bundled, sources
from indexcalc.files.prices.purpose import Purpose
from indexcalc.model.basket import Source
from indexcalc.model.joining import combine
from indexcalc.model.problems import InputError, Log
from tests.support.containers import CONTAINERS, arrow_table, csv_bytes
from tests.support.project import near

HEADER = ["date", "symbol", "close"]
HARMLESS = (
    lambda row: [[row[0], row[1] + "\u200b", row[2]]],
    lambda row: [[row[0], "\ufeff" + row[1], row[2]]],
    lambda row: [[f"{row[0]} ", f" {row[1]}\u00a0", f"{row[2]}\u200b"]],
    lambda row: [[row[0], row[1], "$" + row[2]]],
    lambda row: [row, [row[0], row[1], "-nan"], [row[0], row[1], "N/A"]],
    lambda row: [row, row],
    lambda row: [HEADER, row],
    lambda row: [["# checked", "", ""], row],
    lambda row: [["", "", ""], row],
)
HARMFUL = {
    "is not a number": lambda row: [[row[0], row[1], "+nan"]],
    "is a percentage": lambda row: [[row[0], row[1], "5%"]],
    "is negative": lambda row: [[row[0], row[1], "-5"]],
    "keep one of the two rows": lambda row: [row, [row[0], row[1], "9999"]],
    "the date is missing": lambda row: [["", "", "N/A"], row],
    "the symbol is missing": lambda row: [[row[0], "", row[2]]],
    "is not a date": lambda row: [["2024-02-30", row[1], row[2]]],
}


def day(number):
    return datetime.date(2023, 1, 1) + datetime.timedelta(number)


def market(rng):
    symbols = rng.sample(["A", "NA", "0700", "MÜL", "B.C", "ON"], 4)
    return {(str(day(n)), symbol): rng.randint(40, 4000) / 4 for n in range(80) for symbol in symbols}


def messy_rows(rng, prices, fault=None):
    groups = [[[date, symbol, str(close)]] for (date, symbol), close in prices.items()]
    *spoilt, faulty = rng.sample(range(70, len(groups) - 1), 7)
    for position in spoilt:
        groups[position] = rng.choice(HARMLESS)(groups[position][0])
    if fault:
        groups[faulty] = HARMFUL[fault](groups[faulty][0])
    return [row for group in groups for row in group] + [["Source: a bank", "", ""]] * rng.randint(0, 1)


def tables_of(named, **purpose):
    log = Log()
    tables = sources.read_sources(named, Purpose(**purpose), log)
    log.stop_on_errors()
    return tables


def by_cell(table, figures):
    cells = np.argwhere(~np.isnan(figures)).tolist()
    return {(str(table.timeline.label(row)), table.symbols[column]): figures[row, column] for row, column in cells}


def prices_of(named):
    table = combine(tables_of(named), Log())
    return by_cell(table, table.closes)


def in_every_container(project, rows):
    yield Source("p.csv", data=csv_bytes(rows))
    yield Source("p.csv", data=arrow_table(rows))
    for pack in CONTAINERS.values():
        project.write("p.csv", pack(rows))
        yield Source("p.csv")


def in_several_files(project, rng, header, rows):
    """As a list, a folder and a glob, with one file perhaps packed so that it has to be read on its own."""
    cuts = [0, *sorted(rng.sample(range(10, len(rows) - 10, 10), 3)), len(rows)]
    packs = [csv_bytes, csv_bytes, csv_bytes, CONTAINERS[rng.choice(["small", "small", "gzip", "parquet"])]]
    for number, pack in enumerate(packs):
        project.write(f"d/part{number}.csv", pack([header, *rows[cuts[number] : cuts[number + 1]]]))
    return [Source(f"d/part{number}.csv") for number in range(4)], [Source("d")], [Source("d/*.csv")]


@pytest.mark.parametrize("seed", range(10))
def test_messy_rows_give_their_prices_however_they_are_stored(project, seed):
    rng = random.Random(seed)
    prices = market(rng)
    rows = messy_rows(rng, prices)
    for source in in_every_container(project, [HEADER, *rows]):
        assert prices_of([source]) == prices
    for named in in_several_files(project, rng, HEADER, rows):
        assert prices_of(named) == prices


@pytest.mark.parametrize("fault", HARMFUL)
def test_a_bad_row_gets_one_refusal_however_it_is_stored(project, fault):
    rng = random.Random(fault)
    rows = messy_rows(rng, market(rng), fault)
    messages = set()
    for source in in_every_container(project, [HEADER, *rows]):
        with pytest.raises(InputError, match=rf"p\.csv:\d+: .*{fault}") as refusal:
            prices_of([source])
        messages.add(str(refusal.value))
    assert len(messages) == 1
    for named in in_several_files(project, rng, HEADER, rows):
        with pytest.raises(InputError, match=rf"part\d\.csv:\d+: .*{fault}"):
            prices_of(named)


@pytest.mark.parametrize("seed", range(6))
def test_sales_add_up_however_they_are_divided_among_files(project, seed):
    rng, header = random.Random(seed), ["period", "item", "price", "quantity"]
    sales = [
        (str(rng.randint(2020, 2023)), rng.choice("abcde"), rng.randint(1, 9), rng.randint(1, 50)) for _ in range(90)
    ]
    sold, spent = {}, {}
    for year, item, price, quantity in sales:
        sold[year, item] = sold.get((year, item), 0) + quantity
        spent[year, item] = spent.get((year, item), 0) + price * quantity
    rows = [list(map(str, sale)) for sale in sales]
    ways = [[Source("all", data=csv_bytes([header, *rows]))], *in_several_files(project, rng, header, rows)]
    results = [tables_of(named, consumer=True) for named in ways]
    results.append([table for source in ways[1] for table in tables_of([source], consumer=True)])
    for tables in results:
        table = combine(tables, Log())
        assert by_cell(table, table.quantities) == sold
        assert by_cell(table, table.closes) == near({cell: spent[cell] / sold[cell] for cell in sold})


def download(rng, header, delimiter):
    """One symbol's file, in a style of its own."""
    dates = rng.choice(["%Y-%m-%d"] * 4 + ["%d/%m/%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%Y 16:00:00"])
    figure = rng.choice(["{}.25"] * 5 + ["{}", "{},5", "{}.125", "{},125", "${}.5", "{}%"])
    others = {"volume": "5", "unit": rng.choice(["each"] * 5 + ["percent"]), "splits": "0", "other": rng.choice("1x")}
    first = rng.randint(0, 20)
    rows = [
        {"date": day(n).strftime(dates), "close": figure.format(rng.randint(1, 99)), **others}
        for n in range(first, first + rng.randint(1, 15))
    ]
    return csv_bytes([list(header), *([row[field] for field in header.values()] for row in rows)], delimiter)


def everything_in(named):
    try:
        tables = tables_of(named, one_currency=True)
    except InputError as error:
        return re.sub(r"\s+", " ", str(error))
    return [
        (table.file, table.layout, table.adjusted, dict(table.rates), by_cell(table, table.closes)) for table in tables
    ]


def test_reading_files_in_one_go_changes_nothing(project, monkeypatch):
    rng, in_one_go, answers = random.Random(1), bundled.read_together, []
    headers = (
        {"Date": "date", "Close": "close"},
        {"Date": "date", "Close": "close", "Adj Close": "close", "Stock Splits": "splits"},
        {"Date": "date", "Value": "close", "Unit": "unit"},
        {"Date": "date", "Price": "close", "Bid": "other"},
        {"": "date", "Close": "close", "Volume": "volume"},
    )

    def noting(*arguments):
        answers.append(in_one_go(*arguments))
        return answers[-1]

    for _ in range(250):
        header, delimiter = rng.choice(headers), rng.choice(",,;\t")
        for name in ("A", "B"):
            project.write(f"d/{name}.csv", download(rng, header, delimiter))
        monkeypatch.setattr(bundled, "read_together", noting)
        together = everything_in([Source("d")])
        monkeypatch.setattr(bundled, "read_together", lambda *_: None)
        assert together == everything_in([Source("d")]), project.files()
    assert 20 < sum(map(bool, answers)) < 200
