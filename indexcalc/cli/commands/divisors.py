"""The `divisors` command."""

from indexcalc.cli.options import (
    DEFAULT_BASKET,
    VIEWS,
    BasketArgument,
    command,
)
from indexcalc.cli.session import Session
from indexcalc.model.problems import InputError
from indexcalc.model.result import details


@command(VIEWS, "divisors basket.yaml")
def divisors(session: Session, basket: BasketArgument = DEFAULT_BASKET) -> None:
    """Show the first divisor, each change with its reason, and estimates for pending events."""
    from indexcalc.render.divisors import divisors_document

    result = session.compute(basket)
    if not details(result).divisor_history:
        raise InputError(f"this {result.method} index has no divisor; see `indexcalc history`")
    session.show(divisors_document(result))
