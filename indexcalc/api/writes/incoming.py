"""The closes that `update` is given, as traded, and what is doubtful about them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from indexcalc.api.policy import today
from indexcalc.equity.prepare.history import all_prices
from indexcalc.files.basket.dated.kinds import kind_of
from indexcalc.files.basket.dated.stores import CLOSES
from indexcalc.files.basket.written import source_from
from indexcalc.files.inputs import read_own_data
from indexcalc.files.prices.cut_short import cut_number
from indexcalc.files.prices.folders import expand
from indexcalc.files.prices.purpose import purpose_of
from indexcalc.files.prices.sources import read_source
from indexcalc.files.shared import SharedFiles
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.sheet import open_sheet
from indexcalc.files.text.numbers import mark_in, parse_price
from indexcalc.model.basket import Basket, Source
from indexcalc.model.events import Ledger, ratio_text
from indexcalc.model.grid import plain_grid
from indexcalc.model.inputs import Inputs
from indexcalc.model.joining import combine
from indexcalc.model.periods import Period, Timeline, period_holding
from indexcalc.model.prices import COUNTS, PriceTable
from indexcalc.model.problems import ALWAYS, Case, InputError, Log, Place, Remedy
from indexcalc.model.wording import count, first_few, format_number, nearest, quoted

# Fewer closes than this may well all be unchanged.
_LEAST_TO_REPEAT = 3


class Given(NamedTuple):
    files: Sequence[str]
    # Like AAPL=190.5.
    pairs: Sequence[str]
    date: Period | None
    # How to read the files.
    options: Mapping[str, str]


def read_incoming(inputs: Inputs, given: Given, known: frozenset[str], known_events: Ledger, log: Log) -> PriceTable:
    basket, date, tables = inputs.basket, given.date, []
    purpose = purpose_of(basket)._replace(date=date, expected=known)
    purpose = purpose._replace(with_shares=any("shares" in table.beside for table in inputs.prices))
    if inputs.account:
        raise InputError("this portfolio is a file of account values, not of closes; add a row to that file")
    for path in given.files:
        with log.attempt():
            source = source_given(basket, path, given)
            tables += read_source(source, purpose, log)
            _warn_if_cut_short(expand(source, (), Log()), log)
    if given.pairs:
        frequency = inputs.prices[0].timeline.frequency if inputs.prices else "day"
        if date is None and (frequency != "day" or basket.method.consumer):
            raise InputError("say which period the prices are for, with --date")
        tables.append(_from_pairs(given.pairs, date or period_holding(today(), "day"), log))
    log.stop_on_errors()
    if date and any(table.timeline.size > 1 or table.timeline.period(0) != date for table in tables):
        log.warn("--date is left out for a file that has dates of its own")
    # What is stored is as traded, so a vendor's adjustment is taken out first.
    table, ledger = all_prices(inputs._replace(prices=tuple(tables), store=None))
    if any(own.events for own in tables):
        _warn_of_unseen_events(known_events, ledger, log)
    beside = {
        field: combine(parts, log)
        for field in ("traded_value", *COUNTS)
        if (parts := [own.beside[field] for own in tables if field in own.beside])
    }
    return table._replace(beside=beside)


def source_given(basket: Basket, path: str, given: Given) -> Source:
    usual = {key: value for key in ("date_format", "decimal") if (value := getattr(basket, key))}
    return source_from(path, usual | dict(given.options))


def files_given(basket: Basket, given: Given, log: Log) -> list[Source]:
    files = [file for path in given.files for file in expand(source_given(basket, path, given), (), log, "tables")]
    _warn_if_cut_short(files, log)
    return files


def kind_given(basket: Basket, given: Given) -> str:
    """Closes, data or constituents. A fault in a file is for its reader to report."""
    if basket.method.kind != "stocks" or not (given.files and (basket.prices or basket.parent)):
        return CLOSES
    kinds, data_keys = {CLOSES: "SYMBOL=PRICE"} if given.pairs else {}, set[str]()
    with suppress(InputError):
        data_keys = {key for table in read_own_data(basket, SharedFiles(), Log()) for key in table.columns}
    for path in given.files:
        try:
            sheet = open_sheet(expand(source_given(basket, path, given), (), Log())[0], Log())
            kind = kind_of(sheet, basket, data_keys)
        except InputError:
            continue
        if kind is None:
            cause = "each row adds up as weights do, so these may be closes or weights"
            raise InputError(f"{cause}; give --as closes or --as constituents", sheet.place)
        kinds[kind] = sheet.name
    if len(kinds) > 1:
        held = " and ".join(f"{name} has {kind}" for kind, name in kinds.items())
        raise InputError(f"{held}; give each kind to an update of its own")
    return next(iter(kinds), CLOSES)


def _warn_if_cut_short(files: Sequence[Source], log: Log) -> None:
    for file in files:
        if cut := cut_number(file):
            words = f"the file stops at {quoted(cut)} with no end of line, so it may have been cut short"
            again = Remedy((), f"once {shown_name(file.path)} has been downloaded again", is_rerun=True)
            log.warn(f"{words}; download it again", Place(shown_name(file.path)), [Case(ALWAYS, remedies=(again,))])


def _warn_of_unseen_events(before: Ledger, ledger: Ledger, log: Log) -> None:
    seen = {(event.symbol, event.day) for event in before.events}
    seen.update(zip(before.dividends.symbols, before.dividends.days))
    cases = []
    for event in ledger.all_events():
        if (event.symbol, event.day) not in seen:
            terms = ratio_text(event.ratio) if event.ratio else f"{event.amount:.10g}"
            command = Remedy((event.action, event.symbol, terms, "--date", event.date))
            cases.append(Case(ALWAYS, f"{event.symbol} {event.action} on {event.date}", (command,)))
    if cases:
        unseen = first_few([case.words for case in cases])
        log.warn(f"update stores no events, so record these with split or dividend: {unseen}", about=cases)


def _from_pairs(pairs: Sequence[str], date: Period, log: Log) -> PriceTable:
    prices: dict[str, float] = {}
    for pair in pairs:
        symbol, _, text = (part.strip() for part in pair.rpartition("="))
        try:
            price = parse_price(text, mark_in(text))
            if not symbol or price != price:
                raise ValueError("is incomplete; write it like AAPL=190.5")
            if prices.setdefault(symbol, price) != price:
                raise ValueError(f"differs from {format_number(prices[symbol])}, given before it; give one")
        except ValueError as error:
            log.error(f"{pair}: the price {error}")
    timeline = Timeline(date.frequency, np.array([date.ordinal]))
    return PriceTable("the command line", timeline, tuple(prices), plain_grid(np.array([list(prices.values())])))


def check_incoming(
    new: PriceTable, old: PriceTable | None, known: frozenset[str], typed: bool, basket: Basket, log: Log
) -> None:
    if old and old.timeline.frequency != new.timeline.frequency:
        raise InputError(
            f"{new.timeline.label(0)} is not the kind of date in the prices; write it like {old.timeline.label(-1)}"
        )
    if old and old.quantities is not None and new.quantities is None:
        raise InputError("this index's prices have quantities; give a file with a quantity column")
    strangers = [symbol for symbol in new.symbols if symbol not in known]
    absent, last_day = known.difference(new.symbols), int(new.timeline.days[-1])
    if strangers == list(new.symbols) and len(strangers) == 1 and not typed and new.file_per_symbol:
        raise InputError(f"{new.file} is read as the prices of {strangers[0]}, which the index lacks; give --symbol")
    for symbol in strangers[:20]:
        if match := nearest(symbol, absent):
            log.warn(f'{symbol} is new to this index; did you mean "{match}"?', about=last_day)
    if strangers:
        takes_any_item = basket.method.consumer and not (basket.constituents or basket.weights)
        standing = "for the first time" if takes_any_item else "though not in the index"
        log.note(f"{count(len(strangers), 'symbol')} stored, {standing}: {first_few(strangers)}")
    if new.timeline.has_calendar(-1) and new.timeline.period(-1).first_day > today() + 1:
        log.warn(f"{new.timeline.label(-1)} is in the future; check the date")


def warn_of_repeated_closes(new: PriceTable, old: PriceTable | None, log: Log) -> None:
    """A vendor may send the last closes again under a holiday's date."""
    if old is None or old.timeline.frequency != "day":
        return
    columns, last_day = old.columns(), old.timeline.days[-1]
    known = np.array([columns.get(symbol, -1) for symbol in new.symbols])
    before = np.where(known >= 0, old.grid.row(old.timeline.size - 1)[known], np.nan)
    for row in np.flatnonzero(new.timeline.days > last_day).tolist():
        closes = new.grid.row(row)
        compared = ~np.isnan(closes) & ~np.isnan(before)
        if compared.sum() >= _LEAST_TO_REPEAT and (closes == before)[compared].all():
            log.warn(
                f"all {compared.sum():,} closes of {new.timeline.label(row)} repeat the last ones; if the market was"
                " closed, leave that date out",
                about=int(new.timeline.days[row]),
            )
        before = closes
