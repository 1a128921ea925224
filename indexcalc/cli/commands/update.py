"""The `update` command."""

import os
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from indexcalc.cli.options import (
    WRITES,
    FileSymbol,
    Restate,
    command,
    date_option,
    period,
)
from indexcalc.cli.session import Session


class As(StrEnum):
    closes = "closes"
    data = "data"
    constituents = "constituents"


@command(WRITES, "update today.csv", "update AAPL=201.5 MSFT=410 --date 2024-04-02")
def update(
    session: Session,
    given: Annotated[
        list[str] | None,
        Argument(metavar="[FILE | SYMBOL=PRICE]...", help="Default: standard input.", show_default=False),
    ] = None,
    date: Annotated[str | None, date_option("--date", "For prices without one. Pairs default to today.")] = None,
    symbol: FileSymbol = None,
    kind: Annotated[As | None, Option("--as", help="Default: the columns decide.", show_default=False)] = None,
    restate: Restate = False,
) -> None:
    """Store new closes, data or dated constituents. Running it again changes nothing; no vendor's file is written."""
    from indexcalc.api.writes import updating
    from indexcalc.render.receipts import updated_document

    pairs = [word for word in given or () if "=" in word and not os.path.exists(word)]
    files = [word for word in given or ["-"] if word not in pairs]
    overrides = session.overrides | ({"symbol": symbol} if symbol else {})
    done = updating.update(
        session.options["basket"],
        overrides,
        files,
        pairs,
        period(date),
        restate,
        session.policy,
        session.log,
        kind and kind.value,
    )
    session.confirm(updated_document(done))
