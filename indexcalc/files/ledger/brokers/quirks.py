"""What some brokers say in a description, or by a convention of their own, where others have a column."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from indexcalc.files.ledger.brokers.columns import as_currency
from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, TRADES, Kind, Line, Money
from indexcalc.files.ledger.brokers.words import kind_of
from indexcalc.files.text.dates import parse_period

# Interactive Brokers books a tax on a whole day's purchases at this time, apart from any one trade.
_END_OF_DAY = "20:20:00"


class Cells(NamedTuple):
    """A row by its columns' plain names."""

    text: Callable[[str], str]
    number: Callable[[str], float | None]
    texts: Sequence[str]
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


def vanguard(line: Line, cells: Cells) -> list[Line]:
    """In an account of its own funds, a dividend that has shares was paid in them."""
    if line.kind is not Kind.DIVIDEND or line.quantity <= 0 or not line.amount or line.amount.amount <= 0:
        return [line]
    purchase = line._replace(kind=Kind.BUY, amount=line.amount._replace(amount=-line.amount.amount))
    return [line._replace(quantity=0.0, price=None), purchase]


def robinhood(line: Line, cells: Cells) -> list[Line]:
    """A transfer's fee has the transfer's own code, and shares that go to another broker need not have a sign."""
    if line.kind is Kind.TRANSFER and line.description.lower().endswith(" fee"):
        return [line._replace(kind=Kind.FEE)]
    return [line._replace(quantity=-abs(line.quantity)) if line.word == "ACATO" else line]


def freetrade(line: Line, cells: Cells) -> list[Line]:
    """A dividend's tax is in the security's currency, and its total in the account's."""
    net = cells.number("dividendnetdistributionamount")
    if not net:
        return [line]
    return [line._replace(taxes=tuple(tax._replace(amount=tax.amount * line.signed_cash / net) for tax in line.taxes))]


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
    if cells.section == "Open Positions":
        return [line]
    if cells.section == "Grant Activity":
        return [_grant(line)]
    if cells.section == "Transaction Fees" and not cells.text("datetime").endswith(_END_OF_DAY):
        return [line._replace(kind=Kind.SKIP, word="Transaction Fees that Comm/Fee includes")]
    # A bond's trade has its yield after the symbol.
    line = line._replace(symbol=re.sub(r" -?[\d.]+%$", "", line.symbol))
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


def _grant(line: Line) -> Line:
    """An award's shares are in the account from the grant, so their vesting moves none."""
    if "vesting" in line.description.lower():
        return line._replace(kind=Kind.SKIP, word="vesting")
    return line._replace(kind=Kind.TRANSFER, amount=None)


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
