"""The rows of long tables as tables of prices, in the same way whether they came in one file or in many."""

from collections.abc import Hashable, Sequence

import numpy as np

from indexcalc.files.prices import labels
from indexcalc.files.prices.currencies import codes_by_symbol
from indexcalc.files.prices.downloads import witnesses
from indexcalc.files.prices.downloads.events import VendorColumns, vendor_ledger
from indexcalc.files.prices.long import Files, LongRows
from indexcalc.files.prices.long_plan import QUOTE_FIELDS
from indexcalc.files.prices.pivot import Observations, pivot, require_figures, traded_values
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.table.columns import Coded, end_to_end, joined, places_end_to_end
from indexcalc.files.text.date_column import LEFT_OUT, Dates
from indexcalc.model.arrays import Floats, distinct
from indexcalc.model.prices import COUNTS, PriceTable, all_quoted_in
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import first_few

_BESIDE = (*COUNTS, *QUOTE_FIELDS)


def kind_of(rows: LongRows) -> Hashable:
    """Rows of one kind can be put end to end."""
    return rows.meaning, rows.dates.frequency, tuple(rows.texts), tuple(rows.numbers)


def tables_from(parts: Sequence[LongRows], name: str, purpose: Purpose, log: Log) -> list[PriceTable]:
    """`parts` are of one kind. They make one table, unless their downloads have to be adjusted each on its own."""
    rows = parts[0] if len(parts) == 1 else _end_to_end(parts)
    meaning = rows.meaning
    symbols, groups, rates = _labelled(rows, name, purpose, log)
    closes = _closes(rows, name, log)
    found = Observations(name, rows.dates, rows.date_codes, symbols, closes, rows.place, rows.numbers.get("quantity"))
    found = found._replace(merged=sum(part.merged for part in parts))
    require_figures(found)
    payouts = _payouts(rows, found, log)
    evidence = witnesses.NOTHING
    if meaning.witness:
        evidence = witnesses.examine(payouts, meaning.witness, rows.numbers, meaning.traits, rows.files.sizes)
        payouts = evidence.with_implied_splits(payouts, log)
    with_codes = [rows.texts[role] for role in ("currency", "coded_close") if role in rows.texts]
    quoted_in = all_quoted_in(codes_by_symbol(cells, symbols) for cells in with_codes)
    tables = []
    for own_rows, download in _downloads(payouts, rows, purpose):
        has_events = download.dividends is not None or download.splits is not None
        events = vendor_ledger([download], log) if has_events else None
        table = pivot(
            download.rows, log, signed=bool(rates), share_lanes=purpose.field == "close" and not purpose.consumer
        )
        table = table._replace(
            groups=groups,
            rates=rates,
            events=events,
            file_per_symbol=meaning.file_per_symbol,
            reading=rows.reading,
            currencies=rows.currencies,
            quoted_in=quoted_in,
            column_uses=rows.column_uses,
            adjustments=evidence.adjustments_in(own_rows),
            unlisted_payers=evidence.unlisted_payers.intersection(table.symbols),
            **meaning.traits._asdict(),
        )
        if purpose.with_adjusted and "adjusted_close" in rows.numbers:
            adjusted = download.rows._replace(values=rows.numbers["adjusted_close"][own_rows])
            table = table._replace(adjusted_table=pivot(adjusted, log, signed=True))
        table = table._replace(beside=_beside(download.rows, rows, own_rows, log))
        tables.append(witnesses.with_adjustment_settled(table, meaning.vendor))
    return tables


def _beside(closes: Observations, rows: LongRows, own_rows: slice, log: Log) -> dict[str, PriceTable]:
    figures = {field: values[own_rows] for field, values in rows.numbers.items() if field in _BESIDE}
    if "volume" in rows.numbers:
        figures["traded_value"] = traded_values(closes, rows.numbers["volume"][own_rows])
    return {field: pivot(closes._replace(values=values), log, share_lanes=True) for field, values in figures.items()}


def _end_to_end(parts: Sequence[LongRows]) -> LongRows:
    first = parts[0]
    ordinals = distinct(np.concatenate([part.dates.ordinals for part in parts]))
    return first._replace(
        files=Files(
            [name for part in parts for name in part.files.names], [size for part in parts for size in part.files.sizes]
        ),
        dates=Dates(first.dates.frequency, ordinals),
        date_codes=np.concatenate(
            [ordinals.searchsorted(part.dates.ordinals).astype(np.int32)[part.date_codes] for part in parts]
        ),
        keys=end_to_end([part.keys for part in parts]),
        texts={role: end_to_end([part.texts[role] for part in parts]) for role in first.texts},
        numbers={role: np.concatenate([part.numbers[role] for part in parts]) for role in first.numbers},
        place=places_end_to_end([part.place for part in parts], [len(part.date_codes) for part in parts]),
        currencies=frozenset().union(*(part.currencies for part in parts)),
    )


def _labelled(rows: LongRows, name: str, purpose: Purpose, log: Log) -> tuple[Coded, dict[str, str], dict[str, str]]:
    """Each row's symbol, each symbol's group, and the labels of those that are rates."""
    meaning, texts = rows.meaning, rows.texts
    symbols = labels.symbols_from(rows.keys, meaning.naming)
    rates = {} if meaning.file_per_symbol else labels.rates_among(rows.keys, symbols, meaning.naming, purpose)
    if purpose.is_basket:
        labels.warn_of_aggregate_rows(symbols.values, Place(name), log)
    if "series" in texts:
        symbols = labels.by_series(symbols, texts["series"], meaning.vendor.ordinary_series, log, name)
    if "identity" in texts:
        symbols = labels.by_identity(symbols, texts["identity"], purpose.expected, log, name)
    if "outlet" in texts:
        symbols = joined(symbols, texts["outlet"], "{} at {}".format)
    groups: dict[str, str] = {}
    if "group" in texts:
        if purpose.by_group:
            symbols = joined(symbols, texts["group"], labels.named_by_group)
        is_pooled = purpose.listed and "quantity" in rows.numbers
        if is_pooled and (shared := labels.in_several_groups(symbols, texts["group"])):
            words = f"the sales of {first_few(sorted(shared))} in several groups are pooled into one unit value"
            log.note(f"{words}; to keep them apart, leave the constituents unlisted", Place(name))
        symbols, groups = labels.with_groups(symbols, texts["group"], separate=not is_pooled)
    return symbols, groups, dict.fromkeys(symbols.values, meaning.rate_label) if meaning.rate_label else rates


def _closes(rows: LongRows, name: str, log: Log) -> Floats:
    closes = rows.numbers["close"]
    if rows.meaning.vendor.negative_is_midpoint and (closes <= 0).any():
        log.note("negative prices are read as quote midpoints, and 0 as no price", Place(name))
        return np.where(closes == 0, np.nan, np.abs(closes))
    return closes


def _payouts(rows: LongRows, found: Observations, log: Log) -> VendorColumns:
    gains = rows.numbers.get("gain")
    if gains is not None and (gains > 0).any():
        place = found.place(int((gains > 0).argmax()))
        log.warn("capital gains are left out; record any that the dividends do not include", place)
    if rows.meaning.vendor.has_distributions:
        from indexcalc.files.prices.downloads.distributions import dividends_and_splits

        return dividends_and_splits(found, rows.numbers, rows.texts.get("payout_code"), log)
    return VendorColumns(found, rows.numbers.get("dividend"), rows.numbers.get("split"))


def _downloads(whole: VendorColumns, rows: LongRows, purpose: Purpose) -> list[tuple[slice, VendorColumns]]:
    """The parts that make a table each, with their rows."""
    if purpose.consumer or len(rows.files.names) == 1 or _can_be_one_table(whole, rows):
        return [(slice(0, len(rows.date_codes)), whole)]
    downloads = [(own, whole.part(own, name)) for name, own in zip(rows.files.names, rows.files.rows())]
    return [(own, download) for own, download in downloads if (download.rows.dates.ordinals != LEFT_OUT).any()]


def _can_be_one_table(whole: VendorColumns, rows: LongRows) -> bool:
    """A vendor adjusts a download up to its last date, and lists the events that fall in it."""
    traits, files, found = rows.meaning.traits, rows.files, whole.rows
    if traits.may_be_adjusted and rows.meaning.file_per_symbol:
        # Whether they are adjusted is judged file by file.
        return False
    is_adjusted = traits.adjusted in ("splits", "all")
    if not is_adjusted and whole.dividends is None and whole.splits is None:
        return True
    if rows.meaning.file_per_symbol:
        return len(found.symbols.values) == len(files.names)
    last_days = {int(found.dates.ordinals[found.date_codes[own]].max(initial=LEFT_OUT)) for own in files.rows()}
    return not (is_adjusted and len(last_days) > 1) and not _share_a_symbol(found.symbols, files)


def _share_a_symbol(symbols: Coded, files: Files) -> bool:
    file_of_row = np.repeat(np.arange(len(files.sizes), dtype=np.int32), files.sizes)
    file_of_symbol = np.zeros(len(symbols.values), dtype=np.int32)
    file_of_symbol[symbols.codes] = file_of_row
    return bool((file_of_symbol[symbols.codes] != file_of_row).any())
