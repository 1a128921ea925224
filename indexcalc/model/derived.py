"""What a basket says about an index that is built on another."""

from typing import NamedTuple

from indexcalc.model.basket import Source

KINDS = ("price", "total", "net")


class Underlying(NamedTuple):
    """A basket, or a file of levels."""

    source: Source
    # One of a file's series, or a group of a price index.
    series: str | None = None
    kind: str | None = None
    currency: str | None = None


class Interest(NamedTuple):
    """A file of rates, or else one `fixed` rate as a fraction a year."""

    source: Source | None = None
    fixed: float = 0.0
    series: str | None = None
    # "percent" or "fraction", if the user has said which.
    unit: str | None = None
    lag: int = 0
    basis: int | None = None


class Volatility(NamedTuple):
    """The largest of several measures: means over so many `days`, or with `decay`, weighted means."""

    days: tuple[int, ...] = (20, 60)
    decay: tuple[float, ...] = ()
    seed: int = 60


class Derivation(NamedTuple):
    """Each field is a key of the basket."""

    underlying: Underlying | None = None
    rate: Interest | None = None
    basis: int | None = None
    leverage: float = 1.0
    financing: float | None = None
    decrement: float | None = None
    fee: float | None = None
    points: float | None = None
    target: float = 0.0
    max_leverage: float = 1.0
    lag: int = 2
    volatility: Volatility = Volatility()
    hedge: bool = False
    forwards: tuple[Source, ...] = ()
