"""An option that takes one period or several."""

from contextlib import suppress

from indexcalc.cli.options import parsed_by
from indexcalc.files.basket.settings import parse_span
from indexcalc.files.text.dates import parse_period
from indexcalc.model.periods import Span


def span(text: str | None) -> Span | None:
    return parsed_by(_period_or_span)(text)


def _period_or_span(text: str) -> Span:
    """01-2024, and a date with a time, have the marks of a span and are none."""
    if ".." not in text:
        with suppress(ValueError):
            return parse_period(text), parse_period(text)
    return parse_span(text)
