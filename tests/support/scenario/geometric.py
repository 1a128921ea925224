"""The random histories of events, under a geometric mean."""

from tests.support.scenario.history import draw_scenario
from tests.support.scenario.rulebook import draw_rulebook
from tests.support.scenario.rulebook_setup import NO_BOUNDS

WEIGHTINGS = ("equal", "weights", "dated")
# A spin-off needs its price, so no child joins at 0.
_FIXED = {"is_geometric": True, "barred": ("child",), "schedule": "daily", "reference_days": 0, "top": None} | NO_BOUNDS
_NO_RULEBOOK = {"where": (), **dict.fromkeys("stay by per_group select_months weight_by".split())}
_NO_LAGS = dict.fromkeys(("reference", "selection", "selection_days"))


def draw_geometric(seed, weighting):
    if weighting == "dated":
        return draw_rulebook(seed, "weights", has_listings=True, has_classes=False, **_FIXED | _NO_RULEBOOK | _NO_LAGS)
    return draw_scenario(seed, weighting, **_FIXED)
