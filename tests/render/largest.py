"""Factsheets with every block at its largest: 25 years, long names, and many groups, changes and warnings."""

from unittest import mock

import numpy as np

from indexcalc.model.problems import Log
from indexcalc.render.factsheet import factsheet_page

KINDS = ("index", "portfolio", "derived")
WARNINGS = 40
GROUPS = 60
LONG = "Worldwide Amalgamated Manufacturing, Warehousing and Maritime Holdings "
MONTH_ENDS = np.arange("2000-02", "2025-02", dtype="datetime64[M]").astype("datetime64[D]") - np.timedelta64(1, "D")


def largest_factsheet(project, kind, members):
    """The figures are invented."""
    symbols = [f"LONGSYMBOL{number:04}.EXCHANGE" for number in range(members)]
    random = np.random.default_rng(19)
    market = random.normal(0.006, 0.04, (len(MONTH_ENDS), 1))
    prices = 500 * np.exp(np.cumsum(market + random.normal(0, 0.02, (len(MONTH_ENDS), members)), axis=0))
    rows = (f"{day},{','.join(f'{price:.2f}' for price in row)}\n" for day, row in zip(MONTH_ENDS, prices))
    project.write("p.csv", f"date,{','.join(symbols)}\n{''.join(rows)}")
    levels = (f"{day},{level:.2f}\n" for day, level in zip(MONTH_ENDS, prices[:, 0]))
    project.write(f"{LONG * 2}.csv", "date,level\n" + "".join(levels))
    shares = 10_000 if kind == "portfolio" else 9_000_000_000
    rows = (f'{own},"{LONG * 2}","{LONG}{n % GROUPS}",{shares + n}\n' for n, own in enumerate(symbols))
    project.write("m.csv", "symbol,name,group,shares\n" + "".join(rows))
    dividends = (f"{day},dividend,{symbol},1,\n" for day in MONTH_ENDS[3::6] for symbol in symbols[:8])
    action = "buy" if kind == "portfolio" else "shares"
    changes = (f"{day},{action},{own},,{shares + n}\n" for n, day in enumerate(MONTH_ENDS[1:]) for own in symbols[:8])
    project.write("0.events.csv", "date,action,symbol,amount,shares\n" + "".join([*dividends, *changes]))
    method = "portfolio" if kind == "portfolio" else "market-cap"
    project.write(
        "0.yaml", f"name: {LONG * 4}\nmethod: {method}\nwithholding: 15%\nconstituents: m.csv\nprices: p.csv\n"
    )
    depth = 7 if kind == "derived" else 0
    for n in range(depth):
        project.write(f"{n + 1}.yaml", f"name: {LONG * 4}\nmethod: decrement\nunderlying: {n}.yaml\ndecrement: 1%\n")

    # Short warnings take the most room, since each has a margin.
    doubts = Log(f"Doubt {number}: {LONG * (9 if number == 0 else 1)}" for number in range(WARNINGS))
    with mock.patch("indexcalc.render.factsheet.factsheet_page", lambda sheet, _: factsheet_page(sheet, doubts)):
        return project.run(f"report {depth}.yaml --benchmark '{LONG * 2}.csv'").out
