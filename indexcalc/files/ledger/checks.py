"""Whether each row of the ledger has the fields of its action, and no others."""

from collections.abc import Mapping, Sequence

import numpy as np

from indexcalc.equity.actions.action import Action
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.files.ledger.fields import SUMS, TERMS, TRAITS
from indexcalc.files.table.columns import Coded, Columns
from indexcalc.model.arrays import Mask
from indexcalc.model.events import Event
from indexcalc.model.problems import MOST_ERRORS, Log
from indexcalc.model.wording import count, format_number


def check_fields(
    actions: Sequence[Action | None], column: Coded, given: Mapping[str, Mask], table: Columns, log: Log
) -> None:
    """`actions` are those of the column's distinct texts. `given` says, by field, which rows have a value."""
    for code, action in enumerate(actions):
        if action:
            rows = column.codes == code
            _refuse_lacking(action, rows, given, table, log)
            _warn_of_spare(action, rows, given, table, log)


def _refuse_lacking(action: Action, rows: Mask, given: Mapping[str, Mask], table: Columns, log: Log) -> None:
    for choices in filter(None, [*((field,) for field in action.needs), action.needs_one_of]):
        lacking = rows.copy()
        for field in given.keys() & set(choices):
            lacking &= ~given[field]
        for row in np.flatnonzero(lacking)[:MOST_ERRORS].tolist():
            log.error(f"{action.name} needs its {' or '.join(choices)}; fill that column in", table.place(row))


def _fields_taken(action: Action) -> set[str]:
    """A row on which a company comes or goes may describe it, and money may have its own currency and tax."""
    fields = {*action.needs, *action.takes}
    if action.joins or action.leaves or action.direction:
        fields |= set(TRAITS)
    if fields & {"amount", "price", *SUMS}:
        fields.add("currency")
    if fields & set(SUMS):
        fields.add("total_currency")
    return fields | ({"withholding"} if action.pays_out else set())


def _warn_of_spare(action: Action, rows: Mask, given: Mapping[str, Mask], table: Columns, log: Log) -> None:
    taken = _fields_taken(action)
    for field in (*TERMS, *TRAITS, *SUMS, "total_currency"):
        if field in given and field not in taken:
            spare = np.flatnonzero(rows & given[field])
            if len(spare):
                words = f"{action.name} takes no {field}, so it is left out of {count(len(spare), 'row')}"
                log.warn(words, table.place(spare[0]))


def check_events(events: Sequence[Event], log: Log) -> None:
    for event in events:
        if event.other == event.symbol:
            log.error(f"{event.action} names {event.symbol} twice; give the other company's symbol", event.place)
        if (event.amount or 0.0) < 0 and not action_of(event).is_income:
            log.error(f"amount {format_number(event.amount or 0.0)} is negative; it must be zero or more", event.place)
        if event.shares == 0 and action_of(event).direction:
            log.error(f"{event.action} needs shares above zero", event.place)
        if (event.total or 0.0) < 0 and action_of(event).is_transfer:
            log.error(f"{event.action} needs a total above zero; for money taken out, write withdraw", event.place)
