"""Earlier closes that differ from the stored ones only because their vendor has adjusted them for a later event."""

from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.price_doubts import split_like
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.events import Event, Ledger, events_of, ratio_text
from indexcalc.model.periods import Period
from indexcalc.model.problems import Remedy

# An adjusted close is rounded to the cent, or to about this part of itself.
_CENT, _PART = 0.0051, 2e-5
# The largest part of a price that is taken for a dividend.
_LARGEST_YIELD = 0.1


class Overlap(NamedTuple):
    """One symbol on the new table's dates. Either close may be NaN."""

    symbol: str
    days: Ints
    stored: Floats
    new: Floats

    @property
    def both(self) -> Mask:
        return (self.stored > 0) & (self.new > 0)

    def fits(self, factors: Floats) -> Mask:
        return np.abs(self.stored * factors - self.new) <= np.minimum(_CENT, 0.01 * self.new) + _PART * self.new


def known_factors(overlap: Overlap, ledger: Ledger) -> list[Floats]:
    """What the closes would be multiplied by for the recorded splits, and for the dividends too."""
    paid = ledger.dividends.take(ledger.dividends.symbols == overlap.symbol)
    events = [event for event in (*ledger.events, *events_of(paid)) if event.symbol == overlap.symbol]
    for_splits, for_dividends = np.ones(len(overlap.days)), np.ones(len(overlap.days))
    for event in (event for event in events if overlap.days[0] < event.day <= overlap.days[-1]):
        earlier = overlap.days < event.day
        for_splits[earlier] /= split_factor(event)
        for_dividends[earlier] *= _dividend_factor(event, overlap.stored[earlier])
    return [for_splits, for_splits * for_dividends]


def _dividend_factor(event: Event, earlier_closes: Floats) -> float:
    closes = earlier_closes[earlier_closes > 0]
    is_paid = action_of(event).pays_out and (event.amount or 0.0) > 0 and len(closes)
    return float(1 - (event.amount or 0.0) / closes[-1]) if is_paid else 1.0


def explained_by(overlap: Overlap, candidates: list[Floats]) -> Floats | None:
    """The factors that account for every difference, if any do."""
    adjusting = (factors for factors in candidates if (factors[overlap.both] != 1).any())
    return next((factors for factors in adjusting if overlap.fits(factors)[overlap.both].all()), None)


def unrecorded_event(overlap: Overlap, candidates: list[Floats]) -> Remedy | None:
    """The command for the split or dividend that one more factor, on all closes before some date, would stand for."""
    for factors in candidates:
        off = np.flatnonzero(overlap.both & ~overlap.fits(factors))
        later = np.flatnonzero(overlap.new[off[-1] + 1 :] > 0) if len(off) else off
        if not len(later):
            continue
        earlier = overlap.both & (np.arange(len(factors)) <= off[-1])
        rest = float(overlap.new[earlier].sum() / (overlap.stored * factors)[earlier].sum())
        if overlap.fits(factors * rest)[earlier].all():
            date = str(Period("day", int(overlap.days[off[-1] + 1 + later[0]])))
            if remedy := _command(overlap.symbol, rest, float(overlap.stored[off[-1]]), int(earlier.sum()), date):
                return remedy
    return None


def _command(symbol: str, factor: float, last_close: float, closes: int, date: str) -> Remedy | None:
    if (ratio := split_like(factor, 1.0)) and abs(ratio * factor - 1) < 0.002:
        return Remedy(("split", symbol, ratio_text(ratio), "--date", date), "if the new closes are adjusted for it")
    if closes > 1 and 1 - _LARGEST_YIELD < factor < 1:
        amount = f"{last_close * (1 - factor):.3f}".rstrip("0").rstrip(".")
        return Remedy(
            ("dividend", symbol, amount, "--date", date), "if the new closes are adjusted for it; check the amount"
        )
    return None
