"""Rows of the ledger that may not do what their writer meant: unknown, repeated, or in a doubtful order."""

from collections.abc import Collection, Sequence
from math import inf

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import action_of, is_sum_of_money
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.history import History
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import count, first_few, nearest

# The same amount within this many days is one dividend, from two sources that date it differently.
_SAME_DIVIDEND_DAYS = 3


def warn_of_unknown_symbols(history: History, known: Collection[str], log: Log) -> None:
    securities, dividends = history.securities, history.dividends
    named = {event.company for _, event in history.events if not is_sum_of_money(event)}
    named.update(securities.companies(dividends.symbols, dividends.days).tolist())
    unknown = sorted(securities.label(company, -inf) for company in named.difference(known))
    if not unknown:
        return
    symbols = [securities.label(company, inf) for company in known]
    hints = [f"{s} (did you mean {match}?)" if (match := nearest(s, symbols)) else s for s in unknown[:5]]
    log.warn(
        f"ledger rows for {count(len(unknown), 'symbol')} in neither the basket nor the prices are left out:"
        f" {first_few(hints + unknown[5:])}"
    )


def warn_of_sums_of_money(history: History, log: Log) -> None:
    """For an index, which has no account to book them in."""
    sums = [event for _, event in history.events if is_sum_of_money(event)]
    if sums:
        log.warn(
            f"the sums of money on {count(len(sums), 'row')} are left out: a total, fee or tax applies to the portfolio"
            " method alone; give a dividend its amount a share and its withholding",
            sums[0].place,
        )


def warn_of_repeats(history: History, payouts: Payouts, log: Log) -> None:
    """A row that stands twice counts twice. It is meant to if a command recorded the second, which takes --again."""
    repeats = [*_repeated_events(history), *_repeated_dividends(history, payouts)]
    if repeats:
        log.warn(
            f"{count(len(repeats), 'event')} in the ledger twice and counted twice:"
            f" {first_few(list(map(str, repeats)))}; delete the repeat, or join the two in one row"
        )


def _repeated_events(history: History) -> list[Place | None]:
    seen, repeats = set(), {}
    for _, event in history.events:
        action = action_of(event)
        if not action.is_cumulative or action.is_income:
            continue
        key = (event.day, event.terms)
        if key in seen and not event.entry:
            repeats[key] = event.place
        seen.add(key)
    return list(repeats.values())


def _repeated_dividends(history: History, payouts: Payouts) -> list[Place]:
    source = payouts.source
    # Small whole numbers sort several times as fast.
    order = np.argsort(payouts.columns.astype(np.min_scalar_type(payouts.columns.max(initial=0))), kind="stable")
    near = (np.diff(payouts.columns[order]) == 0) & (np.abs(np.diff(source.days[order])) <= _SAME_DIVIDEND_DAYS)
    pairs = np.flatnonzero(near & (np.diff(source.amounts[order]) == 0)).tolist()
    seconds = [max(source.place(order[n]), source.place(order[n + 1]), key=lambda place: place.line) for n in pairs]
    recorded = {event.place for _, event in history.events if event.entry} if pairs else set()
    return [place for place in seconds if place not in recorded]


def warn_of_order(changes: Sequence[Change], log: Log) -> None:
    """An ordinary dividend is per new share wherever it stands, so a special one above a split may be a slip."""
    paying: set[tuple[int, int]] = set()
    for change in changes:
        action, event = change.action, change.event
        if action.pays_out:
            paying.add((event.day, change.column))
        elif paying and (event.day, change.column) in paying and action.split_factor(event) != 1:
            log.warn(
                f"{event.symbol}'s special dividend of {event.date} stands above this split, so it is per old share;"
                " if it is per new share, move it below",
                event.place,
            )
