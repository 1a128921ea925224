"""The currencies that prices show: each symbol's for a portfolio, and all of them for a basket that takes one."""

import re
from collections.abc import Collection

import numpy as np

from indexcalc.files.table.columns import Coded, joined
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.fields import currency_code
from indexcalc.files.text.units import SIGNS
from indexcalc.files.text.vocabulary import MISSING
from indexcalc.model.arrays import Ints


def currencies_of(cells: Coded, symbols: Coded, members: Collection[str]) -> frozenset[str]:
    """The codes or signs on the members' rows. Without `members`, every symbol counts."""
    counts = np.array([not members or symbol in members for symbol in symbols.values], dtype=bool)
    codes = cells.codes if counts.all() else cells.codes[counts[symbols.codes]]
    texts = {cells.values[code] for code in np.flatnonzero(np.bincount(codes))}
    return frozenset(map(currency_code, texts - MISSING - {"%"}))


def code_in(text: str) -> str:
    """The currency code in a cell such as "usd" or "12.50 EUR". Empty if it has none."""
    codes = map(currency_code, re.findall(r"(?<![A-Za-z])[A-Za-z]{3}(?![A-Za-z])", text))
    return next((code for code in codes if code in CURRENCY_CODES), "")


def has_codes(sheet: Sheet, column: int) -> bool:
    """Whether a column's first figures are written with their currency."""
    return any(map(code_in, sheet.cells.sample(column)))


def codes_by_symbol(cells: Coded, symbols: Coded) -> dict[str, frozenset[str]]:
    """`cells` are a column of currencies, or figures with a code beside them."""
    found: dict[str, frozenset[str]] = {}
    for pair in joined(cells.renamed(map(code_in, cells.values)), symbols, "{} {}".format).values:
        code, _, symbol = pair.partition(" ")
        if code:
            found[symbol] = found.get(symbol, frozenset()) | {code}
    return found


def sign_column(signs: Ints) -> Coded:
    return Coded(signs, list(SIGNS))
