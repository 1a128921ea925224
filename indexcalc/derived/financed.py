"""The methods that hold some of the underlying, and lend or borrow the rest.

`growth` is the underlying's on each day after the base, and `interest` is what 1 earns in the same time.
"""

from indexcalc.derived.course import FINANCING, UNDERLYING, Course, compounded
from indexcalc.model.arrays import Floats


def cash(base_value: float, interest: Floats) -> Course:
    return compounded(base_value, {FINANCING: interest})


def excess(base_value: float, growth: Floats, interest: Floats) -> Course:
    return leveraged(base_value, growth, interest, leverage=1.0, financing=-1.0)


def leveraged(
    base_value: float, growth: Floats, interest: Floats, *, leverage: float | Floats, financing: float | Floats
) -> Course:
    return compounded(base_value, {UNDERLYING: leverage * (growth - 1), FINANCING: financing * interest})


def risk_controlled(base_value: float, growth: Floats, interest: Floats, exposures: Floats) -> Course:
    """`exposures` are set at each close, and hold for the next day."""
    return leveraged(base_value, growth, interest, leverage=exposures[:-1], financing=1 - exposures[:-1])
