"""Advice for a command line that names its basket in the wrong place, or has none."""

import os
import shlex
from collections.abc import Sequence
from itertools import pairwise

from indexcalc.cli.catalogue import RECORDING
from indexcalc.cli.options import DEFAULT_BASKET
from indexcalc.model.problems import Place, Problem

# These take --basket because their arguments are something else.
_BASKET_AS_OPTION = {*RECORDING, "inflate", "update"}
_BASKET_EITHER_WAY = {"init", "publish"}


def misplaced_basket(arguments: Sequence[str]) -> str | None:
    """For a command line that was refused. `arguments` starts with the command."""
    command = arguments[0]
    has_option = not {"-b", "--basket"}.isdisjoint(arguments)
    if command not in _BASKET_AS_OPTION:
        is_misplaced = has_option and command not in _BASKET_EITHER_WAY
        return f"{command} takes its file as an argument, without --basket or -b" if is_misplaced else None
    if has_option:
        return None
    # The first argument of `inflate` and `update` may rightly be a file.
    words = arguments if command in RECORDING else arguments[1:]
    for before, word in pairwise(words):
        if not before.startswith("-") and os.path.isfile(word):
            return f"if {word} is the basket, write --basket {shlex.quote(word)}"
    return None


def missing_basket(problems: Sequence[Problem], arguments: Sequence[str]) -> str | None:
    """For a command that named no basket, in a folder without the default one."""
    is_blamed = any(problem.place == Place(DEFAULT_BASKET) for problem in problems)
    if not is_blamed or DEFAULT_BASKET in arguments or os.path.lexists(DEFAULT_BASKET):
        return None
    how = "with --basket FILE" if arguments[0] in _BASKET_AS_OPTION else f"as in `indexcalc {arguments[0]} FILE`"
    return f"name your basket, {how}, or write a starter with `indexcalc init`"
