"""The entry point."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from indexcalc import __version__
from indexcalc.cli.catalogue import COMMANDS, overview


def main() -> None:
    # One thread sums in one order, so the same input gives the same bytes. It also starts sooner.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes no cycles worth collecting, and many objects that would be scanned for them.
    gc.disable()
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        elif stream is None:
            setattr(sys, name, io.StringIO())
    try:
        code = run(sys.argv[1:])
    except BrokenPipeError:
        code = 0
    except OSError as error:
        # The commands report their own failures, so this is from a help text.
        with suppress(OSError):
            print(f"error: cannot write to standard output: {error.strerror}", file=sys.stderr)
        code = 1
    except KeyboardInterrupt:
        code = 130
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    # Every file is closed and synced by now, and taking the interpreter apart costs more than a small index.
    os._exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit code."""
    arguments = _command_first(list(arguments))
    completing = any(name.startswith("_") and name.endswith("_COMPLETE") for name in os.environ)
    if not completing and arguments[:1] in ([], ["-h"], ["--help"], ["help"]):
        print(overview(), end="", flush=True)
        return 0
    if arguments[:1] == ["--version"]:
        print(f"indexcalc {__version__}", flush=True)
        return 0
    from indexcalc.cli.app import application

    known = arguments and arguments[0] in COMMANDS and not completing
    app = application(arguments[:1] if known else list(COMMANDS), arguments, completion=not known)
    try:
        app(arguments, prog_name="indexcalc", obj=arguments)
    except SystemExit as end:
        code = 0 if isinstance(end.__context__, BrokenPipeError) else int(end.code or 0)
        if code and known:
            _advise(code, arguments)
        return code
    return 0


def _advise(code: int, arguments: Sequence[str]) -> None:
    from indexcalc.cli.hints import misplaced_basket
    from indexcalc.cli.session import BAD_COMMAND_LINE, say

    if code == BAD_COMMAND_LINE and (hint := misplaced_basket(arguments)):
        say("hint", hint)


def _command_first(arguments: list[str]) -> list[str]:
    """Let options stand before the command too, as in `indexcalc --quiet publish`."""
    position = next((n for n, word in enumerate(arguments) if word in COMMANDS), 0)
    if position and (arguments[0].startswith("-") or arguments[0] == "help"):
        return [
            arguments[position],
            *("--help" if w == "help" else w for w in arguments[:position]),
            *arguments[position + 1 :],
        ]
    return arguments
