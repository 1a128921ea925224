"""The words that tables use."""

import re
from functools import lru_cache

from indexcalc.files.text.words import events, members, prices
from indexcalc.model.wording import letters_and_digits

MISSING = frozenset(
    (
        "",
        *"- -- – — . .. ... … : ? null NULL Null None none NA na N/A n/a N/a n.a. NaN nan NAN #N/A #NV ND".split(),
        "-nan",
        "-NaN",
        "#N/A N/A",
        "-(X)",
        "Not Available",
        "Not Applicable",
        "No Data Reported",
    )
)
# What statistical offices write for a figure that is secret, unreliable or pointless.
WITHHELD = frozenset("x X / F (ns) (nd) (s) *** n.d.".split())

NAMES = {field: tuple(names.split()) for field, names in (prices.NAMES | members.NAMES | events.NAMES).items()}
# In a ledger, these fields go by other names.
LEDGER_NAMES = {
    "date": ("exdate", "exdividenddate", "effectivedate", *NAMES["date"]),
    "price": (
        "price",
        "tradeprice",
        "purchaseprice",
        "executionprice",
        "pricepershare",
        "kurs",
        "preis",
        "prix",
        "cours",
        "precio",
    ),
    "shares": ("shares", *NAMES["quantity"], *NAMES["shares"]),
}
# The fields that say how much of a member a basket holds.
AMOUNTS = ("shares", "weight", "quantity")
SURE_CLOSES = frozenset(prices.CLOSE.split())
KNOWN = frozenset(name for names in (*NAMES.values(), *LEDGER_NAMES.values()) for name in names)
# Among symbols, these are more likely something else.
NOT_SYMBOLS = frozenset(
    """total sum average mean index value level price rate volume count weekday divisor portfolio allitems
    costofbasket basketcost priceindex""".split()
)
ROW_NUMBERS = frozenset("no nr num sno srno slno serial rank".split())
# Beside a symbol's name, as in "Apples quantity", these say that a column is not its price.
OTHER_MEASURES = frozenset(
    """q quantity quantities qty units sold shares outstanding volume weight return returns change dividend dividends
    market cap menge anzahl quantité cantidad""".split()
)
NOT_ENGLISH = frozenset("datum kurs schlusskurs preis anzahl menge wert fecha cierre precio cours cloture prix".split())
# A row above the data that starts with this names the series, in place of a header.
SERIES_ROW = "cdid"
# A header has at least one of these.
KEYS = frozenset(name for field in ("date", "year", "month", "symbol", "parent") for name in NAMES[field]) | {"name"}

_MONTHS = (
    "january januar janner janvier enero janeiro gennaio januari styczen stycznia ocak",
    "february februar fevrier febrero fevereiro febbraio februari luty lutego subat",
    "march marz maerz mrz mars marzo marco maart mrt marzec marca mart",
    "april avril abril aprile kwiecien kwietnia nisan",
    "may mai mayo maio maggio mei maj maja mayıs mayis",
    "june juni juin junio junho giugno czerwiec czerwca haziran",
    "july juli juillet julio julho luglio lipiec lipca temmuz",
    "august aout agosto augustus sierpien sierpnia agustos",
    "september septembre septiembre setiembre setembro settembre wrzesien wrzesnia eylul",
    "october oktober octobre octubre outubro ottobre pazdziernik pazdziernika ekim",
    "november novembre noviembre novembro listopad listopada kasım kasim",
    "december dezember decembre diciembre dezembro dicembre grudzien grudnia aralık aralik",
)
AVERAGES = frozenset(
    "avg average annual annualaverage m13 s03 q05 an01 half1 half2 jahresdurchschnitt moyenne media".split()
)
_TOTALS = r"totals?|sum|summe|gesamt|totaux|average|min|max|\w+total|total(\w*value|index|portfolio|holdings)"


@lru_cache(maxsize=1 << 12)
def plain(text: str) -> str:
    """Without case, accents, punctuation or a unit in brackets: "Gewichtung (%)" is "gewichtung"."""
    if not text.isalnum():
        text = re.sub(r"^\d[a-z]?\. (?=[a-z])|(?<=\w)\s*[(\[][^)\]]*[)\]]", "", text)
    return letters_and_digits(text.casefold())


def is_total(label: str) -> bool:
    """SUM and MAX, in capitals, are tickers."""
    return re.fullmatch(_TOTALS, plain(label)) is not None and not (label.isupper() and len(label) < 5)


@lru_cache(maxsize=1 << 8)
def month_number(word: str) -> int | None:
    """From a name or any start of it that fits one month alone."""
    start = plain(word)
    fits = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names.split())]
    return fits[0] if len(start) >= 3 and len(fits) == 1 else None
