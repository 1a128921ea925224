"""One command on one damaged file."""

import random

from tests.support.fuzz.corpus import sound_files
from tests.support.fuzz.mutations import damaged


def write_sound_files(project):
    for name, text in sound_files().items():
        project.write(name, text.encode())


def try_damaged(project, case, seed):
    """The command line turns an InputError into its message, and lets any other exception through."""
    rng = random.Random(f"{seed} {case.command}")
    name = rng.choice(case.files)
    data = damaged(name, sound_files()[name], rng)
    command = f"{case.command} -f {rng.choice(['json', 'json', 'csv', 'table'])}"
    # A pipe of trades cannot be looked into first, so there the name says whether it is packed.
    saved_as = f"{name}.gz" if name == "trades.csv" and data.startswith(b"\x1f\x8b") else name
    project.write(saved_as, data)
    try:
        return project.attempt(command.replace(name, saved_as))
    except Exception as error:
        raise AssertionError(f"seed {seed}: `{command}` raised {error!r} with {saved_as} as {data!r}") from error
    finally:
        project.write(name, sound_files()[name].encode())
