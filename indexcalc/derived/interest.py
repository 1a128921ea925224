"""The rate of interest that holds from each close."""

import re

import numpy as np

from indexcalc.derived.late_rates import report_late_rates, usual_step
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.dated import last_known
from indexcalc.model.derived import Interest
from indexcalc.model.periods import Period
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few, format_number, percent_text, quoted

# Few money markets close for longer.
_LONGEST_CLOSURE = 10
# Near 0 a rate may well multiply, so a jump is also a step of at least this much.
_SMALLEST_JUMP = 0.04
# The rates of Britain, Canada, Australia and Japan, by name or by their bank's code, and the yield of a Treasury bill.
_OF_365_DAYS = re.compile(
    r"(?<![A-Z])(SONIA|IUDSOIA|IUDBEDR|CORRA|AVG\.INTWO|AONIA|FIRMM\w+|TONAR?|COUPON EQUIVALENT)(?![A-Z])",
    re.IGNORECASE,
)


def yearly_rates(days: Ints, rule: Interest | None, table: PriceTable | None, log: Log) -> Floats:
    """For each of the index's days but the last."""
    if rule is None or table is None:
        return np.full(len(days) - 1, rule.fixed if rule else 0.0)
    asked = days[:-1]
    if rule.lag:
        asked = np.busday_offset(asked.astype("datetime64[D]"), -rule.lag, roll="forward").astype(np.int64)
    dated = table.timeline.days
    rates, ages = last_known(dated, table.closes[:, 0], asked)
    if np.isnan(rates).any():
        raise InputError(
            f"no rate on or before {Period('day', int(asked[0]))}, since the first is of {table.timeline.label(0)};"
            " add earlier rates, or set a later base_date",
            Place(table.file),
        )
    if len(stale := np.flatnonzero(_is_stale(dated, asked, ages))):
        first = int(stale[0])
        log.warn(
            f"the rate of {Period('day', int(asked[first] - ages[first]))} stands in on"
            f" {Period('day', int(asked[first]))}, {count(int(ages[first]), 'day')} later, and old rates are used for"
            f" {count(len(stale), 'level')} in all; add the rates since",
            Place(table.file),
            about=int(days[stale[-1] + 1]),
        )
    if len(asked) - 1 not in stale:
        report_late_rates("interest rate", dated, asked, days[1:], Place(table.file), log)
    return rates


def warn_of_longer_year(table: PriceTable, log: Log) -> None:
    """For a basket that states no basis, and so counts 360 days."""
    if _OF_365_DAYS.search(table.symbols[0]):
        words = f"{quoted(table.symbols[0])} is quoted for a year of 365 days, and 360 are counted"
        log.warn(f"{words}; set basis: 365, or basis: 360 if the index's rules say so", Place(table.file))


def warn_of_jumps(rates: Floats, days: Ints, factor: float, file: str, log: Log) -> None:
    """A slip of the decimal point, or a change of unit. `rates` are those of `yearly_rates`."""
    before, after = np.abs(rates[:-1]), np.abs(rates[1:])
    is_multiple = np.maximum(before, after) >= factor * np.minimum(before, after)
    if len(rows := np.flatnonzero(is_multiple & (np.abs(after - before) >= _SMALLEST_JUMP)) + 1):
        cases = [f"{percent_text(rates[row])} on {Period('day', int(days[row]))}" for row in rows.tolist()]
        log.warn(
            f"the rate jumps by a factor of {format_number(factor)} or more, to {first_few(cases, 3)}; correct it, or"
            " if it is right, set filter: off",
            Place(file),
            about=int(days[rows[-1] + 1]),
        )


def warn_of_gaps(days: Ints, table: PriceTable, log: Log) -> None:
    """For an index on the dates of its rates, none of which can be stale."""
    steps = np.diff(days)
    if len(steps) and len(gaps := np.flatnonzero(steps > np.diff(table.timeline.days).min() + _LONGEST_CLOSURE)):
        cases = [f"{steps[row]:,} days from {Period('day', int(days[row]))}" for row in gaps.tolist()]
        log.warn(
            f"the rates leave gaps, in which there is no level and interest is not compounded: {first_few(cases, 3)};"
            " give a rate for each day",
            Place(table.file),
            about=int(days[gaps[-1] + 1]),
        )


def _is_stale(dated: Ints, asked: Ints, ages: Ints) -> Mask:
    """A file that lists only the changes of a rate, or one rate a month, has no gaps before its end."""
    usual = usual_step(dated)
    if usual <= _LONGEST_CLOSURE:
        return ages > _LONGEST_CLOSURE
    return (asked > dated[-1]) & (ages > usual + _LONGEST_CLOSURE)
