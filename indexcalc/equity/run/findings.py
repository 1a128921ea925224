"""What is doubtful in the members' prices, in full for `check` and grouped for the warnings."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.equity.prepare import price_doubts as doubts
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.prepare.price_doubts import PriceDoubt
from indexcalc.equity.run.missing_prices import GAP, STALE, Found, missing_prices
from indexcalc.equity.run.spells import Spells
from indexcalc.equity.state.currencies import OLDEST_RATE
from indexcalc.model.arrays import Mask
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.minor_units import major
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import Case, Log, ManyCases, Remedy
from indexcalc.model.result import Finding
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.wording import count, first_few

NO_PRICES = "no prices"
# For each kind: what is counted, what the warning says of them, and the word before each one's date.
_WARNINGS = {
    doubts.BAD_TICK: ("bad tick", "replaced by the last good price", "on"),
    doubts.HELD_BACK: (
        "price",
        "held back, so levels are provisional; a next price or `indexcalc accept` settles it",
        "on",
    ),
    doubts.SUSPENDED: ("suspension", "with closes of 0, for which the last price stands in", "from"),
    doubts.LARGE_MOVE: (
        "very large move",
        "confirmed by the next price and used; record the event, or accept it",
        "on",
    ),
    doubts.HUNDREDFOLD: ("run", "of prices 100 times off; correct them to one unit", "from"),
    doubts.POSSIBLE_SPLIT: ("move", "like an unrecorded split; record it, or accept the price", "on"),
    doubts.SPLIT_NOT_SHOWN: (
        "recorded split",
        "not seen in the prices; check the date, and the adjusted setting",
        "on",
    ),
    STALE: ("member", "without a recent price, kept at the last one; add prices, or record a removal", "from"),
    GAP: ("member", "without a price on some days, kept at the last one", "from"),
    NO_PRICES: ("long gap", "in the dates; add the missing prices", "after"),
}
_ABOUT_SPLITS = (doubts.POSSIBLE_SPLIT, doubts.SPLIT_NOT_SHOWN, doubts.SPLIT_UPSIDE_DOWN)
_CAN_BE_ACCEPTED = (doubts.HELD_BACK, doubts.LARGE_MOVE, doubts.POSSIBLE_SPLIT, doubts.SPLIT_NOT_SHOWN)
_LASTING_MOVES = (doubts.POSSIBLE_SPLIT, doubts.LARGE_MOVE, doubts.HUNDREDFOLD)
_CLOSED_DAYS = 10


class CheckedPrices(NamedTuple):
    findings: list[Finding]
    provisional_from: int | None


class Reviewed(NamedTuple):
    """The prices that reviews read: a whole universe's, from a row of the price table that may precede the base."""

    columns: Mask
    first_row: int

    def reads(self, doubt: PriceDoubt) -> bool:
        return doubt.kind in _LASTING_MOVES and doubt.rows.start > self.first_row and bool(self.columns[doubt.column])


def check_prices(plan: Plan, spells: Spells, log: Log, reviewed: Reviewed | None = None) -> CheckedPrices:
    market = plan.market
    found: list[Found] = []
    provisional = []
    replaced: dict[int, list[int]] = defaultdict(list)
    for doubt in plan.doubts:
        row = int(market.table_rows.searchsorted(doubt.rows.start))
        is_read = reviewed is not None and reviewed.reads(doubt)
        if row >= spells.stop or not (is_read or _matters(plan, spells, doubt, row)):
            continue
        if doubt.split:
            _refuse_split(plan, doubt, doubt.split, log)
        date = market.table_timeline.label(doubt.rows.start) if is_read else market.timeline.label(row)
        finding = Finding(doubt.kind, plan.label(doubt.column, row), date, doubt.detail)
        found.append(Found(finding, [_case(finding, int(market.days[row]), _remedies(finding, doubt))]))
        if doubt.kind in doubts.REPLACED:
            replaced[doubt.column] += doubt.rows
        if doubt.kind == doubts.HELD_BACK:
            provisional.append(row)
    log.stop_on_errors()
    found += missing_prices(plan, spells, replaced, log) + _gaps_in_dates(plan, spells.stop)
    _warn(found, log)
    _warn_of_old_rates(plan, spells, log)
    if plan.calendar:
        _compare_with_calendar(plan.calendar, plan.market.timeline.take(slice(plan.typed_rows, spells.stop)), log)
    return CheckedPrices([own.finding for own in found], min(provisional, default=None))


def _case(finding: Finding, day: int, remedies: tuple[Remedy, ...] = ()) -> Case:
    words = " ".join(filter(None, [f"{finding.kind}:", finding.symbol, finding.date, f"({finding.detail})"]))
    return Case(day, words, remedies, holds_back=finding.kind == doubts.HELD_BACK)


def _remedies(finding: Finding, doubt: PriceDoubt) -> tuple[Remedy, ...]:
    """Nothing for a close that another has taken the place of, which `accept` would bring back."""
    if doubt.kind not in _CAN_BE_ACCEPTED or finding.date is None:
        return ()
    on_date = ("--date", finding.date)
    accept = Remedy(("accept", finding.symbol, *on_date), "if the price is right")
    correct = Remedy(
        ("update", f"{finding.symbol}=PRICE", *on_date, "--restate"), "if it is wrong", is_alternative=True
    )
    if not doubt.like_split:
        return accept, correct
    split = Remedy(("split", finding.symbol, ratio_text(doubt.like_split), *on_date), "if it was a split")
    return split, accept._replace(is_alternative=True), correct


def _matters(plan: Plan, spells: Spells, doubt: PriceDoubt, row: int) -> bool:
    table_rows = plan.market.table_rows
    if doubt.kind == doubts.SUSPENDED:
        return spells.was_member(doubt.column, row, int(table_rows.searchsorted(doubt.rows.stop)))
    if doubt.rows.start < table_rows[0]:
        # Before the base, a price counts only if it is still the one in force there.
        return doubt.kind == doubts.HELD_BACK and bool(spells.of(doubt.column))
    if doubt.kind == doubts.HELD_BACK:
        may_be_selected = plan.basket.has_universe and row + 1 < spells.stop
        return may_be_selected or spells.was_member(doubt.column, row, spells.stop)
    # A joiner comes in at the close before its first day, which is on the new basis of any split.
    return spells.was_member(doubt.column, row, row + (1 if doubt.kind in _ABOUT_SPLITS else 2))


def _refuse_split(plan: Plan, doubt: PriceDoubt, split: Event, log: Log) -> None:
    factor = split_factor(split)
    which = f"{split.symbol}'s {ratio_text(factor)} split of {split.date}"
    if doubt.kind == doubts.SPLIT_UPSIDE_DOWN:
        log.error(
            f"{which} is upside down: its prices go from {doubt.detail}, which fits a split of"
            f" {ratio_text(1 / factor)}; write the ratio as new:old, or if both are right, accept the price",
            split.place,
        )
    elif plan.companies[doubt.column] not in plan.stated:
        log.error(
            f"{which} does not show in its prices ({doubt.detail}), so they look adjusted already; state adjusted:"
            " splits for them (or adjusted: none if they are as traded), or correct the date",
            split.place,
        )


def _gaps_in_dates(plan: Plan, stop: int) -> list[Found]:
    timeline = plan.market.timeline.take(slice(plan.typed_rows, stop))
    steps = np.sort(np.diff(timeline.ordinals))
    # A handful of dates has no usual spacing.
    if len(steps) < 5 or timeline.frequency != "day":
        return []
    longest = max(_CLOSED_DAYS, 3 * steps[len(steps) // 2])
    found = []
    for row in np.flatnonzero(np.diff(timeline.ordinals) > longest).tolist():
        finding = Finding(NO_PRICES, "", timeline.label(row), f"none until {timeline.label(row + 1)}")
        found.append(Found(finding, [_case(finding, int(timeline.ordinals[row + 1]))]))
    return found


def _warn(found: list[Found], log: Log) -> None:
    for kind, (noun, words, when) in _WARNINGS.items():
        of_kind = [own for own in found if own.finding.kind == kind]
        named = [f"{own.symbol} {when} {own.date} ({own.detail})".lstrip() for own, _ in of_kind]
        if named:
            more = "; `indexcalc check` lists all" if len(named) > 3 else ""
            cases = ManyCases(own.cases for own in of_kind)
            log.warn(f"{count(len(named), noun)} {words}: {first_few(named, 3)}{more}", about=cases)


def _warn_of_old_rates(plan: Plan, spells: Spells, log: Log) -> None:
    market, rates = plan.market, plan.market.rates
    if not rates or not (is_old := rates.ages[market.table_rows[: spells.stop]] > OLDEST_RATE).any():
        return
    last_old: dict[int, int] = {}
    for start, stop, column in sorted((spell.start, spell.stop, column) for column, own in spells for spell in own):
        currency = int(rates.of_company.as_of(market.moment(start))[column])
        if len(old := np.flatnonzero(is_old[start:stop, currency])):
            last_old[currency] = max(last_old.get(currency, 0), int(market.table_rows[start + old[-1]]))
    for currency, row in sorted(last_old.items()):
        log.warn(
            f"the {major(rates.currencies[currency])} rate used on {Period('day', int(rates.days[row]))} is"
            f" {rates.ages[row, currency]} days old; add later rates",
            rates.place,
            about=int(rates.days[row]),
        )


def _compare_with_calendar(calendar: Calendar, timeline: Timeline, log: Log) -> None:
    days = timeline.days
    if timeline.frequency != "day" or not len(days):
        return
    # Weekly or monthly prices are not meant to have every day.
    is_daily = len(days) > 1 and np.diff(days).min() < 5
    open_days = calendar.days_between(int(days[0]), int(days[-1]))
    extra = np.setdiff1d(days, open_days, assume_unique=True)
    lacking = np.setdiff1d(open_days, days, assume_unique=True) if is_daily else days[:0]
    differences = {
        f"the prices have dates on which {calendar.name} is closed, and they count": extra,
        f"the prices lack dates on which {calendar.name} is open": lacking,
    }
    for words, odd in differences.items():
        if len(odd):
            dates = first_few([str(Period("day", day)) for day in odd.tolist()])
            log.warn(f"{words}: {dates}; correct the prices, or the calendar", calendar.place, about=int(odd[-1]))
