"""What is certain about an index without computing it once more, which a long ledger makes slow."""

from collections.abc import Sequence

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.result import Opening, Position, Result, details


def is_plain(inputs: Inputs) -> bool:
    """Whether it is a stock index of its own members, on closes as they were traded."""
    basket = inputs.basket
    has_other_members = basket.listings or inputs.parent or basket.method.traded
    return bool(inputs.prices) and not has_other_members and not any(own.is_more_than_closes for own in inputs.prices)


def certain_last_date(inputs: Inputs) -> Period | None:
    """The prices' last date, if a constituent that never joins, leaves or is renamed has a close on it."""
    if not is_plain(inputs) or len(inputs.tables) > 1:
        return None
    table, lasting = inputs.tables[0], {member.symbol for member in inputs.basket.constituents or ()}
    for event in inputs.ledger.events:
        if _is_about_members(event):
            lasting -= {event.symbol, event.other}
    closes = table.grid.row(table.timeline.size - 1).tolist()
    is_priced = any(close > 0 and symbol in lasting for symbol, close in zip(table.symbols, closes))
    return table.timeline.period(-1) if is_priced else None


def leave_members_alone(events: Sequence[Event]) -> bool:
    """Whether each only moves one company's price, or pays out."""
    actions = map(action_of, events)
    return all(own.moves_price or own.is_income for own in actions) and not any(map(_is_about_members, events))


def _is_about_members(event: Event) -> bool:
    action = action_of(event)
    return action.joins or action.leaves or bool(event.other)


def last_close(result: Result) -> Opening:
    """How the next day would open if nothing happened."""
    extra = details(result)
    positions = {own.symbol: Position(own.price or 0.0, own.index_shares or 0.0, own.fx) for own in extra.members}
    return Opening(extra.timeline.label(-1), result.level, float(result.divisors[-1]), positions)
