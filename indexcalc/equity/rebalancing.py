"""A rebalance in three steps: select, weigh, cap."""

import numpy as np

from indexcalc.equity.book import Book
from indexcalc.equity.caps import CapNotMet, capped
from indexcalc.equity.methods import METHODS, float_cap
from indexcalc.model.arrays import Flags, Floats, Ints, ratio_or
from indexcalc.model.basket import Basket, Selection
from indexcalc.model.problems import InputError


def select(book: Book, rule: Selection, prices: Floats, trading: Flags) -> None:
    """Members within the buffer stay, and the largest of the others fill the places left."""
    eligible = np.flatnonzero(book.listed & trading & (prices > 0))
    ranked = eligible[np.argsort(-float_cap(book, prices)[eligible], kind="stable")]
    stays = book.held[ranked] & (np.arange(len(ranked)) < rule.top + rule.buffer)
    book.held[:] = False
    book.held[np.concatenate([ranked[stays], ranked[~stays]])[: rule.top]] = True


def reweigh(book: Book, basket: Basket, prices: Floats, value: float, groups: Ints, date: str | None) -> None:
    """Set index shares so that at `prices` each member holds its target. A targeted index is then worth `value`."""
    method = METHODS[basket.method]
    if not method.weigh or not (method.targeted or basket.cap or basket.group_cap):
        return
    natural = np.where(book.held & (prices > 0), method.weigh(book, prices), 0.0)
    weights = natural = ratio_or(natural, natural.sum())
    if (basket.cap or basket.group_cap) and natural.any():
        weights, weighted = natural.copy(), natural > 0
        try:
            weights[weighted] = capped(natural[weighted], basket.cap, basket.group_cap, groups[weighted])
        except CapNotMet as cause:
            raise InputError(
                f"the cap cannot be met{f' on {date}' if date else ''}: {cause}; raise the cap or add members",
                basket.place("cap" if basket.cap else "group_cap"),
            ) from None
    if method.targeted:
        holding = ratio_or(weights, prices)
        book.holding = holding * ratio_or(value, holding @ book.worth)
    else:
        factors = ratio_or(weights, natural)
        book.capping = np.where(natural > 0, ratio_or(factors, factors.max()), 1.0)
