"""The words and codes by which a series says that it is a rate, and over what span."""

import re
from collections.abc import Callable, Sequence

from indexcalc.model.wording import without_accents

# An index whose base is the period before, or a year before, is a rate plus 100.
_MOVING_BASE = (
    r"(?i:\b(?:previous|preceding|last|prior) (?:year|quarter|month|period)|\bvor(?:jahr|quartal|monat)\w*"
    r"|\b(?:anterior|pr[eé]c[eé]dente?)|\bpoprzedni\w*(?: \w+)?|(?:上|前|去)(?:年|月|季|期)\w{0,4}|전(?:년|월)\w{0,3})"
    r"\s*[=＝]\s*100\b"
)
# Wherever one of these stands, above a column or beside a row, the series is a rate.
_LABELS = (
    r"(?i:rate of change|(?:annual|monthly|quarterly|inflation|growth|interest) rate|per ?cent(?:age)? change|% change"
    r"|^\(?(?:in )?\(?(?:%|per ?cent(?:age)?|prozent|pourcentage|inflation|yield|yoy|mom|pct_?change)\)?$|month change"
    r"|\((?:annual )?%\)|per ?cent per annum|^change (?:on|from) |^ver(?:ä|ae)nderung|__prozent$|glissement annuel"
    r"|^variations? (?:mensuel|annuel|trimestriel)|^variaci[oó]n (?:mensual|anual|trimestral|en lo)"
    r"|taux de variation|growth (?:on the )?(?:same|previous) period)"
    r"|\bRCH_|^AGRWTH$|_(?:PC[1HA]|CC[HA]|CH[1G])$|\.ANR\b|_MANR|_MMOR|\.ZG$|前年同月比|前月比|前年比"
    r"|^(?:DGS\d+\w*|DFF|FEDFUNDS|UNRATE|T\d+Y(?:IE|2Y|3M)|FPCPITOTLZG\w+|CPALTT01\w+65[79]\w)$"
    f"|{_MOVING_BASE}"
)
# In a statistical key. Anywhere else, these are tickers or countries.
_KEY_CODES = frozenset("GY G1 GP GPSA PC PCT PC_PA PC_CHG ANR PCH_PRE PCH_SM".split())
_RATE_WORDS = frozenset(
    """return returns ret retx change changes chg growth rate rates inflation yield yoy mom qoq pct percent
    rendite veranderung wachstum inflationsrate teuerung taux variation rendement croissance tasa variacion
    rentabilidad crecimiento inflacion variacao inflacao retorno variazione rendimento inflazione inflatie zmiana
    inflacja degisim getiri enflasyon""".split()
)
_QUALIFIERS = frozenset("annual yearly monthly quarterly weekly daily simple log period of in".split())
# Beside a word for a rate, these make the name that of a fund, an index or a price.
_LEVEL_WORDS = frozenset("fund etf trust index level price nav close weight weights".split())
# These scripts put no spaces between words.
_SIGNS = "收益率|涨跌幅|漲跌幅|增长率|同比|环比|騰落率|変化率|上昇率|수익률|등락률|상승률|증감률"
_YEARLY = (
    r"(?i:annual|annum|\byoy\b|_yoy|y/y|year.(?:ended|on.year|over.year)|(?:12|twelve).months?|previous year"
    r"|over 1 year|year ago|vorjahr|annuel|anual|\bp\.a\.|yield|interest rate)|\bRCH_A\b"
    r"|\b(?:GY|ANR|AGRWTH|PC_PA|DFF|FEDFUNDS)\b|_(?:PC[1A]|CCA)\b|_MANR|\bDGS\d|659\w\b|前年|同比"
    r"|(?i:12 (?:meses|mois|monate|mesi)|(?:preceding|last|prior) year\s*=|(?:año|ano|anno|année) (?:anterior|pr[eé]c)"
    r"|poprzedni\w* rok)|上年|去年|전년"
)


def marks_a_rate(label: str) -> bool:
    return re.search(_LABELS, label) is not None


def marks_a_rate_in_a_key(part: str) -> bool:
    """A part may be a code, words, or both, as in "PCT: Percent"."""
    return any(own in _KEY_CODES or marks_a_rate(own) for own in part.split(": ", 1))


def rate_among(labels: Sequence[str], marks: Callable[[str], bool] = marks_a_rate) -> str | None:
    """If any of a series' labels marks it as a rate, those that do, with any that give its span."""
    if not any(map(marks, labels)):
        return None
    return "; ".join(dict.fromkeys(label for label in labels if marks(label) or is_yearly(label)))


def is_yearly(label: str) -> bool:
    """Whether a rate spans a year, however often it is published."""
    return re.search(_YEARLY, label) is not None


def has_moving_base(label: str) -> bool:
    """As "previous month = 100" has."""
    return re.search(_MOVING_BASE, label) is not None


def says_percent(label: str) -> bool:
    return re.search(r"(?i)%|per ?cent|prozent|pourcent|\bRCH_|_PC[1HA]\b", label) is not None or has_moving_base(label)


def names_only_a_rate(name: str) -> bool:
    """As "Monthly return" does."""
    words = _words(name) - _QUALIFIERS
    # In "Milk 2%", the sign belongs to the figure.
    is_in_percent = name.endswith("%") and not re.search(r"\b\d\d? ?%$", name)
    return (bool(words) and words <= _RATE_WORDS) or is_in_percent or _has_sign(name)


def may_name_a_rate(name: str) -> bool:
    """As "GDP growth" does, but so does "Large Growth"."""
    return not _words(name).isdisjoint(_RATE_WORDS)


def names_a_holding(name: str) -> bool:
    """As "Total Return Fund" does, where the last word says what it is."""
    words = re.findall(r"[a-z]+", name.lower())
    return bool(words) and words[-1] in _LEVEL_WORDS


def _has_sign(name: str) -> bool:
    return not name.isascii() and re.search(_SIGNS, name) is not None


def _words(name: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)
    # An exchange rate is a price.
    folded = re.sub(r"(?:exchange|fx)[\W_]+rates?", " ", without_accents(spaced.casefold()))
    return set(re.findall(r"[^\W\d_]+", folded))
