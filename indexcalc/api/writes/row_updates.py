"""Merge new rows of data, or new dates of constituents, into a basket's tables."""

from contextlib import suppress

from indexcalc.api.calculation import calculate
from indexcalc.api.policy import Policy
from indexcalc.api.writes.incoming import Given
from indexcalc.api.writes.locking import Locks
from indexcalc.api.writes.new_rows import NewRows, new_data, new_listings
from indexcalc.api.writes.restating import Comparison, compare_if_published, note_restatement, publishing_again
from indexcalc.api.writes.updated import Updated, enforce, result_after
from indexcalc.files.basket.dated.stores import DATA
from indexcalc.files.linked import Links
from indexcalc.files.outputs.dated_rows import RowStore
from indexcalc.files.system.paths import shown_name
from indexcalc.files.system.safe_write import write_files
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import CheckFailed, InputError, Log, Remedy
from indexcalc.model.wording import count, first_few


def update_rows(
    basket: Basket, kind: str, given: Given, restate: bool, locks: Locks, policy: Policy, log: Log
) -> Updated:
    """`kind` is DATA or CONSTITUENTS."""
    if basket.method.kind != "stocks" or given.pairs:
        cause = "SYMBOL=PRICE gives a close" if given.pairs else f"the {basket.method} method takes only closes"
        raise InputError(f"{cause}, and not {kind}; give a file of closes, or leave --as out")
    store = RowStore(basket, kind)
    for path in store.paths:
        locks.hold(path)
    # What there is to say of dated constituents is said as they will be.
    before = Links().inputs(basket, log if kind == DATA else Log())
    new = new_data(before, given, log) if kind == DATA else new_listings(basket, given, log)
    is_stored = new.is_added | new.is_restated
    result = result_after(before, new.inputs, log)
    comparison = compare_if_published(basket, result)
    if is_stored.any() and not restate:
        _refuse_changes(new, _newly_restated(before, comparison), policy)
    enforce(policy, result, comparison, log)
    note_restatement(comparison, log)
    path = store.paths[0]
    if is_stored.any():
        path, data = store.with_rows(new.rows.take(is_stored), replaces=bool(new.changes))
        if not policy.dry_run:
            write_files({path: data})
    added, restated = (
        [str(new.rows.period(day)) for day in sorted(new.rows.days[which])] for which in (new.is_added, new.is_restated)
    )
    return Updated(shown_name(path), added, restated, int((~is_stored).sum()), policy.dry_run, result, "row")


def _newly_restated(before: Inputs, after: Comparison | None) -> list[str]:
    """The published dates that change, in words, apart from those that differ already."""
    if not (after and after.changes):
        return []
    known: set[str] = set()
    with suppress(InputError):
        earlier = compare_if_published(before.basket, calculate(before).result(None))
        known.update(earlier.changes if earlier else ())
    return [change for change in after.changes if change not in known]


def _refuse_changes(new: NewRows, levels: list[str], policy: Policy) -> None:
    causes = [
        f"{count(len(changes), noun)} would change: {first_few(changes, 10, '; ')}."
        for noun, changes in (("stored value", new.changes), ("published date", levels))
        if changes
    ]
    if causes:
        remedies = [Remedy(("--restate",), "if the new rows are corrections", is_rerun=True)]
        if levels:
            remedies.append(publishing_again(policy))
        raise CheckFailed(f"{' '.join(causes)} Nothing was written; give the rows a later date, or --restate", remedies)
