"""Build the Typer application for some of the commands."""

from collections.abc import Sequence
from importlib import import_module

import typer

from indexcalc.cli.catalogue import COMMANDS


def application(names: Sequence[str], completion: bool) -> typer.Typer:
    settings = {"help_option_names": ["-h", "--help"]}
    app = typer.Typer(
        add_completion=completion, rich_markup_mode=None, pretty_exceptions_enable=False, context_settings=settings
    )
    # With a callback, Typer keeps the command's name even when there is only one.
    app.callback()(lambda: None)
    for name in names:
        module, summary = COMMANDS[name]
        function = getattr(import_module(f"indexcalc.cli.{module}"), name.replace("-", "_"))
        # So that a negative amount is read as one, and refused with its cause.
        figures = {"ignore_unknown_options": module == "recording" or name == "inflate"}
        app.command(name, short_help=summary, context_settings=figures)(function)
    return app
