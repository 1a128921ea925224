"""Formulas that compare all the periods of a window at once.

Each reduces periods × items to periods × periods by matrix products, so none builds an items × items matrix.
Each returns a function from a window of rows to its log levels.
"""

from collections.abc import Callable

import numpy as np

from indexcalc.cpi.series import nothing_in_common
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.prices import PriceTable

Window = Callable[[int, int], Floats]


class Panel:
    """Zero wherever an item has no price, so that sums run over matched items alone."""

    def __init__(self, table: PriceTable) -> None:
        self.table = table
        priced = table.closes > 0
        self.present = priced.astype(float)
        self.prices = np.where(priced, table.closes, 0.0)
        self.matches = self.present @ self.present.T

    def logs(self) -> Floats:
        return np.log(self.prices, out=np.zeros(self.prices.shape), where=self.prices > 0)

    def quantities(self) -> Floats:
        assert self.table.quantities is not None
        return np.where(self.prices > 0, self.table.quantities, 0.0)

    def require_all_matched(self, start: int, stop: int) -> None:
        apart = np.argwhere(self.matches[start:stop, start:stop] == 0) + start
        if len(apart):
            raise nothing_in_common(self.table, apart[0, 0], apart[0, 1], ", or set a shorter window")

    def require_linked(self, start: int, stop: int) -> None:
        """Every period must be reachable from the first through shared items."""
        links = self.matches[start:stop, start:stop] > 0
        reached = links[0]
        while (wider := links[reached].any(axis=0)).sum() > reached.sum():
            reached = wider
        if not reached.all():
            raise nothing_in_common(self.table, start, start + int(reached.argmin()))


def _geks(panel: Panel, forward: Floats) -> Window:
    """`forward`[s, t] is the log index from s to t on s's weights; the other way round is its Paasche twin."""
    bilateral = (forward - forward.T) / 2

    def window(start: int, stop: int) -> Floats:
        panel.require_all_matched(start, stop)
        return bilateral[start:stop, start:stop].mean(axis=0)

    return window


def _mean_log_change(panel: Panel, weights: Floats) -> Floats:
    logs = panel.logs()
    return ratio_or(weights @ logs.T - (weights * logs) @ panel.present.T, weights @ panel.present.T)


def _geks_by_item(panel: Panel, weights: Floats) -> Window:
    """Each item's part of the log levels of GEKS over `_mean_log_change`."""
    logs = panel.logs()

    def window(start: int, stop: int) -> Floats:
        own, present, own_logs = weights[start:stop], panel.present[start:stop], logs[start:stop]
        # [s, t] scales the weights of s to the items that t has too.
        scales = ratio_or(1.0, own @ present.T)
        towards = present * (own_logs * (scales.T @ own) - scales.T @ (own * own_logs))
        away = own * (scales @ own_logs - own_logs * (scales @ present))
        return (towards - away) / (2 * (stop - start))

    return window


def _log_laspeyres(panel: Panel) -> Floats:
    quantities = panel.quantities()
    return np.log(ratio_or(quantities @ panel.prices.T, (quantities * panel.prices) @ panel.present.T, 1.0))


def _geary_khamis(panel: Panel) -> Window:
    quantities = panel.quantities()
    spending = quantities * panel.prices

    def window(start: int, stop: int) -> Floats:
        panel.require_linked(start, stop)
        sold, spent = quantities[start:stop], spending[start:stop]
        # With x = 1 ÷ level, the two Geary-Khamis equations become one linear system in the periods.
        flows = (sold * ratio_or(1.0, sold.sum(axis=0))) @ spent.T
        # Each column sums to its period's spending. Adding up the rest keeps digits that subtracting would lose.
        np.fill_diagonal(flows, 0.0)
        system = np.diag(flows.sum(axis=0)) - flows
        return -np.log(np.append(1.0, np.linalg.solve(system[1:, 1:], -system[1:, 0])))

    return window


def _time_product_dummy(panel: Panel) -> Window:
    spending = panel.quantities() * panel.prices
    shares = spending / spending.sum(axis=1, keepdims=True)
    weighted_logs = shares * panel.logs()

    def window(start: int, stop: int) -> Floats:
        panel.require_linked(start, stop)
        weights, logs = shares[start:stop], weighted_logs[start:stop]
        # The item dummies are solved out of the normal equations, which leaves one equation a period.
        spread = weights * ratio_or(1.0, weights.sum(axis=0))
        system = np.diag(weights.sum(axis=1)) - spread @ weights.T
        known = logs.sum(axis=1) - spread @ logs.sum(axis=0)
        return np.append(0.0, np.linalg.solve(system[1:, 1:], known[1:]))

    return window


FORMULAS: dict[str, Callable[[Panel], Window]] = {
    "geks-fisher": lambda panel: _geks(panel, _log_laspeyres(panel)),
    "geks-tornqvist": lambda panel: _geks(panel, _mean_log_change(panel, panel.quantities() * panel.prices)),
    "geks-jevons": lambda panel: _geks(panel, _mean_log_change(panel, panel.present)),
    "geary-khamis": _geary_khamis,
    "tpd": _time_product_dummy,
}
# Those whose logarithm is a sum over the items.
BY_ITEM: dict[str, Callable[[Panel], Window]] = {
    "geks-tornqvist": lambda panel: _geks_by_item(panel, panel.quantities() * panel.prices),
    "geks-jevons": lambda panel: _geks_by_item(panel, panel.present),
}
