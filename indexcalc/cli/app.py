"""Build the Typer application for some of the commands."""

import re
from collections.abc import Sequence
from importlib import import_module

import typer

from indexcalc.cli.catalogue import COMMANDS, RECORDING


def application(names: Sequence[str], arguments: Sequence[str], completion: bool) -> typer.Typer:
    settings = {"help_option_names": ["-h", "--help"]}
    app = typer.Typer(
        add_completion=completion, rich_markup_mode=None, pretty_exceptions_enable=False, context_settings=settings
    )
    # With a callback, Typer keeps the command's name even when there is only one.
    app.callback()(lambda: None)
    for name in names:
        module = import_module(f"indexcalc.cli.commands.{RECORDING.get(name, name)}")
        # So that a negative amount is read as one. Otherwise a misspelt option could be taken for a symbol.
        takes_negative = (name in RECORDING or name == "inflate") and _has_negative_figure(arguments)
        register = app.command(
            name, short_help=COMMANDS[name], context_settings={"ignore_unknown_options": takes_negative}
        )
        register(getattr(module, name.replace("-", "_")))
    return app


def _has_negative_figure(arguments: Sequence[str]) -> bool:
    return any(re.fullmatch(r"-\W?[\d.]\S*", word) for word in arguments)
