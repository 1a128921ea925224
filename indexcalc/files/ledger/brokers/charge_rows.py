"""Fees and taxes that a broker lists on rows of their own."""

from collections.abc import Sequence

from indexcalc.files.ledger.brokers.lines import TRADES, Kind, Line, Money

# Tax may be booked a few days from its dividend.
_TAX_DAYS = 5


def with_charges_in_place(lines: Sequence[Line]) -> list[Line]:
    """A row for a trade's fee, or for a dividend's tax, becomes part of that trade or dividend."""
    merged, gone = list(lines), set()
    owners: dict[object, list[int]] = {}
    for position, line in enumerate(lines):
        if line.kind is Kind.DIVIDEND or (line.kind in TRADES and line.reference):
            owners.setdefault(line.symbol if line.kind is Kind.DIVIDEND else (line.reference,), []).append(position)
    for position, line in enumerate(lines):
        if line.kind not in (Kind.FEE, Kind.TAX) or not line.cash:
            continue
        candidates = owners.get((line.reference,)) or (owners.get(line.symbol, []) if line.kind is Kind.TAX else [])
        fitting = [n for n in candidates if _can_bear(lines[n], line)]
        if fitting:
            owner = min(fitting, key=lambda n: (abs(lines[n].day - line.day), -abs(lines[n].signed_cash)))
            merged[owner] = _bearing(merged[owner], line.kind, line.cash)
            gone.add(position)
    return [line for position, line in enumerate(merged) if position not in gone]


def _can_bear(owner: Line, charge: Line) -> bool:
    """No row may change the level of an earlier date, so only a charge that is no later joins it."""
    is_same_money = bool(owner.cash and charge.cash and owner.cash.currency == charge.cash.currency)
    return is_same_money and 0 <= owner.day - charge.day <= _TAX_DAYS and owner.account == charge.account


def _bearing(owner: Line, kind: Kind, paid: Money) -> Line:
    cost = paid._replace(amount=-paid.amount)
    owner = owner._replace(amount=owner.amount and paid._replace(amount=owner.amount.amount + paid.amount))
    return owner._replace(fees=(*owner.fees, cost)) if kind is Kind.FEE else owner._replace(taxes=(*owner.taxes, cost))
