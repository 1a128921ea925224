"""Put an event in the place of an earlier one of its kind, symbol and date."""

from collections.abc import Sequence

from indexcalc.api.writes.ledgers import OpenLedger
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.files.ledger.edits import Entry, LedgerText
from indexcalc.files.ledger.fields import REPLACED, figures_text
from indexcalc.model.events import Event, events_of
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few


def to_replace(opened: OpenLedger, rows: Sequence[Entry]) -> list[Event]:
    """The rows of the basket's own ledger that these stand for."""
    own, found = opened.read.ledger, []
    for row in rows:
        date, symbol = row["date"], row.get("symbol", "")
        assert isinstance(date, Period)
        paid = own.dividends.take((own.dividends.days == date.first_day) & (own.dividends.symbols == symbol))
        alike = [
            event
            for event in (*own.events, *events_of(paid))
            if (event.day, event.action, event.symbol) == (date.first_day, row["action"], symbol)
            if event.other == row.get("other", event.other) or action_of(event).leaves or action_of(event).renames
        ]
        if len(alike) > 1 and action_of(alike[0]).at_close:
            places = first_few([str(event.place) for event in alike])
            raise InputError(f"several rows fit ({places}); take the wrong one back with undo --entry, or edit it")
        found += alike
    return sorted(found, key=lambda event: event.place or ())


def replacing(rows: Sequence[Entry], old: Sequence[Event], text: LedgerText) -> list[Entry]:
    """The first keeps the old rows for `undo`. On a snapshot, each meets the prices that the old one met."""
    met = {name: figures_text(figures) for name in ("closes", "typed") if (figures := getattr(old[0], name))}
    first, *others = ({**row, **met} for row in rows)
    return [{**first, REPLACED: text.kept_form(text.rows_of(old))}, *others]
