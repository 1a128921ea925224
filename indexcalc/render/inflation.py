"""`inflate`: an amount, or a column of them, in another period's money."""

from collections.abc import Iterator
from typing import Any

from indexcalc.analysis.indexation import Reading, Step, Terms
from indexcalc.api.views.inflating import Inflated, InflatedColumn
from indexcalc.model.periods import span_name
from indexcalc.model.wording import count
from indexcalc.render import figures as f
from indexcalc.render.document import Block, Column, Document, Grid, Heading, Headline, Words, records, shortened

_COLUMNS = ("date", "amount", "real_amount")


def inflated_document(inflated: Inflated) -> Document:
    start, end, terms = inflated.indexation.start, inflated.indexation.end, inflated.terms
    rise = end.level / start.level - 1
    row = {
        "amount": inflated.amount,
        "original": inflated.original,
        "from": _name(start),
        "to": _name(end),
        "from_level": start.level,
        "to_level": end.level,
        "inflation_pct": f.pct(rise),
    }
    if terms.has_limits:
        row["limited_pct"] = f.pct(inflated.indexation.of(1) - 1)

    def fields() -> dict[str, Any]:
        years = [_year_fields(step, amount) for step, amount in _years(inflated)]
        return row | ({"years": years} if years else {})

    def blocks(_: bool) -> Iterator[Block]:
        original = f.fixed(inflated.original, 2)
        relation = f"from {original}" if terms.has_limits else f"buys what {original} did"
        yield Headline(f.fixed(inflated.amount, 2), remark=f"in {_name(end)} {relation} in {_name(start)}")
        levels = " to ".join(_level_words(reading, terms) for reading in (start, end))
        yield Words(f"{inflated.name} went from {levels} ({f.change(rise)}).")
        if terms != Terms():
            yield Words(_terms_words(terms))
        if terms.has_limits:
            yield _years_grid(inflated)

    return Document(fields, list(row), lambda: [list(row.values())], f.fixed(inflated.amount, 2, group=""), blocks)


def column_document(inflated: InflatedColumn) -> Document:
    end = inflated.end
    rows = [(str(row.period), row.amount, row.real, row.level) for row in inflated.rows]

    def fields() -> dict[str, Any]:
        return {"to": _name(end), "to_level": end.level, "amounts": records([*_COLUMNS, "level"], rows)}

    def blocks(everything: bool) -> Iterator[Block]:
        level = f"{inflated.name} stands at {_level_words(end, inflated.terms)}"
        yield Heading(f"{inflated.column} in the money of {_name(end)}", level)
        if inflated.terms != Terms():
            yield Words(_terms_words(inflated.terms))
        shown, caption = shortened(rows, everything, 30, "last", tail=True)
        levels = f.aligned(row[-1] for row in shown)
        table = [[date, _money(amount), level, _money(real)] for (date, amount, real, _), level in zip(shown, levels)]
        yield Grid("", [Column("Date", "label"), *map(Column, ("Amount", "Index", "Real amount"))], table, caption)

    value = "\n".join(_money(row.real, group="") for row in inflated.rows)
    return Document(fields, _COLUMNS, lambda: (row[: len(_COLUMNS)] for row in rows), value, blocks)


def _name(reading: Reading) -> str:
    return span_name(*reading.span)


def _money(amount: float, group: str = ",") -> str:
    return f.fixed(amount, 2, group=group) if f.is_known(amount) else ""


def _level_words(reading: Reading, terms: Terms) -> str:
    source = f" in {span_name(*reading.source)}" if terms.lag or terms.interpolate else ""
    return f.significant(reading.level, 7) + source


def _terms_words(terms: Terms) -> str:
    sentences = []
    if terms.lag:
        sentences.append(f"The index is read {count(terms.lag, 'month')} earlier.")
    if terms.interpolate:
        sentences.append("A day's level is interpolated between two months.")
    if terms.has_limits:
        named = (("at least", terms.floor), ("at most", terms.cap))
        limits = " and ".join(f"{words} {f.percent(limit)}" for words, limit in named if limit is not None)
        sentences.append(f"Each year's rise is {limits}.")
    return " ".join(sentences)


def _opening_amount(inflated: Inflated) -> float:
    """That of the earlier date."""
    return inflated.amount if inflated.indexation.is_backwards else inflated.original


def _years(inflated: Inflated) -> Iterator[tuple[Step, float]]:
    """Each with the amount at its end."""
    amount = _opening_amount(inflated)
    for step in inflated.indexation.steps:
        amount *= 1 + step.limited
        yield step, amount


def _year_fields(step: Step, amount: float) -> dict[str, Any]:
    return {
        "from": _name(step.start),
        "to": _name(step.end),
        "months": float(step.months),
        "from_level": step.start.level,
        "to_level": step.end.level,
        "inflation_pct": f.pct(step.rise),
        "limited_pct": f.pct(step.limited),
        "amount": amount,
    }


def _years_grid(inflated: Inflated) -> Grid:
    steps = inflated.indexation.steps
    readings = [steps[0].start, *(step.end for step in steps)]
    moves = [["", "", _money(_opening_amount(inflated))]]
    moves += [[f.change(step.rise), f.change(step.limited), _money(amount)] for step, amount in _years(inflated)]
    levels = f.aligned(reading.level for reading in readings)
    rows = [
        [_name(reading), span_name(*reading.source), level, *move]
        for reading, level, move in zip(readings, levels, moves)
    ]
    columns = [
        Column("Date", "label"),
        Column("Index of", "text"),
        *map(Column, ("Level", "Rise", "Allowed", "Amount")),
    ]
    part = f.significant(steps[-1].months, 3)
    caption = (
        "" if steps[-1].months == 12 else f"The last step is {part} of 12 months, and has that part of each limit."
    )
    return Grid("", columns, rows, caption)
