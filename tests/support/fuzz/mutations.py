"""Ways to damage a text, and then the bytes that it is saved as."""

import gzip
import io
import re
import zipfile

from indexcalc.files.basket.settings import RULES
from indexcalc.files.text.rows import split_line
from tests.support.containers import workbook_bytes

_FIGURES = "0 -0 -1 1e30 1e-30 1.1e30 1e999 nan inf 0% 100% 1,5 1.000,5 (5) $ 5- 2:1 1:0 0:0 1/3 ² ٣ ① 1_0 .".split()
_DATES = "0001-01-01 1600-01-01 2299-12-31 9999-12-31 2024-02-30 2024-13 2024-Q1 2024 01/02/03 9999999999 25:61".split()
_WORDS = "date symbol close price weight shares total split remove add buy sell rename USD GBp N/A null all cpi".split()
_SIGNS = "\"',;\t|#:-[]{}*&!?%=\\/ \n\r\0\x1a\x85\ufeff\ufffe\u2028éİ日"
_YAML = ['"\\0"', "[]", "{}", "[[a]]", "{a: b}", "*a"]
_ODD_VALUES = [*_FIGURES, *_DATES, *_WORDS, *_SIGNS, *_YAML, *[""] * 10, *["9" * 40, "9" * 5000] * 3]
_ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp932", "utf-7")
_VALUE = re.compile(r'[^,;\s"{}\[\]]+(?<!:)')


def _replace_value(text, rng):
    values = list(_VALUE.finditer(text))
    if not values:
        return text
    # Headers and first rows decide the most.
    old = rng.choice(rng.choice([values, values[:30]]))
    new = rng.choice([rng.choice(values)[0], rng.choice(_FIGURES), rng.choice(_ODD_VALUES)])
    return text.replace(old[0], new) if rng.random() < 0.25 else text[: old.start()] + new + text[old.end() :]


def _insert(text, rng):
    at = rng.randint(0, len(text))
    return text[:at] + rng.choice(_SIGNS) + text[at:]


def _delete(text, rng):
    at = rng.randint(0, len(text))
    return text[:at] + text[at + rng.choice([1, 1, 5, 40, len(text)]) :]


def _move_lines(text, rng):
    lines = text.splitlines(keepends=True) or [""]
    one, other = rng.randrange(len(lines)), rng.randrange(len(lines))
    before, line, after = lines[:one], lines[one], lines[one + 1 :]
    choices = [before, after, before + after, [*lines[:other], line, *lines[other:]], lines[:1] + lines[:0:-1]]
    return "".join(rng.choice(choices))


def _change_column(text, rng):
    rows = [line.split(",") for line in text.splitlines()] or [[""]]
    column, value = rng.randrange(max(map(len, rows))), rng.choice(_ODD_VALUES)
    change = rng.choice([lambda cells: [], lambda cells: cells * 2, lambda cells: [value]])
    for row in rows[rng.randrange(3) :]:
        row[column : column + 1] = change(row[column : column + 1])
    return "".join(",".join(row) + "\n" for row in rows)


def _set_key(text, rng):
    key = rng.choice(sorted(RULES))
    others = re.sub(rf"(?m)^{key}:.*\n", "", text)
    return f"{others}{key}: {rng.choice(rng.choice([_ODD_VALUES, _FIGURES, _DATES, ['2', 'true', 'daily']]))}\n"


def _enlarge(text, rng):
    """Past the size from which a table is parsed by column."""
    return "".join(f"{line},{'x' * (70_000 // (text.count(chr(10)) + 1))}\n" for line in text.splitlines())


def _zipped(data, rng):
    method = rng.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("table.csv"), data, method)
    return out.getvalue()


def _as_workbook(text):
    lines = re.sub(r"[\0-\x08\x0b-\x1f\ufffe]", "", text).split("\n")
    return workbook_bytes([split_line(line, ",") for line in lines[:40] if line])


def _damage_bytes(data, rng):
    at = rng.randint(0, len(data))
    return data[:at] + rng.choice([b"", rng.randbytes(1) + data[at + 1 :], b"\xff" * 4 + data[at + 4 :]])


def damaged(name, text, rng):
    is_yaml = name.endswith(".yaml")
    changes = [*[_replace_value] * 4, _insert, _delete, _move_lines, *[_set_key if is_yaml else _change_column] * 2]
    for _ in range(rng.choice([1, 1, 1, 2, 2, 4])):
        text = rng.choice(changes)(text, rng)
    if not is_yaml and rng.random() < 0.05:
        text = _enlarge(text, rng)
    data = text.encode(rng.choice(_ENCODINGS) if rng.random() < 0.15 else "utf-8", "replace")
    packing = 1 if is_yaml else rng.random()
    if packing < 0.08:
        data = gzip.compress(data, mtime=0)
    elif packing < 0.14:
        data = _zipped(data, rng)
    elif packing < 0.17:
        data = _as_workbook(text)
    return _damage_bytes(data, rng) if rng.random() < (0.5 if packing < 0.17 else 0.05) else data
