"""Several baskets in one run."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from indexcalc.api.calculation import calculate, result_until
from indexcalc.files.linked import Links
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
        with faults.attempt(), naming(path, len(paths)):
            family.append(links.named(path, overrides))
    faults.stop_on_errors()
    return family


def compute_family(family: Sequence[Inputs], date: Period | None = None, group: str | None = None) -> list[Result]:
    results, faults = [], Log()
    for inputs in family:
        with faults.attempt(), naming(inputs.basket.path, len(family)):
            results.append(result_until(calculate(inputs, group), date))
    faults.stop_on_errors()
    return results


@contextmanager
def naming(path: str, baskets: int) -> Iterator[None]:
    """Among several baskets, an error without a place says whose it is."""
    try:
        yield
    except InputError as error:
        if baskets == 1:
            raise
        raise InputError([Problem(text, place or Place(shown_name(path))) for text, place in error.problems]) from None
