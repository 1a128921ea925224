"""What each column of a textbook's table says that it holds."""

import re
from collections.abc import Mapping

from indexcalc.files.basket.members.columns import find, names_of
from indexcalc.files.prices.dating import date_columns, period_columns
from indexcalc.files.table.naming import columns_called
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.headings import BASE, Heading, parse_heading
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.words.headings import DIVIDEND, INDEX, PRICE, QUANTITY, RETURN, SHARES, VALUE, WEIGHT, WORKING

_MOST_COLUMNS = 400
# A table with only these needs no closer look, which saves start-up time.
_PLAIN_LIST = frozenset("symbol name price shares float weight quantity currency group withholding".split())
_FIELDS = {
    "price": Heading(PRICE),
    "base_price": Heading(PRICE, BASE),
    "shares": Heading(SHARES),
    "base_shares": Heading(SHARES, BASE),
    "quantity": Heading(QUANTITY),
    "base_quantity": Heading(QUANTITY, BASE),
    "weight": Heading(WEIGHT),
    "market_value": Heading(VALUE),
}


def headings_of(sheet: Sheet) -> dict[int, Heading]:
    """Nothing for a table that has a row a date, a column a date, or a fund's asset classes."""
    if _PLAIN_LIST.issuperset(sheet.names) and not sheet.source.columns:
        return {}
    if sheet.symbols_row or len(sheet.names) > _MOST_COLUMNS or date_columns(sheet):
        return {}
    if find(sheet, "asset_class") is not None:
        return {}
    stated = stated_fields(sheet)
    known = {name: heading for field, heading in _FIELDS.items() for name in names_of(field)}
    has_bars = not {"high", "highprice"}.isdisjoint(sheet.plain_names)
    headings = {}
    for column, (name, word) in enumerate(zip(sheet.names, sheet.plain_names)):
        if column in sheet.ignored or (has_bars and word.startswith("open")):
            continue
        parsed = parse_heading(name)
        if column in stated:
            heading = _FIELDS.get(stated[column])
            if heading and parsed and parsed.measure == heading.measure:
                heading = parsed._replace(side=heading.side)
        else:
            heading = parsed or known.get(word)
        if heading and not _holds_words(sheet, column, heading):
            headings[column] = heading
    # Periods across the top, beside at most one count or weight, are a table of prices.
    adds_periods = any(own.has_period and own.measure in (SHARES, QUANTITY) for own in headings.values())
    if len(period_columns(sheet)) > 1 and not (adds_periods or DIVIDEND in (own.measure for own in headings.values())):
        return {}
    return _without_spare_prices(_without_overruled(headings, sheet), sheet) | _periods_alone(headings, sheet)


def stated_fields(sheet: Sheet) -> dict[int, str]:
    """The field of each column that the user has named."""
    return {
        column: field for field, name in sheet.source.columns.items() for column in columns_called(name, sheet.names)
    }


def _periods_alone(headings: Mapping[int, Heading], sheet: Sheet) -> dict[int, Heading]:
    """In a table that has no other prices, headings such as "Day 1" or "Base year" stand over them."""
    measures = {heading.measure for heading in headings.values()}
    if measures & {PRICE, VALUE, RETURN, INDEX}:
        return {}
    found = {}
    for column, name in enumerate(sheet.names):
        # Beside a quantity, a cost may be that of one unit or of all.
        period = name if QUANTITY in measures else re.sub(r"(?i)\bcosts?\b", "", name)
        heading = parse_heading(f"price {period}") if column and column not in (*headings, *sheet.ignored) else None
        if heading and heading.measure == PRICE and heading.has_period and sheet.cells.has(is_number, column):
            found[column] = heading
    return found if len(found) > 1 else {}


def _holds_words(sheet: Sheet, column: int, heading: Heading) -> bool:
    """A column called "Units", "Index" or "Basket" may hold names, and the first one mostly does."""
    may_be_names = column == 0 or (not heading.has_period and heading.measure in (QUANTITY, INDEX, VALUE, WORKING))
    is_plain = sheet.plain_names[column] in ("quantity", "qty")
    return may_be_names and not is_plain and not sheet.cells.has(is_number, column)


def _without_overruled(headings: dict[int, Heading], sheet: Sheet) -> dict[int, Heading]:
    """Prices that the user has named are the only ones, but for a base price beside a named price."""
    named = {column for column, field in stated_fields(sheet).items() if field in ("price", "base_price")}
    if "price" not in sheet.source.columns:
        return headings

    def stands(column: int, heading: Heading) -> bool:
        is_base = sheet.plain_names[column] in names_of("base_price") and len(named) == 1
        return heading.measure != PRICE or column in named or is_base

    return {column: heading for column, heading in headings.items() if stands(column, heading)}


def _without_spare_prices(headings: dict[int, Heading], sheet: Sheet) -> dict[int, Heading]:
    """Beside P0 and P1, only another such letter is a further period. Beside base_price, nothing else is the base."""
    prices = {column: sheet.plain_names[column] for column, heading in headings.items() if heading.measure == PRICE}
    stated, spare = stated_fields(sheet), set()
    if {"p0", "p1"}.issubset(prices.values()):
        spare = {column for column, name in prices.items() if not re.fullmatch(r"p(?:\d+|[nt])", name)}
    elif [*prices.values()].count("baseprice") == 1 and not any(headings[n].stamp for n in prices):
        spare = {column for column, name in prices.items() if headings[column].side == BASE and name != "baseprice"}
    return {column: heading for column, heading in headings.items() if column not in spare or column in stated}
