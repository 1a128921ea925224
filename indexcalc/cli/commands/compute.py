"""The `compute` command."""

import os
from typing import Annotated

from typer import Argument

from indexcalc.cli.options import BASKET_VARIABLE, DEFAULT_BASKET, VIEWS, AsOf, Group, Rebase, command, period
from indexcalc.cli.session import Session


@command(
    VIEWS, "compute basket.yaml", "compute market-cap.yaml --date 2024-03-28 -f json", "compute price.yaml equal.yaml"
)
def compute(
    session: Session,
    baskets: Annotated[
        list[str] | None, Argument(metavar="[BASKET]...", help="YAML or CSV baskets.", show_default=False)
    ] = None,
    date: AsOf = None,
    group: Group = None,
    rebase: Rebase = None,
) -> None:
    """Show the level and its change, the members and their weights, the divisor history and returns.

    Several baskets get a row each.
    """
    from indexcalc.api.views.summary import summarise
    from indexcalc.render.summary import summary_document

    until, paths = period(date), baskets or [os.environ.get(BASKET_VARIABLE) or DEFAULT_BASKET]
    session.overrides |= {"rebase": rebase} if rebase else {}
    if len(paths) == 1:
        session.show(summary_document(summarise(session.compute(paths[0], date, group))))
        return
    from indexcalc.render.family import family_document

    session.show(family_document([summarise(result) for result in session.compute_family(paths, until, group)]))
