"""The commands whose answer is one list: `check`, `events`, `rebalance` and `read`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from indexcalc.model.basket import Constituent
from indexcalc.model.columns import ColumnUse
from indexcalc.model.prices import PriceTable
from indexcalc.model.result import Finding, Result, details
from indexcalc.model.rulebook.reviews import Preview
from indexcalc.model.wording import count
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Column,
    Document,
    Grid,
    Heading,
    Words,
    records,
    shortened,
    without_empty_columns,
)

if TYPE_CHECKING:
    from indexcalc.api.views.listing import Listing
    from indexcalc.api.views.reading import Reading

_MEMBER_COLUMNS = tuple(field.removeprefix("free_") for field in Constituent._fields[:-1])


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    return f.significant(value, 12) if isinstance(value, float) else value or ""


def _plain_grid(columns: list[str], rows: list[list[Any]], caption: str = "") -> Grid:
    kinds = [
        "number"
        if any(isinstance(row[n], float) for row in rows)
        else "label"
        if name in ("date", "action")
        else "text"
        for n, name in enumerate(columns)
    ]
    titles = [Column(name.replace("_", " ").capitalize(), kind) for name, kind in zip(columns, kinds)]
    return without_empty_columns(Grid("", titles, [[_cell(value) for value in row] for row in rows], caption))


def findings_document(result: Result) -> Document:
    findings = sorted(details(result).findings, key=lambda finding: finding.date or "")
    return Document(
        lambda: {"name": result.name, "findings": records(Finding._fields, findings)},
        Finding._fields,
        lambda: findings,
        str(len(findings)),
        lambda _: [_plain_grid(list(Finding._fields), [list(finding) for finding in findings])] if findings else [],
    )


def events_document(listing: "Listing") -> Document:
    rows = list(zip(*listing.columns.values()))

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(listing.ledger, count(len(rows), "event"))
        shown, caption = shortened(rows, everything, 30, "last", tail=True)
        kept = {n: name for n, name in enumerate(listing.columns) if name not in ("closes", "typed", "replaced")}
        if shown:
            yield _plain_grid(list(kept.values()), [[row[n] for n in kept] for row in shown], caption)

    columns = list(listing.columns)
    return Document(
        lambda: {"ledger": listing.ledger, "events": records(columns, rows)},
        columns,
        lambda: rows,
        str(len(rows)),
        blocks,
    )


def preview_document(name: str, preview: Preview) -> Document:
    columns = ("symbol", "price", "weight_pct", "target_weight_pct", "index_shares", "target_index_shares")
    rows = [
        (m.symbol, m.price, 100 * m.weight, 100 * m.target_weight, m.index_shares, m.target_index_shares)
        for m in preview.members
    ]
    fields = {"name": name, "date": preview.date, "rebalance": preview.rule, "turnover_pct": 100 * preview.turnover}

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(
            name,
            f"A rebalance at {f'the close of {preview.date}' if preview.date else 'these prices'} · {preview.rule}",
        )
        ranked = sorted(preview.members, key=lambda member: -abs(member.target_weight - member.weight))
        shown, caption = shortened(ranked, everything, 20, "largest changes")
        units = f.aligned(
            (held for member in shown for held in (member.index_shares, member.target_index_shares)), least=0
        )
        table = [
            [m.symbol, f.percent(m.weight), f.percent(m.target_weight), f.change(m.target_weight - m.weight), was, now]
            for m, was, now in zip(shown, units[::2], units[1::2])
        ]
        titles = [Column("Symbol", "text"), Column("Weight"), Column("Target"), Column("Change", "change")]
        yield Grid("", [*titles, Column("Index shares"), Column("New shares")], table, caption)
        yield Words(f"One-way turnover {f.percent(preview.turnover)}. This is a preview; nothing is written.")

    value = f.fixed(100 * preview.turnover, 2, group="")
    return Document(lambda: fields | {"constituents": records(columns, rows)}, columns, lambda: rows, value, blocks)


def _observations(table: PriceTable) -> Iterator[tuple[Any, ...]]:
    for row, label in enumerate(table.timeline.labels()):
        figures = [table.grid.row(row)] if table.quantities is None else [table.grid.row(row), table.quantities[row]]
        known = np.flatnonzero(~np.isnan(figures[0]))
        for column, *values in zip(known.tolist(), *(own[known].tolist() for own in figures)):
            yield (label, table.symbols[column], *values)


def _column_uses(columns: Sequence[ColumnUse], everything: bool) -> Grid:
    """What is left out comes first where there are too many to show, since that is what a reader may have to mend."""
    listed = columns if everything or len(columns) <= 30 else sorted(columns, key=lambda own: own.used_as is not None)
    shown, caption = shortened(listed, everything, 30, "first")
    rows = [[own.name, own.used_as or f"left out: {own.left_out_because}"] for own in shown]
    return Grid("", [Column("Column", "text"), Column("Read as", "text")], rows, caption)


class _Contents(NamedTuple):
    noun: str
    columns: list[str]
    rows: Callable[[], Iterator[tuple[Any, ...]]]
    size: int


def _contents(reading: "Reading") -> _Contents:
    if table := reading.prices:
        columns = ["date", "symbol", "close", *["quantity"] * (table.quantities is not None)]
        return _Contents("prices", columns, lambda: _observations(table), int((~np.isnan(table.grid.cells)).sum()))
    if reading.dated:
        noun, dated = reading.dated
        return _Contents(
            noun, ["date", "symbol", *dated.columns], lambda: dated.records(dated.columns), len(dated.days)
        )
    if reading.events is not None:
        from indexcalc.api.views.event_rows import EVENT_COLUMNS, event_rows

        return _Contents("events", list(EVENT_COLUMNS), event_rows(reading.events).__iter__, len(reading.events))
    members = [member[: len(_MEMBER_COLUMNS)] for member in reading.members]
    return _Contents("constituents", list(_MEMBER_COLUMNS), members.__iter__, len(members))


def reading_document(reading: "Reading") -> Document:
    noun, columns, rows, size = _contents(reading)

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(reading.name)
        facts = [[fact.capitalize(), words] for fact, words in reading.facts.items() if words]
        yield Grid("", [Column("", "label"), Column("", "text")], facts)
        if reading.columns:
            yield _column_uses(reading.columns, everything)
        shown, caption = shortened(range(size), everything, 10, "first")
        if shown:
            yield _plain_grid(columns, [list(row) for row in islice(rows(), len(shown))], caption)

    def fields() -> dict[str, Any]:
        facts = {fact.replace(" ", "_"): words for fact, words in reading.facts.items()}
        return {
            "file": reading.name,
            "understood": facts,
            "columns": [column._asdict() for column in reading.columns],
            noun: records(columns, rows()),
        }

    return Document(fields, columns, rows, str(size), blocks)
