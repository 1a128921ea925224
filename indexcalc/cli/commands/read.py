"""The `read` command."""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from indexcalc.cli.options import (
    CHECKS,
    OUTPUT,
    READING,
    FileSymbol,
    command,
)
from indexcalc.cli.session import Session


class As(StrEnum):
    prices = "prices"
    constituents = "constituents"
    events = "events"
    data = "data"


@command({**OUTPUT, **READING, **CHECKS}, "read prices.csv", "read members.csv --as constituents -f csv")
def read(
    session: Session,
    path: Annotated[str, Argument(metavar="FILE", help="A file, folder or glob; - is standard input.")],
    kind: Annotated[As | None, Option("--as", help="Default: the columns decide.", show_default=False)] = None,
    symbol: FileSymbol = None,
) -> None:
    """Show how a file is understood and what is skipped. --set takes columns, sheet, encoding, adjusted and actions."""
    from indexcalc.api.views import reading
    from indexcalc.render.listings import reading_document

    found = reading.read(
        path, kind and kind.value, session.overrides | ({"symbol": symbol} if symbol else {}), session.log
    )
    session.files, session.timeline = [path], found.prices.timeline if found.prices else None
    session.show(reading_document(found))
