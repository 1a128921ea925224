"""Merge new closes into a basket's prices."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from indexcalc.api.calculation import calculate
from indexcalc.api.policy import Policy, fail_with
from indexcalc.api.series import reading_options
from indexcalc.api.writes.beside import storing_figures, with_figures
from indexcalc.api.writes.differences import Differences, differences
from indexcalc.api.writes.incoming import Given, check_incoming, kind_given, read_incoming, warn_of_repeated_closes
from indexcalc.api.writes.locking import writing
from indexcalc.api.writes.restating import compare_if_published, note_restatement, publishing_again
from indexcalc.api.writes.updated import Updated, enforce, result_after
from indexcalc.equity.prepare.history import known_prices
from indexcalc.files.basket.dated.stores import CLOSES
from indexcalc.files.linked import Links, require_own_files, where_to_record
from indexcalc.files.outputs.closes import target_of, with_closes
from indexcalc.files.prices.stored import has_rows
from indexcalc.files.system.paths import shown_name
from indexcalc.files.system.safe_write import write_files
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.problems import CheckFailed, InputError, Log, Place
from indexcalc.model.result import Result, details
from indexcalc.model.wording import count


def update(
    path: str,
    overrides: Mapping[str, str],
    files: Sequence[str],
    pairs: Sequence[str],
    date: Period | None,
    restate: bool,
    policy: Policy,
    log: Log,
    kind: str | None = None,
) -> Updated:
    """`pairs` are like AAPL=190.5. Options that say how to read a file apply to the new files alone.

    `kind` is "closes", "data" or "constituents"; without it, the columns decide.
    """
    options = reading_options(overrides) | {key: overrides[key] for key in ("symbol", "adjusted") if key in overrides}
    with writing(path, {k: v for k, v in overrides.items() if k not in options}, policy, log) as (basket, locks):
        given = Given(files, pairs, date, options)
        if (kind := kind or kind_given(basket, given)) != CLOSES:
            from indexcalc.api.writes.row_updates import update_rows

            return update_rows(basket, kind, given, restate, locks, policy, log)
        require_own_files(basket)
        if basket.components and not basket.prices:
            raise InputError(f"a blend has no closes of its own; {where_to_record(basket)}", Place(basket.path))
        target = target_of(basket)
        locks.hold(target)
        stated, inputs = _read(basket, target, options, log)
        found = _compare(inputs, given, log)
        if basket.prices and not inputs.prices:
            updated = inputs._replace(prices=(found.table,))
        else:
            updated = storing_figures(inputs, found.table, stated, log)
        if found.refusal and not restate:
            fail_with([found.refusal, _publishing_after(updated, found.refusal, policy)])
        result = _check(inputs, updated, found, log)
        comparison = compare_if_published(basket, result)
        enforce(policy, result, comparison, log)
        note_restatement(comparison, log)
        if found.added or found.restated:
            data = with_closes(target, stated, found.added, found.restated, log)
            if not policy.dry_run:
                write_files({target: data})
        added, restated = ([close.date for close in closes] for closes in (found.added, found.restated))
        return Updated(shown_name(target), added, restated, found.unchanged, policy.dry_run, result)


def _read(basket: Basket, target: str, options: Mapping[str, str], log: Log) -> tuple[Basket, Inputs]:
    """A file that has no closes yet is no source. The options may settle what a stored file leaves open."""
    if os.path.exists(target) and not has_rows(target):
        basket = basket._replace(prices=tuple(source for source in basket.prices if source.path != target))
    try:
        return basket, Links().inputs(basket, log)
    except InputError:
        stated: dict[str, Any] = {key: options[key] for key in ("date_format", "decimal", "encoding") if key in options}
        if not stated:
            raise
    log.errors.clear()
    basket = basket._replace(**stated)
    return basket, Links().inputs(basket, log)


def _compare(inputs: Inputs, given: Given, log: Log) -> Differences:
    old, known_events = known_prices(inputs)
    known = {*inputs.basket.symbols, *(old.symbols if old else ())}
    known.update(event.other or event.symbol for event in inputs.ledger.events)
    new = read_incoming(inputs, given, frozenset(known), known_events, log)
    check_incoming(new, old, frozenset(known), bool(given.pairs), inputs.basket, log)
    if not inputs.basket.method.consumer:
        warn_of_repeated_closes(new, old, log)
    found = differences(old, new, known_events, inputs.basket.decimals, log)
    has_figures = new.beside or (inputs.store and inputs.store.beside)
    return with_figures(found, old, new, inputs) if has_figures else found


def _check(inputs: Inputs, updated: Inputs, found: Differences, log: Log) -> Result | None:
    new = found.table
    result = result_after(inputs, updated if found.added or found.restated else inputs, log)
    if result and found.added and new.timeline.ordinals[-1] > details(result).timeline.ordinals[-1]:
        words = f"no member has a price for {new.timeline.label(-1)}, so the index has no level for it"
        log.warn(words, about=int(new.timeline.days[-1]))
    return result


def _publishing_after(updated: Inputs, refusal: CheckFailed, policy: Policy) -> CheckFailed | None:
    """Restated closes may restate published levels too, which then takes a second command."""
    with suppress(InputError):
        comparison = compare_if_published(updated.basket, calculate(updated).result(None))
        if comparison and comparison.restated:
            is_needed = not any(remedy.is_alternative for remedy in refusal.remedies)
            words = f"That would change {count(len(comparison.restated), 'published date')}"
            return CheckFailed(words, [publishing_again(policy)] if is_needed else [])
    return None
