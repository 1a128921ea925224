"""The prices that a price index starts from, and what is doubtful in them."""

import numpy as np

from indexcalc.model.arrays import NAN, Floats, Mask, positions_in
from indexcalc.model.basket import Basket
from indexcalc.model.grid import plain_grid
from indexcalc.model.inputs import Inputs
from indexcalc.model.joining import combine
from indexcalc.model.periods import NO_DAYS, Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Finding
from indexcalc.model.wording import count, first_few, format_number, spelt_two_ways, suggestion


def observed_prices(inputs: Inputs, log: Log) -> PriceTable:
    """The constituents' prices, or all if none are listed, without the periods that have none."""
    basket, members = inputs.basket, inputs.basket.constituents
    if not inputs.prices:
        return _typed_prices(basket, inputs.store, log)
    table = combine(inputs.prices, log, corrections=inputs.store)
    if members:
        known = table.columns()
        for member in members:
            if member.symbol not in known:
                hint = suggestion(member.symbol, known) or "; check its name, or add its prices"
                log.error(f"{member.symbol} has no prices{hint}", member.place)
        log.stop_on_errors()
        if any(member.base_price is not None or member.price is not None for member in members):
            log.note("the constituents' own prices are left out, because the basket has a price history")
        table = table.select([member.symbol for member in members])
        table = table._replace(groups={**table.groups, **{m.symbol: m.group for m in members if m.group}})
    table.refuse_rates()
    # Codes such as 01.1.1 and 011.1 are meant to differ by their points.
    if twins := spelt_two_ways(item for item in table.symbols if not item[:1].isdigit()):
        log.warn(f"{first_few(twins)} count as separate items; use one spelling if they are one")
    table = without_empty_periods(table)
    return table._replace(timeline=table.timeline.as_periods())


def beside_quotes(inputs: Inputs, table: PriceTable) -> dict[str, Floats]:
    """By name, any figures that stand beside the prices, for each cell of `table`."""
    found = {}
    for field in {field for own in inputs.prices for field in own.beside}:
        parts = [own.beside[field] for own in inputs.prices if field in own.beside]
        joint = combine(parts, Log()).select(table.symbols)
        rows = positions_in(joint.timeline.ordinals, table.timeline.ordinals)
        found[field] = np.where(rows[:, None] >= 0, joint.closes[rows], NAN)
    return found


def without_empty_periods(table: PriceTable) -> PriceTable:
    priced = ~np.isnan(table.closes).all(axis=1)
    return table if priced.all() else table.take(np.flatnonzero(priced))


def _typed_prices(basket: Basket, store: PriceTable | None, log: Log) -> PriceTable:
    members = basket.constituents or ()
    if not members:
        raise InputError("the index has no items; list its constituents, or set prices", Place(basket.path))
    naming = basket.naming("price")
    for member in members:
        if member.price is None:
            log.error(f"{member.symbol} has no price; give it one, or set prices to a file{naming}", member.place)
    log.stop_on_errors()
    lacking = [member.symbol for member in members if member.base_price is None]
    if len(lacking) == len(members) and not store:
        log.warn("the level is the base value whatever the prices are; give each item a base_price")
    elif lacking and not store:
        log.warn(f"no base_price for {first_few(lacking)}, so the price is taken as unchanged")
    symbols = tuple(member.symbol for member in members)
    rows = [[m.price if m.base_price is None else m.base_price for m in members], [m.price for m in members]]
    closes = np.array(rows[: 1 if store and len(lacking) == len(members) else 2], dtype=float)
    quantities = None
    if any(member.base_quantity is not None for member in members) and not store:
        now = [NAN if member.quantity is None else member.quantity for member in members]
        quantities = np.array([[q if m.base_quantity is None else m.base_quantity for m, q in zip(members, now)], now])
    timeline = _typed_timeline(basket, len(closes), store)
    if store:
        closes = np.vstack([closes, store.select(symbols).closes])
    groups = {member.symbol: member.group for member in members if member.group}
    return PriceTable(basket.path, timeline, symbols, plain_grid(closes), quantities, groups)


def _typed_timeline(basket: Basket, rows: int, store: PriceTable | None) -> Timeline:
    base, now = basket.base_date, basket.as_of
    if not store and base and now and base.frequency == now.frequency and base.ordinal < now.ordinal:
        return Timeline(base.frequency, np.array([base.ordinal, now.ordinal]))
    return (store.timeline if store else NO_DAYS).after_undated(rows)


def last_day_with(cells: Mask, table: PriceTable) -> int:
    return int(table.timeline.days[np.flatnonzero(cells.any(axis=1))[-1]])


def sold_only(table: PriceTable, log: Log) -> PriceTable:
    """An item that sold nothing has no unit value, and one that cost nothing has no price relative."""
    free = table.closes == 0
    unsold = np.zeros(0, dtype=bool) if table.quantities is None else table.quantities == 0
    if unsold.any():
        log.note(f"{count(int(unsold.sum()), 'price')} with a quantity of zero left out of that period")
    if free.any():
        log.warn(f"{count(int(free.sum()), 'price')} of zero left out of that period", about=last_day_with(free, table))
    if not (free.any() or unsold.any()):
        return table
    return table.with_closes(np.where(free | unsold if unsold.size else free, np.nan, table.closes))


def large_moves(table: PriceTable, factor: float | None, log: Log) -> list[Finding]:
    """Consumer prices do jump, so these only warn."""
    if factor is None or not table.timeline.is_dated:
        return []
    findings = []
    for row in range(1, table.timeline.size):
        before, after = table.closes[row - 1], table.closes[row]
        for item in np.flatnonzero((after >= before * factor) != (before >= after * factor)).tolist():
            move = f"{format_number(before[item])} to {format_number(after[item])}"
            last_day = int(table.timeline.days[row])
            findings.append(Finding("large move", table.symbols[item], table.timeline.label(row), move))
    if findings:
        cases = [f"{finding.symbol} in {finding.date} ({finding.detail})" for finding in findings[:3]]
        rest = "; `indexcalc check` lists all" if len(findings) > 3 else ""
        log.warn(
            f"{count(len(findings), 'price')} moved {format_number(factor)}-fold or more and used:"
            f" {first_few(cases)}{rest}",
            about=last_day,
        )
    return findings
