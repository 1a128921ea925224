"""A download that broke off inside its last number."""

import re

from indexcalc.files.system.content import load
from indexcalc.files.table.header import find_delimiter
from indexcalc.model.basket import Source
from indexcalc.model.problems import Log

_END_BYTES = 1 << 12


def cut_number(source: Source) -> str | None:
    """Its last cell, if no line end follows and it stops at its decimal mark, or short of the others' decimals."""
    content = load(source, Log())
    if content.kind != "text":
        return None
    with content.stream() as stream:
        stream.seek(max(content.size - _END_BYTES, 0))
        _, *lines = stream.read().decode(errors="ignore").split("\n")
    delimiter = find_delimiter(content.data[:_END_BYTES].decode(errors="ignore"))
    *others, last = [line.rstrip("\r").rpartition(delimiter)[2] for line in lines] or [""]
    if not re.fullmatch(r"\d+([.,]\d*)?", last):
        return None
    decimals = {_decimals(cell) for cell in others if cell}
    is_short = len(others) > 1 and len(decimals) == 1 and _decimals(last) < min(decimals)
    return last if is_short or last.endswith((".", ",")) else None


def _decimals(cell: str) -> int:
    return len(re.sub(r"^[^.,]*[.,]?", "", cell))
