"""Several baskets in one run."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from indexcalc.api.calculation import calculate, computed, result_until
from indexcalc.files.linked import Links, baskets_behind
from indexcalc.files.shared import SharedFiles
from indexcalc.files.system.paths import shown_name
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place, Problem
from indexcalc.model.result import Result


def distinct_baskets(paths: Sequence[str]) -> list[str]:
    first: dict[str, str] = {}
    for path in paths:
        first.setdefault(os.path.abspath(path), path)
    return list(first.values())


def read_family(paths: Sequence[str], overrides: Mapping[str, str]) -> list[Inputs]:
    """The faults of all of them are raised together."""
    links, faults, family = Links(SharedFiles() if len(paths) > 1 else None), Log(), []
    for path in paths:
        with faults.attempt(), naming(path, is_needed=len(paths) > 1):
            family.append(links.named(path, overrides))
    faults.stop_on_errors()
    return family


def compute_family(family: Sequence[Inputs], date: Period | None = None, group: str | None = None) -> list[Result]:
    results, faults = [], Log()
    behind = (own for inputs in family for own in baskets_behind(inputs) if not own.parent)
    followed = {id(upstream.inputs): upstream for own in behind for upstream in own.upstreams}
    for inputs in family:
        with faults.attempt(), naming(inputs.basket.path, is_needed=len(family) > 1):
            if date is None and id(inputs) in followed:
                results.append(followed[id(inputs)].once(computed, group)[1])
            else:
                results.append(result_until(calculate(inputs, group), date))
    faults.stop_on_errors()
    return results


@contextmanager
def naming(path: str, is_needed: bool = True) -> Iterator[None]:
    """Among several baskets, an error without a place says whose it is."""
    try:
        yield
    except InputError as error:
        if not is_needed:
            raise
        raise InputError([Problem(text, place or Place(shown_name(path))) for text, place in error.problems]) from None
