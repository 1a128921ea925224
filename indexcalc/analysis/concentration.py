"""How much of an index rests on a few members."""

from collections.abc import Iterable
from typing import NamedTuple


class Concentration(NamedTuple):
    largest: float
    top_five: float
    # 1 ÷ Σ weight²: the number of equal members that would be as concentrated.
    effective_members: float


def concentration(weights: Iterable[float]) -> Concentration | None:
    ranked = sorted((weight for weight in weights if weight > 0), reverse=True)
    return Concentration(ranked[0], sum(ranked[:5]), 1 / sum(w * w for w in ranked)) if ranked else None
