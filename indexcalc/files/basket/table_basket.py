"""What a table stands for as a basket: a list of members or a price history, and under which method."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from indexcalc.files.basket.components import COMPONENT_FIELDS
from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.holdings import Holdings, read_holdings
from indexcalc.files.basket.members import columns, funds
from indexcalc.files.basket.method_choice import members_under, method_for, with_last_quantities, with_quantities_of
from indexcalc.files.basket.positions.reader import read_positions
from indexcalc.files.basket.settings import CPI_KEYS
from indexcalc.files.basket.table_kinds import (
    amounts_beside_prices,
    has_dealings,
    has_flows,
    is_history,
    lists_dates,
    names_baskets,
    positions_in,
)
from indexcalc.files.basket.textbook.layout import find_layout
from indexcalc.files.prices.dating import period_columns
from indexcalc.files.prices.folders import expand
from indexcalc.files.prices.labels import warn_of_aggregate_rows
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.system.content import load
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_period, parse_period
from indexcalc.files.text.words.lists import STOCK_HEADINGS
from indexcalc.model.basket import Constituent, Source
from indexcalc.model.member_table import MemberTable
from indexcalc.model.methods import CPI, MARKET_CAP, PORTFOLIO, PRICE, Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import quoted

# A filter that holds no typed price back, and still questions a move that is like a split.
_NO_BAD_TICKS = 1e60


def settings_of(
    source: Source, values: Mapping[str, Any], named: Collection[str], is_basket: bool, any_method: bool, log: Log
) -> dict[str, Any]:
    """What the table adds to the settings in `values`. With `is_basket`, there is no YAML file.

    `named` are the keys of the fields that a rule reads. Constituents of several dates come back as "dated" rows.
    """
    if not is_basket and (files := expand(source, (), log, "files of holdings")) != [source]:
        from indexcalc.files.basket.dated.listings import read_files

        return {"dated": read_files(files, named, log)._replace(file=shown_name(source.path))}
    content = load(source, log)
    if not (is_basket and values.get("method", PORTFOLIO).traded and has_dealings(source, content)):
        return _settings_in(Sheet(source, content, log), values, named, is_basket, any_method)
    if not values["prices"]:
        # A statement may list the positions too, which have their own prices.
        with suppress(InputError):
            if positions_in(Sheet(source, content, Log()), values):
                return _settings_in(Sheet(source, content, log), values, named, is_basket, any_method)
        raise InputError("this is a history of trades, which needs their closes; give --prices", Place(content.name))
    if "method" not in values:
        log.note("method portfolio, because it lists trades", Place(content.name))
    return {"method": PORTFOLIO, "events": (source, *values["events"])}


def _settings_in(
    sheet: Sheet, values: Mapping[str, Any], named: Collection[str], is_basket: bool, any_method: bool
) -> dict[str, Any]:
    if names_baskets(sheet):
        # Its members have a history, as if the basket had prices.
        named, values = {*named, *COMPONENT_FIELDS}, {**values, "prices": values["prices"] or (sheet.source,)}
    if positions := positions_in(sheet, values):
        return _from_positions(positions, values)
    noun, has_last_quantities_alone = "", False
    if not values["prices"] and (layout := find_layout(sheet)):
        from indexcalc.files.basket.textbook.reader import read_textbook

        textbook = read_textbook(sheet, layout)
        holdings, noun, has_last_quantities_alone = textbook.holdings, textbook.noun, textbook.has_last_quantities_alone
    elif is_basket and is_history(sheet) and not values["prices"]:
        return _from_history(sheet, values, any_method)
    elif values.get("method", PRICE).kind == "stocks" and lists_dates(sheet):
        return _from_dated(sheet, values, named, is_basket, any_method)
    else:
        sheet = _with_spending_as_values(sheet, values)
        holdings = read_holdings(sheet, with_history=bool(values["prices"]), named=named)
    _warn_of_aggregates(holdings, sheet, values)
    if sheet.log.errors:
        return {}
    method = values.get("method") or method_for(holdings, noun, sheet, values, any_method)
    found: dict[str, Any] = {
        "method": method,
        "constituents": members_under(method, holdings, sheet),
        "table": holdings.table,
        "member_fields": holdings.fields,
    }
    if method.consumer:
        found["constituents"] = _items(found["constituents"], holdings, has_last_quantities_alone, sheet, values)
    if holdings.table.history and "filter" not in values:
        found["filter"] = None if method.consumer or _explains_its_moves(holdings.table) else _NO_BAD_TICKS
    if values["prices"] and not (holdings.as_of or "as_of" in values):
        _warn_of_another_date(sheet, method, values.get("base_date"))
    return found | {"as_of": values.get("as_of", holdings.as_of)}


def _items(
    members: tuple[Constituent, ...], holdings: Holdings, has_last_alone: bool, sheet: Sheet, values: Mapping[str, Any]
) -> tuple[Constituent, ...]:
    """With the quantities that a price index weighs them by. `has_last_alone` is said of a textbook's quantities."""
    if has_last_alone:
        members = with_last_quantities(members, values.get("formula"), sheet)
    if holdings.table.history:
        period = values["weight_period"][1] if "weight_period" in values else values.get("base_date")
        members = with_quantities_of(period, members, holdings.table.history)
    return members


def _with_spending_as_values(sheet: Sheet, values: Mapping[str, Any]) -> Sheet:
    """Under a stock method, a word such as turnover means something else."""
    column = spending_column(sheet) if values.get("method", PRICE).consumer else None
    if column is None or columns.find(sheet, "market_value") is not None:
        return sheet
    if values["prices"] and columns.find(sheet, "quantity") is not None:
        words = f"{quoted(sheet.names[column])} is left out, because the quantities weigh the items"
        sheet.log.warn(f"{words}; delete one of the two", sheet.place)
    stated = {field: name for field, name in sheet.source.columns.items() if field != "spending"}
    return Sheet(sheet.source._replace(columns={**stated, "market_value": str(column + 1)}), sheet.content, sheet.log)


def _only_date(sheet: Sheet) -> str | None:
    """As it is written, where the day or the month could come first."""
    columns = dating_columns(sheet)
    dates = sheet.cells.texts(columns[0]) if len(columns) == 1 else []
    if len(dates) != 1 or not is_period(dates[0]):
        return None
    with suppress(ValueError):
        return str(parse_period(dates[0], sheet.source.date_format))
    return dates[0]


def _warn_of_another_date(sheet: Sheet, method: Method, base: Period | None) -> None:
    """One list of members describes the base, whatever date its rows have."""
    date = _only_date(sheet)
    if date in (None, str(base)):
        return
    if method.holds_counts:
        words = f"the shares are taken as those of the base; if they are those of {date}, set as_of to it"
        report = sheet.log.warn if base else sheet.log.note
        report(words, sheet.place)
    elif method.kind == "stocks":
        start = f"the base of {base}" if base else "the first date of the prices"
        words = f"one list holds from {start}, whatever its own date; to start on {date}, set base_date to it"
        sheet.log.note(words, sheet.place)


def _from_dated(
    sheet: Sheet, values: Mapping[str, Any], named: Collection[str], is_basket: bool, any_method: bool
) -> dict[str, Any]:
    from indexcalc.files.basket.dated.listings import read_dated

    has_closes = sheet.find("close") is not None and sheet.find("shares") is not None and not funds.is_fund(sheet)
    if is_basket and has_closes and not values["prices"]:
        if "method" not in values:
            sheet.log.note("method market-cap, because it has a shares column; give --method for another", sheet.place)
        return {"method": values.get("method", MARKET_CAP), "prices": (sheet.source,)}
    rows = read_dated(sheet, named)
    first = Holdings(rows.members(rows.days.min()))
    return {"method": values.get("method") or method_for(first, "", sheet, values, any_method), "dated": rows}


def _from_positions(positions: Sheet, values: Mapping[str, Any]) -> dict[str, Any]:
    holdings = read_positions(positions, with_history=bool(values["prices"]))
    if "method" not in values:
        words = "method portfolio, because it lists a broker's positions; give --method for another"
        positions.log.note(words, Place(positions.name))
    as_of = values.get("as_of", holdings.as_of)
    return {"method": PORTFOLIO, "constituents": holdings.members, "table": holdings.table, "as_of": as_of}


def _explains_its_moves(table: MemberTable) -> bool:
    """Whether a split would show in its counts, or be allowed for in its returns or values."""
    return bool(table.prices_from) or (table.history is not None and table.history.quantities is not None)


def _warn_of_aggregates(holdings: Holdings, sheet: Sheet, values: Mapping[str, Any]) -> None:
    if not values.keys() & {"weights", "groups"}:
        warn_of_aggregate_rows([member.symbol for member in holdings.members], sheet.place, sheet.log)


def _from_history(sheet: Sheet, values: Mapping[str, Any], any_method: bool) -> dict[str, Any]:
    consumer = sheet.find("quantity") is not None or "item" in sheet.plain_names or values.keys() & set(CPI_KEYS)
    method = CPI if consumer else PRICE
    if has_flows(sheet):
        method = PORTFOLIO
    found = {"method": values.get("method", method), "prices": (sheet.source,)}
    amounts = amounts_beside_prices(sheet)
    if amounts and not values.keys() & {"weights", "groups"}:
        holdings = read_holdings(sheet, with_history=True, price_columns=period_columns(sheet))
        _warn_of_aggregates(holdings, sheet, values)
        is_by_columns = not consumer or sheet.plain_names[0] in STOCK_HEADINGS
        if "method" not in values and is_by_columns and not sheet.log.errors:
            found["method"] = method_for(holdings, sheet.plain_names[0], sheet, values, any_method)
        found["constituents"] = members_under(found["method"], holdings, sheet)
        found["prices"] = (sheet.source._replace(columns={**sheet.source.columns, **amounts}),)
        if is_by_columns:
            return found
    if not ("method" in values or method.traded or sheet.log.errors):
        sheet.log.note(f"read as prices, for a {method} index of all in it; give --method for another", sheet.place)
    return found
