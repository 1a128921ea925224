"""What an investor looks for: the money in a portfolio, and each holding's cost and gain."""

from collections.abc import Sequence
from typing import Any

from indexcalc.model.result import CashFlows, Details, Member
from indexcalc.render import figures as f
from indexcalc.render.document import Column, Grid, without_empty_columns


def money_fields(flows: CashFlows) -> dict[str, Any]:
    return {
        "value": flows.value,
        "cash": flows.cash,
        "cash_balances": [{"currency": currency, "balance": balance} for currency, balance in flows.balances],
        "paid_in": flows.money_in,
        "taken_out": flows.money_out,
        "gain": flows.gain,
        "income": flows.income,
        "fees": flows.fees,
        "tax": flows.tax,
    }


def holding_fields(member: Member) -> dict[str, Any]:
    return {"quantity": member.index_shares, "value": member.value, "cost": member.cost, "gain": member.gain}


def money_figures(flows: CashFlows, has_base: bool) -> dict[str, str]:
    """By title, without those that are nothing. The gain has the income in it, and is after fees and tax."""
    figures = {"Value": f.fixed(flows.value, 2)}
    if not has_base:
        return figures
    figures["Paid in"] = f.fixed(flows.money_in, 2)
    if flows.money_out >= 0.005:
        figures["Taken out"] = f.fixed(flows.money_out, 2)
    figures["Gain"] = f.signed(flows.gain)
    parts = {"Income": flows.income, "Fees": flows.fees, "Tax": flows.tax}
    return figures | {title: f.fixed(amount, 2) for title, amount in parts.items() if amount}


def money_grid(flows: CashFlows, has_base: bool) -> Grid:
    figures = money_figures(flows, has_base)
    return Grid(
        "", [Column(title, "change" if title == "Gain" else "number") for title in figures], [[*figures.values()]]
    )


def holdings_grid(extra: Details, members: Sequence[Member], caption: str = "") -> Grid:
    prices = f.aligned(member.price for member in members)
    quantities = f.aligned((member.index_shares for member in members), least=0)
    is_foreign = any(member.currency not in (None, extra.currency) for member in extra.members)
    rows = [
        [
            member.symbol,
            quantity,
            price,
            (member.currency or extra.currency or "") * is_foreign,
            f.fixed(member.value, 2),
            "" if member.cost is None else f.fixed(member.cost, 2),
            "" if member.gain is None else f.signed(member.gain),
            f.percent(member.weight),
        ]
        for member, quantity, price in zip(members, quantities, prices)
    ]
    if (flows := extra.cash_flows) and flows.cash and abs(flows.cash) >= 0.005:
        weight = flows.cash / flows.value if flows.value > 0 else None
        rows.append(["Cash", "", "", "", f.fixed(flows.cash, 2), "", "", f.percent(weight)])
    columns = [Column("Symbol", "text"), Column("Quantity"), Column("Price"), Column("", "label"), Column("Value")]
    columns += [Column("Cost"), Column("Gain", "change"), Column("Weight")]
    return without_empty_columns(Grid("Holdings", columns, rows, caption))
