"""The price files that a folder or a glob stands for."""

import os
import re
from collections.abc import Collection

from indexcalc.files.system.content import reading_errors
from indexcalc.files.system.paths import STANDARD_INPUT, shown_name, stem_of
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few

_OWN_FILES = re.compile(r"\.(events|levels|restated|prices)\.csv$|\.ya?ml$")
_HIDDEN = (".", "~$")


def expand(source: Source, not_prices: Collection[str], log: Log, what: str = "price files") -> list[Source]:
    """`not_prices` are the real paths of the basket's other files, which a folder may hold too."""
    path = source.path
    if source.data is not None or not _stands_for_many(path):
        return [source]
    with reading_errors(path, source.place):
        found = [name for name in _entries(path) if not _is_among(name, not_prices)]
    tables = [name for name in found if _has_a_tables_name(name) and os.path.isfile(name)]
    if others := sorted(set(found).difference(tables)):
        skipped = first_few([os.path.basename(name) for name in others])
        log.note(f"skipped as no tables: {skipped}", Place(shown_name(path)))
    if not tables:
        raise InputError(f"no {what} in {shown_name(path)}; check the path", source.place)
    return [source._replace(path=name) for name in tables]


def tables_in(path: str) -> list[str]:
    """Nothing unless `path` is a folder or a glob that can be listed."""
    try:
        return list(filter(_has_a_tables_name, _entries(path))) if _stands_for_many(path) else []
    except OSError:
        return []


def would_take_in(pattern: str, path: str) -> bool:
    """Whether a folder or a glob would read a file at `path`, once there is one."""
    import fnmatch
    import glob

    folder, name = os.path.split(path)
    if not _stands_for_many(pattern) or _OWN_FILES.search(name) or not _has_a_tables_name(name):
        return False
    if os.path.isdir(pattern):
        folders, fits = [pattern], not name.startswith(_HIDDEN)
    else:
        head, tail = os.path.split(os.path.join(os.curdir, pattern))
        folders = glob.glob(os.path.join(head, "**" if tail == "**" else "", ""), recursive=True)
        fits = fnmatch.fnmatch(name, tail) and (tail.startswith(".") or not name.startswith("."))
    return fits and os.path.realpath(folder) in map(os.path.realpath, folders)


def _is_among(path: str, real_paths: Collection[str]) -> bool:
    # Resolving a path is slow, and only a link can resolve to another name.
    name = os.path.basename(path)
    may_be = os.path.islink(path) or any(real.endswith(name) for real in real_paths)
    return may_be and os.path.realpath(path) in real_paths


def _stands_for_many(path: str) -> bool:
    if path == STANDARD_INPUT or os.path.isfile(path):
        return False
    return os.path.isdir(path) or re.search(r"[*?[]", path) is not None


def _entries(path: str) -> list[str]:
    if os.path.isdir(path):
        found = [os.path.join(path, name) for name in os.listdir(path) if not name.startswith(_HIDDEN)]
    else:
        import glob

        found = glob.glob(path, recursive=True)
    return sorted(name for name in found if not _OWN_FILES.search(name))


def _has_a_tables_name(path: str) -> bool:
    stem = stem_of(path)
    return stem != os.path.basename(path) and stem.lower() not in ("readme", "license", "notes")
