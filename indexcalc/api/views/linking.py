"""Two baskets or files of levels as one series."""

from collections.abc import Sequence

from indexcalc.analysis import linking
from indexcalc.model.periods import Span
from indexcalc.model.problems import Log
from indexcalc.model.result import Result, details


def link(paths: Sequence[str], results: Sequence[Result], at: Span | None, log: Log) -> linking.Linked:
    """A series goes by its file, since most are called level or index, unless both come from one."""
    names = paths if paths[0] != paths[1] else [result.name for result in results]
    old, new = (linking.Part(name, details(own).timeline, own.levels) for name, own in zip(names, results))
    return linking.link(old, new, at, log)
