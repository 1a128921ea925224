"""The days on which a member had no close of its own."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.run.spells import Spells
from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import Case, Log, Remedy
from indexcalc.model.result import Finding
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.wording import count, first_few

STALE, GAP = "stale", "gap"
# Of one member's gaps, a nightly run can meet only the latest.
_MOST_GAPS = 50


class Found(NamedTuple):
    finding: Finding
    cases: Iterable[Case]


def missing_prices(plan: Plan, spells: Spells, replaced: Mapping[int, list[int]], log: Log) -> list[Found]:
    """`replaced` has, by column, the rows of the price table that have a finding of their own."""
    market = plan.market
    if not market.closes.has_gaps:
        return []
    joined_on, found, still_accepted = _joining_closes(plan, spells), [], []
    for column, own in spells:
        ends = [*joined_on.get(column, ()), *(row for spell in own for row in (spell.start, spell.stop - 1))]
        if not ends or market.closes.has_own_closes(column, market.moment(min(ends)), market.moment(max(ends))):
            continue
        counts = np.zeros(spells.stop, dtype=bool)
        for spell in own:
            counts[spell.start : spell.stop] = True
        counts[joined_on.get(column, [])] = True
        counts[: plan.typed_rows] = False
        lacking = market.closes.stand_ins_of(column)
        accepted = _accepted_gaps(lacking, market.table_days, plan.accepted.get(column, ()))
        if counts[-1] and accepted[market.table_rows[spells.stop - 1]]:
            still_accepted.append(plan.label(column, spells.stop - 1))
        lacking &= ~accepted
        if name := plan.traits.calendar.as_of(market.moment(spells.stop - 1))[column]:
            _excuse_holidays(lacking, counts, plan, plan.calendars[name])
        lacking[replaced.get(column, [])] = False
        rows = np.flatnonzero(counts & market.on_trading_days(lacking)[: spells.stop])
        if len(rows):
            found += _gaps_of(plan, column, rows, spells.stop, joined_on.get(column, ()))
    if still_accepted:
        log.note(f"still without a price, and kept at the last one as accepted: {first_few(still_accepted)}")
    return found


def _excuse_holidays(lacking: Mask, counts: Mask, plan: Plan, calendar: Calendar) -> None:
    """`lacking` is for the rows of the price table, and `counts` for the market's."""
    rows = plan.market.table_rows[np.flatnonzero(counts)]
    rows = rows[lacking[rows]]
    lacking[rows] = calendar.is_open(plan.market.table_days[rows])


def _accepted_gaps(lacking: Mask, days: Ints, accepted_days: Sequence[int]) -> Mask:
    """An `accept` that is dated inside a gap covers all of it, however long it lasts."""
    accepted = np.zeros(len(lacking), dtype=bool)
    if accepted_days:
        closes_so_far = np.cumsum(~lacking)
        rows = days.searchsorted(accepted_days, side="right") - 1
        accepted = lacking & np.isin(closes_so_far, closes_so_far[rows[(rows >= 0) & lacking[rows]]])
    return accepted


def _joining_closes(plan: Plan, spells: Spells) -> dict[int, list[int]]:
    """By column, the rows whose close a joiner came in at. It was no member yet, but the divisor rests on it."""
    rows = defaultdict(list)
    for column, own in spells:
        for start in (spell.start for spell in own if spell.start):
            if _joins_at_close(plan, column, plan.changes.get(start, ())):
                rows[column].append(start - 1)
    return rows


def _joins_at_close(plan: Plan, column: int, changes: Sequence[Change]) -> bool:
    """As by a review or a listing, unless one of the day's `changes` has its price. A holder's trades have theirs."""
    if any(change.other == column for change in changes):
        return False
    additions = [change for change in changes if change.column == column and change.action.joins]
    return any(change.event.price is None for change in additions) if additions else not plan.basket.method.traded


def _gaps_of(plan: Plan, column: int, rows: Ints, stop: int, joined_on: Sequence[int]) -> list[Found]:
    timeline, breaks = plan.market.timeline, np.flatnonzero(np.diff(rows) > 1)
    firsts, lasts = rows[np.append(0, breaks + 1)].tolist(), rows[np.append(breaks, -1)].tolist()

    def cases(gaps: slice) -> _GapCases:
        symbols = [plan.label(column, row) for row in lasts[gaps]]
        is_blended = plan.companies[column] in plan.basket.components
        return _GapCases(timeline, symbols, firsts[gaps], lasts[gaps], joined_on, is_blended)

    stale, found = stop - firsts[-1] if lasts[-1] == stop - 1 else 0, []
    if stale:
        detail = f"no price for the last {count(stale, 'date')}"
        finding = Finding(STALE, plan.label(column, stop - 1), timeline.label(firsts[-1]), detail)
        found.append(Found(finding, cases(slice(-1, None))))
    if ended := len(firsts) - bool(stale):
        detail = f"no price on {count(len(rows) - stale, 'date')} in all"
        finding = Finding(GAP, plan.label(column, firsts[0]), timeline.label(firsts[0]), detail)
        found.append(Found(finding, cases(slice(max(ended - _MOST_GAPS, 0), ended))))
    return found


@dataclass(frozen=True)
class _GapCases:
    """One member's. A long history has very many, so each is put into words only when it is asked for."""

    timeline: Timeline
    symbols: list[str]
    first_rows: list[int]
    last_rows: list[int]
    joined_on: Sequence[int]
    # A blend's member has levels, which `update` does not take.
    is_blended: bool

    def __iter__(self) -> Iterator[Case]:
        for symbol, first_row, last_row in zip(self.symbols, self.first_rows, self.last_rows):
            first, last = str(self.timeline.label(first_row)), str(self.timeline.label(last_row))
            dates = f"on {first}" if first == last else f"from {first} to {last}"
            accept = Remedy(("accept", symbol, "--date", last), "if it did not trade")
            supply = Remedy(("update", f"{symbol}=PRICE", "--date", last), "if it did", is_alternative=True)
            # A joiner's last close before it joins bears on the level of the day after.
            day = int(self.timeline.days[last_row + (1 if last_row in self.joined_on else 0)])
            yield Case(day, f"{symbol} has no price {dates}", (accept,) if self.is_blended else (accept, supply))
