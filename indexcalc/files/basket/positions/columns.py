"""Which column of a list of positions is which."""

import re
from collections.abc import Iterator

from indexcalc.files.basket.constituents import FIELDS
from indexcalc.files.basket.members.columns import find_in_other_words, names_of
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.words import members

COSTS = ("total_cost", "unit_cost", "cost")


def names_for(field: str) -> tuple[str, ...]:
    """The best first."""
    own = tuple(members.POSITION_NAMES.get(field, "").split())
    if field == "symbol":
        return (*own, *names_of(field))
    if field == "market_value":
        # A market cap is the whole company's.
        return (*(name for name in names_of(field) if not re.search("[ck]ap", name)), *own)
    return (*names_of(field), *(names_of("shares") if field == "quantity" else ()), *own)


def position_columns(sheet: Sheet) -> dict[str, int]:
    columns: dict[str, int] = {}
    for field, column in _by_name(sheet):
        if column is not None and column not in columns.values():
            columns.setdefault(field, column)
    for field, measure in (("price", "price"), ("quantity", "shares")):
        taken = [*columns.values(), *_usual_columns(sheet)]
        if field not in columns and (column := find_in_other_words(sheet, measure, taken)) is not None:
            columns[field] = column
    if "symbol" not in columns and "name" in columns:
        columns["symbol"] = columns.pop("name")
    return columns


def _by_name(sheet: Sheet) -> Iterator[tuple[str, int | None]]:
    """Each field's possible columns, the best first."""

    def find(field: str) -> int | None:
        return sheet.find(field, names=names_for(field))

    yield "symbol", _symbols(sheet)
    costs = COSTS if find("base_price") is None else ()
    for field in (*FIELDS, "market_value", "local_value", *costs):
        if field not in ("symbol", "shares"):
            yield field, find(field)
    if "shares" in sheet.source.columns:
        yield "quantity", sheet.find("shares")
    yield from (("market_value", column) for column, name in enumerate(sheet.plain_names) if currency_in_name(name))
    if find("local_value") is not None:
        # DEGIRO's "Amount" is a count. Anywhere else it may be money.
        yield "quantity", sheet.named("amount")


def _symbols(sheet: Sheet) -> int | None:
    """A ticker or a code, before a word such as "Stock" that may head the names."""
    names = names_for("symbol")
    return sheet.find("symbol", names=[name for name in names if name not in names_for("name")])


def currency_in_name(plain_name: str) -> str | None:
    """As in "Value in EUR"."""
    match = re.fullmatch(members.VALUE_IN_A_CURRENCY, plain_name)
    return match[1].upper() if match and match[1].upper() in CURRENCY_CODES else None


def gain_columns(sheet: Sheet) -> list[int]:
    return [column for column, name in enumerate(sheet.plain_names) if re.search(members.GAINS, name)]


def _usual_columns(sheet: Sheet) -> dict[int, str]:
    """Those that have no bearing on a portfolio's value or cost, each with the reason."""
    return {
        column: why
        for why, pattern in members.BESIDE_POSITIONS.items()
        for column, name in enumerate(sheet.plain_names)
        if re.search(pattern, name)
    }


def leave_out_usual_columns(sheet: Sheet) -> None:
    for column, why in _usual_columns(sheet).items():
        sheet.accounting.leave_out(column, why)
