"""Ledger rows that repeat an earlier one, contradict it, or correct it."""

from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.history import History
from indexcalc.model.arrays import Ints
from indexcalc.model.events import Event, events_of, ratio_text
from indexcalc.model.problems import Case, Log, Place, Remedy
from indexcalc.model.wording import count, first_few, format_number

# The same amount within this many days is one dividend, from two sources that date it differently.
_SAME_DIVIDEND_DAYS = 3

Pair = tuple[Event, Event]


def check_second_rows(history: History, payouts: Payouts, price_files: Collection[str], log: Log) -> None:
    """A row that stands twice counts twice. It is meant to if a command recorded the second, which takes --again."""
    # Small whole numbers sort several times as fast.
    order = np.argsort(payouts.columns.astype(np.min_scalar_type(payouts.columns.max(initial=0))), kind="stable")
    _refuse_corrections_of_nothing(payouts, order, log)
    pairs = [*_pairs_of_events(history), *_pairs_of_dividends(payouts, order)]
    if not pairs:
        return
    entries = {event.place: event.entry for _, event in history.events if event.entry}
    repeats = [pair for pair in pairs if _are_alike(*pair) and action_of(pair[0]).is_cumulative]
    _warn_of_repeats([pair for pair in repeats if pair[1].place not in entries], log)
    rivals = [pair for pair in pairs if not _are_alike(*pair)]
    _warn_of_rivals([pair for pair in rivals if all(_file(own) not in price_files for own in pair)], log)


def _file(event: Event) -> str:
    return (event.place or Place("")).file


def _are_alike(first: Event, second: Event) -> bool:
    return (first.amount == second.amount) if action_of(first).is_income else first.terms == second.terms


def _pairs_of_events(history: History) -> Iterator[Pair]:
    """Each row with the one before it of the same kind, company and date."""
    last: dict[tuple[object, ...], Event] = {}
    for _, event in history.events:
        action = action_of(event)
        if action.is_income or action.at_close or action.joins or action.leaves:
            continue
        # On a snapshot, the default date only says when a row was recorded.
        applied_to = tuple(event.closes.items()) if event.closes else None
        key = (event.day, event.action, event.company, event.other, event.shares is None, applied_to)
        if key in last:
            yield last[key], event
        last[key] = event


def _pairs_of_dividends(payouts: Payouts, order: Ints) -> Iterator[Pair]:
    """One company's dividends of one amount within a few days, or of any two positive amounts on one day."""
    source = payouts.source
    days_apart, amounts = np.abs(np.diff(source.days[order])), source.amounts[order]
    are_equal = (amounts[1:] == amounts[:-1]) & (days_apart <= _SAME_DIVIDEND_DAYS)
    are_rivals = (amounts[1:] > 0) & (amounts[:-1] > 0) & (days_apart == 0)
    of_one_company = np.diff(payouts.columns[order]) == 0
    for position in np.flatnonzero(of_one_company & (are_equal | are_rivals)).tolist():
        first, second = sorted(events_of(source.take(order[position : position + 2])), key=lambda own: own.place or ())
        yield first, second


def _warn_of_repeats(pairs: list[Pair], log: Log) -> None:
    if pairs:
        places = list(dict.fromkeys(str(second.place) for _, second in pairs))
        log.warn(
            f"{count(len(places), 'event')} in the ledger twice and counted twice: {first_few(places)};"
            " delete the repeat, or join the two in one row",
            about=[_case(*pair) for pair in pairs],
        )


def _warn_of_rivals(pairs: list[Pair], log: Log) -> None:
    if pairs:
        cases = [_case(*pair) for pair in pairs]
        named = first_few([case.words for case in cases], 3, "; ")
        log.warn(
            f"two rows of one kind and date differ, and both count: {named};"
            " if one corrects the other, record it with --replace, and if both are right, join them in one row",
            about=cases,
        )


def _case(first: Event, second: Event) -> Case:
    words = f"{second.symbol}'s {second.action} of {second.date}, in {first.place} and {second.place}"
    action = action_of(second)
    if first.day != second.day or not (action.pays_out or action.split_factor(second) != 1):
        return Case(max(first.day, second.day), words)
    terms = ratio_text(second.ratio) if second.ratio else f"{second.amount:.15g}"
    currency = ("--currency", second.currency) if second.currency and action.is_income else ()
    command = (second.action, second.symbol, terms, *currency, "--date", second.date, "--replace")
    return Case(second.day, words, (Remedy(command, "if the second is the right one"),))


def _refuse_corrections_of_nothing(payouts: Payouts, order: Ints, log: Log) -> None:
    """A negative dividend takes back part of an earlier one."""
    if not (payouts.amounts < 0).any():
        return
    source = payouts.source
    largest: dict[int, float] = defaultdict(float)
    for position in sorted(order.tolist(), key=lambda own: (source.days[own], payouts.amounts[own] < 0)):
        column, amount = int(payouts.columns[position]), float(payouts.amounts[position])
        if -amount > largest[column] * (1 + 1e-9):
            log.error(
                f"{source.symbols[position]}'s dividend of {format_number(source.amounts[position])} is negative, and"
                " there is no earlier, larger one for it to correct; check its sign and its date",
                source.place(position),
            )
        largest[column] = max(largest[column], amount)
    log.stop_on_errors()
