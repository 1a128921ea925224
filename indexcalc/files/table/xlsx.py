"""What calamine does not tell about an xlsx sheet: its size before it is loaded, failed cells and percentages."""

import io
import re
import zipfile
from typing import NamedTuple
from xml.etree.ElementTree import ParseError, fromstring

from indexcalc.model.problems import InputError, Place

_CELL = re.compile(r'<c r="([A-Z]{1,3})(\d{1,10})"([^>]*)(?<!/)>(.*?)</c>', re.DOTALL)
_BUILT_IN_PERCENT_FORMATS = ("9", "10")
# The start of a cell that holds something, with its column. One that is only formatted takes no memory.
_FILLED = r' r="([A-Z]{1,3})%s"[^>/]*>(?!</)'
# calamine keeps every cell of the rectangle around those that are filled.
_MOST_CELLS, _MOST_CELLS_FOR_EACH_FILLED = 5_000_000, 50


class Hidden(NamedTuple):
    """Cells go by row and column, from 0."""

    # Errors, and formulas that were never calculated.
    failures: dict[tuple[int, int], str]
    percentages: list[tuple[int, int]]


def inspect_sheet(name: str, data: bytes, sheet: str) -> Hidden:
    """Refuses a sheet that is too large to load. Another kind of workbook hides nothing."""
    hidden = Hidden({}, [])
    if not data.startswith(b"PK"):
        return hidden
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        xml = _sheet_xml(archive, sheet)
        _check_used_area(name, sheet, xml)
        percent_styles = _percent_styles(archive)
    except (KeyError, StopIteration, ParseError):
        return hidden
    if percent_styles or 't="e"' in xml or "<f" in xml:
        for letters, line, attributes, inside in _CELL.findall(xml):
            if failure := _failure(attributes, inside):
                hidden.failures[_position(letters, line)] = failure
            elif any(style in attributes for style in percent_styles):
                hidden.percentages.append(_position(letters, line))
    return hidden


def _check_used_area(name: str, sheet: str, xml: str) -> None:
    last = re.match("(?s:.*)" + _FILLED % r"(\d{1,10})", xml)
    if not last:
        return
    columns = re.findall(_FILLED % r"\d+", xml)
    widest = max(set(columns), key=lambda letters: (len(letters), letters))
    row, column = _position(widest, last[2])
    if (row + 1) * (column + 1) > max(_MOST_CELLS, _MOST_CELLS_FOR_EACH_FILLED * len(columns)):
        raise InputError(
            f'sheet "{sheet}" reaches to row {last[2]} and column {widest} but is nearly empty, and the limit for such'
            f" a sheet is {_MOST_CELLS:,} cells; delete the rows and columns past the table, or save it as CSV",
            Place(name),
        )


def _sheet_xml(archive: zipfile.ZipFile, sheet: str) -> str:
    book, links = (fromstring(archive.read(part)) for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
    entry = next(own for own in book.iterfind(".//{*}sheet") if own.get("name") == sheet)
    target = next(link.attrib["Target"] for link in links if link.get("Id") in entry.attrib.values())
    return archive.read(target[1:] if target.startswith("/") else f"xl/{target}").decode(errors="replace")


def _percent_styles(archive: zipfile.ZipFile) -> list[str]:
    """As the attribute that a cell in such a style has."""
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = fromstring(archive.read("xl/styles.xml"))
    formats = set(_BUILT_IN_PERCENT_FORMATS)
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        # A % in quotes or after a backslash is only printed: it does not multiply by 100.
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", own.get("formatCode", "")):
            formats.add(own.get("numFmtId", ""))
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return [f' s="{number}"' for number, style in cell_styles if style.get("numFmtId") in formats]


def _failure(attributes: str, inside: str) -> str | None:
    if 't="e"' not in attributes and "<f" not in inside:
        return None
    if value := re.search(r"<v>([^<]+)</v>", inside):
        return value[1] if 't="e"' in attributes else None
    return "(a formula without a saved value)" if "<f" in inside and 't="str"' not in attributes else None


def _position(letters: str, line: str) -> tuple[int, int]:
    column = sum(26**place * (ord(letter) - 64) for place, letter in enumerate(reversed(letters)))
    return int(line) - 1, column - 1
