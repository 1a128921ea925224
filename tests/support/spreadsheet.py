"""Save a CSV file again as a spreadsheet would."""

import csv
import io
import re
from typing import NamedTuple


class Locale(NamedTuple):
    delimiter: str
    decimal: str
    date: str
    encoding: str


LOCALES = {
    "US": Locale(",", ".", "{m}/{d}/{y}", "cp1252"),
    "UK": Locale(",", ".", "{d:02}/{m:02}/{y}", "utf-8-sig"),
    "Germany": Locale(";", ",", "{d:02}.{m:02}.{y}", "cp1252"),
    "Netherlands": Locale(";", ",", "{d:02}-{m:02}-{y}", "cp1252"),
    "text": Locale("\t", ".", "{y}/{m:02}/{d:02}", "utf-16"),
}


def resaved(text, locale, digits=10):
    """`text` is in the form that the commands write."""

    def cell(value):
        if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", value):
            return locale.date.format(**dict(zip("ymd", map(int, match.groups()))))
        if re.fullmatch(r"\d+\.\d+", value):
            return f"{float(value):.{digits}G}".replace(".", locale.decimal)
        return value

    out = io.StringIO()
    rows = ([cell(value) for value in row] for row in csv.reader(io.StringIO(text)))
    csv.writer(out, delimiter=locale.delimiter).writerows(rows)
    return out.getvalue().encode(locale.encoding)
