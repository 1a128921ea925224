"""The volumes, shares and floats that `update` stores beside the closes."""

import numpy as np

from indexcalc.api.writes.differences import Differences, closes_where, lined_up
from indexcalc.files.basket.dated.counts import with_counts
from indexcalc.files.outputs.close_rows import Close
from indexcalc.model.arrays import Floats, Mask
from indexcalc.model.basket import Basket
from indexcalc.model.counts import counts_beside
from indexcalc.model.inputs import Inputs
from indexcalc.model.joining import combine
from indexcalc.model.prices import COUNTS, PriceTable, differ
from indexcalc.model.problems import CheckFailed, Log, Remedy
from indexcalc.model.wording import count, first_few, format_number


def with_figures(found: Differences, old: PriceTable | None, new: PriceTable, inputs: Inputs) -> Differences:
    """A close that was stored without one of the figures beside `new` gets it now."""
    known = counts_beside(inputs.prices, inputs.store) | {"traded_value": inputs.traded_values}
    given = {field: lined_up(table, new).closes for field, table in new.beside.items()}
    old_closes = lined_up(old, new).closes
    is_written, is_changed, changes = ~np.isnan(found.table.closes), ~np.isnan(old_closes), []
    for field, figures in given.items():
        before = lined_up(known.get(field), new).closes
        is_written |= ~np.isnan(figures) & np.isnan(before)
        if field in COUNTS:
            clashes = differ(before, figures)
            is_written, is_changed = is_written | clashes, is_changed | clashes
            changes += _in_words(new, field, before, figures, clashes)
    table = found.table.with_closes(np.where(is_written & np.isnan(found.table.closes), old_closes, found.table.closes))
    beside = {
        field: new.with_closes(np.where(is_written, figures, np.nan))
        for field, figures in _with_stored_counts(given, new, inputs.store).items()
    }
    table = table._replace(beside=beside)
    return Differences(
        table,
        added=_rows(table, is_written & ~is_changed),
        restated=_rows(table, is_written & is_changed),
        unchanged=int((~np.isnan(new.closes) & ~is_written).sum()),
        refusal=_refusal(found.refusal, changes),
    )


def storing_figures(inputs: Inputs, new: PriceTable, stated: Basket, log: Log) -> Inputs:
    """`inputs` with `new` and its figures in the store. `stated` is the basket before any shares were put into it."""
    updated = inputs.storing(new)
    if (values := new.beside.get("traded_value")) and inputs.traded_values:
        updated = updated._replace(traded_values=combine([inputs.traded_values], Log(), corrections=values))
    if not (updated.store and "shares" in new.beside):
        return updated
    store = updated.store._replace(beside=counts_beside([inputs.store] if inputs.store else [], new))
    return updated._replace(basket=with_counts(stated, inputs.prices, store, log), store=store)


def _with_stored_counts(given: dict[str, Floats], new: PriceTable, store: PriceTable | None) -> dict[str, Floats]:
    """A row that is written again keeps the shares that it had."""
    figures = dict(given)
    for field, table in store.beside.items() if store else ():
        if field in COUNTS:
            stored = lined_up(table, new).closes
            figures[field] = np.where(np.isnan(given[field]), stored, given[field]) if field in given else stored
    return figures


def _rows(table: PriceTable, which: Mask) -> list[Close]:
    figures = {field: own.closes[which].tolist() for field, own in table.beside.items()}
    rows = []
    for position, close in enumerate(closes_where(table, which)):
        own = {field: values[position] for field, values in figures.items() if not np.isnan(values[position])}
        if (value := own.pop("traded_value", None)) is not None and close.price:
            # In shares as traded, so that the value stays what the file made it.
            own["volume"] = float(f"{value / close.price:.14g}")
        rows.append(close._replace(beside=own))
    return rows


def _in_words(new: PriceTable, field: str, before: Floats, after: Floats, clashes: Mask) -> list[str]:
    return [
        f"{new.symbols[column]} on {new.timeline.label(row)} has {field} of {format_number(before[row, column])},"
        f" not {format_number(after[row, column])}"
        for row, column in np.argwhere(clashes).tolist()
    ]


def _refusal(of_closes: CheckFailed | None, changes: list[str]) -> CheckFailed | None:
    if not changes:
        return of_closes
    words = f"{count(len(changes), 'stored figure')} would change: {first_few(changes, 10, '; ')}."
    if of_closes:
        return CheckFailed(f"{words} {of_closes}", of_closes.remedies)
    restate = Remedy(("--restate",), "if the new figures are corrections", is_rerun=True)
    return CheckFailed(f"{words} Nothing was written; give --restate to replace what is stored", [restate])
