"""Sound inputs to start from: the samples, the files of release 1.0.0, and some other layouts with invented figures."""

from functools import cache
from typing import NamedTuple

from tests.support.project import ROOT

OTHER_LAYOUTS = {
    "long.csv": """\
date;symbol;close;currency;volume
15.01.2024;ALDR;1.100,50;EUR;10
15.01.2024;BRCH;50,25;EUR;20
16.01.2024;ALDR;1.102,00;EUR;10
16.01.2024;BRCH;51,00;EUR;30
17.01.2024;BRCH;52,00;EUR;30
""",
    "two-headers.csv": """\
Price,Close,Close,Volume,Volume
Ticker,ALDR,BRCH,ALDR,BRCH
Date,,,,
2024-01-15,100,50,10,20
2024-01-16,101,51,10,20
2024-01-17,102,52,10,20
""",
    "across.csv": """\
Prices of goods

item,weight,2023-11,2023-12,2024-01
bread,60,100,101.5,102
milk,40,100,99,103
Source: invented for this test
""",
    "months.csv": """\
Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual
2022,100,101,102,103,104,105,106,107,108,109,110,111,105.5
2023,112,113,114,115,116,117,,,,,,,
""",
    "closes.csv": "date,A,B,C,D\n" + "".join(f"2024-01-{day},{65 + day},{5 + day},30,10\n" for day in range(15, 20)),
    "dated.yaml": """\
method: weights
prices: counted.csv
constituents: listed.csv
data: scores.csv
calendar: closed.csv
select: {where: [score > 1, "land in [X, Y]"], by: traded_value_1d, top: 2}
weight_by: market_cap
""",
    "counted.csv": "date,symbol,close,volume,shares\n"
    + "".join(
        f"2024-01-{day},{symbol},{day},{volume},100\n"
        for day in (15, 16, 17)
        for volume, symbol in ((7, "A"), (9, "B"))
    ),
    "listed.csv": "date,symbol,land\n2024-01-15,A,X\n2024-01-16,A,X\n2024-01-16,B,Y\n",
    "scores.csv": "date,symbol,score\n2024-01-15,A,2\n2024-01-15,B,1.5k\n2024-01-16,A,3\n",
    "closed.csv": "date,name\n2024-01-01,New year\n2024-12-25,Winter\n",
    "wide.yaml": "method: weights\nprices: closes.csv\nconstituents: wide-weights.csv\n",
    "wide-weights.csv": "date,A,B,C\n2024-01-15,60%,40%,\n2024-01-17,20%,30%,50%\n",
    "interest.csv": "observation_date,SOFR\n2024-01-12,5.31\n2024-01-15,\n2024-01-16,5.32\n2024-01-17,-0.1\n",
    "pair.csv": "date,usd_per_eur\n2024-01-15,1.09\n2024-01-16,1.1\n2024-01-18,1.08\n",
    "doubled.yaml": "method: leveraged\nleverage: 2\nunderlying: {path: closes.csv, series: A}\n"
    "rate: {path: interest.csv, lag: 1, basis: 365}\n",
    "steadied.yaml": "method: risk-control\nunderlying: doubled.yaml\ntarget: 10%\nmax_leverage: 150%\nlag: 1\n"
    "volatility: {decay: [0.9], seed: 2}\nrate: 2%\n",
    "hedged.yaml": "method: currency\ncurrency: EUR\nunderlying: {path: closes.csv, series: B, currency: USD}\n"
    "fx: {path: pair.csv, quote: USD per EUR}\nhedge: monthly\nforwards: pair.csv\n",
    "blended.yaml": "method: geometric\nconstituents:\n  - {symbol: A, basket: closes.csv, weight: 60%}\n"
    "  - {symbol: L, basket: doubled.yaml, kind: price, weight: 40%}\n",
    "core.yaml": "method: cpi\nprices: components.csv\nweights: from.csv\nexclude: [other]\nformula: trimmed-mean\n"
    "trim: [10%, 20%]\n",
    "from.csv": "from,item,weight\n2023-01,food,60\n2023-01,housing,30\n2023-01,other,10\n2023-07,food,100\n",
    "based.yaml": "method: cpi\nprices: based.csv\ngroups: strata.csv\nweight_period: 1..2\n",
    "based.csv": "period,item,group,price,base_price,weight\n"
    "1,a,x,2,1.5,3\n1,b,y,4,4,1\n2,a,x,2.5,1.5,3\n2,b,y,5,4,1\n",
    "strata.csv": "group,spending\nx,700\ny,250\n",
    "spent.csv": "period,item,turnover,quantity\n2023,a,100,10\n2023,b,50,10\n2024,a,220,20\n2024,b,60,10\n",
    "actions.yaml": """\
method: market-cap
prices: [{path: closes.csv, adjusted: none, columns: {date: date}}]
base_date: 2024-01-15
rebalance: [2024-01-17]
filter: {factor: 5}
encoding: utf-8
constituents:
  - &first {symbol: A, shares: 1k, float: 90%, group: one}
  - {<<: *first, symbol: B, group: two}
""",
    "actions.events.csv": """\
date,action,symbol,ratio,amount,price,shares,float,other
2024-01-16,rights,A,1:10,,70,,,
2024-01-16,special-dividend,B,,1,,,,
2024-01-17,add,C,,,,500,50%,
2024-01-17,spinoff,A,1:4,,10,,,D
2024-01-18,shares,B,,,,1200,,
2024-01-18,dividend,A,,0.5,,,,
2024-01-19,remove,C,,,,,,
""",
    "traded.yaml": "method: portfolio\ncash: true\ncurrency: EUR\nprices: closes.csv\nevents: history.csv\n",
    "history.csv": """\
Action,Time,Ticker,No. of shares,Price / share,Currency (Price / share),Total (EUR),Currency conversion fee (EUR)
Deposit,2024-01-15 10:00:00,,,,,900.00,
Market buy,2024-01-16 14:30:03,A,8,81.00,EUR,649.00,1.00
Dividend (Ordinary),2024-01-17 10:15:07,A,8,1.00,EUR,8.00,
Market sell,2024-01-18 14:30:03,A,3,83.00,EUR,249.00,
""",
}


class Case(NamedTuple):
    command: str
    # The files that it reads, one of which is damaged.
    files: list[str]


def _case(command, *others):
    """The files that the command names need not be listed."""
    return Case(command, [*(word for word in command.split() if word.endswith((".csv", ".yaml"))), *others])


CASES = [
    _case("compute basket.yaml"),
    _case("compute stocks.csv"),
    _case("compute positions.csv"),
    _case("compute account.csv"),
    _case("compute fund-holdings.csv --prices fund-closes.csv --method weights"),
    _case("compute textbook/goods.csv"),
    _case("compute textbook/returns.csv --method equal"),
    _case("history textbook/three-periods.csv --method price"),
    _case("history market-cap.yaml", "members.csv", "prices.csv", "market-cap.events.csv"),
    _case("compute capped.yaml", "members.csv", "prices.csv", "actions.csv"),
    _case("compute top.yaml", "universe.csv", "prices.csv", "actions.csv"),
    _case("compute equal.yaml", "members.csv", "prices.csv", "actions.csv"),
    _case("reviews dated.yaml", "counted.csv", "listed.csv", "scores.csv", "closed.csv"),
    _case("constituents wide.yaml --open", "closes.csv", "wide-weights.csv"),
    _case("constituents income.yaml --why", "universe.csv", "prices.csv", "actions.csv", "yields.csv"),
    _case("explain doubled.yaml", "closes.csv", "interest.csv"),
    _case("compute steadied.yaml", "doubled.yaml", "closes.csv", "interest.csv"),
    _case("explain hedged.yaml", "closes.csv", "pair.csv"),
    _case("history blended.yaml", "doubled.yaml", "closes.csv", "interest.csv"),
    _case("divisors actions.yaml", "closes.csv", "actions.events.csv"),
    _case("events actions.yaml", "closes.csv", "actions.events.csv"),
    _case("explain actions.yaml", "closes.csv", "actions.events.csv"),
    _case("compute portfolio.yaml", "prices.csv", "portfolio.events.csv"),
    _case("compute brokerage.yaml", "prices.csv", "export.csv"),
    _case("compute traded.yaml", "closes.csv", "history.csv"),
    _case("compute currencies.yaml", "fx.csv", "world-prices.csv", "currencies.events.csv"),
    _case("history downloads.yaml", "downloads/ALDR.csv", "downloads/BRCH.csv"),
    _case("history long.csv --method equal"),
    _case("history two-headers.csv --method price"),
    _case("read long.csv"),
    _case("compute cpi.yaml"),
    _case("history across.csv --method cpi"),
    _case("explain core.yaml", "components.csv", "from.csv"),
    _case("explain based.yaml", "based.csv", "strata.csv"),
    _case("explain spent.csv --method cpi --set measure=quantity"),
    _case("returns months.csv"),
    _case("history cpi-components.yaml", "components.csv", "component-weights.csv"),
    _case("compute cpi-quotes.yaml", "quotes.csv", "groups.csv"),
    _case("history cpi-scanner.yaml", "scanner.csv"),
    _case("returns official.csv"),
    _case("reconcile price.yaml official.csv"),
    _case("update today.csv --dry-run", "basket.yaml"),
    _case("ticks basket.yaml --trades trades.csv"),
    _case(
        "publish --dry-run --basket stored/basket.yaml",
        *(f"stored/{name}.csv" for name in ("vendor", "basket.events", "basket.prices", "basket.levels")),
    ),
    _case("compute stored/snapshot.yaml", "stored/snapshot.events.csv", "stored/snapshot.prices.csv"),
]


@cache
def sound_files():
    files = dict(OTHER_LAYOUTS)
    for prefix, folder in (("", ROOT / "sample_baskets"), ("stored/", ROOT / "tests/stored/1.0.0")):
        for path in (*folder.rglob("*.csv"), *folder.rglob("*.yaml")):
            files[prefix + path.relative_to(folder).as_posix()] = path.read_text(encoding="utf-8")
    return files
