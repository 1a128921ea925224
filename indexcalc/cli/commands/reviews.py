"""The `reviews` command."""

from indexcalc.cli.options import DEFAULT_BASKET, VIEWS, BasketArgument, command
from indexcalc.cli.session import Session


@command(VIEWS, "reviews top.yaml")
def reviews(session: Session, basket: BasketArgument = DEFAULT_BASKET) -> None:
    """List each rebalance since the base: its dates, who came and went, and the turnover. A calendar adds the next."""
    from indexcalc.api.views import membership
    from indexcalc.render.membership import reviews_document

    calculation = session.calculation(basket)
    session.show(reviews_document(calculation.inputs.basket.name, membership.reviews(calculation)))
