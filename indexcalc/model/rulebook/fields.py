"""Figures and words about each symbol, by date."""

import re
from collections.abc import Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from indexcalc.model.arrays import Floats, Ints, Texts
from indexcalc.model.problems import Place
from indexcalc.model.wording import bare

# The built-in fields.
OF_THE_BOOK = ("price", "market_cap", "float_cap", "dividend_yield", "shares", "float", "symbol")
TRAITS = ("group", "currency", "company")
OVER_DAYS = re.compile(r"(return|volatility|tradedvalue)(\d{1,5})d")
# Those that rest on the shares.
CAPS = frozenset(("marketcap", "floatcap"))
_SCALE_WORDS = r"[bm](?:l?n|illions?)?|mm|mio|k|'?000s?|thousands?"
# A scale in brackets at the end of a name, after any currency.
_SCALE = re.compile(rf"(?<=\S)\s*[(\[](?:in )?(?:[A-Z]{{0,2}}[^\w\s]|[A-Z]{{3}})? ?(?i:{_SCALE_WORDS})\.?[)\]]$")


@lru_cache(maxsize=1024)
def field_key(name: str) -> str:
    """So that a rule's `market_cap` finds the column "Market Cap", and "Market Cap ($m)" too."""
    return bare(_SCALE.sub("", name))


def is_from_the_past(key: str) -> bool:
    """Whether it is built in, and worked out from earlier prices or dividends."""
    return key == "dividendyield" or bool(OVER_DAYS.fullmatch(key))


def is_built_in(key: str) -> bool:
    return key in map(field_key, (*OF_THE_BOOK, *TRAITS)) or bool(OVER_DAYS.fullmatch(key))


def needs_volumes(key: str) -> bool:
    over_days = OVER_DAYS.fullmatch(key)
    return over_days is not None and over_days[1] == "tradedvalue"


class FieldTable(NamedTuple):
    """One row for a symbol on a date, in date order. Rows that hold from the start have NO_DATE."""

    file: str
    days: Ints
    # Positions in `symbols`.
    codes: Ints
    symbols: tuple[str, ...]
    # By `field_key`: a column of figures or of words. NaN or None where a row says nothing.
    columns: Mapping[str, Floats | Texts]
    # By the same key: each column's name as it was written.
    names: Mapping[str, str]
    # Where a date's first row is, for messages.
    places: Mapping[int, Place]
    # By the same key: "%", "K", "M" or "B" where the column's figures are written in that.
    units: Mapping[str, str] = MappingProxyType({})
