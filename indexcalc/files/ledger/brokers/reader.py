"""Brokers' histories, joined and turned into the events that the basket's own ledger lacks."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.files.ledger.brokers.bookings import book
from indexcalc.files.ledger.brokers.charge_rows import with_charges_in_place
from indexcalc.files.ledger.brokers.history import History
from indexcalc.files.ledger.brokers.known import Known, near, splits_of
from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, Kind, Line
from indexcalc.files.ledger.brokers.overlaps import joined
from indexcalc.files.ledger.brokers.positions import Positions
from indexcalc.files.ledger.brokers.reconciling import HoldingsCheck, check_cash
from indexcalc.files.ledger.brokers.reinvestments import with_reinvested_dividends
from indexcalc.files.ledger.brokers.reorganisations import Reorganiser
from indexcalc.files.ledger.brokers.symbols import as_stated, one_ticker_each, with_known_symbols
from indexcalc.model.basket import Constituent
from indexcalc.model.events import Event
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import count, first_few, quoted


class Surroundings(NamedTuple):
    """What the basket has beside the brokers' files."""

    recorded: Sequence[Event] = ()
    prices: Sequence[PriceTable] = ()
    constituents: Sequence[Constituent] = ()
    # The day that the constituents describe.
    described_day: float = -inf
    counts_cash: bool = False


def events_in(histories: Sequence[History], around: Surroundings, log: Log) -> list[Event]:
    for history in histories:
        _refuse_unknown(history.lines, log)
        _report_left_out(history, around.counts_cash, log)
    histories = _with_symbols(histories, around, log)
    for history in histories:
        if around.counts_cash and history.balances and history.lines:
            check_cash(history, _has_earlier_money(history, histories, around.recorded), log)
    lines = joined([history.lines for history in histories], log)
    lines = with_charges_in_place(with_reinvested_dividends(lines, log))
    events = _in_date_order(lines, histories, around, log)
    log.stop_on_errors()
    return events


def _has_earlier_money(history: History, histories: Sequence[History], recorded: Sequence[Event]) -> bool:
    first = history.lines[0].day
    is_deposited = any(event.action == "deposit" and event.day <= first for event in recorded)
    return is_deposited or any(other.lines[0].day < first for other in histories if other.lines)


def _with_symbols(histories: Sequence[History], around: Surroundings, log: Log) -> list[History]:
    known = {symbol for table in around.prices for symbol in table.symbols}
    known.update(member.symbol for member in around.constituents)
    aliases = [tickers for history in histories for tickers in history.aliases]
    tickers = one_ticker_each(aliases, known | {event.symbol for event in around.recorded})
    lines = [as_stated(line, tickers) for history in histories for line in (*history.lines, *history.holdings)]
    named = iter(with_known_symbols(lines, known, log))
    return [
        own._replace(lines=[next(named) for _ in own.lines], holdings=[next(named) for _ in own.holdings])
        for own in histories
    ]


def _report_left_out(history: History, counts_cash: bool, log: Log) -> None:
    skipped = [line for line in history.lines if line.kind is Kind.SKIP]
    if words := list(dict.fromkeys(" ".join(line.word.split()[:6]) for line in skipped)):
        log.note(f"{count(len(skipped), 'row')} skipped: {first_few(list(map(quoted, words)), 4)}", Place(history.file))
    if options := [line for line in history.lines if line.kind is Kind.OPTION]:
        money = ", and their money counts as paid in or taken out" if counts_cash else ""
        log.warn(
            f"{count(len(options), 'row')} of options or futures left out{money}, because they cannot be valued;"
            " actions: {option: skip} ends this warning",
            options[0].place,
            about=options[-1].day,
        )


def _in_date_order(lines: Sequence[Line], histories: Sequence[History], around: Surroundings, log: Log) -> list[Event]:
    known = Known(around.recorded, around.prices, lines)
    brokers = {line.place.file: line.broker for line in lines}
    positions = Positions(brokers.values(), around.described_day if around.constituents else -inf)
    cash_in_lieu = [line for line in lines if line.kind is Kind.CASH_IN_LIEU]
    reorganiser, recorded = Reorganiser(positions, known, cash_in_lieu, log), _Recorded(around.recorded)
    by_day, listed = defaultdict(list), defaultdict(list)
    for line in lines:
        by_day[line.day].append(line)
    for event in (*around.recorded, *_without_twins(known.downloaded, around.recorded), *known.spinoff_factors):
        listed[event.day].append(event)
    events, is_described = [], not around.constituents
    holdings = HoldingsCheck(histories, has_other_shares=bool(around.recorded or around.constituents))
    for day in sorted({*by_day, *listed, *holdings.days}):
        if day > around.described_day and not is_described:
            positions.describe(around.constituents)
            is_described = True
        for event in listed[day]:
            if event in known.spinoff_factors:
                positions.remember(event)
            else:
                positions.hear(event)
        own = by_day[day]
        with log.attempt():
            fresh = reorganiser.events([line for line in own if line.kind in REORGANISATIONS])
            dealings = (line for line in own if line.kind not in (*REORGANISATIONS, Kind.CASH_IN_LIEU))
            booked = recorded.without([event for line in dealings for event in book(line, log)])
            for event in (*fresh, *booked):
                positions.hear(event, brokers[event.place.file] if event.place else "")
            events += [*fresh, *_netted(booked)]
        if is_described:
            holdings.end_day(day, positions)
    holdings.report(log)
    recorded.report(log)
    # What no split accounts for was paid for a fraction of a share that never reached the account.
    events += [event for line in cash_in_lieu for event in book(line._replace(kind=Kind.DIVIDEND), log)]
    return sorted(events, key=lambda event: event.day)


def _has_twin(split: Event, others: Sequence[Event]) -> bool:
    return split_factor(split) != 1 and bool(near(splits_of(split.symbol, others), split.day))


def _without_twins(splits: Sequence[Event], others: Sequence[Event]) -> list[Event]:
    return [split for split in splits if not _has_twin(split, others)]


def _netted(events: list[Event]) -> list[Event]:
    """Shares that leave one part of an account and reach another on one day have not moved."""
    moved: dict[str, float] = defaultdict(float)
    for event in events:
        if action_of(event).is_transfer:
            moved[event.symbol] += action_of(event).direction * (event.shares or 0.0)
    return [own for own in events if not (own.shares and action_of(own).is_transfer and abs(moved[own.symbol]) < 1e-9)]


class _Recorded:
    """A dealing that was recorded by command before the broker's file had it counts once."""

    def __init__(self, events: Sequence[Event]) -> None:
        self._unmatched = Counter(self._identity(event) for event in events if action_of(event).only_for or event.total)
        self._repeats: list[Event] = []

    @staticmethod
    def _identity(event: Event) -> tuple[object, ...]:
        return (event.day, event.action, event.symbol, event.shares if action_of(event).direction else event.total)

    def without(self, events: Sequence[Event]) -> list[Event]:
        fresh: list[Event] = []
        for event in events:
            is_repeat = self._unmatched[self._identity(event)] > 0
            self._unmatched[self._identity(event)] -= is_repeat
            (self._repeats if is_repeat else fresh).append(event)
        return fresh

    def report(self, log: Log) -> None:
        if self._repeats:
            log.note(f"{count(len(self._repeats), 'row')} that the ledger has too counted once", self._repeats[0].place)


def _refuse_unknown(lines: Sequence[Line], log: Log) -> None:
    first_lines = {line.word: line for line in reversed(lines) if line.kind in (None, Kind.SHORT)}
    for word, line in first_lines.items():
        key = " ".join(word.split()[:3]).partition("(")[0].strip(" ,:")
        if line.kind is Kind.SHORT:
            log.error(
                f"{quoted(word)}: short sales cannot be valued; leave them out with actions: {{{key}: skip}}",
                line.place,
            )
            continue
        if not word:
            log.error("this row does not say what it is; name that column, as in columns: {action: NAME}", line.place)
            continue
        log.error(
            f"{quoted(word)} is not understood; give the file's entry under events actions: {{{key}: ACTION}}, with"
            " buy, sell, dividend, tax, fee, interest, transfer, split, merger or skip",
            line.place,
        )
    log.stop_on_errors()
