"""One run of a command: its shared options, where its output goes, and its exit code."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import typer

import indexcalc
from indexcalc.api.calculation import calculate
from indexcalc.api.index import Index, inputs_of
from indexcalc.api.policy import Policy
from indexcalc.cli.endings import form_of, refuse_unwritable
from indexcalc.cli.progress import showing_progress
from indexcalc.files.inputs import is_input
from indexcalc.files.linked import files_behind
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import MOST_ERRORS, CheckFailed, InputError, LockTimeout, Log, Place
from indexcalc.model.result import Result, details
from indexcalc.render import formats
from indexcalc.render.document import Document
from indexcalc.render.figures import printable

DONE, BAD_INPUT, BAD_COMMAND_LINE, CHECK_FAILED, LOCKED = range(5)
_SHORT_FORMS = ("method", "formula", "base_date", "base_value", "divisor", "date_format", "decimal")


class Session:
    def __init__(self, options: Mapping[str, Any], arguments: Sequence[str]) -> None:
        self.options, self.arguments = options, arguments
        # The baskets that a writing command works on.
        named = options.get("basket") or []
        self.baskets: list[str] = [named] if isinstance(named, str) else list(named)
        self.log = Log()
        self.quiet: bool = options.get("quiet", False)
        self.output: str | None = None if options.get("output") == "-" else options.get("output")
        if self.output and not options.get("form"):
            refuse_unwritable(self.output, arguments[0])
        self.policy = Policy(**{name: options[name] for name in Policy._fields if name in options})
        self.overrides = _overrides(options)
        # The files that were read, which no output may replace, and the dates that --max-age looks at.
        self.files: list[str] = []
        self.timeline: Timeline | None = None
        self._told: set[str] = set()

    def run(self, work: Callable[[], None]) -> int:
        try:
            with showing_progress(not self.quiet):
                work()
        except InputError as error:
            for problem in error.problems:
                say("error", str(problem))
            if len(error.problems) >= MOST_ERRORS:
                say("error", f"stopped after {MOST_ERRORS} problems; there may be more")
            from indexcalc.cli.hints import missing_basket

            if hint := missing_basket(error.problems, self.arguments):
                say("hint", hint)
            return BAD_INPUT
        except CheckFailed as failure:
            self.quiet = False
            self.tell(notes=False)
            say("failed", *str(failure).split("\n"), *self._remedies(failure))
            return CHECK_FAILED
        except LockTimeout as timeout:
            say("error", str(timeout))
            return LOCKED
        except MemoryError:
            say("error", "out of memory; leave out the dates or symbols that the index does not use")
            return BAD_INPUT
        self.tell()
        return DONE

    def _remedies(self, failure: CheckFailed) -> list[str]:
        """A reading command has printed its figures, so there is nothing to go on with."""
        if not self.baskets:
            return []
        from indexcalc.cli.remedies import remedy_lines

        return remedy_lines(failure.remedies, self.arguments, self.baskets, self.overrides)

    def load(self, basket: str) -> Index:
        index = indexcalc.load(basket, **self.overrides)
        self.files += files_behind(inputs_of(index))
        return index

    def compute(self, basket: str, date: str | None = None, group: str | None = None) -> Result:
        return self.heard(indexcalc.compute(self.load(basket), date=date, group=group))

    def compute_family(self, paths: Sequence[str], date: Period | None, group: str | None) -> list[Result]:
        from indexcalc.api.family import compute_family, read_family

        family = read_family(paths, self.overrides)
        self.files += [file for inputs in family for file in files_behind(inputs)]
        results = compute_family(family, date, group)
        for inputs, result in zip(family, results):
            self.log.absorb(result.warnings, result.notes, f"{inputs.basket.path}: ")
        self.timeline = min((details(result).timeline for result in results), key=lambda own: own.days[-1])
        return results

    def series(self, path: str, name: str | None, overrides: Mapping[str, str]) -> Result:
        """The levels of a basket, or those in a file."""
        from indexcalc.api.series import load_series

        result, files = load_series(path, overrides, name, self.log)
        self.files += files
        return self.heard(result)

    def benchmark(self, path: str | None) -> Result | None:
        """Its messages say whose they are, and its dates do not count for --max-age."""
        if path is None:
            return None
        from indexcalc.api.series import load_series

        said = Log()
        result, files = load_series(path, {}, None, said)
        self.files += files
        self.log.absorb(said.warnings, said.notes, "the benchmark: ")
        return result

    def calculation(self, basket: str) -> Calculation:
        calculation = calculate(inputs_of(self.load(basket)))
        self.log, self.timeline = calculation.log, calculation.timeline
        return calculation

    def heard(self, result: Result) -> Result:
        self.log.absorb(result.warnings, result.notes)
        self.timeline = details(result).timeline
        return result

    def form(self, default: str = "table") -> str:
        return str(self.options.get("form") or form_of(self.output) or default)

    def show(self, document: Document) -> None:
        """Print or write a reading command's answer."""
        form = self.form()
        if form == "xlsx":
            from indexcalc.render.workbook import to_workbook

            self.send([to_workbook(document, self.log)])
        elif form not in ("png", "svg"):
            self.send([self._text(document, form).encode(errors="backslashreplace")])
        elif document.chart:
            from indexcalc.render.charts import picture

            self.send([picture(document.chart, form)])
        else:
            raise typer.BadParameter("only history and compare draw pictures", param_hint="--output")

    def send(self, chunks: Iterable[bytes]) -> None:
        """A failed check still prints the figures, for a person to look at, but replaces no file."""

        def checked() -> Iterable[bytes]:
            yield from chunks
            self.policy.enforce(self.log, self.timeline)

        if self.output is None:
            _print(chunks)
            self.policy.enforce(self.log, self.timeline)
            return
        if is_input(self.output, self.files):
            cause = "this is one of the index's own files, or would be read as one"
            raise InputError(f"{cause}; write to another file or folder", Place(self.output))
        from indexcalc.files.system.safe_write import write_files

        write_files({self.output: checked()})

    def confirm(self, document: Document) -> None:
        """Print a writing command's receipt. Its work is done by now, even if this cannot be printed."""
        if self.quiet and self.form() == "table" and not self.policy.dry_run:
            return
        try:
            _print([self._text(document, self.form()).encode(errors="backslashreplace")])
        except InputError as error:
            if self.policy.dry_run:
                raise
            say("warning", f"the command was carried out, but its receipt is lost: {error}")

    def tell(self, notes: bool = True) -> None:
        for kind, texts in (("note", self.log.notes if notes else []), ("warning", self.log.warnings)):
            for text in texts:
                if not self.quiet and text not in self._told:
                    self._told.add(text)
                    say(kind, text)

    def _text(self, document: Document, form: str) -> str:
        if form != "table":
            return (
                formats.to_json(document, self.log)
                if form == "json"
                else {"csv": formats.to_csv, "value": formats.to_value}[form](document)
            )
        from indexcalc.render.terminal import to_text

        on_screen = self.output is None and sys.stdout.isatty()
        colour = on_screen and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        return to_text(document.blocks(self.options.get("everything", False)), _width(on_screen), colour)


def say(kind: str, *lines: str) -> None:
    # A closed standard error is no reason to fail.
    with suppress(OSError):
        print(f"{kind}: " + "\n".join(map(printable, lines)), file=sys.stderr, flush=True)


def _width(on_screen: bool) -> int:
    stated = os.environ.get("COLUMNS", "")
    if stated.isdecimal() and int(stated):
        return max(int(stated), 20)
    return max(os.get_terminal_size(sys.stdout.fileno()).columns or 80, 20) if on_screen else 80


def _print(chunks: Iterable[bytes]) -> None:
    """Once the reader has gone, as after `| head`, printing stops quietly, and the command ends as it would have."""
    for chunk in chunks:
        try:
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            return
        except OSError as error:
            raise InputError(f"cannot write to standard output: {error.strerror}") from None


def _overrides(options: Mapping[str, Any]) -> dict[str, str]:
    overrides = {}
    for setting in options.get("settings") or ():
        key, equals, value = setting.partition("=")
        if not equals:
            raise typer.BadParameter(f'write "{setting}" as KEY=VALUE', param_hint="--set")
        overrides[key.strip().replace("-", "_")] = value
    overrides |= {key: options[key] for key in _SHORT_FORMS if options.get(key) is not None}
    if options.get("prices"):
        import json

        paths = options["prices"]
        overrides["prices"] = paths[0] if len(paths) == 1 else json.dumps(paths, ensure_ascii=False)
    return overrides
