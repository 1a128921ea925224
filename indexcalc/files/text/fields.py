"""The fields that constituents and events share, each typed by its name."""

import re
from collections.abc import Callable
from typing import Any

from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.numbers import parse_amount, parse_fraction, parse_money, parse_price, parse_ratio
from indexcalc.files.text.vocabulary import MISSING
from indexcalc.model.minor_units import MINOR_UNITS
from indexcalc.model.wording import quoted


def parse_currency(text: str, decimal: str = ".") -> str:
    """A field that is named as a currency may hold a private code. One without a rate is refused where it is needed."""
    if not re.fullmatch("[A-Za-z]{3}", text) and currency_code(text) not in CURRENCY_CODES:
        raise ValueError(f"{quoted(text)} is not a currency code; write its ISO code, like USD, or GBp for pence")
    return currency_code(text)


def currency_code(text: str) -> str:
    """In capitals, except where a small letter marks a minor unit."""
    return text if text in MINOR_UNITS else text.upper()


def _text(text: str, decimal: str) -> str:
    return text


_PARSERS: dict[str, Callable[[str, str], Any]] = {
    "name": _text,
    "group": _text,
    "other": _text,
    "company": _text,
    "calendar": _text,
    "factor": parse_price,
    "currency": parse_currency,
    "total_currency": parse_currency,
    "total": parse_money,
    "fee": parse_money,
    "tax": parse_money,
    "price": parse_price,
    "base_price": parse_price,
    "amount": parse_money,
    "shares": parse_price,
    "base_shares": parse_price,
    "quantity": parse_price,
    "base_quantity": parse_price,
    "weight": parse_amount,
    "float": parse_fraction,
    "withholding": parse_fraction,
    "ratio": parse_ratio,
}
TEXT_FIELDS = ("name", "group", "other", "currency", "company", "calendar")
# `float` is a word that Python keeps.
ATTRIBUTES = {"float": "free_float"}


def parse_field(field: str, text: str, decimal: str = ".") -> Any:
    """None for a missing value. Raises ValueError."""
    if text in ("", "-") or (text in MISSING and field not in ("other", "name", "group")):
        return None
    return _PARSERS[field](text, decimal)
