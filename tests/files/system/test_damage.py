"""Damaged archives, encodings that cannot decode, and paths that cannot exist."""

import gzip
import io
import zipfile

import pytest

import indexcalc
from tests.support.containers import workbook_bytes
from tests.support.project import table

PRICES = table("A,B", "10,30", "12,30")
ROWS = [line.split(",") for line in PRICES.splitlines()]
TRADES = b"time,symbol,price\n09:30:00,A,12.1\n"


def zipped(method):
    with zipfile.ZipFile(out := io.BytesIO(), "w", method) as archive:
        archive.writestr("p.csv", PRICES)
    return out.getvalue()


def with_each_fault(data, step=1):
    for at in range(4, len(data), step):
        yield data[:at]
        yield data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :]


@pytest.mark.parametrize(
    ("data", "step"),
    [
        pytest.param(gzip.compress(PRICES.encode()), 1, id="gzip"),
        pytest.param(zipped(zipfile.ZIP_DEFLATED), 1, id="deflate"),
        pytest.param(zipped(zipfile.ZIP_BZIP2), 1, id="bzip2"),
        pytest.param(zipped(zipfile.ZIP_LZMA), 1, id="lzma"),
        pytest.param(workbook_bytes(ROWS), 31, id="xlsx"),
    ],
)
def test_a_damaged_archive_is_refused_or_gives_the_same_levels(project, data, step):
    project.index("method: price", PRICES)
    for damaged in with_each_fault(data, step):
        project.write("p.csv", damaged)
        try:
            level = indexcalc.compute(indexcalc.load("basket.yaml")).level
        except indexcalc.InputError as error:
            assert "p.csv" in str(error)
        else:
            assert level == 21


def test_ticks_names_a_damaged_gzip_file(project):
    project.index("method: price", PRICES)
    sound = gzip.compress(TRADES)
    for damaged in (sound[:-12], sound[:10] + b"\xff" + sound[11:], TRADES):
        outcome = project.write("t.csv.gz", damaged).attempt("ticks --trades t.csv.gz")
        assert outcome.code == 1
        assert "t.csv.gz: cannot unpack it" in outcome.err


@pytest.mark.parametrize(
    ("encoding", "row"),
    [
        ("punycode", "B"),
        ("idna", "a.xn--0.b"),
        ("utf-7", "+2AA-"),
        ("unicode_escape", r"\ud800"),
        ("unicode_escape", r"\x"),
        ("raw_unicode_escape", r"\udfff"),
        ("utf-32", "B"),
        ("undefined", "B"),
        ("base64", "B"),
        ("rot13", "B"),
        ("zlib", "B"),
    ],
)
def test_an_encoding_that_cannot_decode_is_named(project, encoding, row):
    project.index(f"method: price\nencoding: {encoding}", table(f"A,{row}", "10,30"))
    assert encoding in project.refused("compute").replace("unicode-escape", "unicode_escape").replace("raw-", "raw_")


@pytest.mark.parametrize("key", ["prices", "events", "constituents", "fx", "weights", "groups"])
@pytest.mark.parametrize("path", ['"a\\0"', '"~\\0"', '{path: "*\\0/*.csv"}'])
def test_a_nul_in_a_baskets_path_is_refused_with_its_line(project, key, path):
    project.write("basket.yaml", f"method: price\n{key}: {path}\n")
    assert "basket.yaml:2: the path" in project.refused("compute")


@pytest.mark.parametrize("path", ["a\0.yaml", "a\0.csv", "*\0/*.csv", "\0/a.csv", "\ud800"])
def test_an_impossible_path_from_python_is_an_input_error(project, path):
    project.index("method: price", PRICES)
    with pytest.raises(indexcalc.InputError):
        indexcalc.load(path)
    for prices in (path, [path]):
        with pytest.raises(indexcalc.InputError):
            indexcalc.load("basket.yaml", prices=prices)
