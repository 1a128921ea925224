"""Whether an event that is being recorded does what its user can have meant."""

from collections.abc import Sequence

from indexcalc.api.writes.ledgers import State
from indexcalc.equity.actions.catalogue import action_of, is_sum_of_money
from indexcalc.equity.run.missing_prices import GAP, STALE
from indexcalc.model.events import Event
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, details, method_of


def check_effect(events: Sequence[Event], before: State | None, after: State, has_others: bool, log: Log) -> None:
    """`before` is None for an index that could not be computed without these events.

    `has_others` says whether a company that is no member may become one, by a review or a listing.
    """
    event, action, timeline = events[0], action_of(events[0]), details(after.result).timeline
    if action.only_for not in (None, after.result.method):
        raise InputError(
            f"{event.action} applies to the {action.only_for} method, and this index is {after.result.method}"
        )
    if event.states_sums and not method_of(after.result).traded:
        raise InputError(
            f"a total, fee or tax applies to the portfolio method, and this index is {after.result.method}"
        )
    if before is None or is_sum_of_money(event):
        return
    if action.accepts:
        _warn_if_not_in_doubt(event, before.result, after.result, log)
    elif not event.closes and timeline.label(0) and event.day <= timeline.period(0).last_day:
        if details(before.result).members == details(after.result).members:
            log.warn(f"{event.date} is not after the base date, so the event is taken as already in the constituents")
    elif all(event.symbol not in state.opening.positions for state in (before, after)):
        if (action.dissolves or action.renames) and not has_others:
            raise InputError(f"{event.symbol} is not a member on {event.date}; check the symbol and the date")
        log.note(f"{event.symbol} is not a member on {event.date}")
    else:
        _warn_of_lost_history(events, before, log)


def _warn_if_not_in_doubt(event: Event, before: Result, after: Result, log: Log) -> None:
    findings = details(after).findings
    # A close that `update --strict` has refused is not stored yet.
    is_stored = event.day <= details(after).timeline.days[-1] or not details(after).timeline.has_calendar(-1)
    if is_stored and details(before).findings == findings:
        dates = [own.date for own in findings if own.symbol == event.symbol and own.kind not in (GAP, STALE)]
        hint = f"; the one of {dates[-1]} is, so give --date {dates[-1]}" if dates else ""
        log.warn(f"{event.symbol}'s price of {event.date} is not in doubt{hint}")


def _warn_of_lost_history(events: Sequence[Event], before: State, log: Log) -> None:
    """Without a list of constituents, a symbol that the ledger brings in was no member until then."""
    for event in events:
        joiner = event.other if action_of(event).child_price(event) == 0 else event.symbol
        is_back = any(action_of(other).leaves and other.symbol == joiner for other in events)
        if action_of(event).joiner(event) and joiner in before.opening.positions and not is_back:
            log.warn(
                f"{joiner} has counted as a member from the base, because it has a price there; joining on"
                f" {event.date} takes it out of all earlier levels. If that is not meant, `indexcalc undo`"
            )
