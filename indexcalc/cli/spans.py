"""An option that takes one period or several."""

from contextlib import suppress

from indexcalc.cli.options import parsed_by
from indexcalc.files.basket.settings import parse_span
from indexcalc.files.text.date_column import is_fiscal_year
from indexcalc.files.text.dates import parse_period
from indexcalc.model.periods import Span, span_name
from indexcalc.model.problems import Log


def span(text: str | None, log: Log) -> Span | None:
    found = parsed_by(_period_or_span)(text)
    if text and found and found[0] != found[1] and is_fiscal_year(text):
        first = found[0]
        log.warn(
            f"{text} is read as two whole years, {span_name(*found)}; for a fiscal year, give its months, as in"
            f" {first}-07..{found[1]}-06, or {first} alone if the index is by fiscal years"
        )
    return found


def _period_or_span(text: str) -> Span:
    """01-2024, and a date with a time, have the marks of a span and are none."""
    if ".." not in text:
        with suppress(ValueError):
            return parse_period(text), parse_period(text)
    return parse_span(text)
