"""Make the README's pictures from the sample baskets."""

import io
import os
import pty
import re
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from browser import open_page
from rich.console import Console
from rich.text import Text

DOCS = Path(__file__).resolve().parent
SAMPLES = DOCS.parent / "sample_baskets"
INDEXCALC = [sys.executable, "-m", "indexcalc"]


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    settings = os.environ | {"COLUMNS": "80", "NO_COLOR": "", "TERM": "xterm"}
    output = b""
    with subprocess.Popen([*INDEXCALC, *arguments], cwd=SAMPLES, stdout=theirs, env=settings), suppress(OSError):
        os.close(theirs)
        while block := os.read(ours, 4096):
            output += block
    return output.decode().replace("\r\n", "\n")


def terminal_picture():
    console = Console(record=True, width=80, file=io.StringIO())
    console.print(Text.from_ansi(on_a_terminal("compute", "market-cap.yaml").rstrip()))
    picture = console.export_svg(title="indexcalc compute market-cap.yaml", unique_id="terminal")
    # The viewer's own monospace font will do, so the picture loads nothing.
    (DOCS / "terminal.svg").write_text(re.sub(r"\s*@font-face \{.*?\}", "", picture, flags=re.DOTALL))


def factsheet_picture():
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "factsheet.html"
        subprocess.run([*INDEXCALC, "report", "market-cap.yaml", "-o", page], cwd=SAMPLES, check=True)
        open_page(page, "--window-size=1040,1730", f"--screenshot={DOCS / 'factsheet.png'}")


terminal_picture()
factsheet_picture()
