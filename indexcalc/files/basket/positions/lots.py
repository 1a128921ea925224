"""The rows of a list of positions that are holdings, with their figures as written."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import isnan
from typing import NamedTuple

from indexcalc.files.basket.members.rows import MemberRow, member_rows, scale_of
from indexcalc.files.basket.positions.columns import COSTS, currency_in_name
from indexcalc.files.prices.currencies import code_in
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import number_or_nan, parse_number
from indexcalc.files.text.vocabulary import MISSING, plain
from indexcalc.files.text.words.members import CASH_LABELS, TOTAL_LABELS
from indexcalc.model.arrays import NAN
from indexcalc.model.problems import Place
from indexcalc.model.wording import first_few, format_number, quoted

FIGURES = ("quantity", "price", "base_price", "market_value", "local_value", *COSTS)


class Lot(NamedTuple):
    """One row's holding. A figure that it lacks is NaN."""

    symbol: str
    row: MemberRow
    quantity: float
    price: float
    base_price: float
    market_value: float
    local_value: float
    total_cost: float
    unit_cost: float
    cost: float
    # That of the price, if the row says.
    currency: str = ""

    @property
    def place(self) -> Place:
        return self.row.place


def all_rows(sheet: Sheet) -> list[MemberRow]:
    """The header may be repeated for each account, and the last lines may be notes."""
    return member_rows(sheet.read(ColumnRequest(range(len(sheet.names)), [], ragged=True, dated=False)), sheet)


def lots_among(rows: Sequence[MemberRow], sheet: Sheet, columns: Mapping[str, int], decimal: str) -> list[Lot]:
    lots, cash, others, log = [], [], [], sheet.log
    for row in rows:
        lot = _parsed(row, sheet, columns, decimal)
        label = lot.symbol or row.cell(columns.get("name"))
        lot = lot._replace(symbol=label)
        if isnan(lot.quantity) and re.fullmatch(TOTAL_LABELS, plain(label)):
            others.append(lot)
        elif _is_cash(lot, row.cell(columns["symbol"]) not in MISSING, row.cell(columns.get("name"))):
            cash.append(lot)
        elif lot.quantity > 0:
            lots.append(lot)
        elif lot.quantity < 0:
            worth = "" if isnan(lot.market_value) else f", worth {format_number(lot.market_value)},"
            log.warn(f"the short position in {label}{worth} is left out, as a portfolio has none", lot.place)
        elif lot.market_value > 0 and lot.price > 0 and isnan(lot.quantity):
            log.note(f"{label} has no quantity, so it is value ÷ price", lot.place)
            lots.append(lot._replace(quantity=lot.market_value / lot.price))
        elif label and isnan(lot.quantity) and (lot.market_value > 0 or lot.price > 0):
            log.warn(f"{label} has no quantity and is left out; type one in, or delete the row", lot.place)
        else:
            others.append(lot)
    if cash:
        _note_cash(cash, sheet, columns)
    if others:
        labels = [quoted(lot.symbol) if lot.symbol else f"line {lot.place.line}" for lot in others]
        log.note(f"left out as totals, or as holding nothing: {first_few(labels)}", others[0].place)
    return lots


def _parsed(row: MemberRow, sheet: Sheet, columns: Mapping[str, int], decimal: str) -> Lot:
    symbol = row.cell(columns["symbol"])
    texts = {field: row.cell(columns.get(field)) for field in FIGURES}
    currency = code_in(row.cell(columns.get("currency"))) or code_in(texts["price"]) or code_in(texts["local_value"])
    if texts["local_value"].isalpha():
        # DEGIRO has the currency under the name, and the figure in the next column.
        texts["local_value"] = "".join(row.cells[columns["local_value"] + 1 :][:1])
    figures = {field: number_or_nan(text, decimal) for field, text in texts.items()}
    for field in columns.keys() & set(FIGURES) - {"price", "base_price", "unit_cost"}:
        figures[field] *= scale_of(texts[field], sheet.names[columns[field]])
    # A cost may be a word such as "Incomplete", and a title between accounts has words in any column.
    has_figures = not all(map(isnan, figures.values()))
    for field in (field for field in FIGURES if has_figures and field not in COSTS):
        try:
            parse_number(texts[field], decimal)
        except ValueError as error:
            sheet.log.error(f"{symbol}'s {sheet.names[columns[field]]} {error}", row.place)
    return Lot("" if symbol in MISSING else symbol, row, currency=currency, **figures)


def _is_cash(lot: Lot, has_symbol: bool, name: str) -> bool:
    """A money fund with a ticker and a quantity stays, and so does a company whose ticker is CASH."""
    if lot.symbol.endswith("**"):
        return True
    if lot.quantity > 0:
        return not has_symbol and lot.price == 1
    says_cash = any(re.search(CASH_LABELS, plain(text)) for text in (lot.symbol, name))
    return says_cash or (bool(lot.symbol) and not has_symbol and isnan(lot.quantity) and not isnan(lot.market_value))


def _note_cash(cash: Sequence[Lot], sheet: Sheet, columns: Mapping[str, int]) -> None:
    of_values = currency_in_name(sheet.plain_names[columns["market_value"]]) if "market_value" in columns else None
    totals: dict[str, float] = defaultdict(float)
    for lot in cash:
        amounts = (lot.market_value, lot.quantity * lot.price)
        totals[of_values or lot.currency] += next((amount for amount in amounts if not isnan(amount)), NAN)
    sums = [f"{total:,.2f} {currency}".strip() for currency, total in totals.items() if not isnan(total)]
    amount = f" of {' and '.join(sums)}" if len(sums) == len(totals) else ""
    labels = first_few(list(dict.fromkeys(lot.symbol or f"line {lot.place.line}" for lot in cash)))
    sheet.log.note(f"cash{amount} is left out: {labels}", cash[0].place)
