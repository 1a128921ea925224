"""One row of a broker's history, with its cells parsed and its word understood."""

from enum import Enum
from typing import NamedTuple

from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import Place


class Kind(Enum):
    """What a broker's word stands for. The values are the words that `actions` takes."""

    BUY = "buy"
    SELL = "sell"
    # A purchase or a sale, by the sign of its quantity.
    TRADE = "trade"
    # A purchase, or without shares, the dividend that pays for it.
    REINVEST = "reinvest"
    DIVIDEND = "dividend"
    INTEREST = "interest"
    INTEREST_CHARGE = "interest-charge"
    FEE = "fee"
    FEE_REFUND = "fee-refund"
    TAX = "tax"
    TAX_REFUND = "tax-refund"
    DEPOSIT = "deposit"
    WITHDRAW = "withdraw"
    # These three are of shares if the row has any, and else of money. The first goes by its sign.
    TRANSFER = "transfer"
    TRANSFER_IN = "transfer-in"
    TRANSFER_OUT = "transfer-out"
    # Shares that a company's action adds or takes away.
    SPLIT = "split"
    RENAME = "rename"
    MERGER = "merger"
    SPINOFF = "spinoff"
    # Cash for the fraction of a share that one of those left.
    CASH_IN_LIEU = "cash-in-lieu"
    CANCEL = "cancel"
    OPTION = "option"
    SHORT = "short"
    SKIP = "skip"


REORGANISATIONS = (Kind.SPLIT, Kind.RENAME, Kind.MERGER, Kind.SPINOFF)
TRADES = (Kind.BUY, Kind.SELL)


class Money(NamedTuple):
    amount: float
    currency: str | None = None


class Line(NamedTuple):
    """Figures have the broker's own signs, but for fees and taxes, where a cost is above zero."""

    place: Place
    day: int
    # None for a word that is not understood.
    kind: Kind | None
    word: str
    description: str = ""
    symbol: str = ""
    isin: str = ""
    name: str = ""
    quantity: float = 0.0
    price: Money | None = None
    # The cash that moved, and the sum before fees and tax.
    amount: Money | None = None
    gross: Money | None = None
    fees: tuple[Money, ...] = ()
    taxes: tuple[Money, ...] = ()
    accrued_interest: float = 0.0
    # The broker's own number for the order.
    reference: str = ""
    account: str = ""
    # Who keeps that account, where the file's layout shows it.
    broker: str = ""
    # Whether even its dividend a share is what was left after tax.
    is_after_tax: bool = False
    # The cash after it, where the file has a running balance.
    balance: Money | None = None

    @property
    def cash(self) -> Money | None:
        return self.amount or self.gross

    @property
    def signed_cash(self) -> float:
        return self.cash.amount if self.cash else 0.0

    @property
    def cash_moved(self) -> float:
        """A purchase's sum need not have a sign."""
        return -abs(self.signed_cash) if self.kind is Kind.BUY else self.signed_cash

    @property
    def price_is_stated(self) -> bool:
        return bool(self.price and self.price.amount)

    def event(self, action: str) -> Event:
        return Event(self.day, str(Period("day", self.day)), action, self.symbol, place=self.place)
