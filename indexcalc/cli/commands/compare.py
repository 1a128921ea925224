"""The `compare` command."""

import os
from typing import Annotated

from typer import Argument, Option

from indexcalc.cli.options import (
    BASKET_VARIABLE,
    DEFAULT_BASKET,
    VIEWS,
    Chart,
    From,
    Kind,
    To,
    command,
    period,
)
from indexcalc.cli.session import Session


@command(VIEWS, "compare basket.yaml", "compare equal.yaml capped.yaml --chart")
def compare(
    session: Session,
    baskets: Annotated[
        list[str] | None, Argument(metavar="[BASKET]...", help="Baskets or files of levels.", show_default=False)
    ] = None,
    start: From = None,
    end: To = None,
    chart: Chart = False,
    kind: Annotated[Kind, Option(help="Which return is compared.")] = Kind.price,
) -> None:
    """Show one basket under every method that its data allows, or several series rebased to a common start."""
    from indexcalc.api.views.comparing import compare_methods, compare_series
    from indexcalc.render.comparison import comparison_document

    paths, dates = baskets or [os.environ.get(BASKET_VARIABLE) or DEFAULT_BASKET], (period(start), period(end))
    if len(paths) == 1:
        comparison = compare_methods(paths[0], session.overrides, *dates, kind.value, session.log)
    else:
        comparison = compare_series(paths, session.overrides, *dates, kind.value, session.log)
    session.files, session.timeline = comparison.files, comparison.contenders[0].timeline
    session.show(comparison_document(comparison, chart))
