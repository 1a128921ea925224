"""A table of weights, and the one check that every set of typed weights gets."""

from typing import NamedTuple

from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import format_number


class Weights(NamedTuple):
    """A row for each basket of weights, on the period from which it holds. A single one may have no date."""

    table: PriceTable
    # Whether each is for its own year alone. Others hold until the next.
    is_yearly: bool = False
    # Whether they are sums of money, which need not add up to a round figure.
    is_spending: bool = False


def is_whole(total: float) -> bool:
    return any(abs(total / usual - 1) <= 0.01 for usual in (1, 100, 1000))


def check_weight_total(total: float, place: Place, log: Log, which: str = "the weights") -> None:
    if total <= 0:
        raise InputError(f"{which} add up to 0; at least one must be above zero", place)
    if not is_whole(total):
        log.warn(
            f"{which} add up to {format_number(total)}, not 1, 100 or 1000, and were scaled; is one missing?", place
        )
