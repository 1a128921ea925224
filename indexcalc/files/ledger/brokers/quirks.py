"""What some brokers say in a description, or by a convention of their own, where others have a column."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from indexcalc.files.ledger.brokers.columns import as_currency
from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, TRADES, Kind, Line, Money
from indexcalc.files.ledger.brokers.words import kind_of
from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.numbers import parse_number
from indexcalc.model.minor_units import unit_of


class Cells(NamedTuple):
    """A row by its columns' plain names."""

    text: Callable[[str], str]
    number: Callable[[str], float | None]
    section: str
    # The account's own, where the file states it.
    base_currency: str | None


def fidelity(line: Line, cells: Cells) -> list[Line]:
    if match := re.search(r"(?i)as of (\S+)", line.word):
        with suppress(ValueError):
            line = line._replace(day=parse_period(match[1], "MM/DD/YYYY").first_day)
    if not line.symbol and (match := re.search(r"\(([\w.]+)\) \((Cash|Margin|Shares)\)$", line.word)):
        line = line._replace(symbol=match[1])
    # Such a row has the shares' market value as its amount, though no cash moved.
    is_in_kind = "Shares" in (cells.text("type"), cells.text("securitytype"))
    return [line._replace(amount=None) if is_in_kind and line.kind not in TRADES else line]


def yahoo(line: Line, cells: Cells) -> list[Line]:
    """A cash row has its sum as the quantity."""
    if line.symbol.startswith("$$CASH"):
        kind = Kind.TRANSFER if line.kind is Kind.TRADE else line.kind
        return [line._replace(kind=kind, symbol="", quantity=0.0, price=None, amount=Money(line.quantity))]
    return [line if line.quantity else line._replace(kind=Kind.SKIP, word="no quantity")]


def trading_212(line: Line, cells: Cells) -> list[Line]:
    word = line.word.lower()
    if word == "currency conversion":
        sold, bought = (_conversion_side(cells, side) for side in ("from", "to"))
        if sold and bought:
            line = line._replace(fees=tuple(fee._replace(amount=abs(fee.amount)) for fee in line.fees))
            return _exchange(line, sold._replace(amount=-sold.amount), bought)
    if word == "stock split close":
        return [line._replace(quantity=-line.quantity, amount=None)]
    return [line._replace(amount=None) if line.kind in REORGANISATIONS else line._replace(is_after_tax=True)]


def _conversion_side(cells: Cells, side: str) -> Money | None:
    name = f"currencyconversion{side}amount"
    amount = cells.number(name)
    return None if amount is None else Money(amount, as_currency(cells.text(f"currency{name}")))


def _exchange(line: Line, first: Money, second: Money) -> list[Line]:
    """One currency for another is money out and money in, at one moment."""
    leg = line._replace(kind=Kind.TRANSFER, symbol="", isin="", name="", quantity=0.0, price=None, gross=None)
    legs = [leg._replace(amount=money, fees=(), taxes=()) for money in (first, second)]
    return legs + [leg._replace(amount=Money(0.0, fee.currency), fees=(fee,), taxes=()) for fee in line.fees]


def interactive_brokers(line: Line, cells: Cells) -> list[Line]:
    if cells.section == "Transaction History":
        line = _in_base_currency(line, cells)
    pair = re.fullmatch(r"([A-Z]{3})\.([A-Z]{3})", line.symbol)
    if line.kind in (*TRADES, Kind.TRADE) and line.price:
        if pair and as_currency(pair[1]):
            paid = Money(-line.quantity * line.price.amount, pair[2])
            return _exchange(line, Money(line.quantity, pair[1]), paid)
        if not (line.symbol or line.isin or line.description):
            return [line._replace(kind=Kind.SKIP, word="currency conversion")]
        return [line]
    if cells.section == "Corporate Actions" or (line.kind is Kind.TRADE and not line.price):
        return [_corporate_action(line, cells)]
    if pair:
        return [line._replace(symbol="", quantity=0.0, gross=None, fees=())]
    named = re.match(r"([\w. ]{1,12}?) ?\((\w{6,12})\)", line.description)
    return [line._replace(symbol=line.symbol or named[1], isin=line.isin or named[2]) if named else line]


def _in_base_currency(line: Line, cells: Cells) -> Line:
    def in_base(money: Money) -> Money:
        return money._replace(currency=cells.base_currency)

    amount, gross = (money and in_base(money) for money in (line.amount, line.gross))
    return line._replace(amount=amount, gross=gross, fees=tuple(map(in_base, line.fees)))


def _corporate_action(line: Line, cells: Cells) -> Line:
    """The row's own security is in the last brackets, and what happened to it after the first."""
    if own := re.search(r"\(([^,()]+), [^()]*, (\w+)\)$", line.description):
        line = line._replace(symbol=own[1], isin=own[2])
    with suppress(ValueError):
        line = line._replace(day=parse_period(cells.text("reportdate")).first_day)
    kind = kind_of(line.description.partition(") ")[2], {})
    return line._replace(kind=kind if kind in REORGANISATIONS else Kind.MERGER, symbol=line.symbol.removesuffix(".OLD"))


def degiro_trades(line: Line, cells: Cells) -> list[Line]:
    """A company's action is booked as a sale and a purchase at midnight, with no order."""
    is_midnight = "00:00" in (cells.text(name) for name in ("time", "tijd", "uhrzeit", "hora", "heure", "ora"))
    return [line._replace(kind=Kind.MERGER) if is_midnight and not (line.reference or line.fees) else line]


_DEGIRO_TRADE = re.compile(
    r"(?:(?P<cause>[^:@]+?) ?: )?(?:(?P<verb>[^\W\d]+) )?(?P<quantity>\d[\d.,’' \u00a0\u202f]*?)"
    r"(?: \D[^@]*?)?(?: ?@ ?| zu je )(?P<price>\d[\d.,’' \u00a0\u202f]*) (?P<currency>[A-Z]{3})\b"
)


def degiro_account(line: Line, cells: Cells) -> list[Line]:
    """A trade is a sentence, such as "Buy 4 ALDER@12,5 EUR"."""
    match = _DEGIRO_TRADE.match(line.word)
    if line.cash is None:
        return [line._replace(kind=Kind.SKIP)]
    if re.fullmatch("[A-Z]{3}/[A-Z]{3}", line.name) and line.kind in TRADES:
        return [line._replace(kind=Kind.TRANSFER, isin="", name="")]
    if not match or line.kind is Kind.SKIP:
        return [line._replace(isin="", name="") if line.kind in (Kind.TRANSFER, Kind.INTEREST) else line]
    verb, unit = kind_of(match["verb"] or "", {}), unit_of(match["currency"])
    quantity, price = _figures_that_fit(match["quantity"], match["price"], abs(line.signed_cash) / unit)
    is_sale = verb is Kind.SELL if verb in TRADES else line.signed_cash > 0
    cause = kind_of(match["cause"], {}) if match["cause"] else None
    trade = Kind.SELL if is_sale else Kind.BUY
    kind = cause if cause in REORGANISATIONS else trade
    price_paid = Money(price, match["currency"])
    return [line._replace(kind=kind, quantity=-quantity if is_sale else quantity, price=price_paid)]


def _figures_that_fit(quantity: str, price: str, total: float) -> tuple[float, float]:
    """A sentence's decimal mark need not be the table's, so the row's amount decides."""
    readings = []
    for mark in ",.":
        with suppress(ValueError):
            readings.append((parse_number(quantity, mark), parse_number(price, mark)))
    fitting = [own for own in readings if abs(own[0] * own[1] - total) <= 0.01 * total + 0.01] or readings
    return min(fitting, key=lambda own: not own[0].is_integer(), default=(0.0, 0.0))
