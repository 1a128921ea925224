"""`compute`: the level, its members, its divisors and its returns."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from indexcalc.api.views.summary import Summary
from indexcalc.model.periods import Timeline
from indexcalc.model.result import CashFlows, Details, Member, Result, base_level, details, method_of
from indexcalc.model.wording import count
from indexcalc.render import figures as f
from indexcalc.render.derived import derived_fields, derived_grids
from indexcalc.render.divisors import divisor_grid, divisor_records
from indexcalc.render.document import (
    Block,
    Column,
    Document,
    Grid,
    Heading,
    Headline,
    Words,
    shortened,
    without_empty_columns,
)
from indexcalc.render.portfolio import holding_fields, holdings_grid, money_fields, money_grid

if TYPE_CHECKING:
    from indexcalc.analysis.money_weighted import MoneyWeighted

_TOP_MEMBERS = 20
_SHOWN_PERIODS = ("1d", "mtd", "ytd", "1y", "3y", "5y", "since_base")


def heading_of(result: Result) -> Heading:
    extra, method = details(result), method_of(result)
    parts = [extra.title or method.title]
    if extra.members:
        parts.append(count(len(extra.members), method.member_noun))
    if extra.counts_cash:
        parts.append("with cash")
    if extra.rule and (method.sets_weights or extra.rule != "never rebalanced"):
        parts.append(extra.rule)
    return Heading(result.name, " · ".join([*parts, *filter(None, [extra.currency])]))


def summary_document(summary: Summary) -> Document:
    result, extra = summary.result, details(summary.result)
    row = {
        "date": extra.timeline.label(-1),
        "level": result.level,
        "divisor": result.divisors[-1],
        "total_return": result.total_returns[-1],
        "net_return": result.net_returns[-1],
        "provisional": result.provisional,
    }
    own = row
    if method_of(result).consumer:
        rates = {"change_pct": f.pct(summary.change_rate), "annual_pct": f.pct(summary.returns["price"]["1y"])}
        own = {"date": row["date"], "level": result.level, **rates}
    return Document(
        lambda: {"name": result.name, "method": result.method, **row, **own, **_more_fields(summary)},
        list(own),
        lambda: [list(own.values())],
        f.fixed(result.level, extra.decimals, group=""),
        lambda everything: _blocks(summary, everything),
    )


def _more_fields(summary: Summary) -> dict[str, Any]:
    result, extra = summary.result, details(summary.result)
    is_cpi = method_of(result).consumer
    fields: dict[str, Any] = {
        "formula" if is_cpi else "rule" if method_of(result).is_derived else "rebalance": extra.rule,
        "currency": extra.currency,
        "base_date": extra.timeline.label(0),
        "base_value": base_level(result) if extra.has_base else None,
        "change": summary.change,
        "change_pct": f.pct(summary.change_rate),
        "constituents": [_member_fields(member, result) for member in extra.members],
        "divisor_history": divisor_records(extra),
        "returns_pct": {period: f.pct(value) for period, value in summary.returns["price"].items()},
    }
    if is_cpi:
        fields["base_cost"], fields["cost"] = extra.costs or (None, None)
    if method_of(result).is_derived:
        fields |= derived_fields(extra)
    if extra.cash_flows:
        fields |= {**money_fields(extra.cash_flows), **money_weighted_fields(summary.money_weighted)}
    return fields


def _member_fields(member: Member, result: Result) -> dict[str, Any]:
    fields = {"symbol": member.symbol, "price": member.price, "weight_pct": f.pct(member.weight)}
    fields |= {"name": member.name, "group": member.group}
    if method_of(result).traded:
        fields |= holding_fields(member)
    if not method_of(result).consumer:
        return fields | {"index_shares": member.index_shares, "currency": member.currency}
    share = None if member.points is None else 100 * member.points / result.levels[0]
    return fields | {
        "quantity": member.index_shares,
        "base_price": member.base_price,
        "points": member.points,
        "contribution_pct": share,
    }


def money_weighted_words(money: "MoneyWeighted") -> str:
    words = f"Money-weighted return {f.change(money.total)}"
    # A few days' gain, annualised, would only mislead.
    return f"{words} ({f.change(money.annual)} a year)" if money.days >= 365 else words


def money_weighted_fields(money: "MoneyWeighted | None") -> dict[str, float | None]:
    total, annual = money[:2] if money else (None, None)
    return {"money_weighted_return_pct": f.pct(total), "money_weighted_annual_pct": f.pct(annual)}


def headline_of(summary: Summary) -> Headline:
    result, extra = summary.result, details(summary.result)
    date = extra.timeline.label(-1)
    moved = (
        ""
        if summary.change is None
        else f"{f.signed(summary.change, extra.decimals)} ({f.change(summary.change_rate)})"
    )
    since_base = extra.timeline.size == 2 and not (date and extra.timeline.label(0))
    since_base |= extra.timeline.size == 1 and extra.earlier_base is not None
    remarks = ["since the base" if since_base else "", _when(extra.timeline, -1)]
    if result.provisional:
        remarks.append("PROVISIONAL")
    return Headline(f.fixed(result.level, extra.decimals), moved, ", ".join(filter(None, remarks)))


def _when(timeline: Timeline, row: int) -> str:
    """Such as "on 2024-03-28", "in 2024-03" or "in period 2". Empty for a row without a date."""
    label = timeline.label(row)
    lead = {"day": "on", "step": "in period"}.get(timeline.frequency, "in")
    return f"{lead} {label}" if label else ""


def _blocks(summary: Summary, everything: bool) -> Iterator[Block]:
    if flows := details(summary.result).cash_flows:
        return _portfolio(summary, flows, everything)
    return (_price_index if method_of(summary.result).consumer else _stock_index)(summary, everything)


def _stock_index(summary: Summary, everything: bool) -> Iterator[Block]:
    result, extra = summary.result, details(summary.result)
    yield heading_of(result)
    yield headline_of(summary)
    beside = [f"Divisor {f.significant(result.divisors[-1])}"] if f.is_known(result.divisors[-1]) else []
    if beside := [*beside, *_other_levels(summary)]:
        yield Words(" · ".join(beside))
    yield from derived_grids(extra)
    if extra.members:
        yield _members(result, everything)
    if extra.divisor_history:
        yield divisor_grid(extra, everything, most=6, title="Divisor history")
    yield from _returns(summary)


def _portfolio(summary: Summary, flows: CashFlows, everything: bool) -> Iterator[Block]:
    """Its divisor is of no interest to an investor, so that takes --all."""
    extra = details(summary.result)
    yield heading_of(summary.result)
    yield headline_of(summary)
    if others := _other_levels(summary):
        yield Words(" · ".join(others))
    if money := summary.money_weighted:
        yield Words(money_weighted_words(money))
    yield money_grid(flows, extra.has_base)
    if extra.members or flows.cash:
        yield holdings_grid(extra, *shortened(by_weight(extra), everything, _TOP_MEMBERS, "largest"))
    if extra.divisor_history and everything:
        yield divisor_grid(extra, everything, most=6, title="Divisor history")
    yield from _returns(summary)


def _other_levels(summary: Summary) -> list[str]:
    result, decimals = summary.result, details(summary.result).decimals
    kinds = (("total", result.total_returns), ("net", result.net_returns))
    return [
        f"{f.KIND_NAMES[kind]} return {f.fixed(own[-1], decimals)}" for kind, own in kinds if kind in summary.returns
    ]


def _returns(summary: Summary) -> Iterator[Block]:
    extra = details(summary.result)
    periods = [
        period
        for period in _SHOWN_PERIODS
        if period not in ("3y", "5y") or summary.returns["price"][period] is not None
    ]
    if not extra.timeline.has_calendar(-1) or not extra.timeline.has_calendar(-min(2, extra.timeline.size)):
        periods = ["since_base"]
    if extra.has_base:
        rows = [
            [kind_name(summary.result, kind), *(f.change(own[period]) for period in periods)]
            for kind, own in summary.returns.items()
        ]
        yield Grid(
            "Returns", [Column("", "label"), *(Column(f.period_name(period), "change") for period in periods)], rows
        )


def kind_name(result: Result, kind: str) -> str:
    """With cash, the level has income and costs in it, so it is no price return."""
    if method_of(result).is_derived:
        return "Index"
    return "Account" if kind == "price" and details(result).counts_cash else f.KIND_NAMES[kind]


def by_weight(extra: Details) -> list[Member]:
    weights = np.array([member.weight for member in extra.members], dtype=float)
    return [extra.members[n] for n in np.argsort(-weights, kind="stable").tolist()]


def _members(result: Result, everything: bool) -> Grid:
    extra, method = details(result), method_of(result)
    members, caption = shortened(by_weight(extra), everything, _TOP_MEMBERS, "largest")
    prices = f.aligned(member.price for member in members)
    units = f.aligned((member.index_shares if method.amount_noun else None for member in members), least=0)
    foreign = any(member.currency not in (None, extra.currency) for member in extra.members)
    rows = [
        [m.symbol, m.name or "", price, (m.currency or extra.currency or "") * foreign, held, f.percent(m.weight)]
        for m, price, held in zip(members, prices, units)
    ]
    columns = [Column("Symbol", "text"), Column("Name", "text"), Column("Price"), Column("", "label")]
    columns += [Column((method.amount_noun or "").capitalize()), Column("Weight")]
    return without_empty_columns(Grid(f"{method.member_noun.capitalize()}s", columns, rows, caption))


def _price_index(summary: Summary, everything: bool) -> Iterator[Block]:
    result, extra = summary.result, details(summary.result)
    yield heading_of(result)
    yield headline_of(summary)._replace(change="", remark=_when(extra.timeline, -1))
    base = extra.timeline.label(0)
    if extra.costs:
        was, now = (f.fixed(cost, 2) for cost in extra.costs)
        yield Words(f"The basket costs {now}; {_when(extra.timeline, 0) or 'at the base'} it cost {was}.")
    rates = {f"Since {base or 'the base'}": summary.returns["price"]["since_base"]}
    frequency = extra.timeline.calendar().frequency
    if extra.timeline.label(-1) and frequency != "year":
        rates[f"On the {frequency if frequency in ('month', 'quarter') else 'period'}"] = summary.change_rate
    if extra.timeline.has_calendar(-1):
        rates["On the year"] = summary.returns["price"]["1y"]
    yield Grid(
        "Change" if extra.title else "Inflation",
        [Column(title) for title in rates],
        [[f.change(rate) for rate in rates.values()]],
    )
    items, caption = shortened(by_weight(extra), everything, _TOP_MEMBERS, "weightiest")
    quantities = f.aligned((item.index_shares for item in items), least=0)
    prices = f.aligned(price for item in items for price in (item.base_price, item.price))
    rows = [
        [item.name or item.symbol, quantity, was, now, f.percent(item.weight), _points(item, extra.decimals)]
        for item, quantity, was, now in zip(items, quantities, prices[::2], prices[1::2])
    ]
    titles = [Column("Item", "text"), *map(Column, ("Quantity", "Base price", "Price", "Weight", "Contribution"))]
    yield without_empty_columns(Grid("Items", titles, rows, caption))
    if any(item.points is not None for item in items):
        yield Words(f"Contributions are in index points since {base or 'the base'}.", dim=True)


def _points(item: Member, decimals: int) -> str:
    return "" if item.points is None else f.signed(item.points, decimals)
