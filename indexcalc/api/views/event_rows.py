"""Events as the rows of a ledger."""

from collections.abc import Sequence

from indexcalc.files.ledger.fields import COLUMNS, SUMS
from indexcalc.files.text.fields import ATTRIBUTES
from indexcalc.model.events import Event, ratio_text

Cell = str | float | bool | None
EVENT_COLUMNS = (*COLUMNS[:-1], *SUMS, "currency", "total_currency", "note")


def event_cells(event: Event) -> dict[str, Cell]:
    """Its note says where it comes from."""
    cells = {name: getattr(event, ATTRIBUTES.get(name, name)) for name in EVENT_COLUMNS[:-1]}
    ratio = ratio_text(event.ratio) if event.ratio else None
    return cells | {"symbol": event.symbol or None, "ratio": ratio, "note": str(event.place)}


def event_rows(events: Sequence[Event]) -> list[tuple[Cell, ...]]:
    return [tuple(event_cells(event).values()) for event in events]
