"""Append new levels to the published file, and never change an old one in silence."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexcalc.api.family import compute_family, read_family
from indexcalc.api.policy import Policy, fail_with, for_basket, unpublished
from indexcalc.api.writes.locking import Locks
from indexcalc.api.writes.restating import Comparison, compare_with_published
from indexcalc.files.linked import home_of
from indexcalc.files.outputs.levels import Restatement, checked_levels_bytes, record_bytes
from indexcalc.files.system.paths import shown_name, sibling
from indexcalc.files.system.safe_write import write_files
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import CheckFailed, InputError, Log, Place, Remedy, cases_of
from indexcalc.model.result import Result, details
from indexcalc.model.wording import count, first_few


class Published(NamedTuple):
    file: str
    record: str
    result: Result
    added: list[str]
    restated: list[Restatement]
    dry_run: bool


class _Draft(NamedTuple):
    basket: Basket
    result: Result
    comparison: Comparison
    # What its messages start with, among several.
    label: str
    # Where a doubtful price is settled.
    home: str

    def path(self, kind: str) -> str:
        return sibling(self.basket.path, kind)


def publish(
    paths: Sequence[str], overrides: Mapping[str, str], restate: bool, policy: Policy, log: Log
) -> list[Published]:
    """Every basket is published, or none is."""
    _refuse_one_file_for_two(paths)
    with Locks(policy) as locks:
        # In one order, so that two runs cannot each wait for the other.
        for path in sorted(paths, key=os.path.realpath):
            locks.hold_basket(path)
            locks.hold(sibling(path, "levels"))
        drafts = _drafts(read_family(paths, overrides), log)
        failures = [failure for draft in drafts for failure in _failures(draft, restate, policy)]
        for draft in drafts:
            until = draft.comparison.published.until
            warnings = unpublished(draft.result.warnings, until) if any(failures) else draft.result.warnings
            log.absorb(warnings, draft.result.notes, draft.label)
        fail_with(failures)
        files = {path: data for draft in drafts for path, data in _files(draft).items()}
        if not policy.dry_run:
            write_files(files)
    return [_receipt(draft, policy) for draft in drafts]


def _refuse_one_file_for_two(paths: Sequence[str]) -> None:
    owners: dict[str, str] = {}
    for path in paths:
        if (other := owners.setdefault(os.path.realpath(sibling(path, "levels")), path)) != path:
            raise InputError(f"its levels would go into the same file as those of {other}; rename one", Place(path))


def _drafts(family: Sequence[Inputs], log: Log) -> list[_Draft]:
    drafts = []
    for inputs, result in zip(family, compute_family(family)):
        basket = inputs.basket
        if not details(result).timeline.dated.any():
            words = "a snapshot has no dates to publish; give it closes with `indexcalc update`"
            raise InputError(words, Place(basket.path))
        label = f"{basket.path}: " if len(family) > 1 else ""
        drafts.append(_Draft(basket, result, compare_with_published(basket, result, log), label, home_of(inputs)))
    return drafts


def _failures(draft: _Draft, restate: bool, policy: Policy) -> list[CheckFailed | None]:
    result, comparison = draft.result, draft.comparison
    # While a level is provisional, the others may still change, so that comes first.
    failures = [_provisional(result) or (None if restate else _restatement(draft))]
    failures += [
        policy.too_old(details(result).timeline),
        policy.too_doubtful(result.warnings, comparison.published.until),
    ]
    return [for_basket(failure, draft.home, draft.label) for failure in failures]


def _provisional(result: Result) -> CheckFailed | None:
    extra = details(result)
    if extra.provisional_from is None:
        return None
    cases = (case for warning in result.warnings for case in cases_of(warning) if case.holds_back)
    return CheckFailed(
        f"levels from {extra.timeline.label(extra.provisional_from)} on are provisional, so nothing was published;"
        " add the next price, or confirm this one with `indexcalc accept`",
        (remedy for case in cases for remedy in case.remedies),
    )


def _restatement(draft: _Draft) -> CheckFailed | None:
    if not (changes := draft.comparison.changes):
        return None
    cases = first_few(changes, 20, "\n  ")
    return CheckFailed(
        f"{count(len(changes), 'published date')} in {shown_name(draft.path('levels'))} would change:\n  {cases}\n"
        "Nothing was written; correct the input, or give --restate to accept the new figures",
        [Remedy(("--restate",), is_rerun=True)],
    )


def _files(draft: _Draft) -> dict[str, bytes]:
    basket, comparison, files = draft.basket, draft.comparison, {}
    # The record goes first: a run that is killed between the two has lost no old figure.
    if comparison.restated:
        files[draft.path("restated")] = record_bytes(draft.path("restated"), comparison.restated, basket)
    if comparison.restated or comparison.added:
        files[draft.path("levels")] = checked_levels_bytes(draft.path("levels"), comparison.levels, basket)
    return files


def _receipt(draft: _Draft, policy: Policy) -> Published:
    file, record = (shown_name(draft.path(kind)) for kind in ("levels", "restated"))
    return Published(file, record, draft.result, draft.comparison.added, draft.comparison.restated, policy.dry_run)
