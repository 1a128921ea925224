"""Rows of the ledger that may not do what their writer meant: unknown, idle, or in a doubtful order."""

from collections.abc import Collection, Sequence
from math import inf

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import is_sum_of_money
from indexcalc.equity.prepare.history import History
from indexcalc.model.problems import Log
from indexcalc.model.wording import count, first_few, nearest


def warn_of_unknown_symbols(history: History, known: Collection[str], log: Log) -> None:
    securities, dividends = history.securities, history.dividends
    named = {event.company for _, event in history.events if not is_sum_of_money(event)}
    payers = securities.companies(dividends.symbols, dividends.days).tolist()
    named.update(payers)
    strangers = named.difference(known)
    unknown = sorted(securities.label(company, -inf) for company in strangers)
    if not unknown:
        return
    days = [event.day for _, event in history.events if event.company in strangers]
    days += [day for company, day in zip(payers, dividends.days.tolist()) if company in strangers]
    symbols = [securities.label(company, inf) for company in known]
    hints = [f"{s} (did you mean {match}?)" if (match := nearest(s, symbols)) else s for s in unknown[:5]]
    log.warn(
        f"ledger rows for {count(len(unknown), 'symbol')} in neither the basket nor the prices are left out:"
        f" {first_few(hints + unknown[5:])}",
        about=max(days),
    )


def warn_of_sums_of_money(history: History, log: Log) -> None:
    """For an index, which has no account to book them in."""
    sums = [event for _, event in history.events if is_sum_of_money(event)]
    if sums:
        log.warn(
            f"the sums of money on {count(len(sums), 'row')} are left out: a total, fee or tax applies to the portfolio"
            " method alone; give a dividend its amount a share and its withholding",
            sums[0].place,
            about=sums[-1].day,
        )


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
                about=event.day,
            )
