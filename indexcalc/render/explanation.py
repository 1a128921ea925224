"""`explain`: each member's points, and one day's arithmetic."""

from collections.abc import Iterator, Sequence
from typing import Any

from indexcalc.api.views.explaining import Explanation
from indexcalc.model.result import Contribution, Opening, details, method_of
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Column,
    Document,
    Grid,
    Heading,
    Headline,
    Words,
    records,
    shortened,
    without_empty_columns,
)
from indexcalc.render.summary import by_weight

_COLUMNS = ("symbol", "points", "contribution_pct", "group")


def share_of(points: float, explanation: Explanation) -> float | None:
    """Points as a fraction of the first level, so that the members' add up to the index's return."""
    return points / explanation.start_level if explanation.start_level > 0 else None


def largest_parts(parts: Sequence[Contribution], most: int) -> list[Contribution]:
    """The `most` that moved the index furthest, gains first, and then the rest as one."""
    ranked = sorted(parts, key=lambda part: -abs(part.points))
    others = [Contribution("All others", sum(part.points for part in ranked[most:]))] if ranked[most:] else []
    return sorted(ranked[:most], key=lambda part: -part.points) + others


def explanation_document(explanation: Explanation, by_group: bool) -> Document:
    result, extra = explanation.result, details(explanation.result)
    moved = result.level - explanation.start_level

    def rows(parts: Sequence[Contribution]) -> list[tuple[Any, ...]]:
        return [(part.symbol, part.points, f.pct(share_of(part.points, explanation)), part.group) for part in parts]

    def fields() -> dict[str, Any]:
        return {
            "name": result.name,
            "from": extra.timeline.label(explanation.first),
            "to": extra.timeline.label(-1),
            "start_level": explanation.start_level,
            "end_level": result.level,
            "points": moved,
            "return_pct": f.pct(share_of(moved, explanation)),
            "contributions": records(_COLUMNS, rows(explanation.members)),
            "groups": records(("group", *_COLUMNS[1:3]), rows(explanation.groups)),
        }

    def blocks(everything: bool) -> Iterator[Block]:
        names, decimals = f.date_names(extra.timeline.labels()), extra.decimals
        start = f"{f.fixed(explanation.start_level, decimals)} ({names[explanation.first]})"
        yield Heading(result.name, f"From {start} to {f.fixed(result.level, decimals)} ({names[-1]})")
        yield Headline("Change", f"{f.signed(moved, decimals)} ({f.change(share_of(moved, explanation))})")
        if not by_group:
            yield _grid(explanation, explanation.members, method_of(result).member_noun.capitalize(), everything)
        if explanation.groups:
            yield _grid(explanation, explanation.groups, "Group", everything)
        if explanation.opening and f.is_known(result.divisors[-1]):
            yield from _arithmetic(explanation, explanation.opening, everything)

    parts = explanation.groups if by_group else explanation.members
    return Document(fields, _COLUMNS, lambda: rows(parts), f.fixed(moved, extra.decimals, group=""), blocks)


def _grid(explanation: Explanation, parts: Sequence[Contribution], noun: str, everything: bool) -> Grid:
    decimals = details(explanation.result).decimals
    shown, caption = shortened(parts, everything, 20, "largest")
    listed = largest_parts(parts, len(shown))
    listed.append(Contribution("Total", sum(part.points for part in parts)))
    *rows, total = [[p.symbol, f.signed(p.points, decimals), f.change(share_of(p.points, explanation))] for p in listed]
    return Grid(
        "", [Column(noun, "text"), Column("Points", "change"), Column("Of the index", "change")], rows, caption, total
    )


def _arithmetic(explanation: Explanation, opening: Opening, everything: bool) -> Iterator[Block]:
    result, extra = explanation.result, details(explanation.result)
    divisor, total = float(result.divisors[-1]), result.level * float(result.divisors[-1])
    members, caption = shortened(by_weight(extra), everything, 20, "largest")
    was = {symbol: position.price for symbol, position in opening.positions.items() if extra.timeline.label(-1)}
    values = [member.value for member in members]
    rates = [member.fx for member in members]
    columns = [
        [member.symbol for member in members],
        f.aligned(was.get(member.symbol) for member in members),
        f.aligned(member.price for member in members),
        f.aligned(rates) if any(rate != 1 for rate in rates) else [""] * len(members),
        f.aligned((member.index_shares for member in members), least=0),
        [f.fixed(value, 2) for value in values],
    ]
    rows = list(zip(*columns))
    if extra.cash_flows and extra.cash_flows.cash:
        rows.append(("Cash", "", "", "", "", f.fixed(extra.cash_flows.cash, 2)))
    titles = [Column("Member", "text"), *map(Column, ("Previous", "Price", "× Rate", "× Index shares", "= Value"))]
    sums = ["Total", "", "", "", "", f.fixed(total, 2)]
    yield without_empty_columns(Grid("The arithmetic", titles, rows, caption, sums))
    before = float(result.divisors[explanation.first])
    if f.is_known(before) and before != divisor:
        dated = [change for change in extra.divisor_history[1:] if change.date == extra.timeline.label(-1)]
        reason = "; ".join(change.reason for change in dated or extra.divisor_history[1:])
        yield Words(f"The divisor went from {f.significant(before)} to {f.significant(divisor)}: {reason}.")
        if len(dated) == 1 and opening.divisor == divisor:
            after, was_worth = (f.fixed(opening.level * own, 2) for own in (divisor, before))
            yield Words(f"New = old × value after ÷ value before = {f.significant(before)} × {after} ÷ {was_worth}")
    level = f.fixed(result.level, extra.decimals)
    yield Words(f"Level = value ÷ divisor = {f.fixed(total, 2)} ÷ {f.significant(divisor)} = {level}")
