"""Which of the rows of data or of constituents that `update` is given are new, and which contradict a stored one."""

import os
from typing import NamedTuple

import numpy as np

from indexcalc.api.writes.incoming import Given, files_given
from indexcalc.files.basket.dated.data import in_words, merged, read_data
from indexcalc.files.basket.dated.listings import dated_settings, first_listing, members_only, read_files, replacing
from indexcalc.files.basket.dated.rows import Rows, cell, is_filled, rows_of, stacked
from indexcalc.files.basket.members.calendars import with_calendar_paths
from indexcalc.files.linked import Links, require_own_files
from indexcalc.files.outputs.dated_rows import are_same, keys_that_count
from indexcalc.model.arrays import Mask, distinct
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import NO_DATE
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few


class NewRows(NamedTuple):
    # All that were given. Some of them are new, and some take the place of a stored one.
    rows: Rows
    is_added: Mask
    is_restated: Mask
    # What is stored and would change, in words.
    changes: list[str]
    # The basket's inputs once they are stored.
    inputs: Inputs


def new_data(inputs: Inputs, given: Given, log: Log) -> NewRows:
    named = frozenset(inputs.basket.named_fields)
    new = _dated(read_data(files_given(inputs.basket, given, log), named, log), given, log)
    old = [rows_of(table, new.frequency) for table in inputs.data]
    _note_strangers(new, inputs, log)
    both = stacked([merged(old, named, log, last_prevails=True), new]) if old else new
    pairs, size = both.pairs(), len(both.days) - len(new.days)
    order = np.argsort(pairs[:size])
    # Without any stored row, each is set beside itself and then found to have no twin.
    twins = np.append(order, size)[pairs[:size].searchsorted(pairs[size:], sorter=order)]
    has_twin = (twins < size) & (pairs[twins] == pairs[size:])
    says_more, differs, changes = np.zeros(len(twins), dtype=bool), np.zeros(len(twins), dtype=bool), []
    for key in new.columns:
        stored, values = both.columns[key][twins], both.columns[key][size:]
        is_stored = has_twin & is_filled(stored)
        says_more |= is_filled(values) & ~is_stored
        clashes = is_filled(values) & is_stored & (stored != values)
        differs |= clashes
        for row in np.flatnonzero(clashes).tolist():
            was, now = in_words(cell(stored, row)), in_words(cell(values, row))
            changes.append(f"the {new.names[key]} of {new.label(row)} is {was}, not {now}")
    after = inputs._replace(data=(merged([*old, new], named, log, last_prevails=True).table(),))
    return NewRows(new, says_more & ~differs, differs, changes, after)


def _dated(rows: Rows, given: Given, log: Log) -> Rows:
    """A row without a date would hold from the start, and so change the past."""
    is_undated = rows.days == NO_DATE
    if not is_undated.any():
        if given.date and (rows.days != given.date.last_day).any():
            log.warn("--date is left out for a file that has dates of its own")
        return rows
    if given.date is None:
        raise InputError("these rows have no date; add a date column, or give --date", Place(rows.file))
    days = np.where(is_undated, given.date.last_day, rows.days)
    return merged([rows._replace(days=days, frequency=given.date.frequency)], (), log)


def _note_strangers(rows: Rows, inputs: Inputs, log: Log) -> None:
    known = inputs.basket.symbols.union(*(table.symbols for table in inputs.tables))
    if strangers := [symbol for symbol in rows.symbols.values if symbol not in known]:
        log.note(f"stored, though they have no prices: {first_few(strangers)}")


def new_listings(basket: Basket, given: Given, log: Log) -> NewRows:
    """A date's rows are its whole membership, so they are new, the same or changed together."""
    require_own_files(basket)
    named, takes_weights = frozenset(basket.named_fields), basket.method.takes_weights and not basket.weight_by
    new = members_only(read_files(files_given(basket, given, log), named, log, given.date), takes_weights, log)
    if basket.listings:
        old = rows_of(basket.listings, basket.as_of.frequency if basket.as_of else "day")
    else:
        old = first_listing(basket.constituents, basket.member_fields, basket.as_of or basket.own_base_date, new.file)
    if new.days.min() < old.days[0] and "base_date" not in basket.places:
        cause = f"{new.period(new.days.min())} is before the first constituents, and would move the base"
        raise InputError(f"{cause}; set base_date first", Place(new.file))
    folder, is_added = os.path.dirname(basket.path), ~np.isin(new.days, distinct(old.days))
    # The stored rows have had their calendars looked up.
    listed = with_calendar_paths({"listings": new.table()}, folder, Place(new.file)).get("listings")
    resolved = rows_of(listed, new.frequency) if listed else new
    changed = [
        day
        for day in distinct(new.days[~is_added]).tolist()
        if not are_same(old.take(old.days == day), resolved.take(resolved.days == day), keys_that_count(new, named))
    ]
    places = {key: place for key, place in basket.places.items() if key != "as_of"}
    found = dated_settings(replacing(old, resolved), None, basket._asdict(), None, named, places, log)
    after = Links().inputs(basket._replace(**found), log)
    changes = [f"the constituents of {new.period(day)} are others" for day in changed]
    return NewRows(new, is_added, np.isin(new.days, changed), changes, after)
