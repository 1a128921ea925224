"""Which way an exchange rate goes, where its name leaves no doubt."""

import re

from indexcalc.files.prices.vendors import ECB_KEY
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.model.prices import PriceTable

# The currencies of "INR per USD".
Pair = tuple[str, str]
# These name a file for its pair, with the currency of the one unit first.
_UNIT_FIRST = ("Investing.com", "Stooq")
# As FRED and the Federal Reserve's H.10 abbreviate them.
_FRED_COUNTRIES = {
    "US": "USD",
    "EU": "EUR",
    "UK": "GBP",
    "JP": "JPY",
    "JA": "JPY",
    "SZ": "CHF",
    "CA": "CAD",
    "AL": "AUD",
    "NZ": "NZD",
    "NO": "NOK",
    "SD": "SEK",
    "CH": "CNY",
    "KO": "KRW",
    "MX": "MXN",
    "BZ": "BRL",
    "IN": "INR",
}


def pair_of(name: str, table: PriceTable, sheet: Sheet) -> Pair | None:
    """By a series' name, its publisher's way with names, or the heading of its column."""
    if table.layout in _UNIT_FIRST and (both := re.fullmatch(r"([A-Z]{3})_?([A-Z]{3})", name.upper())):
        return _if_currencies((both[2], both[1]))
    chosen = sheet.find("close") if len(table.symbols) == 1 else None
    column = sheet.names.index(name) if name in sheet.names else chosen
    if column is None:
        return _pair_in(name)
    # The Reserve Bank of Australia's titles stand some rows above its codes.
    titles = (re.fullmatch(r"A\$1=([A-Z]{3})", row.cell(column)) for row in sheet.above)
    if title := next(filter(None, titles), None):
        return _if_currencies((title[1], "AUD"))
    return _pair_in(sheet.names[column]) or _pair_in(name)


def _pair_in(name: str) -> Pair | None:
    """A name like USD/INR is written both ways round, and says nothing."""
    name, pair = name.upper(), None
    if worded := re.search(r"(?<![A-Z])([A-Z]{3})[ _-]*PER[ _-]*(?:1[ _-]*)?([A-Z]{3})(?![A-Z])", name):
        pair = worded[1], worded[2]
    elif key := re.search(ECB_KEY, name):
        pair = key[1], "EUR"
    # FRED's have the country whose units are counted, and then that of the one unit.
    elif fred := re.fullmatch(r"DEX(\w\w)(\w\w)", name):
        pair = _FRED_COUNTRIES.get(fred[1], ""), _FRED_COUNTRIES.get(fred[2], "")
    # In H.10, $US marks the rates that count dollars.
    elif fed := re.fullmatch(r"RXI(\$US)?_N\.[A-Z]\.(\w\w)", name):
        other = _FRED_COUNTRIES.get(fed[2], "")
        pair = ("USD", other) if fed[1] else (other, "USD")
    # The Bank of Canada's.
    elif canadian := re.fullmatch(r"FX([A-Z]{3})CAD", name):
        pair = "CAD", canadian[1]
    # The market's own names, as Yahoo has them: EURUSD=X is dollars for a euro, and JPY=X is yen for a dollar.
    elif market := re.fullmatch(r"([A-Z]{3})?([A-Z]{3})=X", name):
        pair = market[2], market[1] or "USD"
    return pair and _if_currencies(pair)


def _if_currencies(pair: Pair) -> Pair | None:
    return pair if set(pair) <= CURRENCY_CODES and pair[0] != pair[1] else None


def currencies_in(name: str) -> set[str]:
    """Those of a name like USD, EUR/USD or FXUSDCAD, whichever way its rate goes."""
    named = re.fullmatch(r"(?:FX)?([A-Z]{3})(?:[ /_-]?([A-Z]{3}))?", name)
    codes = set(filter(None, named.groups() if named else ()))
    return codes if codes <= CURRENCY_CODES else set()
