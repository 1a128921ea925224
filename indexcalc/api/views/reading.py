"""How a file is understood."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexcalc.files.basket.dated.data import merged, read_data_table
from indexcalc.files.basket.dated.listing_tables import has_members_alone
from indexcalc.files.basket.dated.listings import members_only, read_dated, read_files
from indexcalc.files.basket.dated.rows import Rows
from indexcalc.files.basket.holdings import Holdings, read_holdings
from indexcalc.files.basket.positions.reader import read_positions
from indexcalc.files.basket.reader import read_basket
from indexcalc.files.basket.table_kinds import has_dealings, lists_dates, lists_members, positions_in
from indexcalc.files.basket.textbook.layout import Layout, find_layout
from indexcalc.files.basket.textbook.reader import read_textbook
from indexcalc.files.basket.written import is_yaml, source_from
from indexcalc.files.ledger.sources import EventFiles
from indexcalc.files.prices.folders import expand
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.sources import read_source
from indexcalc.files.system.content import load
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.model.arrays import distinct
from indexcalc.model.basket import Basket, Constituent, Source
from indexcalc.model.columns import ColumnUse
from indexcalc.model.events import Event
from indexcalc.model.joining import combine
from indexcalc.model.methods import PORTFOLIO
from indexcalc.model.periods import NO_DATE
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import count, first_few, spelt_two_ways

_DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe"}
_ADJUSTED = {"none": "as traded", "splits": "adjusted for splits", "all": "adjusted for splits and dividends"}


class Reading(NamedTuple):
    name: str
    facts: dict[str, str]
    prices: PriceTable | None = None
    members: tuple[Constituent, ...] = ()
    columns: tuple[ColumnUse, ...] = ()
    events: tuple[Event, ...] | None = None
    # Dated constituents or data, under the noun for them.
    dated: tuple[str, Rows] | None = None


def read(path: str, kind: str | None, options: Mapping[str, str], log: Log) -> Reading:
    """`kind` is "prices", "constituents", "events" or "data"; without it, the columns decide."""
    if is_yaml(path):
        basket = read_basket(path, options, log)
        return Reading(basket.path, {"format": "YAML", "method": basket.method.name}, members=basket.constituents or ())
    source = source_from(path, options)
    files = expand(source, (), log)
    if kind == "data" or (kind == "constituents" and files != [source]):
        return _as_data(files, log) if kind == "data" else _as_folder_of_holdings(path, files, log)
    if kind == "events" or (kind is None and has_dealings(files[0], load(files[0], Log()))):
        return _as_events(path, files, log)
    sheet = open_sheet(files[0], log)
    if sheet.find("action") is not None and "action" in sheet.plain_names:
        raise InputError("this is a ledger; read it with --as events, or list it with `indexcalc events`", sheet.place)
    if kind != "prices" and len(files) == 1 and (positions := positions_in(sheet, {})):
        return _as_members(positions, read_positions(positions, with_history=False), log)
    if len(files) == 1 and (layout := find_layout(sheet)):
        return _as_textbook(sheet, layout, kind, log)
    is_of_members = len(files) == 1 and (kind == "constituents" or (kind is None and has_members_alone(sheet)))
    if is_of_members and lists_dates(sheet):
        rows = members_only(read_dated(sheet, ()), False, log)
        return _as_dated("constituents", rows, _form(sheet), sheet.accounting.uses())
    if kind == "constituents" or (kind is None and len(files) == 1 and lists_members(sheet)):
        return _as_members(sheet, read_holdings(sheet, with_history=False), log)
    consumer = sheet.find("quantity") is not None and "volume" not in sheet.plain_names
    tables = read_source(source, Purpose(consumer=consumer), log)
    log.stop_on_errors()
    table = combine(tables, log)
    _suggest_spellings(list(table.symbols), log)
    facts = _form(sheet) | _contents(tables, table)
    if len(files) == 1:
        return Reading(sheet.name, facts, table, columns=tables[0].column_uses)
    return Reading(path, {"files": f"{len(files):,}"} | facts, table, columns=tables[0].column_uses)


def _as_events(path: str, sources: Sequence[Source], log: Log) -> Reading:
    files = EventFiles(Basket(path, path, PORTFOLIO), log)
    for source in sources:
        files.read(source, must_exist=True, is_named=True)
    ledger = files.joined((), log)
    events = sorted(ledger.all_events(), key=lambda event: event.day)
    layouts = [f"{own.broker.name or 'a broker'}'s history" for own in files.histories]
    if files.ledgers:
        layouts.append("a ledger")
    facts = {"layout": first_few(list(dict.fromkeys(layouts))), "events": f"{len(events):,}"}
    if events:
        symbols = list(dict.fromkeys(event.symbol for event in events if event.symbol))
        facts |= {"dates": f"from {events[0].date} to {events[-1].date}", "symbols": first_few(symbols, 40)}
    columns = files.histories[0].columns if files.histories else ()
    return Reading(shown_name(path), facts, columns=columns, events=tuple(events))


def _as_textbook(sheet: Sheet, layout: Layout, kind: str | None, log: Log) -> Reading:
    textbook = read_textbook(sheet, layout)
    holdings, prices = textbook.holdings, textbook.prices
    if kind == "constituents" or (kind is None and not holdings.table.history):
        return _as_members(sheet, holdings, log)
    return Reading(sheet.name, _form(sheet) | _contents([prices], prices), prices, columns=sheet.accounting.uses())


def _as_members(sheet: Sheet, holdings: Holdings, log: Log) -> Reading:
    members, as_of = holdings.members, holdings.as_of
    log.stop_on_errors()
    _suggest_spellings([member.symbol for member in members], log)
    facts = _form(sheet) | {"as of": str(as_of or "not stated"), "constituents": f"{len(members):,}"}
    return Reading(sheet.name, facts, members=members, columns=sheet.accounting.uses())


def _as_data(files: Sequence[Source], log: Log) -> Reading:
    sheets = [open_sheet(file, log) for file in files]
    rows = merged([read_data_table(sheet, ()) for sheet in sheets], (), log)
    return _as_dated("data", rows, _form(sheets[0]), sheets[0].accounting.uses())


def _as_folder_of_holdings(path: str, files: Sequence[Source], log: Log) -> Reading:
    rows = members_only(read_files(files, (), log), False, log)
    return _as_dated("constituents", rows._replace(file=shown_name(path)), {"files": f"{len(files):,}"})


def _as_dated(noun: str, rows: Rows, facts: dict[str, str], columns: tuple[ColumnUse, ...] = ()) -> Reading:
    days, symbols = distinct(rows.days[rows.days != NO_DATE]), rows.symbols.values
    dates = f"{len(days):,}, from {rows.period(days[0])} to {rows.period(days[-1])}" if len(days) else "none"
    facts = facts | {"dates": dates, "symbols": f"{len(symbols):,}: {first_few(symbols, 8)}"}
    return Reading(rows.file, facts, columns=columns, dated=(noun, rows.in_date_order()))


def _form(sheet: Sheet) -> dict[str, str]:
    facts = {"format": sheet.content.kind}
    if sheet.content.kind == "text":
        facts = {"format": f"{sheet.content.encoding or 'packed'} text, {_DELIMITERS[sheet.delimiter]}-separated"}
    facts["header"] = f"line {sheet.header.line}: {first_few([name for name in sheet.names if name], 8)}"
    skipped = [str(row.line) for row in sheet.above if row.line != sheet.header.line and row is not sheet.symbols_row]
    return facts | ({"skipped above the data": f"line {first_few(skipped, 12)}"} if skipped else {})


def _contents(tables: list[PriceTable], table: PriceTable) -> dict[str, str]:
    timeline = table.timeline
    bases = (_ADJUSTED.get(own.adjusted or "", "not stated, so taken as traded") for own in tables)
    facts = {
        "layout": first_few(list(dict.fromkeys(own.layout for own in tables))),
        **tables[0].reading,
        "dates": f"{timeline.size:,}, from {timeline.label(0)} to {timeline.label(-1)}",
        "symbols": f"{len(table.symbols):,}: {first_few(table.symbols, 8)}",
        "closes": first_few(list(dict.fromkeys(bases))),
    }
    ledgers = [own.events for own in tables if own.events]
    if ledgers:
        splits, paid = sum(len(own.events) for own in ledgers), sum(len(own.dividends.days) for own in ledgers)
        facts["events"] = f"{count(splits, 'split')} and {count(paid, 'dividend')}"
    if table.rates:
        facts["rate"] = f"{next(iter(table.rates.values()))}: not usable as prices or levels"
    return facts


def _suggest_spellings(symbols: list[str], log: Log) -> None:
    if twins := spelt_two_ways(symbols):
        log.warn(f"these may be one symbol spelt two ways: {first_few(twins)}; use one spelling")
