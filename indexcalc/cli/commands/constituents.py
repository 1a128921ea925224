"""The `constituents` command."""

from typing import Annotated

import typer
from typer import Option

from indexcalc.cli.options import DEFAULT_BASKET, VIEWS, AsOf, BasketArgument, From, To, command, period
from indexcalc.cli.session import Session


@command(VIEWS, "constituents market-cap.yaml --open -f csv", "constituents top.yaml --why")
def constituents(
    session: Session,
    basket: BasketArgument = DEFAULT_BASKET,
    date: AsOf = None,
    start: From = None,
    end: To = None,
    as_next_opens: Annotated[
        bool, Option("--open", help="As the next day opens: after its events and any rebalance.")
    ] = False,
    why: Annotated[bool, Option("--why", help="Why each symbol is in or out, at the last review by then.")] = False,
) -> None:
    """List the members at a close, or at each close between two dates, with their index shares and weights."""
    from indexcalc.api.views import membership
    from indexcalc.render.membership import rosters_document, verdicts_document

    when, first, last = period(date), period(start), period(end)
    if (first or last) and (when or why):
        raise typer.BadParameter(f"give either {'--why' if why else '--date'} or --from and --to")
    calculation = session.calculation(basket)
    name = calculation.inputs.basket.name
    if why:
        session.show(verdicts_document(name, membership.verdicts(calculation, when)))
    else:
        session.show(
            rosters_document(name, membership.rosters(calculation, when, first, last, as_next_opens), as_next_opens)
        )
