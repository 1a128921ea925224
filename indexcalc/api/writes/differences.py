"""Which of the closes that `update` is given are new, and which contradict a stored one."""

from typing import NamedTuple

import numpy as np

from indexcalc.api.writes import readjusted
from indexcalc.files.outputs.close_rows import Close
from indexcalc.model.arrays import Floats, Mask
from indexcalc.model.events import Ledger
from indexcalc.model.prices import PriceTable, differ
from indexcalc.model.problems import CheckFailed, Log, Remedy
from indexcalc.model.wording import count, first_few, format_number

# Downloads differ in the seventh digit. A difference that does not show at the basket's decimals may be larger.
_NOISE, _UNSEEN_NOISE = 1e-6, 1e-4


class Differences(NamedTuple):
    # The closes that are to be stored, and no others.
    table: PriceTable
    added: list[Close]
    restated: list[Close]
    unchanged: int
    # What stands in the way without --restate.
    refusal: CheckFailed | None


def differences(old: PriceTable | None, new: PriceTable, ledger: Ledger, decimals: int, log: Log) -> Differences:
    stored, closes = lined_up(old, new), new.closes.copy()
    clashes, remedies, adjusted = _clashes(stored.closes, closes, decimals), [], []
    for column in np.flatnonzero(clashes.any(axis=0)).tolist() if new.quantities is None else ():
        overlap = readjusted.Overlap(
            new.symbols[column], new.timeline.days, stored.closes[:, column], closes[:, column]
        )
        candidates = readjusted.known_factors(overlap, ledger)
        if (factors := readjusted.explained_by(overlap, candidates)) is not None:
            closes[:, column] /= factors
            clashes[:, column] = False
            adjusted.append(overlap.symbol)
        else:
            remedies.append(readjusted.unrecorded_event(overlap, candidates))
    if adjusted:
        log.note(
            f"the earlier closes of {first_few(adjusted)} are adjusted for recorded events, so the stored ones stand"
        )
    if stored.quantities is not None and new.quantities is not None:
        clashes |= differ(stored.quantities, new.quantities)
    fresh = np.isnan(stored.closes) & ~np.isnan(closes)
    table = new.with_closes(np.where(fresh | clashes, closes, np.nan))
    added, restated = closes_where(table, fresh), closes_where(table, clashes)
    unchanged = int((~np.isnan(closes)).sum()) - len(added) - len(restated)
    refusal = (
        _refusal(closes_where(stored._replace(timeline=new.timeline), clashes), restated, remedies)
        if restated
        else None
    )
    return Differences(table, added, restated, unchanged, refusal)


def _clashes(stored: Floats, new: Floats, decimals: int) -> Mask:
    unseen = np.minimum(0.1 * 10.0**-decimals, _UNSEEN_NOISE * stored)
    return np.abs(new - stored) > np.maximum(_NOISE * stored, unseen)


def _refusal(stored: list[Close], new: list[Close], events: list[Remedy | None]) -> CheckFailed:
    """`events` has, for each symbol, the command for an event that would explain its differences."""
    cases = [f"{was.symbol} on {was.date} is {_words(was)}, not {_words(now)}" for was, now in zip(stored, new)]
    restate = Remedy(("--restate",), "if the new closes are corrections", is_rerun=True)
    is_explained = bool(events) and all(events)
    return CheckFailed(
        f"{count(len(cases), 'stored close')} would change: {first_few(cases, 10, '; ')}."
        " Nothing was written; give --restate to replace what is stored",
        [*filter(None, events), restate._replace(is_alternative=is_explained)],
    )


def lined_up(old: PriceTable | None, new: PriceTable) -> PriceTable:
    """What is stored for the new table's dates and symbols."""
    if old is None:
        return new.with_closes(np.full(new.closes.shape, np.nan))._replace(quantities=None)
    rows = np.minimum(np.searchsorted(old.timeline.ordinals, new.timeline.ordinals), old.timeline.size - 1)
    stored = old.take(rows).select(new.symbols)
    same_date = stored.timeline.ordinals == new.timeline.ordinals
    stored = stored.with_closes(np.where(same_date[:, None], stored.closes, np.nan))
    if stored.quantities is not None:
        stored.quantities[np.isnan(stored.closes)] = np.nan
    return stored


def closes_where(table: PriceTable, which: Mask) -> list[Close]:
    labels, rows = table.timeline.labels(), np.argwhere(which).tolist()
    quantities = [None] * len(rows) if table.quantities is None else table.quantities[which].tolist()
    return [
        Close(str(labels[row]), table.symbols[n], price, quantity, table.groups.get(table.symbols[n]))
        for (row, n), price, quantity in zip(rows, table.closes[which].tolist(), quantities)
    ]


def _words(close: Close) -> str:
    return format_number(close.price) + ("" if close.quantity is None else f" for {format_number(close.quantity)} sold")
