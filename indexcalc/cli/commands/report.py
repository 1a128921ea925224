"""The `report` command."""

from indexcalc.cli.options import (
    DEFAULT_BASKET,
    VIEWS,
    AsOf,
    BasketArgument,
    Benchmark,
    command,
    period,
)
from indexcalc.cli.session import Session


@command(VIEWS, "report basket.yaml -o factsheet.html")
def report(
    session: Session,
    basket: BasketArgument = DEFAULT_BASKET,
    date: AsOf = None,
    benchmark: Benchmark = None,
) -> None:
    """Write one self-contained HTML page. With --format, print the figures of compute instead."""
    from indexcalc.api.views.factsheet import factsheet
    from indexcalc.render.factsheet import factsheet_page
    from indexcalc.render.summary import summary_document

    when = period(date)
    calculation = session.calculation(basket)
    sheet = factsheet(calculation, when, session.benchmark(benchmark))
    if session.form("html") == "html":
        session.send([factsheet_page(sheet, session.log).encode()])
    else:
        session.show(summary_document(sheet.summary))
