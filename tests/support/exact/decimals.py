"""Logs, powers and roots, which fractions cannot hold, to fifty digits."""

from decimal import Context
from fractions import Fraction

_CONTEXT = Context(prec=50)


def _decimal(value):
    return _CONTEXT.divide(value.numerator, value.denominator)


def shortened(value):
    return Fraction(_decimal(value))


def log(value):
    return Fraction(_CONTEXT.ln(_decimal(value)))


def root(value):
    return Fraction(_CONTEXT.sqrt(_decimal(value)))


def power(value, exponent):
    return Fraction(_CONTEXT.power(_decimal(value), _decimal(exponent)))
