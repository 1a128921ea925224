"""What an unattended run refuses, and the commands that let it go on."""

import datetime
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from indexcalc.model.periods import Timeline, day_number
from indexcalc.model.problems import CheckFailed, Log, Remedy, cases_of
from indexcalc.model.wording import count, first_few

_MOST_CASES = 20


def today() -> int:
    return day_number(datetime.date.today())


class Policy(NamedTuple):
    strict: bool = False
    max_age: int | None = None
    lock_timeout: float = 60.0
    dry_run: bool = False

    def enforce(self, log: Log, timeline: Timeline | None) -> None:
        """Raises CheckFailed. `timeline` ends with the last price, where there is one."""
        fail_with([self.too_old(timeline), self.too_doubtful(log.warnings, None)])

    def too_old(self, timeline: Timeline | None) -> CheckFailed | None:
        if self.max_age is None or timeline is None:
            return None
        if not timeline.has_calendar(-1):
            return CheckFailed("--max-age needs dated prices, and these have none; give the basket prices or as_of")
        age = today() - timeline.period(-1).last_day
        if age <= self.max_age:
            return None
        return CheckFailed(
            f"the last price is of {timeline.label(-1)}, {count(age, 'day')} old, and --max-age is {self.max_age};"
            " update the prices",
            [Remedy(("--max-age", str(age)), "if the market has been closed since", is_rerun=True)],
        )

    def too_doubtful(self, warnings: Iterable[str], published_until: int | None) -> CheckFailed | None:
        """A warning that is only about dates up to `published_until` has had its say."""
        counted = unpublished(warnings, published_until) if self.strict else []
        if not counted:
            return None
        cases = [case for text in counted for case in cases_of(text) if _is_after(case.day, published_until)]
        remedies = [remedy for case in cases for remedy in case.remedies]
        if any(not case.remedies for case in cases) or not all(map(cases_of, counted)):
            remedies.append(Remedy((), "if the figures are right as they are", is_rerun=True, stays_strict=False))
        new = [case.words for case in cases if case.words] if published_until is not None else []
        listed = ", on dates not yet published:\n  " + first_few(new, _MOST_CASES, "\n  ") if new else ""
        return CheckFailed(f"{count(len(counted), 'warning')} under --strict{listed}", remedies)


def unpublished(warnings: Iterable[str], published_until: int | None) -> list[str]:
    """The warnings that bear on a later date."""
    return [
        text
        for text in warnings
        if not cases_of(text) or any(_is_after(case.day, published_until) for case in cases_of(text))
    ]


def _is_after(day: int, published_until: int | None) -> bool:
    return published_until is None or day > published_until


def for_basket(failure: CheckFailed | None, basket: str, label: str = "") -> CheckFailed | None:
    if failure is None:
        return None
    remedies = (own if own.is_rerun else own._replace(basket=own.basket or basket) for own in failure.remedies)
    return CheckFailed(f"{label}{failure}", remedies)


def fail_with(failures: Sequence[CheckFailed | None]) -> None:
    """All at once, so that one round of commands settles them."""
    if found := [failure for failure in failures if failure]:
        raise CheckFailed("\n".join(map(str, found)), (remedy for failure in found for remedy in failure.remedies))
