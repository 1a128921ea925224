"""The signs and sums of a portfolio's own ledger, as people keep them by hand."""

import re

from indexcalc.equity.actions.action import Action
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.files.ledger.fields import field_columns
from indexcalc.files.table.columns import Coded, coded
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import is_number
from indexcalc.model.events import Event
from indexcalc.model.wording import quoted

_CHARGE = re.compile(r"brokerage$|stamp(duty)?$|levy$")


def as_a_portfolio_means_them(texts: dict[str, Coded], actions: list[Action | None], sheet: Sheet) -> dict[str, Coded]:
    """A sale may have a negative quantity. Where trades have their totals as amounts, so have dividends."""
    by_row, texts = [actions[code] for code in texts["action"].codes.tolist()], dict(texts)
    if "shares" in texts:
        rows = zip(by_row, texts["shares"].texts())
        texts["shares"] = coded(text.lstrip("-") if action and action.direction < 0 else text for action, text in rows)
    if "amount" in texts:
        amounts = texts["amount"].texts()
        totals = texts["total"].texts() if "total" in texts else [""] * len(amounts)
        entries = texts["entry"].texts() if "entry" in texts else [""] * len(amounts)
        has_totals = any(action and action.direction and amount for action, amount in zip(by_row, amounts))
        for row, action in enumerate(by_row):
            is_total = action and (action.direction or action.money_direction)
            # A command always records a dividend a share.
            is_total = is_total or (action and action.is_income and has_totals and not entries[row])
            if is_total and not totals[row]:
                amounts[row], totals[row] = "", amounts[row]
        texts |= {"amount": coded(amounts), "total": coded(totals)}
    unread = [name for name, word in zip(sheet.names, sheet.plain_names) if "price" in word or "cost" in word]
    if "price" not in texts and unread:
        sheet.log.warn(
            f"{quoted(unread[0])} is left out, so trades are at the close; name their column price", sheet.place
        )
    _warn_of_other_charges(sheet)
    return texts


def _warn_of_other_charges(sheet: Sheet) -> None:
    """A ledger has one column for fees, and one for tax."""
    unread = set(range(len(sheet.names))) - {*field_columns(sheet).values(), *sheet.ignored}
    charges = [column for column in sorted(unread) if _CHARGE.search(sheet.plain_names[column])]
    for column in sheet.cells.columns_with(is_number, charges):
        name = sheet.names[column]
        sheet.log.warn(
            f"{quoted(name)} is left out of the costs; add it into a column named fee or tax, or set"
            f" columns: {{ignore: [{name}]}}",
            sheet.place,
        )


def with_plain_sums(event: Event) -> Event:
    """Where the action says which way the money goes, a minus sign says no more. A total gives a missing price."""
    action = action_of(event)
    is_fee_or_interest = bool(action.money_direction) and not action.is_transfer
    may_be_a_refund = is_fee_or_interest or (action.is_income and (event.total or 0.0) < 0)
    if not may_be_a_refund:
        event = event._replace(fee=event.fee and abs(event.fee), tax=event.tax and abs(event.tax))
    if event.total and (action.direction or (action.is_transfer and action.money_direction < 0)):
        event = event._replace(total=abs(event.total))
    if action.direction and event.price is None and event.total and event.shares:
        currency = event.total_currency or event.currency
        event = event._replace(price=event.total / event.shares, currency=currency, total_currency=None)
    return event
