"""Whether an index's figures are still those that were published."""

import os
from contextlib import suppress
from math import isnan
from typing import NamedTuple

from indexcalc.api.policy import Policy
from indexcalc.files.outputs.levels import Figures, Published, Restatement, figures_for, read_levels
from indexcalc.files.system.paths import sibling
from indexcalc.model.basket import Basket, Source
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Remedy
from indexcalc.model.result import Result, details
from indexcalc.model.wording import count

# No smaller part of a figure is a restatement, and nor is less than a tenth of the level's last decimal.
_NOISE = 1e-7


class Comparison(NamedTuple):
    published: Published
    # What the file is to hold. A published figure stands unless it is restated.
    levels: list[tuple[Period, Figures]]
    added: list[str]
    restated: list[Restatement]
    # For each restated date: what changes, in words.
    changes: list[str]


def compare_with_published(basket: Basket, result: Result, log: Log) -> Comparison:
    timeline, names = details(result).timeline, figures_for(basket.method)
    series = (result.levels, result.divisors, result.total_returns, result.net_returns)[: len(names)]
    rows = enumerate(zip(*(values.tolist() for values in series)))
    now = {timeline.period(row): values for row, values in rows if timeline.label(row)}
    published = read_levels(Source(sibling(basket.path, "levels")), basket, log, now.keys())
    old, last = published.levels, max(published.levels, default=None)
    comparison = Comparison(published, [], [], [], [])
    for period in sorted(old.keys() | now.keys()):
        was, new = old.get(period), now.get(period)
        rounding = published.rounding.get(period, (0.0,) * len(names))
        if last is None or period > last:
            comparison.added.append(str(period))
        elif change := _change(was, new, names, rounding, basket.decimals):
            comparison.restated.append(Restatement(str(period), was, new))
            comparison.changes.append(f"{period}: {change}")
        elif was and new:
            # Digits that a spreadsheet has dropped come back.
            new = tuple(b if abs(a - b) <= unit else a for a, b, unit in zip(was, new, rounding))
        if new:
            comparison.levels.append((period, new))
    return comparison


def _change(old: Figures | None, new: Figures | None, names: tuple[str, ...], rounding: Figures, decimals: int) -> str:
    if old is None or new is None:
        return f"level {f'{old[0]:.12g}' if old else 'none'} -> {f'{new[0]:.12g}' if new else 'none'}"
    unseen = 0.1 * 10.0**-decimals
    for name, was, now, unit in zip(names, old, new, rounding):
        # A divisor may change by as much as would not show in the level.
        allowed = unseen * abs(was) / max(old[0], 1.0) if name == "divisor" else unseen
        if not (abs(now - was) < max(allowed, _NOISE * abs(was)) + unit or (isnan(was) and isnan(now))):
            return f"{name} {was:.12g} -> {now:.12g}"
    return ""


def compare_if_published(basket: Basket, result: Result | None) -> Comparison | None:
    """For a command that changes the inputs. A fault in the file of levels is for `publish` to report."""
    with suppress(InputError):
        if result and os.path.exists(sibling(basket.path, "levels")):
            return compare_with_published(basket, result, Log())
    return None


def note_restatement(comparison: Comparison | None, log: Log) -> None:
    if comparison and comparison.restated:
        log.note(
            f"this changes {count(len(comparison.restated), 'published date')}, from {comparison.restated[0].date};"
            " `indexcalc publish --restate` accepts that"
        )


def publishing_again(policy: Policy) -> Remedy:
    return Remedy(("publish", "--restate", "--strict") if policy.strict else ("publish", "--restate"))
