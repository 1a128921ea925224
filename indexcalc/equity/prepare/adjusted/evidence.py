"""What a download's closes and adjusted closes show, set against the recorded events."""

from math import log as ln

import numpy as np

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.price_doubts import is_large
from indexcalc.model.events import Event, Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.prices import Adjustment, PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few, format_number

# A ledger row and a vendor's this many days apart are one event, dated differently.
SAME_EVENT_DAYS = 5
_LONGEST_MONTH = 31


def reach_of(table: PriceTable) -> int:
    """How far from its own date a table may put an event. A weekly or monthly one has only its rows to put it on."""
    gaps = np.sort(np.diff(table.timeline.days))
    if not len(gaps) or table.timeline.frequency == "step":
        return SAME_EVENT_DAYS
    usual = int(gaps[len(gaps) // 2])
    return min(usual + 2, _LONGEST_MONTH) if usual > SAME_EVENT_DAYS else SAME_EVENT_DAYS


def shows_split(before: float, after: float, factor: float, days_apart: int) -> bool:
    """Whether closes fall by about a split's ratio. A small split stands out only from one day to the next."""
    size = abs(ln(factor))
    stands_out = is_large(factor) or (size > 0.09 and days_apart <= SAME_EVENT_DAYS)
    return stands_out and abs(ln(after * factor / before)) < size / 4


def own_splits(table: PriceTable, ledger: Ledger, securities: Securities, log: Log) -> tuple[Event, ...]:
    """The table's splits, less those that were only inferred where the ledger has another cause."""
    splits = table.events.events if table.events else ()
    for found in table.adjustments:
        if found.kind == "implied split" and _has_other_cause(found, table, ledger, securities):
            log.note(f"{found.symbol}'s fall is taken as the event in the ledger, and not as a split", found.place)
            splits = tuple(split for split in splits if (split.symbol, split.day) != (found.symbol, found.day))
    return splits


def _events_near(found: Adjustment, table: PriceTable, ledger: Ledger, securities: Securities) -> list[Event]:
    company, reach = securities.priced_company(found.symbol, found.day), reach_of(table)
    return [event for event in ledger.events if event.company == company and abs(event.day - found.day) <= reach]


def _has_other_cause(found: Adjustment, table: PriceTable, ledger: Ledger, securities: Securities) -> bool:
    near = _events_near(found, table, ledger, securities)
    return all(split_factor(event) == 1 for event in near) and _is_recorded(found, table, ledger, securities)


def _is_paid_out(found: Adjustment, table: PriceTable, ledger: Ledger) -> bool:
    """Whether dividends in the ledger make up most of the fall."""
    dividends = ledger.dividends
    near = (dividends.symbols == found.symbol) & (np.abs(dividends.days - found.day) <= reach_of(table))
    if not near.any() or found.factor < 1:
        return False
    rows, closes = table.grid.life(table.symbols.index(found.symbol))
    close = closes[min(int(table.timeline.days[rows].searchsorted(found.day)), len(closes) - 1)]
    return bool(dividends.amounts[near].sum() >= close * (found.factor - 1) / 2)


def warn_of_unexplained(inputs: Inputs, securities: Securities, log: Log) -> None:
    ledger, members = inputs.ledger, inputs.basket.constituents
    for table in inputs.prices:
        doubtful = [found for found in table.adjustments if found.kind == "unexplained"]
        if doubtful and members:
            involved = {member.symbol for member in members}
            involved |= {symbol for event in ledger.events for symbol in (event.symbol, event.other) if symbol}
            doubtful = [found for found in doubtful if found.symbol in involved]
        doubtful = [found for found in doubtful if not _is_recorded(found, table, ledger, securities)]
        if doubtful:
            steps = [f"{own.symbol} by {format_number(round(own.factor, 3))} on {_date(own)}" for own in doubtful]
            log.warn(
                f"the closes part from {doubtful[0].witness} by a factor that no listed split or dividend explains:"
                f" {first_few(steps)}; record the split, spin-off or payout in a basket's ledger, or if the closes are"
                f" right, set columns: {{ignore: [{doubtful[0].witness}]}}",
                doubtful[0].place,
                about=max(own.day for own in doubtful),
            )


def _is_recorded(found: Adjustment, table: PriceTable, ledger: Ledger, securities: Securities) -> bool:
    near = _events_near(found, table, ledger, securities)
    return any(action_of(event).moves_price for event in near) or _is_paid_out(found, table, ledger)


def _date(found: Adjustment) -> Period:
    return Period("day", found.day)


def note_unlisted_dividends(inputs: Inputs, ledger: Ledger, log: Log) -> None:
    payers = {symbol for table in inputs.prices for symbol in table.unlisted_payers}
    if members := inputs.basket.constituents:
        payers &= {member.symbol for member in members}
    if payers and (unlisted := sorted(payers.difference(ledger.dividends.symbols))):
        log.note(
            f"the downloads of {first_few(unlisted)} show dividends but do not list them, so a total return counts"
            " them only if they are recorded"
        )
