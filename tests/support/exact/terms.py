"""What the exact engine is given."""

import datetime
from dataclasses import dataclass
from fractions import Fraction

INDEX_CURRENCY = "EUR"
PURCHASES = ("buy", "transfer-in")
SALES = ("sell", "transfer-out")


class NoAnswer(Exception):
    """The rules give no level here, as when a cap cannot be met."""


@dataclass(frozen=True)
class Rules:
    method: str
    # A period such as "weekly", or a day of each month such as "third-friday".
    schedule: str = "never"
    reference_days: int = 0
    cap: Fraction | None = None
    group_cap: Fraction | None = None
    top: int | None = None
    buffer: int = 0
    withholding: Fraction = Fraction(1, 4)
    cash: bool = False


@dataclass(eq=False)
class Company:
    name: str
    price: Fraction
    currency: str = INDEX_CURRENCY
    group: str | None = None
    withholding: Fraction | None = None
    shares: Fraction = Fraction(0)
    free_float: Fraction = Fraction(1)
    target: Fraction = Fraction(0)
    capping_factor: Fraction = Fraction(1)
    # The index shares under `equal` and `weights`, and a portfolio's quantity.
    holding: Fraction = Fraction(0)
    # What a portfolio paid for its holding, in the index currency.
    cost: Fraction = Fraction(0)
    in_universe: bool = False
    is_member: bool = False
    last_traded: datetime.date | None = None


@dataclass(eq=False)
class Row:
    """A ledger row. `company` and `other` are names of companies, whatever their symbols are."""

    action: str
    company: str | None
    other: str | None = None
    ratio: Fraction | None = None
    amount: Fraction | None = None
    price: Fraction | None = None
    shares: Fraction | None = None
    free_float: Fraction | None = None
    weight: Fraction | None = None
    currency: str | None = None
    group: str | None = None
    withholding: Fraction | None = None
    entry: int | None = None
    total: Fraction | None = None
    fee: Fraction | None = None
    tax: Fraction | None = None
    # The date of a portfolio's row that falls between two closes.
    closed_date: datetime.date | None = None
