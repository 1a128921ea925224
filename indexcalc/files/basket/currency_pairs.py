"""Which way an exchange rate goes, where its name leaves no doubt."""

import re

from indexcalc.files.prices.vendors import ECB_KEY
from indexcalc.files.text.currency_codes import CURRENCY_CODES

# FRED's daily series are DEX, the country whose units are counted, and the country of the one unit.
_FRED_COUNTRIES = {
    "US": "USD",
    "EU": "EUR",
    "UK": "GBP",
    "JP": "JPY",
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


def pair_in(name: str) -> tuple[str, str] | None:
    """The currencies of "INR per USD". A name like USD/INR is written both ways round, and says nothing."""
    name, pair = name.upper(), None
    if worded := re.search(r"(?<![A-Z])([A-Z]{3})[ _-]*PER[ _-]*(?:1[ _-]*)?([A-Z]{3})(?![A-Z])", name):
        pair = worded[1], worded[2]
    elif key := re.search(ECB_KEY, name):
        pair = key[1], "EUR"
    elif fred := re.fullmatch(r"DEX(\w\w)(\w\w)", name):
        pair = _FRED_COUNTRIES.get(fred[1], ""), _FRED_COUNTRIES.get(fred[2], "")
    # The market's own names, as Yahoo has them: EURUSD=X is dollars for a euro, and JPY=X is yen for a dollar.
    elif market := re.fullmatch(r"([A-Z]{3})?([A-Z]{3})=X", name):
        pair = market[2], market[1] or "USD"
    return pair if pair and set(pair) <= CURRENCY_CODES and pair[0] != pair[1] else None


def currencies_in(name: str) -> set[str]:
    """Those of a name like USD, EUR/USD or FXUSDCAD, whichever way its rate goes."""
    named = re.fullmatch(r"(?:FX)?([A-Z]{3})(?:[ /_-]?([A-Z]{3}))?", name)
    codes = set(pair_in(name) or filter(None, named.groups() if named else ()))
    return codes if codes <= CURRENCY_CODES else set()
