"""Every action that a ledger can have, by name."""

from indexcalc.equity.actions.action import Action
from indexcalc.equity.actions.membership import Add, Merger, Remove
from indexcalc.equity.actions.money import Deposit, Fee, Interest, Withdraw
from indexcalc.equity.actions.price_adjustments import Bonus, Dividend, Reprice, Rights, SpecialDividend, Spinoff, Split
from indexcalc.equity.actions.statements import Accept, Factor, Rename, Shares, Weight
from indexcalc.equity.actions.trades import Buy, Sell, TransferIn, TransferOut
from indexcalc.model.events import Event
from indexcalc.model.wording import bare

ACTIONS: dict[str, Action] = {
    action.name: action()
    for action in (
        *(Split, Bonus, Dividend, SpecialDividend, Rights, Spinoff, Merger),
        *(Add, Remove, Shares, Reprice, Rename, Weight, Factor, Accept),
        *(Buy, Sell, TransferIn, TransferOut, Deposit, Withdraw, Interest, Fee),
    )
}


def action_of(event: Event) -> Action:
    return ACTIONS[event.action]


def split_factor(event: Event) -> float:
    """New shares for each old one; 1 for an event that is no split."""
    return ACTIONS[event.action].split_factor(event)


def brings_in(action: Action) -> bool:
    """Whether its own company comes into an index or a portfolio by it."""
    return action.joins or action.direction > 0


def is_sum_of_money(event: Event) -> bool:
    """Whether it is a cash row, or a dividend as it reached an account. Only a portfolio can book those."""
    action = ACTIONS[event.action]
    return bool(action.money_direction or (action.is_income and event.states_sums))


_SPELLINGS = {word: action for action in ACTIONS.values() for word in (bare(action.name), *action.spellings)}


def action_spelt(text: str) -> Action | None:
    return _SPELLINGS.get(bare(text))
