"""A position's price, checked against the value that its row states."""

from collections.abc import Mapping, Sequence
from math import isclose, isnan

from indexcalc.files.basket.positions.columns import currency_in_name
from indexcalc.files.basket.positions.lots import Lot
from indexcalc.files.prices.currencies import code_in
from indexcalc.files.table.sheet import Sheet
from indexcalc.model.minor_units import MINOR_UNITS
from indexcalc.model.problems import Log
from indexcalc.model.wording import format_number

_CAUSES = {0.01: "the price may be in pence, or a bond's in percent of par", 100: "it may be an option on 100 shares"}
_SAME_VALUE = 0.005
# A bond's value may have interest in it, and an option's may be at the middle of its quotes.
_LIKE_A_FACTOR = 0.05


def priced(lots: Sequence[Lot], sheet: Sheet, columns: Mapping[str, int], with_history: bool) -> list[Lot]:
    """Each with the price of one unit of its quantity."""
    log, value = sheet.log, columns.get("market_value")
    if "price" not in columns and not with_history:
        log.note("there are no prices, so each is value ÷ quantity", sheet.place)
    elif "price" in columns and "(pence)" in sheet.names[columns["price"]].lower() and "currency" not in columns:
        log.note("the prices are in pence, and are taken in pounds", sheet.place)
        lots = [lot._replace(price=lot.price / 100) for lot in lots]
    home = None if value is None else currency_in_name(sheet.plain_names[value])
    if home and not with_history:
        log.note(f"each price is the value in {home} ÷ quantity", sheet.place)
        return [_in_home_currency(lot, home, log) for lot in lots]
    if with_history:
        for lot in lots:
            _checked(lot, lot.local_value if home else lot.market_value, log, with_history)
        return list(lots)
    return [
        _converted(lot, log) if _is_foreign(lot, columns) else _checked(lot, lot.market_value, log, with_history)
        for lot in lots
    ]


def _in_home_currency(lot: Lot, home: str, log: Log) -> Lot:
    if isnan(lot.market_value):
        log.error(f"{lot.symbol} has no value in {home}; type it in", lot.place)
    return _at_its_value(_checked(lot, lot.local_value, log, with_history=False))._replace(currency=home)


def _is_foreign(lot: Lot, columns: Mapping[str, int]) -> bool:
    """Portfolio Performance writes a code on a price that is not in the currency of the values."""
    on_price, on_value = (code_in(lot.row.cell(columns.get(field))) for field in ("price", "market_value"))
    return "currency" not in columns and bool(on_price) and on_price != on_value and lot.market_value > 0


def _converted(lot: Lot, log: Log) -> Lot:
    log.note(f"{lot.symbol}'s price is in {lot.currency}, so value ÷ quantity is taken", lot.place)
    return _at_its_value(lot)._replace(currency="")


def _at_its_value(lot: Lot) -> Lot:
    price = lot.market_value / lot.quantity
    return _scaled(lot, price / lot.price if lot.price > 0 else 1.0)._replace(price=price)


def _scaled(lot: Lot, factor: float) -> Lot:
    """A cost a share is quoted like the price."""
    return lot._replace(price=lot.price * factor, base_price=lot.base_price * factor, unit_cost=lot.unit_cost * factor)


def _checked(lot: Lot, value: float, log: Log, with_history: bool) -> Lot:
    if not value > 0:
        return lot
    if not lot.price > 0:
        return lot._replace(price=value / lot.quantity)
    product = lot.quantity * lot.price
    if abs(product - value) <= _SAME_VALUE * (value + min(lot.quantity, value)) + 0.01:
        return lot
    factor = next((own for own in _CAUSES if isclose(product * own, value, rel_tol=_LIKE_A_FACTOR)), None)
    if factor == 0.01 and lot.currency in MINOR_UNITS:
        # The total cost is in pounds, like the value.
        return lot._replace(market_value=100 * value, total_cost=100 * lot.total_cost, cost=100 * lot.cost)
    words = f"{lot.symbol}'s value of {format_number(value)} is not quantity × price ({format_number(product)})"
    if factor is None or with_history:
        cause = _CAUSES[factor] if factor else "the value may be in another currency, or of another time"
        log.warn(f"{words}: {cause}; the value is left out, so check the quantity and the price", lot.place)
        return lot
    log.warn(f"{words}: {_CAUSES[factor]}, so the price is taken as {format_number(lot.price * factor)}", lot.place)
    return _scaled(lot, factor)
