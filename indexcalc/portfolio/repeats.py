"""A dividend that a download lists on its ex-date, and the ledger again on the day that it was paid."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from indexcalc.equity.prepare.adjusted.evidence import SAME_EVENT_DAYS
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.model.prices import PriceTable

PAID_WITHIN_DAYS = 45


class Receipt(NamedTuple):
    """A dividend in money."""

    day: int
    gross: float
    fee: float
    tax: float
    currency: str | None
    # In the currency of the prices. None for one that is given as a total.
    per_share: float | None = None

    @property
    def net(self) -> float:
        return self.gross - self.fee - self.tax

    def reversed(self) -> "Receipt":
        return self._replace(gross=-self.gross, fee=-self.fee, tax=-self.tax)

    def may_repeat(self, earlier: "Receipt") -> bool:
        if self.day - earlier.day > PAID_WITHIN_DAYS or min(self.gross, earlier.gross) <= 0:
            return False
        return self.per_share is None or earlier.per_share is None or abs(self.per_share / earlier.per_share - 1) < 0.01


class Twins:
    """Pairs each dividend with at most one from the other side."""

    def __init__(self, prices: Sequence[PriceTable], securities: Securities) -> None:
        self.download_files: Collection[str] = set()
        self._listed_days: dict[str, list[int]] = defaultdict(list)
        for listed in (table.events.dividends for table in prices if table.events):
            self.download_files = {*self.download_files, *listed.files.tolist()}
            for symbol, day in zip(listed.symbols.tolist(), listed.days.tolist()):
                self._listed_days[securities.priced_company(symbol, day)].append(day)
        # By company and side: those that have no twin yet.
        self._single: dict[tuple[str, bool], list[Receipt]] = defaultdict(list)

    def stands_in_for_download(self, company: str, day: int) -> bool:
        """A ledger's dividend a share has already taken the place of a download's of about the same date."""
        return any(abs(listed - day) <= SAME_EVENT_DAYS for listed in self._listed_days.get(company, ()))

    def earlier_twin(self, company: str, receipt: Receipt, is_downloaded: bool) -> Receipt | None:
        if not self.download_files:
            return None
        others = self._single[company, not is_downloaded]
        twin = next((other for other in reversed(others) if receipt.may_repeat(other)), None)
        if twin:
            others.remove(twin)
            return twin
        own = self._single[company, is_downloaded]
        # Several rows of one date, as from two accounts, are one dividend.
        if not (own and own[-1].day == receipt.day):
            own.append(receipt)
        return None
