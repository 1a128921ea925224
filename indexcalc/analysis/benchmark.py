"""An index against a benchmark, on the dates that they share. Figures are fractions, or None where unknown."""

from typing import NamedTuple

import numpy as np

from indexcalc.analysis.returns import changes_of, growth, yearly_deviation
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import Timeline

# Returns that vary less than this are the rounding of doubles.
_NO_VARIANCE = 1e-28


class Against(NamedTuple):
    name: str
    timeline: Timeline
    # The index's and the benchmark's, on those dates.
    own_levels: Floats
    levels: Floats

    @property
    def own_return(self) -> float | None:
        return growth(self.own_levels, 0)

    @property
    def total(self) -> float | None:
        return growth(self.levels, 0)

    @property
    def excess(self) -> float | None:
        return None if self.own_return is None or self.total is None else self.own_return - self.total

    @property
    def tracking_error(self) -> float | None:
        return yearly_deviation(self.timeline, changes_of(self.own_levels) - changes_of(self.levels))

    @property
    def beta(self) -> float | None:
        (_, together), (_, theirs) = self._covariances()
        return float(together / theirs) if theirs > _NO_VARIANCE else None

    @property
    def correlation(self) -> float | None:
        (own, together), (_, theirs) = self._covariances()
        return float(np.clip(together / np.sqrt(own * theirs), -1, 1)) if min(own, theirs) > _NO_VARIANCE else None

    def _covariances(self) -> Floats:
        changes = np.array([changes_of(self.own_levels), changes_of(self.levels)])
        changes = changes[:, ~np.isnan(changes).any(axis=0)]
        return np.cov(changes) if changes.shape[1] > 1 else np.zeros((2, 2))
