"""A reinvestment is a dividend and a purchase, which some brokers write as one row."""

from collections import defaultdict
from collections.abc import Sequence

from indexcalc.files.ledger.brokers.lines import Kind, Line
from indexcalc.files.ledger.brokers.words import kind_of
from indexcalc.model.problems import Log
from indexcalc.model.wording import count

# The shares may be bought this long after the dividend, or be booked before it.
_REINVESTED_WITHIN_DAYS = 10


def with_reinvested_dividends(lines: Sequence[Line], log: Log) -> list[Line]:
    """A row whose amount is negative took its money from the cash, so only the others can be their own dividend."""
    unsigned = [line for line in lines if line.kind is Kind.BUY and line.signed_cash >= 0]
    words = {word for word in {line.word for line in unsigned} if kind_of(word, {}) is Kind.REINVEST}
    income_days = defaultdict(list)
    for line in lines:
        if line.kind in (Kind.DIVIDEND, Kind.INTEREST):
            income_days[line.symbol].append(line.day)
    dividends = [
        _dividend_behind(line)
        for line in unsigned
        if line.word in words and all(abs(line.day - day) > _REINVESTED_WITHIN_DAYS for day in income_days[line.symbol])
    ]
    if dividends:
        remark = "with no row for the dividend counted as a dividend and a purchase"
        log.note(f"{count(len(dividends), 'reinvestment')} {remark}", dividends[0].place)
    return sorted([*dividends, *lines], key=lambda line: line.day)


def _dividend_behind(purchase: Line) -> Line:
    price = purchase.price
    paid = purchase.cash if purchase.signed_cash else price and price._replace(amount=price.amount * purchase.quantity)
    return purchase._replace(kind=Kind.DIVIDEND, quantity=0.0, price=None, amount=paid, gross=None, fees=(), taxes=())
