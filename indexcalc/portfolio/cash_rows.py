"""Deposits, withdrawals, interest, and fees that belong to no trade."""

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.model.arrays import ratio_or
from indexcalc.model.events import Event
from indexcalc.portfolio.cash import ROUNDING, Cash
from indexcalc.portfolio.diary import Entries, Sum
from indexcalc.portfolio.holdings import Holdings


def counts_without_cash(event: Event) -> bool:
    """A fee is a cost of investing, wherever it is paid from."""
    action = action_of(event)
    return action.money_direction < 0 and not action.is_transfer


def before_trades(own: Sum) -> bool:
    action = action_of(own.event)
    return action.is_transfer and action.money_direction > 0


def in_order_after_trades(entries: Entries) -> list[Sum]:
    """Withdrawals come last, so that a fee does not meet an account that has just been emptied."""
    later = [own for own in entries.cash_rows if not before_trades(own)]
    return sorted(later, key=lambda own: action_of(own.event).is_transfer)


def book_cash_row(holdings: Holdings, own: Sum, entries: Entries) -> str:
    """Returns its part of the divisor's reason."""
    event, action, fund = own.event, action_of(own.event), holdings.fund
    if not (holdings.cash or counts_without_cash(event)):
        return ""
    currency = event.total_currency or event.currency or holdings.currency_of(own.column, entries.row)
    rate = holdings.rates.required(currency, entries.rate_day, event.place) if holdings.has_begun else 0.0
    total = event.total or 0.0
    fund.fees += ((event.fee or 0.0) + (total if counts_without_cash(event) else 0.0)) * rate
    fund.tax += (event.tax or 0.0) * rate
    if holdings.cash:
        _through_cash(holdings.cash, holdings, own, currency, rate)
        return action.describe(event) if action.is_transfer else ""
    amount, value = (total + event.charges) * rate, fund.value if fund.is_invested else fund.last_value
    fund.charge(amount, float(ratio_or(value - amount, value, 1.0)))
    return ""


def _through_cash(cash: Cash, holdings: Holdings, own: Sum, currency: str | None, rate: float) -> None:
    event, action, fund = own.event, action_of(own.event), holdings.fund
    amount = action.money_direction * (event.total or 0.0)
    if not action.is_transfer:
        fund.income += amount * rate if action.money_direction > 0 else 0.0
        cash.add(amount - event.charges, currency, event.place)
        holdings.earn((amount - event.charges) * rate, own.column)
        return
    # A transfer's fee is borne while its money is in the account.
    cash.add(max(amount, 0.0), currency, event.place)
    fund.flow(holdings.value())
    cash.add(-event.charges, currency, event.place)
    fund.gain(-event.charges * rate, None)
    cash.add(min(amount, 0.0), currency, event.place)
    fund.flow(holdings.value())
    if not holdings.book.is_member.any() and abs(fund.value) < ROUNDING:
        fund.stand_empty()
