"""A portfolio's purchases, sales and transfers of shares."""

from indexcalc.equity.actions.action import Action, Change
from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.model.events import Event
from indexcalc.model.methods import PORTFOLIO
from indexcalc.model.wording import format_number


class _Trade(Action):
    needs = ("shares",)
    takes: tuple[str, ...] = ("price", "total", "fee", "tax")
    only_for = PORTFOLIO.name
    at_close = True
    verb: str

    def describe(self, event: Event) -> str:
        return f"{self.verb} {format_number(event.shares or 0.0)} {event.symbol}"

    def apply(self, day: Day, change: Change) -> bool:
        return day.trade(change, self.direction * (change.event.shares or 0.0))

    def undo(self, rewind: Rewind, change: Change) -> None:
        rewind.take_back_trade(change, self.direction * (change.event.shares or 0.0))


class Buy(_Trade):
    name = "buy"
    spellings = ("bought", "purchase", "kauf", "achat", "compra")
    direction = 1
    verb = "bought"


class Sell(_Trade):
    name = "sell"
    spellings = ("sold", "sale", "verkauf", "vente", "venta")
    direction = -1
    verb = "sold"
    needs_member = True


class TransferIn(_Trade):
    """Shares that come from another account, at the close. Its `price` is only what each had cost."""

    name = "transfer-in"
    takes = ("price", "fee", "tax")
    direction = 1
    verb = "received"
    is_transfer = True


class TransferOut(_Trade):
    name = "transfer-out"
    takes = ("fee", "tax")
    direction = -1
    verb = "delivered"
    needs_member = is_transfer = True
