"""A day's corporate actions, as they reach a portfolio's value and its cash."""

from collections.abc import Sequence

from indexcalc.portfolio.holder import HolderDay, Payment
from indexcalc.portfolio.holdings import Holdings


def book_opening(holdings: Holdings, day: HolderDay, row: int) -> bool:
    """For a day whose events are in the book. Returns whether money went in or out.

    A leaver's gain moves the level. Any other change of value is money, unless it stays in the portfolio as cash.
    """
    fund = holdings.fund
    for column, gain in day.gains_on_leavers.items():
        fund.gain(gain, column)
    _book_payments(holdings, day.payments, row)
    return fund.flow(holdings.value())


def _book_payments(holdings: Holdings, payments: Sequence[Payment], row: int) -> None:
    fund = holdings.fund
    for change, amount in payments:
        event, column, tax = change.event, change.column, 0.0
        fx = float(holdings.book.fx[column])
        if change.action.pays_out:
            tax = amount * (holdings.withholding_of(column, row) if event.withholding is None else event.withholding)
            fund.income += amount * fx
            fund.tax += tax * fx
        if holdings.cash:
            holdings.cash.add(amount - tax, holdings.currency_of(column, row), event.place)
            fund.gain(-tax * fx, column)
        elif tax:
            fund.reinvest(0.0, -fund.points_now(tax * fx))
            fund.pay_in(tax * fx)
