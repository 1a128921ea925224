"""What an unattended run refuses."""

import datetime
from typing import NamedTuple

from indexcalc.model.periods import Timeline, day_number
from indexcalc.model.problems import CheckFailed, Log
from indexcalc.model.wording import count


def today() -> int:
    return day_number(datetime.date.today())


class Policy(NamedTuple):
    strict: bool = False
    max_age: int | None = None
    lock_timeout: float = 60.0
    dry_run: bool = False

    def enforce(self, log: Log, timeline: Timeline | None) -> None:
        """Raises CheckFailed. `timeline` ends with the last price, where there is one."""
        if self.max_age is not None and timeline is not None:
            if not timeline.has_calendar(-1):
                raise CheckFailed("--max-age needs dated prices, and these have none; give the basket prices or as_of")
            age = today() - timeline.period(-1).last_day
            if age > self.max_age:
                raise CheckFailed(
                    f"the last price is of {timeline.label(-1)}, {count(age, 'day')} old,"
                    f" and --max-age is {self.max_age}; update the prices"
                )
        if self.strict and log.warnings:
            raise CheckFailed(f"{count(len(log.warnings), 'warning')} under --strict")
