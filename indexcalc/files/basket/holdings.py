"""A basket's members from a table that describes one date, such as a fund's holdings."""

from collections.abc import Collection, Mapping, Sequence
from math import isnan
from typing import NamedTuple

from indexcalc.files.basket.constituents import FIELDS, each_once, parse_members
from indexcalc.files.basket.members import funds
from indexcalc.files.basket.members.columns import account_for, find, find_in_other_words, with_symbols
from indexcalc.files.basket.members.rows import MemberRow, as_written, read_rows, require_rows, scale_of
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.fields import TEXT_FIELDS, currency_code
from indexcalc.files.text.numbers import number_or_nan
from indexcalc.files.text.units import unit_in_name
from indexcalc.model.basket import Constituent
from indexcalc.model.member_table import MemberTable, Stated
from indexcalc.model.periods import Period
from indexcalc.model.rulebook.fields import FieldTable, field_key
from indexcalc.model.wording import quoted

_VALUE = "market_value"


class Holdings(NamedTuple):
    members: tuple[Constituent, ...]
    # The date that the file says it describes.
    as_of: Period | None = None
    table: MemberTable = MemberTable()
    # The fields that were worked out from others. They do not choose the method.
    derived: frozenset[str] = frozenset()
    # Every column under its own name, where a rule reads any.
    fields: FieldTable | None = None


def read_holdings(
    sheet: Sheet,
    with_history: bool,
    price_columns: Collection[int] = (),
    named: Collection[str] = (),
    rows: list[MemberRow] | None = None,
) -> Holdings:
    """`named` are the keys of the fields that a rule reads. `rows` are those of one date, in a table of several."""
    is_whole_table = rows is None
    for column in price_columns:
        sheet.accounting.use(column, "price")
    is_fund, columns = funds.is_fund(sheet), _field_columns(sheet, price_columns)
    rows = funds.without_debt(rows or read_rows(sheet, columns["symbol"]), sheet, columns)
    rows = funds.without_index_row(rows, sheet, columns["symbol"])
    figures = [column for field, column in columns.items() if field not in (*TEXT_FIELDS, "symbol")]
    figures += [column for column, name in enumerate(sheet.names) if field_key(name) in named]
    decimal = sheet.decimal_mark([], (row.cells[column] for column in figures for row in rows))
    warn_of_unseen_formats(sheet, rows, columns, decimal)
    if is_fund:
        rows = _with_small_weights(funds.securities_among(rows, sheet, columns, decimal), sheet, columns, decimal)
    require_rows(rows, sheet)
    as_of = funds.own_date(sheet, rows if is_fund else ()) if is_whole_table else None
    quoted_in = columns.get("currency")
    _choose_currency(sheet, columns, with_history)
    table = MemberTable(unknown_columns=account_for(sheet, columns, ["price"] if price_columns else [], named))

    fields = {field: column for field, column in columns.items() if field != _VALUE}
    parsed = parse_members(as_written(sheet, rows, fields), decimal, sheet.place, sheet.log)
    members, rows = list(filter(None, parsed)), [row for row, member in zip(rows, parsed) if member]
    values = _market_values(sheet, rows, columns.get(_VALUE), decimal)
    if is_fund:
        members = funds.kept_apart(members, rows, sheet)
        stated = {
            own.symbol: _stated(own, value, row.cell(quoted_in)) for own, value, row in zip(members, values, rows)
        }
        table = table._replace(stated=stated)
    members, derived = _completed(members, values, columns, with_history)
    others = None
    if named:
        from indexcalc.files.basket.members.fields import fields_in_table

        taken = [*price_columns, *(columns[field] for field in ("symbol", "price") if field in columns)]
        others = fields_in_table(sheet, members, rows, taken, named)
    return Holdings(each_once(members, sheet.log), as_of, table, derived, others)


def _field_columns(sheet: Sheet, taken: Collection[int]) -> dict[str, int]:
    columns = {field: column for field in (*FIELDS, _VALUE) if (column := find(sheet, field)) is not None}
    # Q1 is a textbook's quantity beside Q0, and a quarter anywhere else.
    if "quantity" not in columns and "q0" in sheet.plain_names and (later := sheet.named("q1")) is not None:
        columns["quantity"] = later
    for field in ("price", "shares", "quantity", "weight", _VALUE):
        if field not in columns and (column := find_in_other_words(sheet, field, [*taken, *columns.values()])):
            columns[field] = column
    if find(sheet, "asset_class") is not None and "shares" not in columns and "quantity" in columns:
        columns["shares"] = columns.pop("quantity")
    return with_symbols(sheet, columns)


def _choose_currency(sheet: Sheet, columns: dict[str, int], with_history: bool) -> None:
    """A fund quotes its holdings in its own currency. With a price history, each one's market currency counts."""
    market = find(sheet, "market_currency")
    if market is not None and with_history:
        sheet.accounting.leave_out(columns.get("currency"), "the closes are in the market currency")
        columns["currency"] = market
    else:
        sheet.accounting.leave_out(market, "it counts only with a price history")


def warn_of_unseen_formats(sheet: Sheet, rows: Sequence[MemberRow], columns: Mapping[str, int], decimal: str) -> None:
    """A workbook keeps 50% as 0.5, and only an xlsx file tells which of its cells are shown as percentages."""
    if sheet.content.kind != "workbook":
        return
    for field in columns.keys() & {"float", "withholding"}:
        name, texts = sheet.names[columns[field]], [row.cells[columns[field]] for row in rows]
        bare = [number_or_nan(text, decimal) for text in texts if text.replace(decimal, "", 1).isdecimal()]
        if unit_in_name(field, name) and 0 < max(bare, default=0) <= 1:
            sheet.log.warn(
                f"{quoted(name)} is read as 1% or less throughout; if its cells are fractions, take % out of its name",
                sheet.place,
            )


def _market_values(sheet: Sheet, rows: Sequence[MemberRow], column: int | None, decimal: str) -> list[float]:
    name = "" if column is None else sheet.names[column]
    return [number_or_nan(row.cell(column), decimal) * scale_of(row.cell(column), name) for row in rows]


def _with_small_weights(
    rows: list[MemberRow], sheet: Sheet, columns: Mapping[str, int], decimal: str
) -> list[MemberRow]:
    """Vanguard gives a weight as "<0.01%", and a missing figure as "---"."""
    rows = [row._replace(cells=["" if cell == "---" else cell for cell in row.cells]) for row in rows]
    column = columns.get("weight")
    small = [n for n, row in enumerate(rows) if row.cell(column).startswith("<")]
    if column is None or not small:
        return rows
    values = _market_values(sheet, rows, columns.get(_VALUE), decimal)
    weights = [number_or_nan(row.cells[column], decimal) for row in rows]
    known = [(weight, value) for weight, value in zip(weights, values) if weight > 0 and value > 0]
    per_value = sum(weight for weight, _ in known) / sum(value for _, value in known) if known else 0.0
    for n in small:
        weight = values[n] * per_value if values[n] > 0 else 0.0
        text = f"{100 * weight:.12f}%" if rows[n].cells[column].endswith("%") else f"{weight:.12f}"
        cells = list(rows[n].cells)
        cells[column] = text.replace(".", decimal)
        rows[n] = rows[n]._replace(cells=cells)
    source = "worked out from the market values" if known else "taken as 0"
    sheet.log.note(f'weights that start with "<" are {source}', rows[small[0]].place)
    return rows


def _stated(member: Constituent, value: float, currency: str) -> Stated:
    if member.price is None and member.shares and value > 0:
        # Beside a market value, a column of currencies gives that of the listing, not of the value.
        return Stated(member.weight, value / member.shares, None)
    return Stated(member.weight, member.price, currency_code(currency) or None)


def _completed(
    members: list[Constituent], values: Sequence[float], columns: Collection[str], with_history: bool
) -> tuple[list[Constituent], frozenset[str]]:
    """A market value gives the shares beside a price, the price beside shares, and the weight on its own."""
    if _VALUE not in columns or "quantity" in columns:
        return members, frozenset()
    pairs = [(member, None if isnan(value) or value < 0 else value) for member, value in zip(members, values)]
    if "price" in columns and "shares" not in columns:
        shares = [value / own.price if own.price and value is not None else None for own, value in pairs]
        return [own._replace(shares=count) for own, count in zip(members, shares)], frozenset(["shares"])
    if "shares" in columns and "price" not in columns and not with_history:
        prices = [value / own.shares if own.shares and value is not None else None for own, value in pairs]
        return [own._replace(price=price) for own, price in zip(members, prices)], frozenset(["price"])
    total = sum(value or 0.0 for _, value in pairs)
    if total and not {"shares", "weight"} & set(columns):
        return [own._replace(weight=value and value / total) for own, value in pairs], frozenset()
    return members, frozenset()
