"""However a file is damaged, a command gives an answer or an InputError."""

import pytest

from indexcalc.files.text import numbers
from tests.support.fuzz.corpus import CASES
from tests.support.fuzz.trial import try_damaged, write_sound_files


@pytest.fixture
def samples(project):
    write_sound_files(project)
    return project


def test_the_commands_work_on_the_sound_files(samples):
    for case in CASES:
        samples.run(case.command)


def test_a_damaged_file_raises_nothing_but_input_errors(samples, seed):
    for case in CASES:
        try_damaged(samples, case, seed)


def test_a_planted_fault_is_reported_with_its_seed_and_input(samples, monkeypatch):
    # Only a figure past the limit gets this far, and no sound file has one.
    monkeypatch.setattr(numbers, "past_the_limit", lambda text, value: 1 / 0)
    case = next(case for case in CASES if case.command == "compute stocks.csv")
    with pytest.raises(AssertionError, match=r"seed \d+: .*ZeroDivisionError.* with stocks.csv as b"):
        for seed in range(1000):
            try_damaged(samples, case, seed)
