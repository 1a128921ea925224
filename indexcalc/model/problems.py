"""Errors, warnings and notes, each with the place that caused it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

MOST_ERRORS = 20
# The day of a case that counts whatever has been published.
ALWAYS = 1 << 62


class Place(NamedTuple):
    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class Problem(NamedTuple):
    message: str
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(Exception):
    """Bad input, or a failed write. `problems` holds every fault that was found."""

    def __init__(self, message: str | Sequence[Problem], place: Place | None = None) -> None:
        self.problems = (Problem(message, place),) if isinstance(message, str) else tuple(message)
        super().__init__("\n".join(map(str, self.problems)))


class Unclear(InputError):
    """A file can be read in more than one way, and the setting `key` would say which.

    `likely` are the values of it that need no more proof than another file like this one.
    """

    def __init__(self, key: str, likely: Sequence[str], message: str, place: Place) -> None:
        super().__init__(message, place)
        self.key, self.likely = key, likely


class Remedy(NamedTuple):
    """A command that lets a stopped run go on."""

    arguments: tuple[str, ...] = ()
    # When it is the one to run, where that is not always.
    condition: str = ""
    # Whether it only stands in for the remedy before it.
    is_alternative: bool = False
    # Whether it is the command that failed, with `arguments` added, and whether that keeps its --strict.
    is_rerun: bool = False
    stays_strict: bool = True
    # Set by whoever knows which basket it is for.
    basket: str = ""


class Case(NamedTuple):
    """One thing that a warning is about, with the last day that it bears on."""

    day: int
    words: str = ""
    remedies: tuple[Remedy, ...] = ()
    # Whether it makes levels provisional.
    holds_back: bool = False


class ManyCases:
    """Several lists of cases as one. They are gone through only when asked for, which few commands do."""

    def __init__(self, parts: Iterable[Iterable[Case]]) -> None:
        self._parts = list(parts)

    def __iter__(self) -> Iterator[Case]:
        self._parts = [tuple(part) for part in self._parts]
        return (case for part in self._parts for case in part)


class Doubt(str):
    """A warning's text. Without cases, it is about every date."""

    cases: tuple[Case, ...] | ManyCases = ()

    @classmethod
    def of(cls, text: str, cases: Iterable[Case]) -> "Doubt":
        doubt = cls(text)
        doubt.cases = cases if isinstance(cases, ManyCases) else tuple(cases)
        return doubt


def cases_of(warning: str) -> tuple[Case, ...] | ManyCases:
    return warning.cases if isinstance(warning, Doubt) else ()


class CheckFailed(Exception):
    """The input is readable, but a guard refuses it."""

    def __init__(self, message: str, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = tuple(dict.fromkeys(remedies))


class LockTimeout(Exception):
    """Another run held the lock for too long."""


class Log:
    """Collects what one run has to say.

    A warning casts doubt on a figure. A note only says how the input was understood.
    """

    def __init__(self, warnings: Iterable[str] = (), notes: Iterable[str] = ()) -> None:
        self.errors: list[Problem] = []
        self.warnings = list(warnings)
        self.notes = list(notes)

    def error(self, message: str, place: Place | None = None) -> None:
        problem = Problem(message, place)
        if problem not in self.errors:
            self.errors.append(problem)
        if len(self.errors) >= MOST_ERRORS:
            self.stop_on_errors()

    def warn(self, message: str, place: Place | None = None, about: int | Iterable[Case] = ()) -> None:
        """`about` is the last day that it bears on, or its cases."""
        text = str(Problem(message, place))
        doubt = Doubt.of(text, [Case(about)] if isinstance(about, int) else about)
        _append_once(self.warnings, doubt if doubt.cases else text)

    def note(self, message: str, place: Place | None = None) -> None:
        _append_once(self.notes, str(Problem(message, place)))

    def absorb(self, warnings: Iterable[str], notes: Iterable[str], prefix: str = "") -> None:
        for text in warnings:
            self.warn(prefix + text, about=cases_of(text))
        for text in notes:
            self.note(prefix + text)

    def stop_on_errors(self) -> None:
        if not self.errors:
            return
        files = list(dict.fromkeys(place and place.file for _, place in self.errors))
        found = sorted(self.errors, key=lambda p: (files.index(p.place and p.place.file), p.place or ()))
        raise InputError(found)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Keep the errors of a step that fails, so that the next step can add its own."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.error(*problem)

    @contextmanager
    def apart(self) -> Iterator["Log"]:
        """An attempt with a log of its own, so that the errors so far do not stop it."""
        own = Log()
        with self.attempt():
            yield own
        self.absorb(own.warnings, own.notes)


def _append_once(texts: list[str], text: str) -> None:
    if text not in texts:
        texts.append(text)
