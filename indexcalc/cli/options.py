"""The options that commands share, and the decorator that gives them to a command."""

import inspect
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Annotated, Any

import typer
from typer import Argument, Option

from indexcalc.cli.session import Session
from indexcalc.files.text.dates import parse_period
from indexcalc.model.methods import METHODS
from indexcalc.model.periods import Period
from indexcalc.model.wording import either

BASKET_VARIABLE = "INDEXCALC_BASKET"
METHOD_HELP = f"{either(METHODS)}."


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    value = "value"


class Kind(StrEnum):
    price = "price"
    total = "total"
    net = "net"


def parsed_by(parse: Callable[[str], Any]) -> Callable[[Any], Any]:
    """A callback that turns an option's text into its value, or into a usage error."""

    def callback(text: str | None) -> Any:
        try:
            return None if text is None else parse(text)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return callback


def period(text: str | None) -> Period | None:
    return parsed_by(parse_period)(text)


def date_option(name: str, help: str) -> Any:
    return Option(name, metavar="DATE", help=help, show_default=False)


def text_option(help: str, metavar: str = "TEXT", *names: str) -> Any:
    return Option(*names, metavar=metavar, help=help, show_default=False)


BasketArgument = Annotated[
    str, Argument(envvar=BASKET_VARIABLE, metavar="[BASKET]", help="A YAML or CSV basket.", show_envvar=True)
]
BasketOption = Annotated[str, Option("--basket", "-b", envvar=BASKET_VARIABLE, metavar="FILE", help="The basket.")]
From = Annotated[str | None, date_option("--from", "The first date.")]
To = Annotated[str | None, date_option("--to", "The last date.")]
AsOf = Annotated[str | None, date_option("--date", "As of this date, in place of the last.")]
Chart = Annotated[bool, Option("--chart", help="Draw it. -o FILE.png or FILE.svg saves a picture.")]
Group = Annotated[str | None, text_option("One group or item of a price index.", "NAME")]
Rebase = Annotated[str | None, text_option("Make this period, or the mean of these, 100: 2015, 1982-84.", "PERIODS")]
Series = Annotated[
    str | None, text_option("One series of a file that has several, or a group of a price index.", "NAME")
]
Benchmark = Annotated[str | None, text_option("Compare with this basket or file of levels.", "FILE", "--benchmark")]
Restate = Annotated[bool, Option("--restate", help="Allow stored figures to change.")]
FileSymbol = Annotated[
    str | None, text_option("For a file of one symbol's prices. Default: from its name.", "SYMBOL", "--symbol")
]
DEFAULT_BASKET = "basket.yaml"

# name -> (annotation, default)
Shared = Mapping[str, tuple[Any, Any]]
FORMAT: Shared = {
    "form": (Annotated[Format | None, Option("--format", "-f", help="How to print it.", show_default=False)], None),
}
OUTPUT: Shared = {
    **FORMAT,
    "output": (
        Annotated[str | None, text_option("Write to this file, all or nothing.", "FILE", "--output", "-o")],
        None,
    ),
    "everything": (Annotated[bool, Option("--all", help="Show every row of a long table.")], False),
}
READING: Shared = {
    "settings": (
        Annotated[list[str] | None, text_option("Override a key; may be repeated.", "KEY=VALUE", "--set")],
        None,
    ),
    "date_format": (
        Annotated[str | None, text_option("Such as DD/MM/YYYY, where dates leave it open.", "FORMAT")],
        None,
    ),
    "decimal": (Annotated[str | None, text_option('"." or ",", where numbers leave it open.', "MARK")], None),
}
BASKET: Shared = {
    "method": (
        Annotated[str | None, text_option(METHOD_HELP, "NAME")],
        None,
    ),
    "formula": (Annotated[str | None, text_option("For a cpi: laspeyres, paasche, fisher...", "NAME")], None),
    "prices": (Annotated[list[str] | None, text_option("Use these prices; may be repeated.", "PATH")], None),
    "base_date": (Annotated[str | None, text_option("Start on this date.", "DATE")], None),
    "base_value": (Annotated[str | None, text_option("The first level.", "NUMBER")], None),
    "divisor": (Annotated[str | None, text_option("The first divisor.", "NUMBER")], None),
    **READING,
}
CHECKS: Shared = {
    "strict": (Annotated[bool, Option("--strict", help="Exit 3 on any warning, and write no file.")], False),
    "max_age": (Annotated[int | None, Option(min=0, metavar="DAYS", help="Exit 3 if the last price is older.")], None),
    "quiet": (Annotated[bool, Option("--quiet", "-q", help="Print no warnings, notes or receipts.")], False),
    "lock_timeout": (
        Annotated[float, Option(min=0, metavar="SECONDS", help="How long a writer waits for another.")],
        60,
    ),
}
VIEWS = {**OUTPUT, **BASKET, **CHECKS}
WRITES = {
    "basket": (BasketOption, DEFAULT_BASKET),
    "dry_run": (Annotated[bool, Option("--dry-run", "-n", help="Show what would happen, and write nothing.")], False),
    **FORMAT,
    **BASKET,
    **CHECKS,
}


def command(shared: Shared, *examples: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """The function's first parameter gets a Session, made from the `shared` options."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        def entry(context: typer.Context, **given: Any) -> None:
            session = Session({name: given.pop(name) for name in shared}, context.obj)
            raise typer.Exit(session.run(lambda: function(session, **given)))

        own = list(inspect.signature(function).parameters.values())[1:]
        kind = inspect.Parameter.KEYWORD_ONLY
        context = inspect.Parameter("context", kind, annotation=typer.Context)
        parameters = [*own, context] + [
            inspect.Parameter(name, kind, default=default, annotation=hint) for name, (hint, default) in shared.items()
        ]
        entry.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        entry.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        # \b keeps a paragraph from being rewrapped.
        entry.__doc__ = "\n".join(
            [inspect.getdoc(function) or "", "", "\b", "Example:", *(f"  indexcalc {line}" for line in examples)]
        )
        return entry

    return decorate
