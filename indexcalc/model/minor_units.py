"""Minor units that exchanges quote in, each a hundredth of its currency."""

MINOR_UNITS = {"GBp": "GBP", "GBX": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ILA": "ILS"}


def major(currency: str) -> str:
    return MINOR_UNITS.get(currency, currency)


def unit_of(currency: str) -> float:
    return 0.01 if currency in MINOR_UNITS else 1.0
