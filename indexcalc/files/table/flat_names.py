"""Column names that join a symbol and a field, such as AAPL.Close."""

import re
from collections.abc import Sequence

from indexcalc.files.text.vocabulary import KNOWN, plain

_FIELD = r"(?P<field>(?i:adj[ _.]?close|adjusted|open|high|low|close|price|volume|dividends|stock[ _]splits))"
_SYMBOL_AND_FIELD = re.compile(rf"(?P<symbol>[^ ]+?)[._ ]{_FIELD}")
_FIELD_AND_SYMBOL = re.compile(rf"{_FIELD}[._ ](?P<symbol>[^ ]+)")
_USUAL_NAMES = {"adjusted": "Adj Close", "price": "Close"}


def fields_and_symbols(names: Sequence[str]) -> list[tuple[str, str]]:
    """Nothing unless every name is such a pair, and a close is among them."""
    pairs = []
    for name in names:
        match = _SYMBOL_AND_FIELD.fullmatch(name) or _FIELD_AND_SYMBOL.fullmatch(name)
        if not match or not _is_symbol(match["symbol"], match["field"]):
            return []
        pairs.append((_USUAL_NAMES.get(match["field"].lower(), match["field"]), match["symbol"]))
    has_close = any(plain(field) == "close" for field, _ in pairs)
    return pairs if has_close and len(pairs) > 1 else []


def _is_symbol(word: str, field: str) -> bool:
    # A textbook's periods.
    if field.lower() == "price" and re.fullmatch(r"T[+-]?\d+|Q[1-4]", word):
        return False
    if word.endswith(".") or plain(word) in ("adj", "adjusted", "prev", "close", "price", "last", "base"):
        return False
    return word.isupper() or (plain(word) not in KNOWN and field.lower() != "price")
