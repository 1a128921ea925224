"""The `link` command."""

from typing import Annotated

from typer import Argument

from indexcalc.cli.options import VIEWS, command, text_option
from indexcalc.cli.session import Session
from indexcalc.cli.spans import span
from indexcalc.model.problems import InputError, Problem
from indexcalc.model.result import Result


@command(VIEWS, "link household/old-base.csv household/new-base.csv --at 2022 -o joined.csv")
def link(
    session: Session,
    old: Annotated[str, Argument(metavar="A", help="The older series, whose base is kept.")],
    new: Annotated[str, Argument(metavar="B", help="The series that continues it.")],
    at: Annotated[
        str | None, text_option("Link in this period, or on the mean of these. Default: the last shared.", "PERIODS")
    ] = None,
    series_a: Annotated[str | None, text_option("One series or group of A.", "NAME")] = None,
    series_b: Annotated[str | None, text_option("One series or group of B.", "NAME")] = None,
) -> None:
    """Continue one series by the movements of another. Each is a basket or a file of levels."""
    from indexcalc.api.views import linking
    from indexcalc.render.linking import linked_document

    periods = span(at, session.log)
    results = [_series(session, old, series_a, "--series-a"), _series(session, new, series_b, "--series-b")]
    session.show(linked_document(linking.link([old, new], results, periods, session.log)))


def _series(session: Session, path: str, name: str | None, option: str) -> Result:
    """Other commands have one series, so the reader's remedy names --series."""
    try:
        return session.series(path, name, session.overrides)
    except InputError as error:
        problems = [Problem(text.replace("--series", option), place) for text, place in error.problems]
        raise InputError(problems) from None
