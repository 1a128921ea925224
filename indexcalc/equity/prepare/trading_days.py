"""Which dates are an index's trading days."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import brings_in
from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.grid import Grid

# On most days one of the first few members has a price, and the others need not be looked at.
_FIRST_FEW = 8


class NewMembers(NamedTuple):
    """The whole membership from a row on."""

    row: int
    columns: Ints


def trading_rows(
    closes: Grid, in_universe: Mask, changes: Sequence[Change | NewMembers], base: int, typed_rows: int, is_holder: bool
) -> Ints:
    """The base, and each later row on which a member has a price. `changes` are those after the base."""
    members, trading = in_universe.copy(), np.ones(closes.height, dtype=bool)
    start = max(base + 1, typed_rows)
    for change in changes:
        if isinstance(change, Change) and _joiner(change, is_holder) is None and not change.action.leaves:
            continue
        if change.row > start:
            trading[start : change.row] = _any_priced(closes, members, start, change.row)
            start = change.row
        _move(members, change, is_holder)
    trading[start:] = _any_priced(closes, members, start, closes.height)
    return base + np.flatnonzero(trading[base:])


def _move(members: Mask, change: Change | NewMembers, is_holder: bool) -> None:
    if isinstance(change, NewMembers):
        members[:] = False
        members[change.columns] = True
        return
    joiner = _joiner(change, is_holder)
    if joiner is not None and (joiner == change.column or members[change.column]):
        members[joiner] = True
    if change.action.leaves:
        members[change.column] = False


def _joiner(change: Change, is_holder: bool) -> int | None:
    """A holder gets any shares that are handed out: a priced child's too, and a buyer's."""
    if brings_in(change.action):
        return change.column
    receives_shares = is_holder and change.event.ratio
    return change.other if receives_shares or change.action.joiner(change.event) else None


def _any_priced(closes: Grid, members: Mask, start: int, stop: int) -> Mask:
    rows, first = np.arange(start, stop), int(members.argmax())
    if not members[first] or closes.has_values(first, start, stop):
        return np.ones(len(rows), dtype=bool)
    columns = np.flatnonzero(members)
    priced = np.logical_or.reduce(~np.isnan(closes.at(rows[:, None], columns[:_FIRST_FEW])), axis=1)
    for position in np.flatnonzero(~priced).tolist():
        priced[position] = not np.isnan(closes.at(rows[position], columns)).all()
    return priced
