"""What kind of table a file holds: dealings, positions, members, or figures over time."""

import re
from collections.abc import Mapping
from typing import Any

from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.members import columns, funds
from indexcalc.files.basket.positions.reader import find_positions
from indexcalc.files.basket.settings import CPI_KEYS
from indexcalc.files.basket.textbook.layout import is_textbook
from indexcalc.files.prices.dating import date_columns, period_columns
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.system.content import Content
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import AMOUNTS
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError

_MAY_HAVE_DEALINGS = re.compile(rb"(?i)action|type|typ;|trans code|buy|purchase price|order.?id|activities|,header,")
_LEADING_BYTES = 1 << 16
_ENDINGS = (".yaml", ".yml", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".parquet", ".gz", ".zip")


def has_dealings(source: Source, content: Content) -> bool:
    """The quick look spares other baskets the import."""
    if content.kind == "text" and not _MAY_HAVE_DEALINGS.search(content.data[:_LEADING_BYTES]):
        return False
    from indexcalc.files.ledger.brokers.recognition import lists_dealings
    from indexcalc.files.ledger.brokers.tables import tables_in

    try:
        return content.kind in ("text", "workbook") and lists_dealings(tables_in(source, content), source)
    except InputError:
        return False


def positions_in(sheet: Sheet, values: Mapping[str, Any]) -> Sheet | None:
    """The table of a broker's positions, if the file has one and `values` ask for no other method."""
    method = values.get("method")
    is_shopping = values.keys() & set(CPI_KEYS) or not {"item", "commodity", "good"}.isdisjoint(sheet.plain_names)
    if not (method.traded if method else not is_shopping):
        return None
    return find_positions(sheet, bool(method), lambda own: is_history(own) or is_textbook(own))


def lists_dates(sheet: Sheet) -> bool:
    """Whether a table of members has those of several dates. The quick look spares other baskets the import."""
    if not dating_columns(sheet):
        return False
    from indexcalc.files.basket.dated.listing_tables import has_several_dates

    return has_several_dates(sheet)


def lists_members(sheet: Sheet) -> bool:
    if is_textbook(sheet):
        return True
    return not is_dated(sheet) and any(columns.find(sheet, field) is not None for field in ("symbol", "name"))


def is_history(sheet: Sheet) -> bool:
    """Whether a table holds figures over time, rather than a list of members."""
    symbol = sheet.find("symbol")
    if sheet.symbols_row or sum(map(is_period, sheet.names[:50])) > 1:
        return True
    if symbol is None:
        return bool(date_columns(sheet)) and sheet.find("name") is None and not _lists_each_once(sheet)
    has_dates = any(sheet.find(field) is not None for field in ("date", "year", "month"))
    has_sales = sheet.find("quantity") is not None and spending_column(sheet) is not None
    has_prices_alone = (sheet.find("close") is not None or has_sales) and sheet.find("shares") is None
    return has_dates and has_prices_alone and sheet.cells.repeats(symbol)


def is_dated(sheet: Sheet) -> bool:
    has_dates = any(sheet.find(field) is not None for field in ("date", "year"))
    symbol = sheet.find("symbol")
    is_list = has_dates and (_lists_each_once(sheet) if symbol is None else _lists_weights(sheet, symbol))
    return (has_dates and not is_list) or is_history(sheet)


def has_flows(sheet: Sheet) -> bool:
    return sheet.find("flow") is not None or sheet.find("withdrawal") is not None


def amounts_beside_prices(sheet: Sheet) -> dict[str, str]:
    """A textbook's table has a row a member: how much of it there is, then its price in each period."""
    if len(period_columns(sheet)) < 2 or sheet.symbols_row:
        return {}
    found = {field: column for field in AMOUNTS if (column := sheet.find(field)) is not None}
    # "Units" may say what a series is measured in.
    is_amount = {n: is_number if sheet.plain_names[n] == "units" else bool for n in found.values()}
    return {field: sheet.names[n] for field, n in found.items() if sheet.cells.has(is_amount[n], n)}


def _lists_weights(sheet: Sheet, symbol: int) -> bool:
    """A fund's holdings, or an index's weights on one date."""
    close = sheet.find("close")
    has_weights_alone = columns.find(sheet, "weight") is not None and (close is None or columns.is_vague(sheet, close))
    return funds.is_fund(sheet) or (has_weights_alone and not sheet.cells.repeats(symbol))


def _lists_each_once(sheet: Sheet) -> bool:
    """Whether a column that only a list would have names each row's member."""
    symbol = columns.find(sheet, "symbol")
    if symbol is None:
        return columns.find(sheet, "name") is not None and funds.is_fund(sheet)
    return funds.is_fund(sheet) or not sheet.cells.repeats(symbol)


def names_baskets(sheet: Sheet) -> bool:
    column = sheet.named("basket")
    return column is not None and sheet.cells.has(lambda text: text.lower().endswith(_ENDINGS), column)
