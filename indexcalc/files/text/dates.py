"""One date or period, as it is written."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from indexcalc.files.text.vocabulary import AVERAGES, month_number, plain
from indexcalc.model.periods import MONTHS_IN, Frequency, Period, day_number
from indexcalc.model.wording import quoted

_YEARS = range(1600, 2300)
# Two-digit years from this one on are in the 1900s.
_CENTURY_TURN = 50
_TIME = re.compile(r"(?:T|,?\s+)(?:(?:[上下]午|午[前後]|오[전후])\s*)?\d{1,2}:\d\d.*$")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_FILLERS = frozenset("st nd rd th er de del of º r roku 年 月 日 月份 년 월 일".split())
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s|^[^\W\d]+\.?,\s", re.IGNORECASE)
_PARTS: dict[str, Frequency] = {
    **dict.fromkeys(("m", "mm"), "month"),
    **dict.fromkeys("q t quarter quartal trimestre trim kw kwartaal kwartał ceyrek".split(), "quarter"),
    **dict.fromkeys(map(plain, "季度 年第季度 年q 분기".split()), "quarter"),
    **dict.fromkeys(("s", "h", "halbjahr", "semestre"), "half"),
}
# The year before the first of each era of Japan, and of Taiwan's count.
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911}
_TAIWANESE_DAY = re.compile(r"1[0-4]\d/\d\d/\d\d")


class Unordered(NamedTuple):
    """Such as 01/02/2024."""

    first: int
    second: int
    last: int

    def read(self, order: str) -> Period | None:
        parts = dict(zip(order, self))
        return _day(parts["y"], parts["m"], parts["d"])


class Average:
    """A year's mean, listed among its months."""


Reading = Period | Unordered | Average | None


def _year(number: int) -> int:
    return number if number >= 100 else number + (2000 if number < _CENTURY_TURN else 1900)


def _day(year: int, month: int, day: int) -> Period | None:
    try:
        return Period("day", day_number(date(_year(year), month, day))) if _year(year) in _YEARS else None
    except (ValueError, OverflowError):
        return None


def _part(year: int, frequency: Frequency, number: int) -> Period | None:
    per_year = 12 // MONTHS_IN[frequency]
    return Period(frequency, year * per_year + number - 1) if year in _YEARS and 1 <= number <= per_year else None


@lru_cache(maxsize=1 << 16)
def reading(text: str) -> Reading:
    """A timestamp keeps the date as written, whatever its zone."""
    text = text.strip()
    if len(text) > 60 or not text[:1].isalnum():
        return None
    # pandas writes whole numbers as 2024.0 once their column has a gap.
    if (whole := text.removesuffix(".0") if len(text) > 5 else text).isdecimal():
        return _digits(whole)
    text = _in_western_form(text)
    if len(text) == 4 and text.isdecimal():
        return _digits(text)
    words = [word for word in _TOKEN.findall(_WEEKDAY.sub("", _TIME.sub("", text))) if word.lower() not in _FILLERS]
    numbers = [int(word) for word in words if word.isdecimal()]
    names = [word for word in words if not word.isdecimal()]
    if not numbers or len(words) > (4 if "年第" in words else 3):
        return None
    if names:
        return _with_a_word(words, numbers, plain("".join(names)))
    return _in_figures(text, words, numbers)


def is_taiwanese(text: str) -> bool:
    """Such as 113/01/02, which is in 2024."""
    return _TAIWANESE_DAY.fullmatch(text) is not None


def _in_western_form(text: str) -> str:
    """With a year of four digits, and without a weekday or a code after the date."""
    if is_taiwanese(text):
        return f"{int(text[:3]) + _ERAS['民國']}{text[3:]}"
    if text.endswith("]"):
        return re.sub(r" \[YR\w+\]$", "", text)
    if text.isascii():
        return re.sub(r"(?<=[1-4])e (?=kw|trim)", " ", text) if "e " in text else text
    text = re.sub(r"\s*(?:[(（][^\W\d][)）]|(?:星期|周).|.曜日|.요일)$", "", text)
    if era := re.match(rf"({'|'.join(_ERAS)})\s*(\d+|元)(?=年)", text):
        text = f"{_ERAS[era[1]] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    elif year := re.match(r"\d{2,3}(?=[年년]\s*\d)", text):
        number = int(year[0])
        text = f"{number + _ERAS['民國'] if number >= 100 else _year(number)}{text[year.end() :]}"
    return re.sub(r"(?<=\d{4})[年년]$", "", text)


def _in_figures(text: str, words: list[str], numbers: list[int]) -> Reading:
    if len(numbers) == 1:
        return _digits(words[0]) if len(words[0]) == 8 else None
    if len(numbers) == 2:
        year, month = numbers if len(words[0]) == 4 else numbers[::-1]
        # 2024.10 would be January if it were a decimal, and 12.2024 may be a price.
        return None if "," in text or ("." in text and min(map(len, words)) < 2) else _part(year, "month", month)
    if len(words[0]) == 4:
        return _day(*numbers) if numbers[0] in _YEARS else None
    fits = len(words[0]) <= 2 and len(words[1]) <= 2 and len(words[2]) in (2, 4)
    return Unordered(*numbers) if fits else None


def _digits(text: str) -> Period | None:
    number = int(text)
    if len(text) == 8:
        return _day(number // 10000, number // 100 % 100, number % 100)
    if len(text) == 6:
        return _part(number // 100, "month", number % 100)
    if len(text) in (10, 13):
        return Period("day", number // (86_400 if len(text) == 10 else 86_400_000))
    return Period("year" if number in _YEARS else "step", number) if len(text) <= 5 else None


def _with_a_word(words: list[str], numbers: list[int], name: str) -> Reading:
    if month := month_number(name):
        if len(numbers) == 2:
            day, year = numbers[::-1] if numbers[0] > 31 else numbers
            return _day(year, month, day)
        year_last = words[-1].isdecimal() and len(words[-1]) == 2
        return _part(_year(numbers[0]), "month", month) if year_last or numbers[0] > 31 else None
    if max(numbers) in _YEARS and (name in AVERAGES or plain("".join(words[1:])) in AVERAGES):
        return Average()
    if name in _PARTS and len(numbers) == 2:
        return _part(max(numbers), _PARTS[name], min(numbers))
    return None


def is_period(text: str) -> bool:
    return reading(text) is not None


def is_date(text: str) -> bool:
    """A period that cannot be mistaken for a number."""
    return is_period(text) and not text.strip().replace(".", "", 1).isdecimal()


def year_past_the_limit(text: str) -> str | None:
    """What to say of a text that would be a date in another year."""
    for year in re.finditer(r"(?<!\d)\d{4}", text[:60]):
        if int(year[0]) not in _YEARS and is_period(f"{text[: year.start()]}2000{text[year.end() :]}"):
            return f"{quoted(text)} is past the limits; write it with a year from {_YEARS[0]} to {_YEARS[-1]}"
    return None


def order_in(date_format: str) -> str:
    """From "%d/%m/%Y", "DD/MM/YYYY" or "dmy", the order alone: separators and times are found anyway."""
    letters = re.split(r"%H|%I|(?i:hh)|\sT", date_format)[0].lower().replace("b", "m")
    order = "".join(dict.fromkeys(letter for letter in letters if letter in "dmy"))
    if order not in ("dmy", "mdy", "ymd", "ym", "my") or set(letters) - set("dmyt%/-., "):
        raise ValueError(f"{quoted(date_format)} is not a date format; write it like DD/MM/YYYY or %m/%d/%Y")
    return order


def parse_period(text: str, date_format: str | None = None) -> Period:
    """One date on its own, as in a basket or on the command line. Raises ValueError."""
    found = reading(text)
    if isinstance(found, Unordered):
        orders = [order_in(date_format)] if date_format else ["dmy", "mdy"]
        readings = {period for order in orders if len(order) == 3 and (period := found.read(order))}
        if len(readings) > 1:
            raise ValueError(f"{quoted(text)} could be day or month first; write it as YYYY-MM-DD")
        found = readings.pop() if readings else None
    if not isinstance(found, Period):
        forms = "2024-01-31, 2024-01, 2024-Q1 or 2024"
        raise ValueError(year_past_the_limit(text) or f"{quoted(text)} is not a date; write it like {forms}")
    return found
