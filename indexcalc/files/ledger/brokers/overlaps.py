"""Rows that stand in more than one file, and rows that a later one cancels."""

from collections import Counter
from collections.abc import Hashable, Sequence

from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, TRADES, Kind, Line
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import count


def joined(files: Sequence[Sequence[Line]], log: Log) -> list[Line]:
    """Like rows within one file are separate dealings, so a row counts as often as any one file has it."""
    kept: list[list[Line]] = []
    for lines in files:
        fresh = [line for line in lines if line.kind is not Kind.SKIP]
        for earlier in kept:
            fresh = _without_repeats(fresh, earlier, log)
        kept.append(fresh)
    lines = sorted((line for own in kept for line in own), key=lambda line: line.day)
    return _without_cancelled(_without_echoes(lines, log), log)


def _identity(line: Line) -> Hashable:
    """Two exports of one trade may give its money differently."""
    moves_shares = line.quantity and line.kind in (*TRADES, *REORGANISATIONS, Kind.TRANSFER)
    figure = (abs(line.quantity), line.kind is Kind.SELL or line.quantity < 0) if moves_shares else line.signed_cash
    return (line.day, line.kind in REORGANISATIONS or line.kind, line.symbol, line.account, figure)


def _are_at_two_brokers(one: Line, other: Line) -> bool:
    return bool(one.broker and other.broker) and one.broker != other.broker


def _without_repeats(lines: list[Line], earlier: Sequence[Line], log: Log) -> list[Line]:
    if not (lines and earlier) or _are_at_two_brokers(lines[0], earlier[0]):
        return lines
    orders = {(line.day, line.reference) for line in earlier if line.reference}
    unmatched, fresh = Counter(map(_identity, earlier)), []
    for line in lines:
        is_same_order = (line.day, line.reference) in orders
        is_other_order = bool(line.reference) and not is_same_order and line.kind in TRADES and bool(orders)
        if is_same_order or (unmatched[_identity(line)] > 0 and not is_other_order):
            unmatched[_identity(line)] -= 1
        else:
            fresh.append(line)
    repeats, place, other = len(lines) - len(fresh), Place(lines[0].place.file), earlier[0].place.file
    if not repeats:
        return lines
    first, last = max(lines[0].day, earlier[0].day), min(lines[-1].day, earlier[-1].day)
    shared = min(sum(first <= line.day <= last for line in own) for own in (lines, earlier))
    if 2 * repeats < shared:
        words = (
            f"most of its rows are not in {other}, so it is taken as another account, and {count(repeats, 'like row')}"
        )
        log.note(f"{words} counted in both", place)
        return lines
    log.note(f"{count(repeats, 'row')} that {other} has too counted once", place)
    return fresh


def _without_echoes(lines: list[Line], log: Log) -> list[Line]:
    """A cash account's file may repeat the trades of another file, without their shares."""
    traded = {(line.day, line.kind, line.symbol) for line in lines if line.quantity}
    kept = [
        own for own in lines if own.quantity or own.kind not in TRADES or (own.day, own.kind, own.symbol) not in traded
    ]
    if len(kept) < len(lines):
        log.note(f"{count(len(lines) - len(kept), 'trade')} without shares counted once, from the rows that have them")
    return kept


def _without_cancelled(lines: list[Line], log: Log) -> list[Line]:
    kept = [line for line in lines if line.kind is not Kind.CANCEL]
    for cancel in (line for line in lines if line.kind is Kind.CANCEL):
        alike = [
            line
            for line in kept
            if line.kind in TRADES and line.day <= cancel.day
            if (line.symbol, abs(line.quantity)) == (cancel.symbol, abs(cancel.quantity))
        ]
        if not alike:
            log.error(f"no trade of {cancel.symbol} fits this cancellation; add the file that has it", cancel.place)
            continue
        original = min(reversed(alike), key=lambda line: abs(abs(line.signed_cash) - abs(cancel.signed_cash)))
        kept.remove(original)
        log.note(f"this cancels the trade in {original.place}", cancel.place)
    return kept
