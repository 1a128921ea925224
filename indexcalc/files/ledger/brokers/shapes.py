"""What a row's figures show it to be, where its word leaves that open."""

import re
from collections.abc import Sequence

from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, TRADES, Kind, Line, Money
from indexcalc.model.problems import Log
from indexcalc.model.wording import quoted

_OPTION_SYMBOL = re.compile(r"\d{6}[CP]\d|\d\d/\d\d/\d{4} [\d.]+ [CP]$|\d\d[A-Z]{3}\d\d [\d.]+ [CP]$")
_MONEY_OUT = (Kind.FEE, Kind.TAX, Kind.WITHDRAW, Kind.INTEREST_CHARGE, Kind.TRANSFER_OUT)
_PLAIN_KINDS = {
    Kind.FEE_REFUND: Kind.FEE,
    Kind.TAX_REFUND: Kind.TAX,
    Kind.INTEREST_CHARGE: Kind.INTEREST,
    **dict.fromkeys((Kind.DEPOSIT, Kind.WITHDRAW, Kind.TRANSFER_IN, Kind.TRANSFER_OUT), Kind.TRANSFER),
}


def by_its_shape(line: Line, cash_funds: tuple[str, ...]) -> Line:
    if line.kind in (None, Kind.SKIP):
        return line
    if _OPTION_SYMBOL.search(line.symbol):
        return line._replace(kind=Kind.OPTION)
    if line.symbol.rstrip("*") in cash_funds or (not line.symbol and line.name.startswith(cash_funds)):
        return _in_a_cash_fund(line)
    if line.kind is Kind.TRADE and line.quantity:
        return line._replace(kind=Kind.BUY if line.quantity > 0 else Kind.SELL)
    if line.kind is Kind.TRADE:
        return line._replace(kind=None)
    if line.kind in (Kind.REINVEST, Kind.DIVIDEND):
        return _income_or_shares(line)
    if line.kind in REORGANISATIONS and not line.quantity:
        return line._replace(kind=Kind.CASH_IN_LIEU if line.symbol or line.isin or line.name else Kind.INTEREST)
    return line


def as_money_alone(line: Line) -> Line:
    """For what cannot be valued: its money has left the portfolio, or come into it."""
    return line._replace(kind=Kind.TRANSFER, symbol="", isin="", name="", quantity=0.0, price=None)


def _in_a_cash_fund(line: Line) -> Line:
    """Its shares are the cash itself, and its dividends are interest."""
    if line.kind in (*TRADES, Kind.TRADE, Kind.REINVEST):
        return line._replace(kind=Kind.SKIP, word=f"trades of {line.symbol or line.name}, which is cash")
    kind = Kind.INTEREST if line.kind is Kind.DIVIDEND else line.kind
    return line._replace(kind=kind, symbol="", isin="", name="", quantity=0.0)


def _income_or_shares(line: Line) -> Line:
    has_money = bool(line.signed_cash) or line.price_is_stated
    if line.quantity and not has_money:
        return line._replace(kind=Kind.SPLIT)
    # A dividend that is taken back has its amount a share too.
    is_paid_for = line.signed_cash < 0 and (not line.price_is_stated or "reinvest" in line.description.lower())
    if line.quantity > 0 and (line.kind is Kind.REINVEST or is_paid_for):
        return line._replace(kind=Kind.BUY)
    if line.kind is Kind.REINVEST and line.signed_cash < 0:
        # No shares were bought, so the money went back into the cash.
        return line._replace(kind=Kind.SKIP)
    return line._replace(kind=Kind.DIVIDEND)


def with_signs(lines: Sequence[Line], is_signed: bool, log: Log) -> list[Line]:
    """Gives money and shares that leave a minus sign, after which one kind serves for both directions."""
    is_signed = is_signed or any(line.signed_cash < 0 for line in lines if line.kind in (Kind.BUY, *_MONEY_OUT))
    for line in lines:
        if line.kind is Kind.TRANSFER and line.signed_cash > 0 and not (is_signed or line.quantity):
            words = f"{quoted(line.word)} has no sign to say which way it goes; set actions: {{{line.word}: deposit}}"
            log.error(f"{words}, or withdraw", line.place)
    log.stop_on_errors()
    # These kinds are written with their signs, so one that is above 0 is money that came back.
    refundable = [Kind.FEE, Kind.TAX, Kind.INTEREST_CHARGE] if is_signed else []
    if any(line.kind is Kind.WITHDRAW and line.signed_cash < 0 for line in lines):
        refundable.append(Kind.WITHDRAW)
    return [_with_sign(line, line.kind in refundable) for line in _with_cancellations(_with_sales(lines))]


def _with_sales(lines: Sequence[Line]) -> Sequence[Line]:
    """Where neither a word nor the quantity's sign marks any sale, the money's sign does."""
    unmarked = {line for line in lines if line.kind is Kind.BUY and line.word.lower() in ("", "trade")}
    if any(line.kind is Kind.SELL for line in lines) or not any(line.signed_cash < 0 for line in unmarked):
        return lines
    return [line._replace(kind=Kind.SELL) if line in unmarked and line.signed_cash > 0 else line for line in lines]


def _with_cancellations(lines: Sequence[Line]) -> list[Line]:
    """A trade may be taken back by a row with its own word and the opposite signs."""

    def paid(line: Line) -> float:
        return -line.signed_cash if line.kind is Kind.BUY else line.signed_cash

    usual = {(line.kind, line.symbol, line.isin, abs(line.quantity)) for line in lines if paid(line) > 0}

    def is_reversal(line: Line) -> bool:
        if line.kind not in TRADES or paid(line) >= 0 or not line.quantity:
            return False
        # A small sale may cost more in fees than it brings.
        if -paid(line) <= sum(fee.amount for fee in line.fees):
            return False
        has_original = (line.kind, line.symbol, line.isin, abs(line.quantity)) in usual
        return has_original or (line.kind is Kind.BUY and line.quantity < 0)

    return [line._replace(kind=Kind.CANCEL) if is_reversal(line) else line for line in lines]


def _with_sign(line: Line, may_be_refund: bool) -> Line:
    kind = line.kind
    if kind is Kind.TRANSFER_OUT or (kind is Kind.WITHDRAW and line.symbol):
        line = line._replace(quantity=-abs(line.quantity))
    if kind in _MONEY_OUT and not may_be_refund:
        line = line._replace(amount=_negative(line.amount), gross=_negative(line.gross))
    return line._replace(kind=_PLAIN_KINDS.get(kind, kind)) if kind else line


def _negative(money: Money | None) -> Money | None:
    return money and money._replace(amount=-abs(money.amount))
