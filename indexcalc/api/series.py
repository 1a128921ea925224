"""Levels from a basket or from a file of levels, for the commands that take either."""

from collections.abc import Mapping

from indexcalc.api.index import compute, inputs_of, load
from indexcalc.api.levels import result_of
from indexcalc.files.basket.levels import is_a_basket, read_level_file
from indexcalc.files.basket.written import is_yaml, source_from
from indexcalc.files.linked import files_behind
from indexcalc.model.problems import Log, Place
from indexcalc.model.result import Result
from indexcalc.model.wording import first_few

_READING_KEYS = ("date_format", "decimal", "encoding", "sheet", "columns", "rates")


def reading_options(overrides: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in overrides.items() if key in _READING_KEYS}


def is_basket(path: str, overrides: Mapping[str, str]) -> bool:
    return is_yaml(path) or is_a_basket(source_from(path, reading_options(overrides)), "method" in overrides)


def load_series(path: str, overrides: Mapping[str, str], name: str | None, log: Log) -> tuple[Result, list[str]]:
    """`name` picks one of a file's series, or a group of a price index. Also returns the files that were read."""
    if not is_basket(path, overrides):
        options = reading_options(overrides) | {key: text for key, text in overrides.items() if key == "adjusted"}
        if spare := [key for key in overrides if key not in options]:
            log.warn(
                f"{first_few(spare)} left out, because this is a file of levels; --from sets the start", Place(path)
            )
        return read_levels(path, options, name, log), [path]
    index = load(path, **overrides)
    result = compute(index, group=name)
    log.absorb(result.warnings, result.notes)
    return result, files_behind(inputs_of(index))


def read_levels(path: str, options: Mapping[str, str], name: str | None, log: Log) -> Result:
    return result_of(read_level_file(source_from(path, options), name, "--series", log), log)
