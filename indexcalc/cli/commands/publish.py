"""The `publish` command."""

import os
from typing import Annotated

from typer import Argument

from indexcalc.cli.options import BASKET_VARIABLE, DEFAULT_BASKET, WRITES, Restate, command, text_option
from indexcalc.cli.session import Session

Baskets = Annotated[list[str] | None, text_option("The basket; may be repeated.", "FILE", "--basket", "-b")]


@command({**WRITES, "basket": (Baskets, None)}, "publish --strict", "publish -b price.yaml -b equal.yaml")
def publish(
    session: Session,
    paths: Annotated[
        list[str] | None, Argument(metavar="[BASKET]...", help="The same as --basket.", show_default=False)
    ] = None,
    restate: Restate = False,
) -> None:
    """Append new levels to <basket>.levels.csv. Exits 3 if a published figure would change, or one is provisional.

    Several baskets are published all or nothing.
    """
    from indexcalc.api.family import distinct_baskets
    from indexcalc.api.writes import publishing
    from indexcalc.render.receipts import published_document

    session.baskets = distinct_baskets(
        [*(paths or ()), *session.baskets] or [os.environ.get(BASKET_VARIABLE) or DEFAULT_BASKET]
    )
    done = publishing.publish(session.baskets, session.overrides, restate, session.policy, session.log)
    session.confirm(published_document(done))
