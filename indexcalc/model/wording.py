"""Phrases that messages share."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from unicodedata import combining, normalize

_MOST_CHOICES = 20
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def first_few(items: Sequence[str], most: int = 5, separator: str = ", ") -> str:
    """The first few items, so that a large index does not print thousands."""
    rest = len(items) - most
    return separator.join(items[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def skipped_as_no_data(first: str, rows: int) -> str:
    return f"skipped as no data: {first}" + (f" and {rows - 1} more" if rows > 1 else "")


def either(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def format_number(value: float) -> str:
    return f"{value:,.10g}" if abs(value) < 1e10 else f"{value:,.0f}"


def percent_text(fraction: float) -> str:
    return f"{format_number(100 * fraction)}%"


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def without_accents(text: str) -> str:
    return "".join(character for character in normalize("NFKD", text) if not combining(character))


def letters_and_digits(text: str) -> str:
    """This takes accents off, and Korean syllables apart."""
    return "".join(filter(str.isalnum, normalize("NFKD", text)))


def bare(text: str) -> str:
    return _NOT_ALPHANUMERIC.sub("", normalize("NFKC", text).casefold())


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` most likely means: another spelling first, else a slip of the keys."""
    from difflib import get_close_matches

    if not bare(word):
        return None
    spellings = {bare(choice): choice for choice in choices if choice != word}
    if bare(word) in spellings:
        return spellings[bare(word)]
    for choice in spellings.values():
        if bare(word) == bare(choice.rpartition(".")[0]) or bare(choice) == bare(word.rpartition(".")[0]):
            return choice
    close = get_close_matches(bare(word)[:100], spellings, n=1, cutoff=0.6)
    return spellings[close[0]] if close else None


def is_slip(word: str, meant: str) -> bool:
    """Whether two words are one letter apart, or have the same letters."""
    own, other = Counter(bare(word)), Counter(bare(meant))
    return max((own - other).total(), (other - own).total()) <= 1


def spelt_two_ways(names: Iterable[str]) -> list[str]:
    """Pairs that differ only in case or punctuation, in words."""
    first: dict[str, str] = {}
    spellings = ((name if name.isdigit() else bare(name) or name, name) for name in names)
    return [f'"{first[key]}" and "{name}"' for key, name in spellings if first.setdefault(key, name) != name]


def suggestion(word: str, choices: Iterable[str]) -> str:
    match = nearest(word, choices)
    return f'; did you mean "{match}"?' if match else ""


def unknown(kind: str, word: str, choices: Iterable[str]) -> str:
    """A short list of choices is given whole. Of a long one, only the nearest are any help."""
    valid = list(choices)
    if hint := suggestion(word, valid):
        return f"unknown {kind} {quoted(word)}{hint}"
    if len(valid) <= _MOST_CHOICES:
        return f"unknown {kind} {quoted(word)}; use one of {', '.join(valid)}"
    return f"unknown {kind} {quoted(word)}; the nearest are {', '.join(_most_alike(word, valid))}"


def _most_alike(word: str, choices: Sequence[str]) -> list[str]:
    from difflib import get_close_matches

    spellings = {bare(choice): choice for choice in choices}
    return [spellings[match] for match in get_close_matches(bare(word)[:100], spellings, n=4, cutoff=0)]
