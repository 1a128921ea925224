"""From what a recording command was given to the rows that it adds."""

import re
from collections.abc import Mapping, Sequence

from indexcalc.api.policy import today
from indexcalc.api.writes.ledgers import OpenLedger
from indexcalc.equity.actions.catalogue import ACTIONS, action_of, brings_in
from indexcalc.equity.prepare.snapshot_edits import typed_figures, typed_prices
from indexcalc.files.ledger.edits import Entry, Percentage
from indexcalc.files.ledger.fields import figures_text
from indexcalc.files.linked import where_to_record
from indexcalc.files.text.fields import parse_field
from indexcalc.files.text.numbers import mark_in
from indexcalc.model.basket import Basket
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.calendars import next_trading_day
from indexcalc.model.wording import suggestion

# A ledger row as it was typed on the command line: action, symbol and other fields, or None for one not given.
Request = Mapping[str, str | None]


def typed_entry(request: Request) -> Entry:
    entry = {}
    for field, text in request.items():
        if text is None:
            continue
        try:
            value = _cell(field, text.strip())
        except ValueError as error:
            raise InputError(f"{field} {error}") from None
        if value in (None, "") and field != "note":
            raise InputError(f"{field} is empty; give it a value")
        entry[field] = value
    return entry


def _cell(field: str, text: str) -> str | float | Percentage:
    if field in ("action", "symbol", "note", "in_prices"):
        return " ".join(text.split())
    value = parse_field(field, text, mark_in(text))
    if field == "ratio" and (whole := re.fullmatch(r"(\d+)\s*(?::|/|-?for-?)\s*(\d+)", text)):
        # A spreadsheet would turn 2:1 into a time.
        return f"{whole[1]}-for-{whole[2]}"
    # A bare weight's scale depends on the others of its date, so a percentage has to stay one.
    return Percentage(value) if field == "weight" and "%" in text else value


def refuse_unknown_symbols(opened: OpenLedger, entries: Sequence[Entry]) -> None:
    inputs, events = opened.inputs, opened.ledger.events
    known = {member.symbol for member in inputs.basket.constituents or ()}
    known.update(symbol for table in inputs.tables for symbol in table.symbols)
    known.update(event.other for event in events if event.other)
    known.update(event.symbol for event in events if brings_in(action_of(event)) or action_of(event).renames)
    for entry in (entry for entry in entries if "symbol" in entry):
        symbol, joins = str(entry["symbol"]), brings_in(ACTIONS[str(entry["action"])])
        action = ACTIONS[str(entry["action"])]
        is_corporate = action.moves_price or action.is_income
        if inputs.basket.components and (symbol not in known or (symbol in inputs.basket.components and is_corporate)):
            cause = "is an index, which has no such event" if symbol in known else "is not in this blend"
            raise InputError(f"{symbol} {cause}; for a company in one of its indices, {where_to_record(inputs.basket)}")
        if symbol not in known and not (joins and "price" in entry):
            remedy = "; add its closes with `indexcalc update`, or give --price" if joins else "; check the symbol"
            cause = "has no price" if joins else "is in neither the basket nor the prices"
            raise InputError(f"{symbol} {cause}{suggestion(symbol, known) or remedy}")


def _date_for(opened: OpenLedger, entry: Entry, given: Period | None, last: Period | None) -> Period:
    if given and last and (given.frequency == "step") != (last.frequency == "step"):
        raise InputError(f"--date {given} is not the kind of date in the prices; write it like {last}")
    if given:
        return given
    if last is None:
        # On a snapshot the date must keep the events in the order that they were recorded.
        as_of = opened.inputs.basket.as_of
        return Period("day", max([today(), *(e.day for e in opened.ledger.events), as_of.last_day + 1 if as_of else 0]))
    period = last if ACTIONS[str(entry["action"])].at_close else last._replace(ordinal=last.ordinal + 1)
    if period.frequency == "day" and period != last and opened.inputs.calendar:
        return Period("day", next_trading_day(last.ordinal, opened.inputs.calendar))
    return period if period.frequency == "step" else Period("day", period.first_day)


def full_rows(opened: OpenLedger, entries: Sequence[Entry], given: Period | None, last: Period | None) -> list[Entry]:
    """With their date and entry number. `last` is the index's last date, which a snapshot lacks."""
    basket, when = opened.inputs.basket, _date_for(opened, entries[0], given, last)
    rows: list[Entry] = [{"date": when, **entry, "entry": float(opened.last_entry + 1)} for entry in entries]
    if last or (basket.as_of and when.first_day <= basket.as_of.last_day):
        return rows
    return [{**row, **_snapshot_fields(basket, row), **({"date_given": "yes"} if given else {})} for row in rows]


def dated_in_history(basket: Basket, entries: Sequence[Entry], given: Period | None) -> tuple[list[Entry], Period]:
    """Where there are dates, a split in the prices is one on its date."""
    history = basket.table.history if basket.table else None
    if history and history.timeline.size == 2:
        rows: list[Entry] = [{field: own[field] for field in own if field != "in_prices"} for own in entries]
        return rows, given or history.timeline.period(1)
    raise InputError("--in-prices is for a snapshot, and this basket has a history; give the split's --date instead")


def _snapshot_fields(basket: Basket, entry: Entry) -> Entry:
    """What a snapshot said when the event was recorded, so that prices typed later are known to be after it."""
    symbol = str(entry.get("symbol", ""))
    own = next((member for member in basket.constituents or () if member.symbol == symbol), None)
    fields = {"closes": figures_text(typed_prices(basket)), "typed": figures_text(typed_figures(basket, symbol))}
    if own and ACTIONS[str(entry["action"])].leaves:
        fields |= {"currency": own.currency or "", "group": own.group or ""}
    return {field: text for field, text in fields.items() if text}
