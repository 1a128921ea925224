"""The `inflate` command."""

import os
from typing import Annotated

from typer import Argument, BadParameter, Option

from indexcalc.analysis.indexation import Terms
from indexcalc.api.views import inflating
from indexcalc.cli.options import (
    DEFAULT_BASKET,
    VIEWS,
    BasketOption,
    Series,
    command,
    date_option,
    parsed_by,
    text_option,
)
from indexcalc.cli.session import Session
from indexcalc.cli.spans import span
from indexcalc.files.amounts import read_amounts
from indexcalc.files.basket.written import source_from
from indexcalc.files.text.numbers import is_number, mark_in, parse_number
from indexcalc.model.basket import Source
from indexcalc.model.wording import quoted
from indexcalc.render.inflation import column_document, inflated_document

_LONGEST_LAG = 1200
# Above this, a limit without a sign is more likely a percentage than a fraction.
_LARGEST_BARE_LIMIT = 0.2
_FLAGS_FOR_THE_FILE = ("date_format", "decimal")


@command(
    VIEWS,
    "inflate 30000 --from 2023 --to 2024-06 --basket cpi-components.yaml",
    "inflate 1200 --from 2021-07 --to 2024-07 --lag 3 --cap 5% -b household/cpi.csv",
    "inflate household/wages.csv --to 2024 -b household/cpi.csv",
)
def inflate(
    session: Session,
    amount: Annotated[str, Argument(metavar="AMOUNT|FILE", help="A wage or a price, or a table of dated ones.")],
    start: Annotated[
        str | None, date_option("--from", "The period of the amount. A year or a span, as 1982-84, means its average.")
    ] = None,
    end: Annotated[str | None, date_option("--to", "The period or span to put it in. Default: the latest.")] = None,
    basket: BasketOption = DEFAULT_BASKET,
    series: Series = None,
    lag: Annotated[
        int, Option(min=0, max=_LONGEST_LAG, metavar="MONTHS", help="Read the index this much earlier.")
    ] = 0,
    interpolate: Annotated[bool, Option("--interpolate", help="Move by the day from one month to the next.")] = False,
    cap: Annotated[str | None, text_option("The most that a year may add, such as 5%.", "RATE")] = None,
    floor: Annotated[str | None, text_option("The least that a year may add. 0% rules out a fall.", "RATE")] = None,
    column: Annotated[str | None, text_option("The column of FILE that has the amounts.", "NAME")] = None,
    date_column: Annotated[str | None, text_option("The column of FILE that has the dates.", "NAME")] = None,
    sheet: Annotated[str | None, text_option("The sheet, if FILE is a workbook.", "NAME")] = None,
) -> None:
    """Put an amount, or a dated column of them, into another period's money. The basket may be a file of levels."""
    first, last = span(start, session.log), span(end, session.log)
    terms = _terms(lag, interpolate, cap, floor)
    if not is_number(amount) and (first is None or os.path.isfile(amount)):
        if first:
            raise BadParameter("a file's amounts have their own dates; leave it out", param_hint="--from")
        amounts = read_amounts(_source(session, amount, date_column, sheet), column, session.log)
        session.files.append(amount)
        result = session.series(basket, series, _overrides_for_the_index(session))
        session.show(column_document(inflating.inflate_column(result, amounts, last, terms, session.log)))
        return
    if first is None:
        raise BadParameter("it is missing; give the period of the amount", param_hint="--from")
    if column or date_column or sheet:
        raise BadParameter("--column, --date-column and --sheet are for a file of amounts; leave them out")
    result = session.series(basket, series, session.overrides)
    value = inflating.parse_amount(amount, source_from(basket, _reading_options(session)).decimal, session.log)
    session.show(inflated_document(inflating.inflate(result, value, first, last, terms, session.log)))


def _terms(lag: int, interpolate: bool, cap: str | None, floor: str | None) -> Terms:
    terms = Terms(lag, interpolate, parsed_by(_limit)(cap), parsed_by(_limit)(floor))
    if terms.cap is not None and terms.floor is not None and terms.floor > terms.cap:
        raise BadParameter(f"{floor} is above the cap of {cap}; swap them", param_hint="--floor")
    return terms


def _limit(text: str) -> float:
    limit = parse_number(text, mark_in(text))
    if "%" not in text and abs(limit) > _LARGEST_BARE_LIMIT:
        raise ValueError(f"{quoted(text)} could be a percentage or a fraction; write it with a sign, like 5%")
    if not limit > -1:
        raise ValueError(f"{quoted(text)} is not a rate above -100%; write it like 5%")
    return limit


def _source(session: Session, path: str, date_column: str | None, sheet: str | None) -> Source:
    source = source_from(path, _reading_options(session))
    return source._replace(columns={"date": date_column} if date_column else {}, sheet=sheet)


def _reading_options(session: Session) -> dict[str, str]:
    return {key: text for key, text in session.overrides.items() if key in (*_FLAGS_FOR_THE_FILE, "encoding")}


def _overrides_for_the_index(session: Session) -> dict[str, str]:
    """A household's file and an office's seldom write dates and decimals alike, so those flags are the file's alone."""
    flagged = [key for key in _FLAGS_FOR_THE_FILE if session.options[key] is not None]
    return {key: text for key, text in session.overrides.items() if key not in flagged}
