"""The signs and units beside a figure, which count until its scale and currency are settled."""

import re
from collections.abc import Sequence

import numpy as np

from indexcalc.files.text.numbers import CURRENCY_SIGNS, is_number
from indexcalc.model.arrays import Floats, Ints, Mask, distinct
from indexcalc.model.problems import Log, Place

# A parsed column records each cell's sign by its position here.
SIGNS = ("", *CURRENCY_SIGNS, "%")
_SIGN = re.compile(f"[{''.join(SIGNS)}]")
_PERCENT = {r"%|percent|pct": "%"}
_SCALES = {r"b|bn|bln|billions?": "B", r"m|mn|mln|mm|mio|millions?": "M", r"'?000s?|k|thousands?": "K"}
_UNITS = {
    "float": _PERCENT,
    "weight": _PERCENT,
    "withholding": _PERCENT,
    "shares": _SCALES,
    "base_shares": _SCALES,
}


def signs_of(texts: list[str]) -> Ints | None:
    """Each text's position in SIGNS. None if no text has a sign."""
    if not _SIGN.search("".join(texts)):
        return None
    return np.array([max(map(SIGNS.index, _SIGN.findall(text)), default=0) for text in texts], dtype=np.int8)


def unit_in_name(field: str, name: str) -> str:
    """The unit in brackets after a column's name, as a figure would be written with it."""
    for pattern, unit in _UNITS.get(field, {}).items():
        in_brackets = re.search(rf"[(\[](?:in )?(?:{pattern})\.?[)\]]$", name.lower())
        if in_brackets or (unit == "%" and name.endswith("%")):
            return unit
    return ""


def with_unit(text: str, unit: str) -> str:
    """A figure's own unit beats its column's."""
    return text + unit if unit and text[-1:].isdigit() and is_number(text) else text


def on_one_scale(weights: Floats, is_percent: Mask, sets: Ints, place: Place, log: Log) -> Floats:
    """`weights` are parsed, so 10% is 0.1, and those with one value in `sets` are shares of one whole.

    Beside a percentage, a bare 40 is 40%. A bare 0.4 is 40% or 0.4%, whichever brings the total nearer to 100%.
    """
    is_bare = ~is_percent & (weights > 0)
    settled = weights.copy()
    for mixed in set(distinct(sets[is_percent]).tolist()).intersection(distinct(sets[is_bare]).tolist()):
        bare = is_bare & (sets == mixed)
        rest, total = 1 - weights[is_percent & (sets == mixed)].sum(), weights[bare].sum()
        in_percent = weights[bare].max() > 1 or abs(total / 100 - rest) < abs(total - rest)
        if in_percent:
            settled[bare] /= 100
        log.note(f"weights without a % sign are read as {'percentages too' if in_percent else 'fractions'}", place)
    return settled


def typed_on_one_scale(
    typed: Sequence[tuple[float | None, str]], sets: Ints, place: Place, log: Log
) -> list[float | None]:
    """The same for weights that may be missing, each with the text that it was parsed from."""
    weights = np.array([weight for weight, _ in typed], dtype=float)
    is_percent = np.array(["%" in text for _, text in typed], dtype=bool)
    settled = on_one_scale(weights, is_percent, sets, place, log).tolist()
    return [None if weight is None else own for (weight, _), own in zip(typed, settled)]
