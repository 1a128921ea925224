"""Exchange rates, under each currency's code in capitals and for one whole unit of it."""

import re
from collections.abc import Sequence

import numpy as np

from indexcalc.files.basket.currency_pairs import Pair, currencies_in, pair_of
from indexcalc.files.prices.pivot import Observations, pivot, require_figures
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_prices
from indexcalc.files.prices.vendors import ECB_KEY
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.fields import currency_code
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.joining import combine
from indexcalc.model.minor_units import MINOR_UNITS
from indexcalc.model.prices import ExchangeRates, PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, format_number, quoted

_ASK = "say what it is, as in {path: FILE, quote: INR per USD}"
# No currency moves by this factor and straight back.
_SPIKE = 5
# Units for a euro. The ECB's rates have always been well inside these bounds.
_PER_EURO = {"USD": (0.6, 2.5), "GBP": (0.4, 1.1), "CHF": (0.6, 2.5), "JPY": (50, 400)}


def read_rates(sheet: Sheet) -> ExchangeRates:
    rates = _as_quoted(sheet)
    _warn_of_spikes(rates.table, sheet)
    return rates


def _as_quoted(sheet: Sheet) -> ExchangeRates:
    quote, currency = sheet.source.quote, sheet.find("currency")
    is_of_the_ecb = "currencydenom" in sheet.plain_names
    if currency is not None:
        top, bottom = _ecb_quote(sheet) if is_of_the_ecb else quote or (None, None)
        table = _a_row_a_rate(sheet, currency, is_of_the_ecb, counts_units=bottom is not None)
    else:
        (top, bottom), table = quote or (None, None), _a_column_a_rate(sheet)
    if top and bottom:
        return _one_rate(table, top, bottom, sheet)
    if currency is None and not quote:
        return _as_named(table, sheet)
    if currency is None:
        table = _under_codes(table, bottom is not None, sheet)
    return _per(table, top or bottom, is_inverse=top is not None) if top or bottom else ExchangeRates(table)


def _ecb_quote(sheet: Sheet) -> tuple[str | None, str]:
    """Its table says on each row which currency the rate is for one of."""
    bases = sorted({code.upper() for code in sheet.cells.texts(sheet.plain_names.index("currencydenom")) if code})
    if len(bases) > 1:
        raise InputError(f"its rates are against {first_few(bases)}; keep the rows of one", sheet.place)
    base = bases[0] if bases else "EUR"
    top, bottom = sheet.source.quote or (None, base)
    if (bottom or "").upper() != base:
        raise InputError(f"CURRENCY_DENOM says that these are units per {base}; delete the quote", sheet.place)
    return top, base


def _warn_of_spikes(table: PriceTable, sheet: Sheet) -> None:
    """A rate that is far from the ones on both sides of it, or at an end of the file, from the next two."""
    for code, rates in zip(table.symbols, table.closes.T):
        rows = np.flatnonzero(rates > 0)
        if len(rows) < 3:
            continue
        logs = np.log(rates[rows])
        before, after = np.append(logs[2], logs[:-1]), np.append(logs[1:], logs[-3])
        spikes = rows[np.minimum(np.abs(logs - before), np.abs(logs - after)) >= np.log(_SPIKE)]
        if len(spikes):
            dates = first_few([str(table.timeline.label(row)) for row in spikes.tolist()], 3)
            sheet.log.warn(
                f"the rate for {code} is out of line by a factor of {format_number(_SPIKE)} or more on {dates}, and is"
                " used; check it",
                Place(sheet.name),
                about=int(table.timeline.days[spikes[-1]]),
            )


def joined_rates(parts: Sequence[ExchangeRates], currency: str | None, log: Log) -> ExchangeRates:
    """Several files as one, crossed through a currency that each of them has. `currency` is the index's own."""
    if len(parts) == 1 or not any(part.base for part in parts):
        return parts[0]._replace(table=combine([part.table for part in parts], log))
    if currency is None and not all(part.base for part in parts):
        raise InputError("these rates are into the index currency; set currency", Place(parts[0].table.file))
    parts = [part if part.base else _per(part.table, currency, is_inverse=True) for part in parts]
    shared = set.intersection(*({str(part.base), *part.table.symbols} for part in parts))
    if not shared:
        names = first_few([part.table.file for part in parts])
        raise InputError(f"no currency is in all of {names}; give rates against one", Place(parts[-1].table.file))
    base = next(code for code in (*(part.base for part in parts), *sorted(shared)) if code in shared)
    return ExchangeRates(combine([_crossed(part, str(base)) for part in parts], log), base)


def _crossed(rates: ExchangeRates, base: str) -> PriceTable:
    table = rates.table
    if rates.base == base:
        return table
    column, units = table.symbols.index(base), table.closes.copy()
    of_base, units[:, column] = units[:, [column]], 1.0
    symbols = tuple(str(rates.base) if code == base else code for code in table.symbols)
    return table.with_closes(ratio_or(units, of_base, np.nan))._replace(symbols=symbols)


def _per(table: PriceTable, base: str | None, is_inverse: bool) -> ExchangeRates:
    """From units of each currency for one of `base`, or with `is_inverse`, of `base` for one of each."""
    code, factor = _whole_unit(base or "", counts_units=False)
    units: Floats = ratio_or(1.0, table.closes, np.nan) if is_inverse else table.closes
    return ExchangeRates(table.with_closes(units * factor), code)


def _whole_unit(name: str, counts_units: bool) -> tuple[str, float]:
    """The currency, and what a rate is multiplied by to be about it. A rate counts units of it, or is for one."""
    code = currency_code(name)
    if code not in MINOR_UNITS:
        return code, 1.0
    return MINOR_UNITS[code], 0.01 if counts_units else 100.0


def _one_rate(table: PriceTable, top: str, bottom: str, sheet: Sheet) -> ExchangeRates:
    """Among several columns, the one that is named for the pair, or for one of its currencies."""
    codes = {_whole_unit(code, True)[0] for code in (top, bottom)}
    fitting = [name for name in table.symbols if set(pair_of(name, table, sheet) or [name.upper()]) <= codes]
    names = table.symbols if len(table.symbols) == 1 else fitting
    if len(names) != 1:
        words = f"{top} per {bottom} is one rate, and this has {first_few(table.symbols)}"
        raise InputError(f"{words}; set columns: {{close: NAME}}, or quote: units per {bottom}", sheet.place)
    _check_quote(names[0], pair_of(names[0], table, sheet), top, bottom, sheet)
    if not (named := currencies_in(names[0])) <= codes:
        words = f"{quoted(names[0])} is a rate for {' and '.join(sorted(named))}, and the quote says {top} per {bottom}"
        raise InputError(f"{words}; correct the quote, or give the file of that rate", sheet.place)
    code, factor = _whole_unit(top, counts_units=True)
    own = table.select(names)
    return _per(own.with_closes(own.closes * factor)._replace(symbols=(code,)), bottom, is_inverse=False)


def _check_quote(name: str, named: Pair | None, top: str | None, bottom: str | None, sheet: Sheet) -> None:
    """Against a name that says which way its rate goes."""
    if named and named != ((top or named[0]).upper(), (bottom or named[1]).upper()):
        stated = f"{top or 'units'} per {bottom or 'unit'}"
        words = f"{quoted(name)} is {' per '.join(named)}, and the quote says {stated}"
        raise InputError(f"{words}; correct the quote or the name", sheet.place)


def _as_named(table: PriceTable, sheet: Sheet) -> ExchangeRates:
    """Columns that are named for their pairs, or else the ECB's."""
    pairs = {name: pair for name in table.symbols if (pair := pair_of(name, table, sheet))}
    others = [name for name in table.symbols if name not in pairs]
    if not pairs or any(re.search(ECB_KEY, name) for name in pairs) or any(map(currencies_in, others)):
        return _as_the_ecbs(table, sheet)
    words = first_few([f"{name} as {' per '.join(pair)}" for name, pair in pairs.items()])
    left_out = f"; left out, as no known pair: {first_few(others)}" if others else ""
    sheet.log.note(f"read {words}{left_out}", Place(sheet.name))
    rates = [_one_rate(table.select([name]), *pair, sheet) for name, pair in pairs.items()]
    return joined_rates(rates, None, sheet.log)


def _as_the_ecbs(table: PriceTable, sheet: Sheet) -> ExchangeRates:
    rates = _under_codes(table, True, sheet)
    if "EUR" in rates.symbols:
        raise InputError(f"the rate for EUR may go either way; {_ASK}", sheet.place)
    words, place = "read as the ECB's rates: units of each currency per euro", Place(sheet.name)
    if any(re.search(ECB_KEY, name) for name in table.symbols):
        sheet.log.note(words, place)
    elif len(table.symbols) == 1:
        sheet.log.warn(f"{words}; if that is right, set quote: {rates.symbols[0]} per EUR", place)
    elif unlike := _unlike_the_euros(rates):
        remedy = "say what they are, as in quote: USD per unit, or quote: units per EUR"
        sheet.log.warn(f"{words}, though a euro has never been worth {first_few(unlike)}; {remedy}", place)
    else:
        sheet.log.note(words, place)
    return ExchangeRates(rates, "EUR")


def _unlike_the_euros(table: PriceTable) -> list[str]:
    unlike = []
    for code, rates in zip(table.symbols, table.closes.T):
        if code in _PER_EURO and (rates > 0).any():
            usual, (lowest, highest) = float(np.median(rates[rates > 0])), _PER_EURO[code]
            if not lowest <= usual <= highest:
                unlike.append(f"{format_number(usual)} {code}")
    return unlike


def _under_codes(table: PriceTable, counts_units: bool, sheet: Sheet) -> PriceTable:
    series = []
    for name in table.symbols:
        label = key[1] if (key := re.search(ECB_KEY, name)) else name
        if sheet.source.quote and (pair := pair_of(name, table, sheet)):
            _check_quote(name, pair, *sheet.source.quote, sheet)
            label = pair[0 if counts_units else 1]
        code, factor = _whole_unit(label, counts_units)
        if len(code) != 3:
            words = f"{quoted(name)} does not say which way its rate goes; {_ASK}"
            raise InputError(f"{words}, or use the columns date,currency,rate", sheet.place)
        own = table.select([name])
        series.append(own.with_closes(own.closes * factor)._replace(symbols=(code,)))
    return combine(series, sheet.log)


def _a_column_a_rate(sheet: Sheet) -> PriceTable:
    table = read_prices(sheet, Purpose())
    # The ECB's older exports head each column with its unit, and have its key some rows above.
    keys = {name: cell for row in sheet.above for name, cell in zip(sheet.names, row.cells) if re.match(ECB_KEY, cell)}
    table = table._replace(symbols=tuple(keys.get(name, name) for name in table.symbols))
    if len(zeros := np.argwhere(table.closes == 0)):
        cases = [f"{table.symbols[column]} on {table.timeline.label(row)}" for row, column in zeros[:20].tolist()]
        sheet.log.note(f"a rate of 0 is taken as none: {first_few(cases, 3)}", Place(sheet.name))
    return table


def _a_row_a_rate(sheet: Sheet, currency: int, is_of_the_ecb: bool, counts_units: bool) -> PriceTable:
    date, rate = sheet.require("date"), sheet.require("close")
    for column, role in ((date, "date"), (currency, "currency"), (rate, "rate")):
        sheet.accounting.use(column, role)
    # The ECB's own table says a great deal more about each rate.
    if not is_of_the_ecb:
        sheet.report_other_columns()
    table = sheet.read(ColumnRequest([date, currency], [rate]))
    dates, names = sheet.dates(table.texts[date], table), table.texts[currency]
    for row in np.flatnonzero(table.numbers[rate] == 0).tolist():
        sheet.log.error("a rate of 0 is impossible; correct it, or leave it empty", table.place(row))
    if blank := table.first_blank(names):
        sheet.log.error("the currency is missing; give one", blank)
    sheet.log.stop_on_errors()
    units = [_whole_unit(name, counts_units) for name in names.values]
    rates = table.numbers[rate] * np.array([factor for _, factor in units])[names.codes]
    currencies = names.renamed(code for code, _ in units)
    found = Observations(sheet.name, dates, table.texts[date].codes, currencies, rates, table.place)
    require_figures(found)
    return pivot(found, sheet.log)
