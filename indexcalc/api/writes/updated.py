"""What every update checks before it writes, and what it gives back."""

from typing import NamedTuple

from indexcalc.api.calculation import calculate
from indexcalc.api.policy import Policy, fail_with, unpublished
from indexcalc.api.writes.restating import Comparison
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import CheckFailed, InputError, Log, Remedy
from indexcalc.model.result import Result, details


class Updated(NamedTuple):
    file: str
    # The date of each close or row.
    added: list[str]
    restated: list[str]
    unchanged: int
    dry_run: bool
    # The index with them. None if it could not be computed before them either.
    result: Result | None
    noun: str = "close"


def result_after(before: Inputs, after: Inputs, log: Log) -> Result | None:
    """What would break a sound index is refused. One that lacks prices may take several updates to mend."""
    try:
        result = calculate(after).result(None)
    except InputError as error:
        try:
            calculate(before).result(None)
        except InputError:
            log.warn(f"the index still cannot be computed: {error.problems[0]}")
            return None
        raise
    log.absorb(result.warnings, ())
    return result


def enforce(policy: Policy, result: Result | None, comparison: Comparison | None, log: Log) -> None:
    until = comparison.published.until if comparison else None
    failures = [policy.too_old(details(result).timeline if result else None), policy.too_doubtful(log.warnings, until)]
    if any(failures):
        log.warnings = unpublished(log.warnings, until)
    if (doubts := failures[1]) and result and _outlast_the_update(result, until):
        failures[1] = CheckFailed(str(doubts), [*doubts.remedies, Remedy(("publish",), "likewise")])
    fail_with(failures)


def _outlast_the_update(result: Result, until: int | None) -> bool:
    """Whether some doubt about the levels has no command to end it, and so would stop a strict `publish` next."""
    failure = Policy(strict=True).too_doubtful(result.warnings, until)
    return bool(failure and any(not remedy.stays_strict for remedy in failure.remedies))
