"""Which items `exclude` means."""

from collections.abc import Collection, Mapping, Sequence

from indexcalc.model.basket import Basket
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import unknown


def excluded(
    basket: Basket, items: Sequence[str], groups: Mapping[str, str], log: Log, upper: Collection[str] = ()
) -> set[str]:
    """Those that it names, or whose group it names. `upper` are the groups of a hierarchy, which it may name too."""
    if not basket.exclude:
        return set()
    wanted, found, met = set(basket.exclude), set(), set(upper)
    for item in items:
        if named := wanted.intersection(_names_of(item, groups.get(item))):
            found.add(item)
            met |= named
    for name in (name for name in basket.exclude if name not in met):
        known = dict.fromkeys([*upper, *groups.values(), *items])
        log.error(unknown("item or group", name, known), basket.place("exclude"))
    log.stop_on_errors()
    if items and len(found) == len(items):
        raise InputError("exclude leaves no item; take a name out of it", basket.place("exclude"))
    return found


def _names_of(item: str, group: str | None) -> set[str]:
    """An item of several groups or outlets is called "milk at Corner shop in north"."""
    in_any_group = item.removesuffix(f" in {group}") if group else item
    return {item, in_any_group, in_any_group.rpartition(" at ")[0] or item, group or item}
