"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.vocabulary import MISSING
from indexcalc.model.arrays import NAN
from indexcalc.model.wording import quoted

# Far past any real figure, and near enough to 1 that no product of a few of them overflows.
SMALLEST, LARGEST = 1e-30, 1e30
CURRENCY_SIGNS = "$€£¥₹₩₽₪₺฿"
# A pattern with these in it is slow to compile, so they are turned into ASCII first.
_TO_ASCII = str.maketrans(dict.fromkeys(CURRENCY_SIGNS, "$") | dict.fromkeys("’\u00a0\u202f\u2009", " ") | {"−": "-"})
_POWERS = {
    "%": -2,
    **dict.fromkeys(("k", "thousand"), 3),
    **dict.fromkeys(("m", "mn", "mln", "mio", "million"), 6),
    **dict.fromkeys(("b", "bn", "bln", "mrd", "billion"), 9),
    **dict.fromkeys(("t", "tn", "tln", "trn", "trillion"), 12),
}
_SCALE_CODES = "|".join(word.upper() for word in _POWERS if len(word) == 3)
_CURRENCY = rf"(?:[A-Z]{{0,2}}\$+|(?!{_SCALE_CODES})[A-Z]{{3}}|kr\.?|zł|Rs\.?|Fr\.?|TL|[円元원])"


class PastTheLimit(ValueError):
    """A well-formed number that is too large or too small."""


@lru_cache(maxsize=2)
def _grammar(decimal: str) -> re.Pattern[str]:
    group = "[" + (",", ".")[decimal == ","] + " '_]"
    mark = re.escape(decimal)
    # Groups of two are Indian lakhs and crores.
    whole = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}|\d*"
    return re.compile(
        rf"(?P<sign>[-+]?)\s*(?P<before>{_CURRENCY})?\s*(?P<late_sign>[-+]?)"
        rf"(?P<whole>{whole})(?:{mark}(?P<part>\d*))?"
        rf"(?:[eE](?P<power>[-+]?\d{{1,3}}))?\s*(?P<scale>(?i:{'|'.join(_POWERS)}))?\s*(?P<after>{_CURRENCY})?"
    )


def in_range(value: float) -> bool:
    return SMALLEST <= abs(value) <= LARGEST or value == 0


def parse_number(text: str, decimal: str = ".") -> float:
    """NaN for a missing value. Raises ValueError, in words for the user, for what is no number."""
    text = text.strip()
    if text in MISSING:
        return NAN
    if decimal == "." or "." not in text:
        try:
            value = float(text if decimal == "." else text.replace(",", "."))
            if in_range(value):
                return value
        except ValueError:
            pass
    if (spelt := _spelt_out(text, decimal)) is not None:
        return spelt
    if (size := _size_of(text, decimal)) is not None:
        raise PastTheLimit(past_the_limit(text, size))
    other = "," if decimal == "." else "."
    if _spelt_out(text, other) is not None:
        raise ValueError(
            f'{quoted(text)} is not a number with the decimal mark "{decimal}"; use one mark, or set decimal'
        )
    raise ValueError(f"{quoted(text)} is not a number; correct it")


def number_or_nan(text: str, decimal: str = ".") -> float:
    """For a look at cells whose faults are reported elsewhere."""
    try:
        return parse_number(text, decimal)
    except ValueError:
        return NAN


def numbers_among(texts: Iterable[str]) -> list[float]:
    """Each with the decimal mark that it shows."""
    values = (number_or_nan(text, mark_in(text)) for text in texts if is_number(text))
    return [value for value in values if value == value]


def past_the_limit(text: str, value: float) -> str:
    limit = "large: the limit is 1e30" if abs(value) > 1 else "small: the limit is 1e-30"
    return f"{quoted(text)} is too {limit}; correct it"


def _size_of(text: str, decimal: str) -> float | None:
    """Of a number in figures, however long."""
    if re.fullmatch(rf"[-+]?\d+(?:{re.escape(decimal)}\d*)?(?:[eE][-+]?\d+)?", text):
        return float(text.replace(",", "."))
    return _of_any_size(text, decimal)


def _spelt_out(text: str, decimal: str) -> float | None:
    value = _of_any_size(text, decimal)
    return value if value is not None and in_range(value) else None


def _of_any_size(text: str, decimal: str) -> float | None:
    # Statistical offices flag a figure as in 101.5(P).
    text = re.sub(r"(?<=\d)\s*\([A-Za-z]\)$", "", text) if text.endswith(")") else text
    # A dash after the decimal mark stands for no cents, as in 1.000,-.
    if f"{decimal}-" in text or not text.isascii():
        text = re.sub(rf"(?<=\d{re.escape(decimal)})[-–—]{{1,2}}(?!\d)", "0", text)
    # Accountants write a negative amount as (5) or 5-.
    owed = (text.startswith("(") and text.endswith(")")) or text.endswith("-")
    bare = text.removeprefix("(")[:-1] if owed else text
    match = _grammar(decimal).fullmatch(bare.translate(_TO_ASCII)) if len(text) < 400 else None
    if not match or not (match["whole"] or match["part"]) or (match["sign"] and match["late_sign"]):
        return None
    if any(_is_no_currency(code) for code in (match["before"], match["after"]) if code):
        return None
    power = int(match["power"] or 0) + _POWERS.get((match["scale"] or "").lower(), 0)
    digits = "".join(filter(str.isdigit, match["whole"]))
    value = float(f"{digits or 0}.{match['part'] or 0}e{power}")
    return -value if owed or "-" in (match["sign"], match["late_sign"]) else value


def _is_no_currency(code: str) -> bool:
    return len(code) == 3 and code.isalpha() and code not in CURRENCY_CODES


def is_number(text: str) -> bool:
    if text.replace(".", "", 1).isdecimal():
        return True
    return any(map(str.isdigit, text)) and any(_spelt_out(text.strip(), mark) is not None for mark in ".,")


class Evidence(NamedTuple):
    # The decimal mark that most values allow alone.
    mark: str | None
    # A value that the choice of mark would change, and that no other value shows to have thousands in it.
    doubtful: str | None


def find_decimal(texts: Iterable[str], enough: float = 50) -> Evidence:
    """The search ends once `enough` values have shown one mark."""
    votes, doubtful, grouped = {".": 0, ",": 0}, None, False
    for text in texts:
        allowed = _marks_allowed(text)
        if len(allowed) == 1:
            votes[allowed] += 1
            grouped |= ("," if allowed == "." else ".") in text
            if votes[allowed] >= enough:
                break
        elif allowed and (doubtful is None or ("," in text and "," not in doubtful)):
            doubtful = text
    mark = max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None
    return Evidence(mark, None if grouped or (mark and mark in (doubtful or "")) else doubtful)


def _marks_allowed(text: str) -> str:
    """The decimal marks under which a text with a point or a comma in it is a number."""
    if "." not in text and "," not in text:
        return ""
    if text.replace(".", "", 1).isdecimal() and text[-4:-3] != ".":
        return "."
    return "".join(mark for mark in ".," if _spelt_out(text.strip(), mark) is not None)


def mark_in(text: str, otherwise: str = ".") -> str:
    """The decimal mark of a value that stands alone."""
    return find_decimal([text]).mark or otherwise


def unclear(text: str) -> str:
    return f'{quoted(text)} could have decimals or thousands; set decimal to "." or ","'


def read_as_thousands(text: str) -> str:
    return f'the comma in {quoted(text)} is read as thousands; else set decimal: ","'


def parse_ratio(text: str, decimal: str = ".") -> float:
    """`a:b`, `a-for-b`, `a/b` or a number. A spreadsheet turns 2:1 into the time 02:01:00, which reads the same."""
    timeless = re.sub(r"^(\d+:\d\d):00( AM)?$", r"\1", text.strip())
    parts = re.split(r"\s*(?::|/|-?for-?)\s*", timeless, flags=re.IGNORECASE)
    try:
        numbers = [parse_number(part, mark_in(part, decimal)) for part in parts]
    except PastTheLimit:
        raise
    except ValueError:
        numbers = []
    if len(numbers) not in (1, 2) or any(number != number for number in numbers):
        raise ValueError(f"{quoted(text)} is not a ratio; write it like 2:1, 1-for-10 or 1.5")
    ratio = numbers[0] / numbers[1] if len(numbers) == 2 and min(numbers) > 0 else min(numbers)
    if ratio <= 0:
        raise ValueError(f"{quoted(text)} is impossible; both sides must be above zero, like 2:1")
    if not 1e-9 < ratio < 1e9:
        raise PastTheLimit(f"{quoted(text)} is past the limit; a ratio must be above 1e-9 and below 1e9")
    return ratio


def parse_fraction(text: str, decimal: str = ".") -> float:
    value = parse_number(text, decimal)
    if value < 0 or value > 1:
        hint = f"; write {text.strip()}% for a percentage" if 1 < value <= 100 and "%" not in text else "; correct it"
        raise ValueError(f"{quoted(text)} is not between 0 and 100%{hint}")
    return value


def parse_amount(text: str, decimal: str = ".") -> float:
    """A price, a count or a weight."""
    value = parse_number(text, decimal)
    if value < 0:
        raise ValueError(f"{quoted(text)} is negative; it must be zero or more")
    return value


def parse_price(text: str, decimal: str = ".") -> float:
    _refuse_percentage(text)
    return parse_amount(text, decimal)


def parse_money(text: str, decimal: str = ".") -> float:
    """A sum, which may be negative."""
    _refuse_percentage(text)
    return parse_number(text, decimal)


def _refuse_percentage(text: str) -> None:
    if "%" in text:
        raise ValueError(f"{quoted(text)} is a percentage; give the figure itself")
