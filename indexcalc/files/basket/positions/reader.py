"""Tell a broker's list of positions from other tables, and read it as holdings."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import isclose, isnan

from indexcalc.files.basket.constituents import FIELDS, parse_members
from indexcalc.files.basket.holdings import Holdings
from indexcalc.files.basket.members import funds
from indexcalc.files.basket.members.columns import account_for
from indexcalc.files.basket.members.rows import as_written
from indexcalc.files.basket.positions.columns import COSTS, gain_columns, leave_out_usual_columns, position_columns
from indexcalc.files.basket.positions.costs import with_base_prices
from indexcalc.files.basket.positions.lots import FIGURES, Lot, all_rows, lots_among
from indexcalc.files.basket.positions.pricing import priced
from indexcalc.files.basket.positions.section import positions_alone
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.words.members import ONLY_IN_POSITIONS
from indexcalc.model.basket import Constituent
from indexcalc.model.member_table import MemberTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, format_number

# A table of trades has quantities and costs too.
_OF_A_LEDGER = frozenset(("action", "side", "buysell", "transactiontype"))
_SAME_PRICE = 0.01


def find_positions(whole: Sheet, for_portfolio: bool, is_another_kind: Callable[[Sheet], bool]) -> Sheet | None:
    """The table of positions, if it is one. Unless a portfolio is asked for, only a cost basis or the like shows it."""
    trial = Log()
    sheet = positions_alone(whole, trial)
    names = set(sheet.plain_names)
    has_costs = names & ONLY_IN_POSITIONS or ("cost" in names and gain_columns(sheet))
    # Vanguard gives no costs, but an account's positions over its trades.
    is_a_brokers = has_costs or ("accountnumber" in names and sheet is not whole)
    if names & _OF_A_LEDGER or not (is_a_brokers or (for_portfolio and not funds.is_fund(sheet))):
        return None
    if is_another_kind(sheet):
        return None
    columns = position_columns(sheet)
    if "base_price" in columns and not for_portfolio:
        return None
    # With nothing but the usual fields, it is an ordinary list of constituents.
    has_more = not columns.keys() <= set(FIELDS)
    if not (has_more and {"symbol", "quantity"} <= columns.keys()):
        return None
    whole.log.absorb(trial.warnings, trial.notes)
    return sheet


def read_positions(sheet: Sheet, with_history: bool) -> Holdings:
    columns, rows, log = position_columns(sheet), all_rows(sheet), sheet.log
    figures = [column for field, column in columns.items() if field in FIGURES]
    decimal = sheet.decimal_mark([], (row.cells[column] for column in figures for row in rows))
    lots = lots_among(rows, sheet, columns, decimal)
    log.stop_on_errors()
    if not lots:
        raise InputError("the table has no holdings; add a row with a symbol and a quantity for each", sheet.place)
    as_of = funds.own_date(sheet, [lot.row for lot in lots] if _repeats(lots) else ())
    lots = priced(lots, sheet, columns, with_history)
    has_costs = not columns.keys().isdisjoint(COSTS)
    if has_costs:
        lots = with_base_prices(lots, sheet, columns, decimal)
        lots = lots if with_history else _at_price_where_unknown(lots, log)
    elif not (with_history or "base_price" in columns):
        log.note("the file has no cost basis, so it gives a value and no gain", sheet.place)

    for field in columns.keys() - FIELDS:
        sheet.accounting.use(columns[field], field.replace("_", " "))
    leave_out_usual_columns(sheet)
    fields = {field: column for field, column in columns.items() if field in FIELDS}
    table = MemberTable(unknown_columns=account_for(sheet, fields, ["shares"]))
    return Holdings(_members(lots, sheet, fields, decimal), as_of, table)


def _repeats(lots: Sequence[Lot]) -> bool:
    return len({lot.symbol for lot in lots}) < len(lots)


def _at_price_where_unknown(lots: Sequence[Lot], log: Log) -> list[Lot]:
    # A money fund costs what it is worth.
    if lacking := [lot for lot in lots if isnan(lot.base_price) and lot.price != 1]:
        names = first_few(list(dict.fromkeys(lot.symbol for lot in lacking)))
        log.warn(f"no cost basis for {names}, so the price stands in and shows no gain; type it in", lacking[0].place)
    return [lot._replace(base_price=lot.price) if isnan(lot.base_price) else lot for lot in lots]


def _members(lots: Sequence[Lot], sheet: Sheet, fields: Mapping[str, int], decimal: str) -> tuple[Constituent, ...]:
    by_symbol: dict[str, list[Lot]] = defaultdict(list)
    for lot in lots:
        by_symbol[lot.symbol].append(lot)
    if repeated := [symbol for symbol, own in by_symbol.items() if len(own) > 1]:
        sheet.log.note(f"several rows are summed, at their average cost, for {first_few(repeated)}", Place(sheet.name))
    holdings = [_summed(own, sheet.log) for own in by_symbol.values()]
    others = {field: column for field, column in fields.items() if field not in FIGURES}
    written = [
        own._replace(fields={**own.fields, "symbol": (lot.symbol, lot.place)})
        for own, lot in zip(as_written(sheet, [lot.row for lot in holdings], others), holdings)
    ]
    return tuple(
        member._replace(
            quantity=lot.quantity,
            price=None if isnan(lot.price) else lot.price,
            base_price=None if isnan(lot.base_price) else lot.base_price,
            currency=lot.currency or member.currency,
        )
        for member, lot in zip(parse_members(written, decimal, sheet.place, sheet.log), holdings)
        if member
    )


def _summed(lots: Sequence[Lot], log: Log) -> Lot:
    first, *others = lots
    for lot in lots:
        if lot.price < 0 or lot.base_price < 0:
            log.error(f"{lot.symbol} has a negative price; it must be zero or more", lot.place)
    if not others:
        return first
    for lot in others:
        if lot.currency != first.currency:
            log.error(f"{lot.symbol} is in another currency in {first.place}; give each its own symbol", lot.place)
        elif lot.price > 0 and not isclose(lot.price, first.price, rel_tol=_SAME_PRICE):
            prices = f"{format_number(lot.price)} here and {format_number(first.price)} in {first.place}"
            log.warn(f"{lot.symbol} is {prices}; they are averaged, so check that they are one security", lot.place)
    quantity = sum(lot.quantity for lot in lots)
    return first._replace(
        quantity=quantity,
        price=sum(lot.quantity * lot.price for lot in lots) / quantity,
        base_price=sum(lot.quantity * lot.base_price for lot in lots) / quantity,
    )
