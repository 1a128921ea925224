"""Who is a member after a rebalance, under `select`."""

import numpy as np

from indexcalc.equity.rules.weighting import float_caps
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.rulebook.rules import Selection


def select(book: Book, rule: Selection, prices: Floats, trading: Mask, tie_order: Ints) -> Mask:
    """Members within the buffer stay, and the largest of the others fill the places left."""
    eligible = np.flatnonzero(book.in_universe & trading & (prices > 0))
    ranked = eligible[np.lexsort((tie_order[eligible], -float_caps(book, prices)[eligible]))]
    stays = book.is_member[ranked] & (np.arange(len(ranked)) < rule.top + rule.buffer)
    # A member at 0, such as a child that has not traded yet, cannot be sold.
    members = book.is_member & book.priced & (prices == 0)
    members[np.concatenate([ranked[stays], ranked[~stays]])[: rule.top]] = True
    return members
