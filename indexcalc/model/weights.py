"""The one check that every set of typed weights gets."""

from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import format_number


def is_whole(total: float) -> bool:
    return any(abs(total / usual - 1) <= 0.01 for usual in (1, 100, 1000))


def check_weight_total(total: float, place: Place, log: Log, which: str = "the weights") -> None:
    if total <= 0:
        raise InputError(f"{which} add up to 0; at least one must be above zero", place)
    if not is_whole(total):
        log.warn(
            f"{which} add up to {format_number(total)}, not 1, 100 or 1000, and were scaled; is one missing?", place
        )
