"""The `init` command."""

from typing import Annotated

from typer import Argument, Option

from indexcalc.cli.options import (
    BASKET_VARIABLE,
    CHECKS,
    DEFAULT_BASKET,
    METHOD_HELP,
    command,
)
from indexcalc.cli.session import Session


@command({"quiet": CHECKS["quiet"]}, "init mine.yaml --method equal", "init rules.yaml --method rulebook")
def init(
    session: Session,
    path: Annotated[str | None, Argument(metavar="[FILE]", help="Default: basket.yaml.", show_default=False)] = None,
    basket: Annotated[str, Option("--basket", "-b", envvar=BASKET_VARIABLE, hidden=True)] = DEFAULT_BASKET,
    method: Annotated[str, Option(metavar="NAME", help=f"{METHOD_HELP} Also rulebook or blend.")] = "price",
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a commented starter basket, and any tables of invented figures that it needs."""
    from indexcalc.api.writes.starter import write_starter
    from indexcalc.render.receipts import started_document

    session.confirm(started_document(*write_starter(path or basket, method, force)))
