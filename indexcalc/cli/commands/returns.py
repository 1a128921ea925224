"""The `returns` command."""

from typing import Annotated

from typer import Option

from indexcalc.cli.options import (
    DEFAULT_BASKET,
    VIEWS,
    BasketArgument,
    Benchmark,
    From,
    Kind,
    Series,
    To,
    command,
    period,
    text_option,
)
from indexcalc.cli.session import Session


@command(
    VIEWS, "returns market-cap.yaml --from 2024-01-31 --kind total", "returns top.yaml --benchmark market-cap.yaml"
)
def returns(
    session: Session,
    basket: BasketArgument = DEFAULT_BASKET,
    start: From = None,
    end: To = None,
    kind: Annotated[Kind, Option(help="Which return leads.")] = Kind.price,
    cpi: Annotated[
        str | None, text_option("Add real returns against this CPI: a basket or levels.", "FILE", "--cpi", "--real")
    ] = None,
    series: Series = None,
    benchmark: Benchmark = None,
) -> None:
    """Measure a basket or a file of levels: return, CAGR, volatility, drawdown, standard periods and months."""
    from indexcalc.api.views.performance import measure
    from indexcalc.render.performance import performance_document

    dates = period(start), period(end)
    prices = session.series(cpi, None, {}) if cpi else None
    against = session.benchmark(benchmark)
    result = session.series(basket, series, session.overrides)
    session.show(performance_document(measure(result, *dates, session.log, kind.value, prices, against)))
