"""DEGIRO's two files. Their names are in many languages and cut short, but their columns keep their places."""

import re
from contextlib import suppress

from indexcalc.files.ledger.brokers.columns import plain_name
from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, TRADES, Kind, Line, Money
from indexcalc.files.ledger.brokers.quirks import Cells
from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.ledger.brokers.words import kind_of
from indexcalc.files.text.numbers import parse_number
from indexcalc.model.minor_units import unit_of

_ACCOUNT_PLACES = {"date": 0, "name": 3, "isin": 4, "action": 5, "amount": 7, "balance": 9, "reference": 11}
_TRADE_PLACES = {"date": 0, "name": 2, "isin": 3}


def account_columns(table: Table) -> dict[str, str]:
    """Each field's plain name, or nothing for a table of another shape. Columns of currencies have no name."""
    names = table.header.cells
    has_its_shape = "ISIN" in table.header.cell(4) and [n for n, name in enumerate(names[:12]) if not name] == [8, 10]
    if not (has_its_shape and len(table.header.filled) == 10):
        return {}
    return {field: plain_name(names[column]) for field, column in _ACCOUNT_PLACES.items()}


def trade_columns(table: Table) -> dict[str, str]:
    """After the ISIN come the exchanges, quantity, price, two values, the rate, the fees, the total and the order."""
    names = table.header.cells
    if "ISIN" not in table.header.cell(3) or not table.rows or not re.fullmatch(r"\d\d:\d\d", table.rows[0].cell(1)):
        return {}
    figures = (n for n in range(4, len(names)) if re.fullmatch(r"-?[\d.,]+", table.rows[0].cell(n)))
    from_quantity = names[next(figures, len(names)) :]
    rest = [plain_name(name) for name in from_quantity if name]
    # The price and the local value each have a column of currencies, with no name.
    if from_quantity[:5].count("") != 2 or len(rest) not in (8, 9):
        return {}
    quantity, price, _, _, _, *fees, total, order = rest
    found = {field: plain_name(names[column]) for field, column in _TRADE_PLACES.items()}
    return found | {"quantity": quantity, "price": price, "fee": " ".join(fees), "amount": total, "reference": order}


def refine_trade(line: Line, cells: Cells) -> list[Line]:
    """A company's action, or a transfer, is booked as trades at midnight with no order."""
    is_booked = "00:00" in cells.texts and not (line.reference or line.fees)
    return [line._replace(kind=Kind.MERGER) if is_booked else line]


_TRADE = re.compile(
    r"(?:(?P<cause>[^:@]+?) ?: )?(?:(?P<verb>[^\W\d]+) )?(?P<quantity>\d[\d.,’' \u00a0\u202f]*?)"
    r"(?: \D[^@]*?)?(?: ?@ ?| zu je )(?P<price>\d[\d.,’' \u00a0\u202f]*) (?P<currency>[A-Z]{3})\b"
)


def refine_account_row(line: Line, cells: Cells) -> list[Line]:
    """A trade is a sentence, such as "Buy 4 ALDER@12,5 EUR"."""
    match = _TRADE.match(line.word)
    if line.cash is None:
        return [line._replace(kind=Kind.SKIP)]
    if re.fullmatch("[A-Z]{3}/[A-Z]{3}", line.name) and line.kind in TRADES:
        return [line._replace(kind=Kind.TRANSFER, isin="", name="")]
    if not match or line.kind is Kind.SKIP:
        return [line._replace(isin="", name="") if line.kind in (Kind.TRANSFER, Kind.INTEREST) else line]
    verb, unit = kind_of(match["verb"] or "", {}), unit_of(match["currency"])
    quantity, price = _figures_that_fit(match["quantity"], match["price"], abs(line.signed_cash) / unit)
    is_sale = verb is Kind.SELL if verb in TRADES else line.signed_cash > 0
    if not (quantity or line.signed_cash):
        return [line._replace(kind=Kind.SKIP)]
    kind = _company_action(match["cause"], line) or (Kind.SELL if is_sale else Kind.BUY)
    price_paid = Money(price, match["currency"])
    return [line._replace(kind=kind, quantity=-quantity if is_sale else quantity, price=price_paid)]


def _company_action(cause: str | None, line: Line) -> Kind | None:
    """A trade with a cause before it and no order is not the holder's own, whatever the cause is called."""
    if not cause:
        return None
    if (kind := kind_of(cause, {})) in REORGANISATIONS:
        return kind
    return None if line.reference else Kind.MERGER


def _figures_that_fit(quantity: str, price: str, total: float) -> tuple[float, float]:
    """A sentence's decimal mark need not be the table's, so the row's amount decides."""
    readings = []
    for mark in ",.":
        with suppress(ValueError):
            readings.append((parse_number(quantity, mark), parse_number(price, mark)))
    fitting = [own for own in readings if abs(own[0] * own[1] - total) <= 0.01 * total + 0.01] or readings
    return min(fitting, key=lambda own: not own[0].is_integer(), default=(0.0, 0.0))
