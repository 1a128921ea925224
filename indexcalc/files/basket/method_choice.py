"""The method that a table's columns suggest, and its members as that method takes them."""

from collections.abc import Mapping
from math import isnan
from typing import Any

from indexcalc.files.basket.holdings import Holdings
from indexcalc.files.basket.settings import CPI_KEYS
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.words.lists import ITEM_HEADINGS, STOCK_HEADINGS
from indexcalc.model.basket import Constituent
from indexcalc.model.member_table import carried
from indexcalc.model.methods import CPI, EQUAL, MARKET_CAP, PORTFOLIO, PRICE, WEIGHTS, Method
from indexcalc.model.periods import Period
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import count, first_few, quoted

_FITTING = {"shares": [MARKET_CAP], "weight": [WEIGHTS], "base_quantity": [CPI], "quantity": [PORTFOLIO, CPI]}
_COLUMNS = {field: f"a {field} column" for field in _FITTING} | {"base_quantity": "quantities for a base period"}


def method_for(holdings: Holdings, noun: str, sheet: Sheet, values: Mapping[str, Any], any_method: bool) -> Method:
    """`noun` heads a textbook's column of members."""
    methods, why = _fitting(holdings, noun, values)
    if any_method:
        return methods[0]
    if len(methods) > 1:
        raise InputError(f"the columns fit {' and '.join(map(str, methods))}; choose with --method", sheet.place)
    sheet.log.note(f"method {methods[0]}, because {why}; give --method for another", Place(sheet.name))
    return methods[0]


def _fitting(holdings: Holdings, noun: str, values: Mapping[str, Any]) -> tuple[list[Method], str]:
    filled = [field for field in _FITTING if field not in holdings.derived and _has(holdings.members, field)]
    if "base_quantity" in filled:
        filled = [field for field in filled if field != "quantity"]
    has_quantities = filled in (["base_quantity"], ["quantity"])
    if keys := [key for key in CPI_KEYS if key in values]:
        return [CPI], f"{keys[0]} is set"
    if holdings.table.prices_from == "indices" and "shares" not in filled:
        return [CPI], "it has indices"
    if has_quantities and noun in STOCK_HEADINGS:
        return [MARKET_CAP], f"it has quantities under {quoted(noun)}"
    if filled == ["quantity"] and noun in ITEM_HEADINGS:
        return [CPI], f"it has quantities under {quoted(noun)}"
    if filled:
        what = "market values" if filled[0] == "shares" and holdings.table.prices_from else _COLUMNS[filled[0]]
        return [method for field in filled for method in _FITTING[field]], f"it has {what}"
    if "shares" in holdings.derived:
        return [PRICE], "it has no shares or weight column (market-cap would use its market values)"
    return [EQUAL if holdings.table.prices_from else PRICE], "it has no shares or weight column"


def _has(members: tuple[Constituent, ...], field: str) -> bool:
    return any(getattr(member, field) is not None for member in members)


def members_under(method: Method, holdings: Holdings, sheet: Sheet) -> tuple[Constituent, ...]:
    members, table = holdings.members, holdings.table
    if table.dividends and method.consumer:
        sheet.log.warn("a cpi has no total return, so the dividends are left out; give another --method", sheet.place)
    if "weight" in holdings.derived and not method.takes_weights:
        members = tuple(member._replace(weight=None) for member in members)
    if method.kind == "stocks" and not _has(members, "shares"):
        members = tuple(map(_with_quantities_as_shares, members))
    if method.traded and table.history:
        members = tuple(member._replace(quantity=member.base_quantity, base_quantity=None) for member in members)
    elif method.traded and "shares" not in holdings.derived and not _has(members, "quantity"):
        members = tuple(member._replace(quantity=member.shares, shares=None) for member in members)
    if method.consumer and ("shares" in holdings.derived or table.prices_from) and not _has(members, "base_quantity"):
        members = tuple(map(_with_shares_as_quantities, members))
    if method.takes_weights and table.prices_from and not _has(members, "weight") and _has(members, "shares"):
        total = sum(member.shares or 0.0 for member in members) or 1.0
        members = tuple(member._replace(weight=member.shares and member.shares / total) for member in members)
    if method.counts_shares and "shares" in holdings.derived:
        members = _those_with_a_value(members, sheet)
    return members


def with_last_quantities(
    members: tuple[Constituent, ...], formula: str | None, sheet: Sheet
) -> tuple[Constituent, ...]:
    """They are all that Paasche's formula needs."""
    words = "the only quantities are those of the last period"
    if formula == "paasche":
        return tuple(member._replace(base_quantity=member.base_quantity or member.quantity) for member in members)
    if formula in ("laspeyres", "geometric-laspeyres"):
        sheet.log.warn(f"{words}, and {formula} needs those of the base; add them, or use paasche", sheet.place)
    elif formula is None:
        sheet.log.note(f"{words}, so this is a Paasche index", sheet.place)
    return members


def with_quantities_of(
    period: Period | None, members: tuple[Constituent, ...], history: PriceTable
) -> tuple[Constituent, ...]:
    """A price index's basket is that of its base period, which need not be the table's first."""
    if period is None or history.quantities is None or not _has(members, "base_quantity"):
        return members
    quantities = carried(history.quantities)[max(history.timeline.row_until(period), 0)].tolist()
    return tuple(member._replace(base_quantity=None if isnan(own) else own) for member, own in zip(members, quantities))


def _with_quantities_as_shares(member: Constituent) -> Constituent:
    now = member.base_quantity if member.quantity is None else member.quantity
    before = None if member.base_price is None else member.base_quantity
    return member._replace(shares=now, base_shares=before, quantity=None, base_quantity=None)


def _with_shares_as_quantities(member: Constituent) -> Constituent:
    """Those that were worked out from values, which may as well be spending."""
    if member.shares is None:
        return member
    return member._replace(quantity=member.shares, base_quantity=member.base_shares, shares=None, base_shares=None)


def _those_with_a_value(members: tuple[Constituent, ...], sheet: Sheet) -> tuple[Constituent, ...]:
    """A screener gives no market cap for funds, warrants and preferred stock."""
    valued = tuple(member for member in members if member.shares)
    if valued and len(valued) < len(members):
        lacking = [member.symbol for member in members if not member.shares]
        sheet.log.warn(
            f"{count(len(lacking), 'row')} without a market value left out: {first_few(lacking)};"
            " type the value in, or delete the row",
            Place(sheet.name),
        )
    return valued or members
