"""A running level from trades, with bad prints held back."""

from math import fsum

from indexcalc.model.result import Opening

# Adding up small changes drifts, so the sum is made afresh this often.
_RESUM_EVERY = 1 << 16


class Tape:
    """A trade further than `band` from the symbol's last accepted one needs `confirm` more trades near it."""

    def __init__(self, opening: Opening, band: float, confirm: int) -> None:
        self.prices = {symbol: position.price for symbol, position in opening.positions.items()}
        self.points_per_unit = {
            symbol: position.index_shares * position.fx / opening.divisor if opening.level > 0 else 0.0
            for symbol, position in opening.positions.items()
        }
        self.level = opening.level
        self.cash_points = opening.cash / opening.divisor if opening.cash and opening.level > 0 else 0.0
        self.band = band * (1 + 1e-12)
        self.confirm = confirm
        # For each symbol in doubt: its latest rejected price, and how many trades in a row were near that.
        self.doubts: dict[str, tuple[float, int]] = {}
        self.until_resum = _RESUM_EVERY

    def accepts(self, symbol: str, price: float) -> bool:
        """Whether a member's trade counts. If so, `level` now includes it."""
        last = self.prices[symbol]
        if abs(price - last) > self.band * last and last and not self._confirms(symbol, price):
            return False
        if self.doubts:
            self.doubts.pop(symbol, None)
        self.prices[symbol] = price
        self.level += (price - last) * self.points_per_unit[symbol]
        self.until_resum -= 1
        if not self.until_resum:
            held = fsum(self.prices[own] * points for own, points in self.points_per_unit.items())
            self.level = held + self.cash_points
            self.until_resum = _RESUM_EVERY
        return True

    def _confirms(self, symbol: str, price: float) -> bool:
        doubted, seen = self.doubts.get(symbol, (price, 0))
        seen = seen if abs(price - doubted) <= self.band * doubted else 0
        self.doubts[symbol] = (price, seen + 1)
        return seen >= self.confirm
