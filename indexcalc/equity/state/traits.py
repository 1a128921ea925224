"""What is said of each company, apart from its figures."""

from typing import NamedTuple

from indexcalc.model.dated import Dated


class Traits(NamedTuple):
    """The moments of the dated ones are rows of the price table."""

    names: list[str | None]
    # None for the index's own.
    currency: Dated
    group: Dated
    withholding: Dated
    # What lines that are one company share, and None for the others.
    company: Dated
    calendar: Dated
