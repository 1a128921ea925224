"""The commands that record a portfolio's trades and cash."""

from typing import Annotated

from indexcalc.cli.options import command, text_option
from indexcalc.cli.recording import (
    AT_THE_CLOSE,
    Fee,
    MoneyCurrency,
    Quantity,
    Symbol,
    Tax,
    TradePrice,
    record_events,
    word,
)
from indexcalc.cli.session import Session

Total = Annotated[str, word("TOTAL", "The sum of money.")]


@command(AT_THE_CLOSE, "buy ALDR 10 --fee 4.95 --basket portfolio.yaml")
def buy(
    session: Session,
    symbol: Symbol,
    shares: Quantity,
    price: TradePrice = None,
    fee: Fee = None,
    tax: Tax = None,
    currency: MoneyCurrency = None,
) -> None:
    """Record a portfolio's purchase."""
    terms = {"shares": shares, "price": price, "fee": fee, "tax": tax, "currency": currency}
    record_events(session, {"action": "buy", "symbol": symbol, **terms})


@command(AT_THE_CLOSE, "sell ALDR 5 --price 130 --basket portfolio.yaml")
def sell(
    session: Session,
    symbol: Symbol,
    shares: Quantity,
    price: TradePrice = None,
    fee: Fee = None,
    tax: Tax = None,
    currency: MoneyCurrency = None,
) -> None:
    """Record a portfolio's sale."""
    terms = {"shares": shares, "price": price, "fee": fee, "tax": tax, "currency": currency}
    record_events(session, {"action": "sell", "symbol": symbol, **terms})


@command(AT_THE_CLOSE, "transfer-in ALDR 10 --price 80 --basket portfolio.yaml")
def transfer_in(
    session: Session,
    symbol: Symbol,
    shares: Quantity,
    price: Annotated[str | None, text_option("What each had cost. Default: that day's close.", "NUMBER")] = None,
    currency: MoneyCurrency = None,
) -> None:
    """Record shares that come from another account. They are paid in at their close."""
    terms = {"shares": shares, "price": price, "currency": currency}
    record_events(session, {"action": "transfer-in", "symbol": symbol, **terms})


@command(AT_THE_CLOSE, "transfer-out ALDR 5 --basket portfolio.yaml")
def transfer_out(session: Session, symbol: Symbol, shares: Quantity) -> None:
    """Record shares that go to another account. They are taken out at their close."""
    record_events(session, {"action": "transfer-out", "symbol": symbol, "shares": shares})


@command(AT_THE_CLOSE, "deposit 500 --basket brokerage.yaml")
def deposit(session: Session, total: Total, currency: MoneyCurrency = None) -> None:
    """Record money paid into a portfolio that has cash: true."""
    record_events(session, {"action": "deposit", "total": total, "currency": currency})


@command(AT_THE_CLOSE, "withdraw 200 --basket brokerage.yaml")
def withdraw(session: Session, total: Total, currency: MoneyCurrency = None) -> None:
    """Record money taken out of a portfolio that has cash: true."""
    record_events(session, {"action": "withdraw", "total": total, "currency": currency})


@command(AT_THE_CLOSE, "interest 1.25 --basket brokerage.yaml")
def interest(session: Session, total: Total, tax: Tax = None, currency: MoneyCurrency = None) -> None:
    """Record interest on a portfolio's cash. Interest that was charged is negative."""
    record_events(session, {"action": "interest", "total": total, "tax": tax, "currency": currency})


@command(AT_THE_CLOSE, "fee 12 --note custody --basket portfolio.yaml")
def fee(session: Session, total: Total, currency: MoneyCurrency = None) -> None:
    """Record a fee that belongs to no trade. A refund is negative."""
    record_events(session, {"action": "fee", "total": total, "currency": currency})
