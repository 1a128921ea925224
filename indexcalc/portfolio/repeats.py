"""A dividend that a download lists on its ex-date, and the ledger again on the day that it was paid."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from indexcalc.equity.prepare.adjusted.evidence import SAME_EVENT_DAYS
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.model.arrays import NAN
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Case, Log, Place
from indexcalc.model.wording import first_few

PAID_WITHIN_DAYS = 45
# Some companies take this long to pay.
_PAID_LATE_DAYS = 100
# Tax and exchange rates leave at least this part of a dividend.
_LEAST_PART = 0.6


class Receipt(NamedTuple):
    """A dividend in money."""

    day: int
    gross: float
    fee: float
    tax: float
    currency: str | None
    # In the currency of the prices. None for one that is given as a total.
    per_share: float | None = None
    # The gross in the portfolio's currency, where that is known.
    worth: float = NAN

    @property
    def net(self) -> float:
        return self.gross - self.fee - self.tax

    def reversed(self) -> "Receipt":
        return self._replace(gross=-self.gross, fee=-self.fee, tax=-self.tax)

    def is_far_from(self, other: "Receipt") -> bool:
        return self.worth < _LEAST_PART * other.worth or other.worth < _LEAST_PART * self.worth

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
        # By company: all that the ledger has, and the download's that it has replaced, with the row that did.
        self._booked: dict[str, list[Receipt]] = defaultdict(list)
        self._replaced: list[tuple[str, Receipt, Place | None]] = []
        self._paid_late: list[Case] = []

    def stands_in_for_download(self, company: str, day: int) -> bool:
        """A ledger's dividend a share has already taken the place of a download's of about the same date."""
        return any(abs(listed - day) <= SAME_EVENT_DAYS for listed in self._listed_days.get(company, ()))

    def earlier_twin(self, company: str, receipt: Receipt, is_downloaded: bool, place: Place | None) -> Receipt | None:
        if not self.download_files:
            return None
        others = self._single[company, not is_downloaded]
        fitting = [other for other in others if receipt.may_repeat(other)]
        if is_downloaded:
            # What was paid well before the ex-date is another dividend, unless its size says otherwise.
            fitting = [
                own for own in fitting if receipt.day - own.day <= SAME_EVENT_DAYS or not receipt.is_far_from(own)
            ]
        else:
            self._note_booking(company, receipt, fitting[-1] if fitting else None, place)
        if fitting:
            others.remove(fitting[-1])
            return fitting[-1]
        own = self._single[company, is_downloaded]
        # Several rows of one date, as from two accounts, are one dividend.
        if not (own and own[-1].day == receipt.day):
            own.append(receipt)
        return None

    def _note_booking(self, company: str, receipt: Receipt, twin: Receipt | None, place: Place | None) -> None:
        self._booked[company].append(receipt)
        if twin:
            self._replaced.append((company, twin, place))
            return
        waiting = (own for own in self._single[company, True] if not receipt.is_far_from(own))
        is_late = any(PAID_WITHIN_DAYS < receipt.day - own.day <= _PAID_LATE_DAYS for own in waiting)
        if is_late and not self.stands_in_for_download(company, receipt.day):
            self._paid_late.append(Case(receipt.day, str(place)))

    def warn(self, log: Log) -> None:
        if self._paid_late:
            log.warn(
                f"dividends that look like ones in the prices, over {PAID_WITHIN_DAYS} days earlier, may count twice:"
                f" {first_few([case.words for case in self._paid_late], 3)}; if the ledger has all of them, give the"
                " prices columns: {ignore: [NAME]} for their column of dividends",
                about=self._paid_late,
            )
        short = []
        for company, listed, place in self._replaced:
            paid = (own for own in self._booked[company] if 0 <= own.day - listed.day <= PAID_WITHIN_DAYS)
            if sum(own.worth for own in paid) < _LEAST_PART * listed.worth:
                short.append(Case(listed.day, str(place)))
        if short:
            log.warn(
                "dividends that are far less than the prices list for the shares held count in their place:"
                f" {first_few([case.words for case in short], 3)}; add what your other accounts were paid, or look for"
                " a missing sale",
                about=short,
            )
