"""The factsheet in Chromium, on paper and on a phone. `make browser` runs this, and needs pdftotext as well."""

import html
import json
import re
import shutil
import subprocess

import pytest

from docs.browser import open_page
from tests.render.largest import KINDS, largest_factsheet
from tests.support.project import ROOT

SAMPLES = ROOT / "sample_baskets"
BASKETS = sorted(path.relative_to(SAMPLES).as_posix() for path in SAMPLES.rglob("*.yaml"))
PHONE = 360
# A window cannot be as narrow as a phone, but a frame can.
FRAME = """<!doctype html><meta charset="utf-8"><body style="margin:0">
<iframe style="width:%dpx;height:5000px;border:0" srcdoc="%s"></iframe>
<script>
onload = () => {
  const page = frames[0].document, all = (what) => [...page.querySelectorAll(what)];
  const dates = all(".date").filter((date) => date.offsetParent).map((date) => date.getBoundingClientRect());
  document.title = JSON.stringify({
    width: page.documentElement.scrollWidth,
    too_wide: all(".scroll, td, th").filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.innerText),
    overlapping_dates: dates.filter((date, n) => n && date.top == dates[n - 1].top && date.left < dates[n - 1].right),
  });
};
</script>"""


def printed_pages(project):
    paper = project.folder / "page.pdf"
    open_page(project.folder / "page.html", "--no-pdf-header-footer", f"--print-to-pdf={paper}")
    size = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", paper.read_bytes())
    assert [float(points) * 25.4 / 72 for points in size.groups()] == pytest.approx([210, 297], abs=0.5)
    text = subprocess.run(["pdftotext", "-layout", paper, "-"], check=True, capture_output=True, text=True).stdout
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def on_a_phone(project):
    project.write("phone.html", (FRAME % (PHONE, html.escape(project.read("page.html")))).encode())
    return json.loads(
        html.unescape(re.search("<title>(.*?)</title>", open_page(project.folder / "phone.html", "--dump-dom"))[1])
    )


def check(project):
    pages = printed_pages(project)
    assert len(pages) in (1, 2)
    # A page that began inside a block would begin with a row or a line of text.
    titles = tuple(
        html.unescape(title)[:8] for title in re.findall("<h2><span>(.*?)</span>", project.read("page.html"))
    )
    assert all(page.startswith(titles) for page in pages[1:]), pages[1][:80]
    assert on_a_phone(project) == {"width": PHONE, "too_wide": [], "overlapping_dates": []}
    return " ".join(pages)


@pytest.mark.parametrize("line", [*BASKETS, "top.yaml --benchmark market-cap.yaml"])
def test_a_sample(project, line):
    shutil.copytree(SAMPLES, project.folder, dirs_exist_ok=True)
    project.run(f"report {line} -o page.html")
    check(project)


@pytest.mark.parametrize("kind", KINDS)
def test_the_largest(project, kind):
    project.write("page.html", largest_factsheet(project, kind, members=3000).encode())
    printed = check(project)
    total = int(re.search(r"(\d+) warnings: see", printed)[1])
    left_out = int(re.search(r"no room here for (\d+) more warnings", printed)[1])
    assert len(re.findall(r"Doubt \d+:", printed)) == total - left_out > 0
