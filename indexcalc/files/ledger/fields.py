"""The ledger's columns, and what each one's cells hold."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote

from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.fields import parse_field
from indexcalc.files.text.rows import number_text
from indexcalc.files.text.vocabulary import LEDGER_NAMES
from indexcalc.model.wording import quoted

_KEYS = ("date", "action", "symbol")
TERMS = ("ratio", "amount", "price", "shares", "float", "weight", "other", "factor")
# Those of a new ledger.
COLUMNS = (*_KEYS, *TERMS[:-1], "note")
# Only commands write these.
_RECORDED = ("entry", "closes", "typed", "date_given", "in_prices")
# What a row has taken the place of, for `undo` to put back.
REPLACED = "replaced"
TRAITS = ("currency", "group", "withholding")
FIGURES = ("amount", "price", "shares", "float", "weight", "factor")
SUMS = ("total", "fee", "tax")
# In the order of Event's fields.
FIELDS = (*TERMS, *TRAITS, *SUMS, "total_currency", *_RECORDED)


def field_columns(sheet: Sheet) -> dict[str, int]:
    columns: dict[str, int] = {}
    for field in (*_KEYS, *TERMS, *TRAITS, *SUMS, "total_currency", "note"):
        column = sheet.find(field, but=list(columns.values()), names=LEDGER_NAMES.get(field, ()))
        if column is not None or field in _KEYS:
            columns[field] = sheet.require(field) if column is None else column
    return columns | _recorded_columns(sheet, after=max(columns[field] for field in _KEYS))


def _recorded_columns(sheet: Sheet, after: int) -> dict[str, int]:
    """Commands add their columns at the right, in lower case. A user's own "Entry" must not be taken for one."""
    return {
        name: column for column, name in enumerate(sheet.names) if name in (*_RECORDED, REPLACED) and column > after
    }


def figures_text(figures: Mapping[str, float]) -> str:
    return " ".join(f"{quote(name, safe='^.&/:')}={number_text(value)}" for name, value in figures.items())


def parse_cell(field: str, text: str, decimal: str) -> Any:
    """None for a missing value. Raises ValueError."""
    if field not in _RECORDED:
        return parse_field(field, text, decimal)
    if field in ("date_given", "in_prices"):
        return bool(text) or None
    try:
        if field == "entry":
            return int(float(text.replace(",", "."))) if text else None
        return {unquote(symbol): float(price) for symbol, price in (pair.split("=") for pair in text.split())} or None
    except (ValueError, OverflowError):
        raise ValueError(
            f"{quoted(text)} is not as the recording command wrote it; restore it, or empty the cell"
        ) from None
