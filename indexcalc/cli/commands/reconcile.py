"""The `reconcile` command."""

from typing import Annotated

from typer import Argument, Option

from indexcalc.cli.options import (
    VIEWS,
    Kind,
    Series,
    command,
)
from indexcalc.cli.session import Session
from indexcalc.model.problems import CheckFailed
from indexcalc.model.wording import count


@command(VIEWS, "reconcile price.yaml official.csv --tolerance 0.01")
def reconcile(
    session: Session,
    basket: Annotated[str, Argument(metavar="BASKET", help="A YAML or CSV basket.")],
    official: Annotated[str, Argument(metavar="OFFICIAL", help="A file of published levels.")],
    tolerance: Annotated[
        float | None, Option(min=0, metavar="POINTS", help="Default: 1 in the last decimal shown.")
    ] = None,
    series: Series = None,
    kind: Annotated[Kind, Option(help="Which of the index's returns the official series is.")] = Kind.price,
) -> None:
    """Compare with a published series, and name the first date that differs. Exits 3 past the tolerance."""
    from indexcalc.api.series import read_levels, reading_options
    from indexcalc.api.views import reconciling
    from indexcalc.render.reconciliation import reconciliation_document

    calculation = session.calculation(basket)
    session.files.append(official)
    published = read_levels(official, reading_options(session.overrides), series, session.log)
    result, found = reconciling.reconcile(calculation, published, tolerance, kind.value)
    session.show(reconciliation_document(result, found))
    if len(wrong := found.mismatches):
        raise CheckFailed(
            f"{count(len(wrong), 'date')} past the tolerance, from {found.timeline.label(wrong[0])}: {found.cause}"
        )
