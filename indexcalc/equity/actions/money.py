"""A portfolio's rows that move money and no shares."""

from indexcalc.equity.actions.action import Action
from indexcalc.model.events import Event
from indexcalc.model.methods import PORTFOLIO
from indexcalc.model.wording import format_number


class _Money(Action):
    needs: tuple[str, ...] = ("total",)
    takes: tuple[str, ...] = ("fee", "tax")
    only_for = PORTFOLIO.name
    at_close = True
    verb: str

    def describe(self, event: Event) -> str:
        return f"{self.verb} {format_number(event.total or 0.0)} {event.currency or ''}".rstrip()


class Deposit(_Money):
    name = "deposit"
    money_direction = 1
    is_transfer = True
    verb = "deposited"


class Withdraw(_Money):
    name = "withdraw"
    spellings = ("withdrawal",)
    money_direction = -1
    is_transfer = True
    verb = "withdrew"


class Interest(_Money):
    name = "interest"
    money_direction = 1
    verb = "earned"


class Fee(_Money):
    """A charge that belongs to no trade or dividend. With only a `tax`, it is one. A refund is negative."""

    name = "fee"
    needs = ()
    needs_one_of = takes = ("total", "fee", "tax")
    money_direction = -1
    verb = "paid"
