"""`compare`: methods or series side by side."""

from collections.abc import Iterator
from typing import Any

from indexcalc.api.views.comparing import Comparison, Contender
from indexcalc.model.result import details
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Chart,
    Column,
    Document,
    Grid,
    Heading,
    Line,
    Words,
    records,
    shortened,
    without_empty_columns,
)

_COLUMNS = (
    "name",
    "method",
    "level",
    "return_pct",
    "from",
    "to",
    "rule",
    "largest_weight_pct",
    "top_five_pct",
    "effective_members",
)


def _row(contender: Contender) -> list[Any]:
    result, timeline, spread = contender.result, contender.timeline, contender.concentration
    shares = [f.pct(spread.largest), f.pct(spread.top_five), spread.effective_members] if spread else [None] * 3
    dates = [timeline.label(0), timeline.label(-1)]
    return [result.name, result.method, contender.level, f.pct(contender.change), *dates, details(result).rule, *shares]


def comparison_document(comparison: Comparison, draw: bool) -> Document:
    contenders = comparison.contenders
    title = contenders[0].result.name if comparison.one_basket else "Comparison"
    chart = Chart(f"{title}, rebased to 100", [Line(own.label, own.timeline, own.rebased) for own in contenders])

    def fields() -> dict[str, Any]:
        weights = [{symbol: 100 * weight for symbol, weight in own.result.weights.items()} for own in contenders]
        return {
            "kind": comparison.kind,
            "indices": records(
                [*_COLUMNS, "weights_pct"], [[*_row(own), held] for own, held in zip(contenders, weights)]
            ),
        }

    def blocks(everything: bool) -> Iterator[Block]:
        names = f.date_names(contenders[0].timeline.labels())
        parts = [f"From {names[0]} to {names[-1]}"]
        if comparison.kind != "price":
            parts.append(f"{comparison.kind} return")
        if not comparison.one_basket:
            parts.append("rebased to 100")
        yield Heading(title, ", ".join(parts))
        if draw:
            yield chart
        yield _overview(comparison)
        rules = [
            f"{own.label} is {rule}"
            for own in contenders
            if (rule := details(own.result).rule).startswith("rebalanced")
        ]
        if rules:
            yield Words("; ".join(rules) + ".", dim=True)
        if comparison.one_basket and contenders[0].result.weights:
            yield _weights(contenders, everything)

    value = "\n".join(f.fixed(own.level, details(own.result).decimals, group="") for own in contenders)
    return Document(fields, _COLUMNS, lambda: map(_row, contenders), value, blocks, chart)


def _overview(comparison: Comparison) -> Grid:
    rows = []
    for own in comparison.contenders:
        spread = own.concentration
        shares = (
            [f.percent(spread.largest), f.percent(spread.top_five), f.fixed(spread.effective_members, 1)]
            if spread
            else [""] * 3
        )
        rows.append([own.label, f.fixed(own.level, details(own.result).decimals), f.change(own.change), *shares])
    first = Column("Method" if comparison.one_basket else "Index", "text")
    titles = [
        first,
        Column("Level"),
        Column("Return", "change"),
        *map(Column, ("Largest", "Top five", "Effective number")),
    ]
    return without_empty_columns(Grid("", titles, rows))


def _weights(contenders: list[Contender], everything: bool) -> Grid:
    weights = [own.result.weights for own in contenders]
    symbols = sorted({s: 0 for own in weights for s in own}, key=lambda s: -max(own.get(s, 0.0) for own in weights))
    shown, caption = shortened(symbols, everything, 20, "largest")
    rows = [[symbol, *(f.percent(own[symbol]) if symbol in own else "" for own in weights)] for symbol in shown]
    return Grid("Weights", [Column("", "text"), *(Column(own.label) for own in contenders)], rows, caption)
