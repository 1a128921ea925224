"""The commands that a failed check prints, ready to be pasted."""

import shlex
from collections.abc import Mapping, Sequence

from indexcalc.model.problems import Remedy

# On `update`, these are about the new files, and not about the basket.
_OF_NEW_FILES = ("date_format", "decimal", "encoding", "sheet", "columns", "rates", "symbol", "adjusted")


def remedy_lines(
    remedies: Sequence[Remedy], failed: Sequence[str], baskets: Sequence[str], overrides: Mapping[str, str]
) -> list[str]:
    """`failed` are the arguments of the run that stopped, which may have had its `baskets` from the environment."""
    kept = {key: text for key, text in overrides.items() if failed[0] != "update" or key not in _OF_NEW_FILES}
    settings = [word for key, text in kept.items() for word in ("--set", f"{key}={text}")]
    is_named = any(word.endswith(basket) for word in failed for basket in baskets)
    rerun = [*failed, *(word for basket in baskets for word in ("--basket", basket) if not is_named)]
    lines = []
    for remedy in _in_order(remedies):
        if remedy.is_rerun:
            arguments = [*(word for word in rerun if remedy.stays_strict or word != "--strict"), *remedy.arguments]
        else:
            basket = remedy.basket or baskets[0]
            # Overrides do not reach a basket that the named one is built on.
            arguments = [*remedy.arguments, "--basket", basket, *(settings if basket in baskets else ())]
        command = shlex.join(["indexcalc", *arguments])
        if remedy.is_alternative:
            lines.append(f"    # or, {remedy.condition}: {command}")
        else:
            lines.append(f"  {command}" + (f"  # {remedy.condition}" if remedy.condition else ""))
    return ["To go on, run:", *lines] if lines else []


def _in_order(remedies: Sequence[Remedy]) -> list[Remedy]:
    """First what is recorded, then the failed command once, with all that it needs, and last any `publish`."""
    reruns = [own for own in remedies if own.is_rerun and not own.is_alternative]
    others = [own for own in remedies if own not in reruns]
    publishing = [own for own in others if own.arguments[:1] == ("publish",)]
    rerun = Remedy(
        tuple(word for arguments in dict.fromkeys(own.arguments for own in reruns) for word in arguments),
        ", and ".join(dict.fromkeys(own.condition for own in reruns if own.condition)),
        is_rerun=True,
        stays_strict=all(own.stays_strict for own in reruns),
    )
    recording = [own for own in others if own not in publishing]
    return [*recording, rerun, *publishing] if reruns else [*recording, *publishing]
