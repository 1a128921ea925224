"""What the exact engine is given."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

INDEX_CURRENCY = "EUR"
PURCHASES = ("buy", "transfer-in")
SALES = ("sell", "transfer-out")


class NoAnswer(Exception):
    """The rules give no level here, as when a cap cannot be met."""


class Condition(NamedTuple):
    field: str
    operator: str
    # A figure, a word, or for `in` and `not in`, a tuple of words.
    value: object


@dataclass(frozen=True)
class Rules:
    method: str
    # A period such as "weekly", a day of each month such as "third-friday", 2 or -1, or a tuple of dates.
    schedule: str | int | tuple = "never"
    reference_days: int = 0
    cap: Fraction | None = None
    group_cap: Fraction | None = None
    top: int | None = None
    buffer: int = 0
    withholding: Fraction = Fraction(1, 4)
    cash: bool = False
    # The rest belong to a rulebook. These two are a day of the review's month, or "previous-month-end".
    reference: str | int | None = None
    selection: str | int | None = None
    selection_days: int | None = None
    where: tuple = ()
    stay: tuple | None = None
    by: str | None = None
    ascending: bool = False
    enter: int = 0
    per_group: int | None = None
    select_months: tuple | None = None
    # A field, "1/field", or a tuple of weights by rank.
    weight_by: str | tuple | None = None
    caps_by_rank: tuple = ()
    # B and C of B/A/C, where A is `cap`.
    large: Fraction | None = None
    large_total: Fraction | None = None
    floor: Fraction | None = None

    @property
    def selects(self):
        return bool(self.top or self.where or self.by)


@dataclass(eq=False)
class Company:
    name: str
    price: Fraction
    currency: str = INDEX_CURRENCY
    group: str | None = None
    withholding: Fraction | None = None
    shares: Fraction = Fraction(0)
    free_float: Fraction = Fraction(1)
    was_spun_off: bool = False
    # How often rows and dated constituents have given it other shares or another float.
    recounts: int = 0
    target: Fraction = Fraction(0)
    capping_factor: Fraction = Fraction(1)
    # What one of its first shares has become, by splits and issues.
    multiple: Fraction = Fraction(1)
    # The index shares under `price`.
    factor: Fraction = Fraction(1)
    # What the `company` field says: share classes have the same one.
    issuer: str | None = None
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
    factor: Fraction | None = None
    # The date of a portfolio's row that falls between two closes.
    closed_date: datetime.date | None = None
