"""CRSP's distributions, of which only ordinary dividends, splits and stock dividends become events.

A code's first digit is 1 for an ordinary dividend, 5 for a split or stock dividend, and 6 for a mere change in the
shares outstanding. The others are liquidations, mergers, spin-offs and rights. The price factor and the share factor
are the extra shares for each old one. They are equal for a split, and -1 where a company ends.
"""

from collections.abc import Mapping

import numpy as np

from indexcalc.files.prices.downloads.events import VendorColumns
from indexcalc.files.prices.pivot import Observations
from indexcalc.files.table.columns import Coded
from indexcalc.model.arrays import Floats, Mask
from indexcalc.model.problems import Log
from indexcalc.model.wording import count


def dividends_and_splits(
    rows: Observations, numbers: Mapping[str, Floats], codes: Coded | None, log: Log
) -> VendorColumns:
    nothing = np.full(len(rows.values), np.nan)
    kinds = np.array([code[:1] for code in codes.values])[codes.codes] if codes else np.full(len(nothing), "")
    paid, uncoded = numbers.get("dividend", nothing), kinds == ""
    on_price, on_shares = numbers.get("price_factor", nothing), numbers.get("share_factor", nothing)
    extra = np.where(np.isnan(on_price), on_shares, on_price)
    # A spin-off has a price factor too, but with an amount, and leaves the shares as they are.
    looks_like_split = np.where(np.isnan(on_shares), ~(paid > 0), np.abs(extra - on_shares) < 1e-4)
    is_split = ((kinds == "5") | (uncoded & looks_like_split)) & (extra > -1) & (extra != 0)
    moves_price = (np.abs(on_price) > 0) & ~is_split
    is_dividend = (kinds == "1") | (uncoded & ~moves_price)
    others = ((paid > 0) & ~is_dividend) | (moves_price & (on_price > 0)) | (numbers.get("other_payout", nothing) > 0)
    _warn_of_other_payouts(rows, others, log)

    splits = numbers.get("split")
    if splits is None and ("price_factor" in numbers or "share_factor" in numbers):
        splits = np.where(is_split, 1 + extra, np.nan)
    if "dividend" not in numbers:
        return VendorColumns(rows, None, splits)
    dividends = np.where(is_dividend, paid, np.nan)
    return VendorColumns(rows, dividends if splits is None else _per_new_share(rows, dividends, splits), splits)


def _warn_of_other_payouts(rows: Observations, others: Mask, log: Log) -> None:
    if others.any():
        first = int(others.argmax())
        log.warn(
            f"{count(int(others.sum()), 'payout')} other than dividends left out, first {rows.symbols.at(first)}'s;"
            " record mergers and spin-offs in the ledger",
            rows.place(first),
        )


def _per_new_share(rows: Observations, dividends: Floats, splits: Floats) -> Floats:
    """A dividend on the day of a split is listed for each old share, on that row or on one of its own."""

    def key(row: int) -> tuple[str, int]:
        return rows.symbols.at(row), int(rows.date_codes[row])

    ratios = {key(row): splits[row] for row in np.flatnonzero((splits > 0) & (splits != 1)).tolist()}
    if not ratios:
        return dividends
    for row in np.flatnonzero(dividends > 0).tolist():
        dividends[row] /= ratios.get(key(row), 1.0)
    return dividends
