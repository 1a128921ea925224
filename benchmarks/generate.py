"""Seeded, invented data for the benchmarks. Each function fills a folder once and returns it."""

import functools
import itertools
import os
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

DATA = Path(__file__).resolve().parent / "data"
QUARTERLY = "method: equal\nrebalance: quarterly\nprices: {}\n"


def once(fill):
    @functools.wraps(fill)
    def folder_of(*sizes):
        folder = DATA / "-".join([fill.__name__, *map(str, sizes)])
        if not (folder / "done").exists():
            folder.mkdir(parents=True, exist_ok=True)
            fill(folder, np.random.default_rng(1), *sizes)
            (folder / "done").touch()
        return folder

    return folder_of


def write(path, columns):
    write_parts(path, [columns])


def write_parts(path, parts):
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    with open(path, "wb") as file:
        for columns in parts:
            file.write(b"" if file.tell() else (",".join(columns) + "\n").encode())
            pyarrow.csv.write_csv(pa.table(columns), file, options)


def market(random, names, days):
    dates = np.busday_offset("2000-01-03", np.arange(days))
    closes = 20 + 60 * np.exp(np.cumsum(random.normal(0, 0.012, (days, names)), axis=0))
    return dates, pa.array([f"S{n:04}" for n in range(names)]), closes


def long_table(dates, symbols, closes):
    every = np.tile(np.arange(len(symbols)), len(dates))
    return {"date": np.repeat(dates, len(symbols)), "symbol": symbols.take(every), "close": closes.round(2).ravel()}


@once
def equal(folder, random, names, days):
    write(folder / "prices.csv", long_table(*market(random, names, days)))
    (folder / "basket.yaml").write_text(QUARTERLY.format("prices.csv"))


@once
def ragged(folder, random, names, days):
    """After the first day, one close in fifty is missing and one in ten thousand is 100 times too high."""
    dates, symbols, closes = market(random, names, days)
    closes[1:-1] *= np.where(random.random((days - 2, names)) < 1e-4, 100, 1)
    kept = (random.random(closes.size) > 0.02) | (np.arange(closes.size) < names)
    table = pa.table(long_table(dates, symbols, closes)).filter(kept)
    write(folder / "prices.csv", dict(zip(table.column_names, table.columns)))
    (folder / "basket.yaml").write_text(QUARTERLY.format("prices.csv"))


def low_volatility(names, days):
    """A second basket on the prices of `equal`. Its base leaves a year of prices before it."""
    folder = equal(names, days)
    (folder / "low-volatility.yaml").write_text(
        f"method: weights\nprices: prices.csv\nbase_date: 2000-12-29\nweight_by: 1/volatility_252d\n"
        f"select: {{by: volatility_252d, order: ascending, top: {names // 5}}}\n"
    )
    return folder


def few_members(names, days):
    folder = equal(names, days)
    (folder / "five.yaml").write_text(
        QUARTERLY.format("prices.csv") + "constituents: [S0001, S0500, S1000, S2000, S2999]\n"
    )
    return folder


def sectors(names, days, count):
    """A parent on the prices of `equal`, and the names of a capped child for each of its groups."""
    folder = equal(names, days)
    rows = "".join(f"S{n:04},{1000 + 37 * n % 1009},G{n % count}\n" for n in range(names))
    (folder / "members.csv").write_text("symbol,shares,group\n" + rows)
    (folder / "parent.yaml").write_text("method: market-cap\nconstituents: members.csv\nprices: prices.csv\n")
    for n in range(count):
        rules = f"method: market-cap\nparent: parent.yaml\nselect: {{where: [group = G{n}]}}\ncap: 10%\n"
        (folder / f"sector-{n}.yaml").write_text(rules)
    return folder, [f"sector-{n}.yaml" for n in range(count)]


@once
def listings(folder, random, names, days, alive):
    """Companies list and leave. Each newcomer takes a leaver's place, and has one close before it joins."""
    dates, symbols = np.busday_offset("1925-01-02", np.arange(days)), pa.array([f"S{n:05}" for n in range(names)])
    swaps = np.sort(random.choice((days - 2) // 2 * alive, names - alive, replace=False))
    # A place changes hands on every other day at most, so that a newcomer has joined before it leaves.
    places = swaps % alive
    rows = 2 + 2 * (swaps // alive) + places % 2
    holders, closes, leavers = np.arange(alive), np.full(alive, 50.0), np.zeros(names - alive, dtype=np.int64)
    order = np.argsort(rows, kind="stable")
    rows, places = rows[order], places[order]

    def each_day():
        for row, date in enumerate(dates):
            closes[:] = np.clip(closes * np.exp(random.normal(0, 0.012, alive)), 5, 500)
            due = np.arange(*rows.searchsorted([row + 1, row + 2]))
            listed = np.append(holders, alive + due)
            yield np.full(len(listed), date), listed, np.append(closes, np.full(len(due), 50.0)).round(2)
            leavers[due], holders[places[due]], closes[places[due]] = holders[places[due]], alive + due, 50.0

    def parts():
        by_day = each_day()
        while some := list(itertools.islice(by_day, 500)):
            when, listed, prices = map(np.concatenate, zip(*some))
            yield {"date": when, "symbol": symbols.take(listed), "close": prices}

    write_parts(folder / "prices.csv", parts())
    shares = (1e6 * np.exp(random.normal(5, 1.6, names))).astype(np.int64) + 1
    write(folder / "members.csv", {"symbol": symbols[:alive], "shares": shares[:alive]})
    moved, joins = np.column_stack([leavers, np.arange(alive, names)]).ravel(), np.tile([0, 1], names - alive)
    ledger = {
        "date": dates[rows].repeat(2),
        "action": pa.array(["remove", "add"]).take(joins),
        "symbol": symbols.take(moved),
    }
    write(folder / "basket.events.csv", ledger | {"shares": pa.array(shares[moved], mask=joins == 0)})
    (folder / "basket.yaml").write_text("method: market-cap\nconstituents: members.csv\nprices: prices.csv\n")


@once
def shops(folder, random, items, months, stores):
    """Every shop reports every item each month, one shop after another."""
    usual, codes = random.uniform(1, 30, items), np.arange(items) + 4_000_000_000_000

    def parts():
        for month, _ in itertools.product(range(months), range(stores)):
            period = pa.array([str(np.datetime64("2021-01") + month)]).take(np.zeros(items, dtype=np.int32))
            prices = (usual * 1.003**month * random.lognormal(0, 0.08, items)).round(2)
            yield {"period": period, "item": codes, "price": prices, "quantity": random.integers(1, 200, items)}

    write_parts(folder / "prices.csv", parts())
    (folder / "basket.yaml").write_text("method: cpi\nformula: geks-tornqvist\nprices: prices.csv\n")


@once
def departments(folder, random, items, months, groups):
    """Sales at random, so that some items have several rows in a month and others none."""
    month, item = random.integers(0, months, 3 * items * months), random.integers(0, items, 3 * items * months)
    periods = pa.array(np.datetime_as_string(np.datetime64("2021-01") + np.arange(months)))
    prices = (random.uniform(1, 30, items)[item] * 1.003**month * random.lognormal(0, 0.08, len(item))).round(2)
    columns = {
        "period": periods.take(month),
        "item": item,
        "group": pa.array([f"G{n}" for n in range(groups)]).take(item % groups),
    }
    write(folder / "prices.csv", columns | {"price": prices, "quantity": random.integers(1, 200, len(item))})
    (folder / "basket.yaml").write_text("method: cpi\nformula: geks-tornqvist\nprices: prices.csv\n")


@once
def hierarchy(folder, random, groups, months):
    """Ten lowest groups to each upper one, which has a weight too, and three quotes to a group."""
    names, uppers = [f"G{n}" for n in range(groups)], [f"U{n}" for n in range(groups // 10)]
    parents = [*(uppers[n // 10] for n in range(groups)), *[""] * len(uppers)]
    write(
        folder / "groups.csv",
        {"group": names + uppers, "parent": parents, "weight": random.integers(1, 99, len(parents))},
    )
    quote, month = np.tile(np.arange(3 * groups), months), np.arange(months).repeat(3 * groups)
    periods = pa.array(np.datetime_as_string(np.datetime64("2021-01") + np.arange(months)))
    columns = {"period": periods.take(month), "item": quote % 3, "group": pa.array(names).take(quote // 3)}
    write(
        folder / "prices.csv", columns | {"price": (10 * 1.003**month * random.lognormal(0, 0.05, len(quote))).round(2)}
    )
    (folder / "basket.yaml").write_text("method: cpi\nprices: prices.csv\ngroups: groups.csv\n")


def with_a_new_day(folder, names):
    """Closes for `update`, close to the last ones."""
    with open(folder / "prices.csv", "rb") as file:
        file.seek(-30 * names, os.SEEK_END)
        rows = [line.split(",") for line in file.read().decode().splitlines()[-names:]]
    day = np.busday_offset(rows[0][0], 1)
    lines = (f"{day},{symbol},{float(close) + 0.01:.2f}\n" for _, symbol, close in rows)
    (folder / "today.csv").write_text("date,symbol,close\n" + "".join(lines))
    return folder


@once
def german(folder, random, names, days):
    """The same prices as `equal`, with semicolons, decimal commas and dotted dates."""
    dates, symbols, closes = market(random, names, days)
    table = long_table(dates, symbols, closes)
    written = pc.strftime(pa.array(dates), "%d.%m.%Y").take(np.repeat(np.arange(days), names))
    commas = pc.replace_substring(pa.array(table["close"]).cast(pa.string()), ".", ",")
    with open(folder / "prices.csv", "wb") as file:
        file.write(b"Datum;Symbol;Schlusskurs\n")
        lines = pc.binary_join_element_wise(written, table["symbol"], commas, "\n", ";")
        for start in range(0, len(lines), 1 << 20):
            file.write("".join(lines[start : start + (1 << 20)].to_pylist()).replace(";\n", "\n").encode())
    (folder / "basket.yaml").write_text(QUARTERLY.format("prices.csv"))


@once
def eventful(folder, random, names, days, dividends, others):
    """A tenth of the other events are splits, a tenth special dividends, and the rest share changes."""
    dates, symbols, closes = market(random, names, days)
    cells = random.choice((days - 1) * names, dividends + others, replace=False)
    rows, columns = np.sort(cells) // names + 1, np.sort(cells) % names
    kinds = np.repeat([0, 1, 2, 3], [dividends, others // 10, others // 10, others - 2 * (others // 10)])
    random.shuffle(kinds)
    ratios, scale = np.full(len(rows), None), np.ones((days, names))
    for n in np.flatnonzero(kinds == 1):
        # A split and a reverse split by turns keep prices in range.
        forward = scale[-1, columns[n]] >= 1
        ratios[n] = "2:1" if forward else "1:2"
        scale[rows[n] :, columns[n]] *= 0.5 if forward else 2
    write(folder / "prices.csv", long_table(dates, symbols, closes * scale))
    shares = (1e6 * np.exp(random.normal(5, 1.6, names))).round()
    write(folder / "members.csv", {"symbol": symbols, "shares": shares.astype(np.int64)})
    counts = shares[columns] / scale[rows, columns] * random.uniform(0.95, 1.05, len(rows))
    ledger = {
        "date": dates[rows],
        "action": pa.array(["dividend", "split", "special-dividend", "shares"]).take(kinds),
        "symbol": symbols.take(columns),
        "ratio": pa.array(ratios, pa.string()),
        "amount": pa.array(random.uniform(0.05, 0.6, len(rows)).round(3), mask=(kinds == 1) | (kinds == 3)),
        "shares": pa.array(counts.astype(np.int64), mask=kinds != 3),
    }
    write(folder / "basket.events.csv", ledger)
    (folder / "basket.yaml").write_text("method: market-cap\ncap: 1%\nconstituents: members.csv\nprices: prices.csv\n")


@once
def downloads(folder, random, names, days):
    """One file a symbol in Yahoo's layout, and the same rows in one file."""
    dates, symbols, closes = market(random, names, days)
    volumes = random.integers(10**5, 10**7, closes.shape)

    def figures(close, volume):
        factors = {"Open": 0.998, "High": 1.01, "Low": 0.99, "Close": 1, "Adj Close": 1}
        return {name: (close * factor).round(2) for name, factor in factors.items()} | {"Volume": volume}

    (folder / "downloads").mkdir(exist_ok=True)
    for n, symbol in enumerate(symbols.to_pylist()):
        write(folder / "downloads" / f"{symbol}.csv", {"Date": dates, **figures(closes[:, n], volumes[:, n])})
    table = long_table(dates, symbols, closes)
    write(
        folder / "prices.csv",
        {"Date": table["date"], "Symbol": table["symbol"], **figures(closes.ravel(), volumes.ravel())},
    )
    (folder / "basket.yaml").write_text(QUARTERLY.format("downloads"))


@once
def snapshot(folder, random, names):
    prices = random.uniform(20, 500, (names, 2)).round(2)
    members = "".join(f"  - {{symbol: S{n}, base_price: {was}, price: {now}}}\n" for n, (was, now) in enumerate(prices))
    (folder / "basket.yaml").write_text(f"method: price\nconstituents:\n{members}")


@once
def scanner(folder, random, items, months, rows):
    """Each item sells for a run of months, and has several rows in a month, as from several shops."""
    first = random.integers(-months // 2, months - 3, items)
    month, item = random.integers(0, months, 3 * rows), random.integers(0, items, 3 * rows)
    on_sale = (month >= first[item]) & (month < first[item] + random.integers(months // 2, 2 * months, items)[item])
    order = np.flatnonzero(on_sale)[:rows]
    order = order[np.lexsort((item[order], month[order]))]
    month, item = month[order], item[order]
    price = random.uniform(1, 30, items)[item] * 1.003**month * random.lognormal(0, 0.08, len(item))
    periods = pa.array(np.datetime_as_string(np.datetime64("2021-01") + np.arange(months)))
    columns = {"period": periods.take(month), "item": item + 100_000, "price": price.round(2)}
    write(folder / "prices.csv", columns | {"quantity": random.integers(1, 200, len(item))})
    (folder / "basket.yaml").write_text("method: cpi\nprices: prices.csv\n")


@once
def trades(folder, random, names, count):
    dates, symbols, closes = market(random, names, 2)
    write(folder / "prices.csv", long_table(dates, symbols, closes))
    which = random.integers(0, names, count)
    times = np.datetime64("2000-01-05T09:30", "ms") + np.sort(random.integers(0, 23_400_000, count))
    prices = closes[-1, which] * random.normal(1, 0.002, count)
    venues = pa.array(["north", "south", "east"]).take(random.integers(0, 3, count))
    columns = {"time": np.datetime_as_string(times), "venue": venues, "symbol": symbols.take(which)}
    write(folder / "trades.csv", columns | {"price": prices.round(2)})
    (folder / "basket.yaml").write_text("method: price\nprices: prices.csv\n")
