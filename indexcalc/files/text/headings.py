"""What a column's name says: a measure, the period that it belongs to, and a unit.

A heading is understood only if every word of it is, so that "Target price" is no price.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from indexcalc.files.text.words import headings as words
from indexcalc.files.text.words.headings import INDEX, PRICE, RETURN, VALUE, WEIGHT, WORKING
from indexcalc.model.wording import without_accents

BASE, CURRENT = "base", "current"
_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?"
    r"|nov(?:ember)?|dec(?:ember)?)\b\.?"
)
_YEAR = r"(?:1[89]|20)\d\d"
_DATE = (
    rf"(?<!\d)(?:\d{{1,4}}[/.-]\d\d?[/.-]\d{{2,4}}|(?:\d\d?[ -])?{_MONTH}[ -](?:\d\d?,? )?{_YEAR}"
    rf"|\d\d?-{_MONTH}-\d\d|q[1-4] {_YEAR}|{_YEAR}(?:[ -]?q[1-4]|-\d\d)?)(?!\d)"
)
_DAY_WITHOUT_YEAR = rf"\b(?:\d\d? )?{_MONTH}(?: \d\d?\b)?|\b(?:mon|tues|wednes|thurs|fri)day\b"
_BRACKETS = r"[(\[]([^()\[\]]*)[)\]]"
_TERM = r"[pqwv][\don]?"
_PRODUCT = rf"(?:^|\s|σ|∑)(?:{_TERM} ?[x.]? ?{_TERM}|[iwr] ?x? ?[iwrv]|log ?\w+)$"
_OPERATOR = r"\w ?[*×·÷] ?[\w(]|\w x \w|[pq][\don] ?[/+-] ?[pq][\don]|\bweighted\b|√"
# The letters of "Price 3M" and "P/B" are no scales, and the number of "52 week price" is no period.
_SPAN = r"[1-9]\d?(?:[dwm]|[ -]?(?:day|week|wk|month))"
_SPAN_OR_RATIO = rf"^(?:price|close) {_SPAN}$|^{_SPAN} (?:price|close)$|^(?:p|price) ?/ ?[bs]$"


class Heading(NamedTuple):
    measure: str
    # BASE or CURRENT, where a word says so.
    side: str | None = None
    # A period's number, a date as it was written, or a name such as "june".
    stamp: int | str | None = None
    scale: float = 1.0
    is_percent: bool = False
    is_spending: bool = False

    @property
    def has_period(self) -> bool:
        return self.side is not None or self.stamp is not None


@lru_cache(maxsize=1 << 8)
def parse_heading(name: str) -> Heading | None:
    if not 0 < len(name) < 90:
        return None
    text = _folded(name)
    outside = re.sub(_BRACKETS, " ", text).strip()
    if _is_working(outside or text):
        return Heading(WORKING)
    if re.search(_SPAN_OR_RATIO, outside):
        return None
    # Brackets may hold the measure, the period or a scale. Anything else in them is a remark.
    telling = [
        inner for inner in re.findall(_BRACKETS, text) if "=" not in inner.replace("t=", "") and _is_known(inner)
    ]
    found = _from_words(" ".join([outside, *telling]))
    if found is None and _is_working(text.replace("(", "").replace(")", "")):
        return Heading(WORKING)
    return found


def product_in(name: str) -> tuple[int, int] | None:
    """The periods of the price and the quantity in a name such as p1q0."""
    terms = re.findall(r"([pq])([\do])", text := _folded(name))
    if sorted(letter for letter, _ in terms) != ["p", "q"] or re.search(r"[/+÷-]", text):
        return None
    price, quantity = (int(digit.replace("o", "0")) for _, digit in sorted(terms))
    return price, quantity


def _folded(name: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", unicodedata.normalize("NFKC", name)).casefold()
    if not text.isascii():
        for word, signs in words.SIGNS.items():
            text = re.sub("|".join(signs.split()), f" {word} ", text)
        text = without_accents(text)
    return " ".join(re.sub(r"\bt ?= ?", "t=", text).split())


def _is_working(text: str) -> bool:
    return re.search(f"{_OPERATOR}|{_PRODUCT}", text) is not None or ("adjusted" in text and "float" in text)


def _is_known(text: str) -> bool:
    tokens = _tokens(re.sub(f"{_DATE}|{_DAY_WITHOUT_YEAR}", " ", text))
    return all(map(_is_known_token, tokens)) and not _is_working(text) and "per " not in text


def _is_known_token(token: str) -> bool:
    known = (words.FILLERS, words.BASE, words.CURRENT, words.SCALES, words.LETTERS, *words.MEASURES.values())
    return token in ("%", "t") or token.lstrip("-").isdecimal() or any(token in own for own in known)


def _tokens(text: str) -> list[str]:
    text = re.sub(r"\b(?:unit cost|cost per \w+)", "price", text)
    text = re.sub(r"\bper \w+|/ ?(?:share|unit|kg)\b|['’]s\b", " ", text)
    text = re.sub(r"\blast (?:year|month|week|period)", "previous", text)
    text = re.sub(r"\bnext (?:year|month|week|period|day)", "new", text)
    # A zero is often typed as the letter, and n or t stands for the current period.
    text = re.sub(r"\b([pq])o\b", r"\g<1>0", text)
    text = re.sub(r"\b([pq])[nt]\b", r"\1 current", text)
    return re.findall(r"000s?\b|(?<=\bt)-\d+|\d+|[^\W\d_]+|%", re.sub(r"\bt - ?", "t-", text))


def _from_words(text: str) -> Heading | None:
    stamp: int | str | None = None
    if found := re.search(_DATE, text) or re.search(_DAY_WITHOUT_YEAR, text):
        stamp, text = found[0], f"{text[: found.start()]} {text[found.end() :]}"
    tokens = _tokens(text)
    present = set(tokens)
    is_percent = not present.isdisjoint(("%", "percent", "percentage", "pct"))
    measure = _measure(tokens, is_percent)
    if measure is None or not all(map(_is_known_token, tokens)):
        return None
    numbers = {int(token) for token in tokens if token.lstrip("-").isdecimal() and token not in words.SCALES}
    if len(numbers) > 1 or (stamp is None and max(numbers, default=0) > 99):
        return None
    if stamp is None and (numbers or "t" in present):
        stamp = min(numbers, default=0)
    # "Previous close" is a quote's own, and no base of an index.
    if {"previous", "close"} <= present:
        return None
    side = next((side for side, own in ((BASE, words.BASE), (CURRENT, words.CURRENT)) if present & own), None)
    scale = next((words.SCALES[token] for token in tokens if token in words.SCALES), 1.0)
    return Heading(measure, side, stamp, scale, is_percent, bool(present & words.SPENDING))


def _measure(tokens: list[str], is_percent: bool) -> str | None:
    present = set(tokens)
    measure = next((measure for measure, own in words.MEASURES.items() if present & own), None)
    letters = [token for token in tokens if token in words.LETTERS]
    if measure is None:
        return words.LETTERS[letters[0]] if len(letters) == 1 else None
    if measure == VALUE and (is_percent or (present & words.SPENDING and present & {"share", "shares"})):
        return WEIGHT
    if measure == RETURN and not is_percent and present.isdisjoint(("return", "returns", "hpr", "inflation")):
        # A change in money, not in percent.
        return WORKING
    if "total" in present and measure not in (VALUE, RETURN, words.SHARES, words.QUANTITY):
        return None
    if is_percent and measure not in (WEIGHT, RETURN, INDEX):
        return None
    return WORKING if measure == PRICE and present & words.MEASURES[words.QUANTITY] - {"units"} else measure
