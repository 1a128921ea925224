"""Write an index's files and run commands on them."""

import csv
import io
import json
import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from indexcalc.cli.main import run

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = str(Path(sys.executable).parent / "indexcalc")


def posix_only(needed):
    return pytest.mark.skipif(os.name != "posix", reason=f"needs {needed}, which Windows lacks")


def near(expected, rel=1e-10):
    return pytest.approx(expected, rel=rel, abs=1e-12)


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


class Project:
    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return self

    def index(self, basket, prices=None, events=None):
        """A basket with, if given, its prices in p.csv and its ledger."""
        self.write("basket.yaml", textwrap.dedent(basket).strip("\n") + ("\nprices: p.csv\n" if prices else "\n"))
        for name, content in (("p.csv", prices), ("basket.events.csv", events)):
            if content:
                self.write(name, content)
        return self

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file() and path.suffix != ".lock")
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}

    def attempt(self, line, stdin=""):
        """Run a command in this process."""
        streams = [io.TextIOWrapper(io.BytesIO(data), encoding="utf-8") for data in (stdin.encode(), b"", b"")]
        with mock.patch.multiple(sys, stdin=streams[0], stdout=streams[1], stderr=streams[2]):
            code = run(shlex.split(line))
        for stream in streams[1:]:
            stream.flush()
        return Outcome(code, *(stream.buffer.getvalue().decode() for stream in streams[1:]))

    def run(self, line, stdin=""):
        outcome = self.attempt(line, stdin)
        assert outcome.code == 0, outcome.err
        return outcome

    def refused(self, line, code=1, stdin=""):
        """The message of a command that must fail and change no file. With bad input it prints no figures either."""
        before, outcome = self.files(), self.attempt(line, stdin)
        assert outcome.code == code, outcome
        assert self.files() == before
        assert code != 1 or outcome.out == ""
        return outcome.err

    def resolve(self, line):
        """Run a command that must stop, and then the commands that it prints. Returns what it said."""
        message = self.refused(line, code=3)
        for command in printed_commands(message):
            self.run(command)
        return message

    def json(self, line="compute"):
        return json.loads(self.run(f"{line} -f json").out)

    def rows(self, line):
        return list(csv.DictReader(io.StringIO(self.run(f"{line} -f csv").out)))

    def column(self, name, line="history"):
        return [float(row[name]) if row[name] else None for row in self.rows(line)]

    def levels(self, options=""):
        return self.column("level", f"history {options}")

    def weights(self, options=""):
        return {member["symbol"]: member["weight_pct"] for member in self.json(f"compute {options}")["constituents"]}

    def warnings(self, line="compute"):
        return "\n".join(self.json(line)["warnings"])

    def spawn(self, line, **options):
        """Start the real executable."""
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([EXECUTABLE, *shlex.split(line)], cwd=self.folder, **pipes | options)


def printed_commands(message):
    """Those that a failed check tells its user to run, without the alternatives."""
    commands = re.findall(r"^  indexcalc (.*?)(?:  # .*)?$", message, flags=re.MULTILINE)
    assert commands, message
    return commands


def table(header, *rows):
    """A column a symbol, on 2, 3, 4 January 2024 and so on."""
    return f"date,{header}\n" + "".join(f"2024-01-{day:02},{row}\n" for day, row in enumerate(rows, 2))


def ledger(fields, *rows):
    """Each row starts with its day of January 2024."""
    lines = (f"2024-01-{int(day):02},{rest}\n" for day, rest in (row.split(",", 1) for row in rows))
    return f"date,action,symbol{',' if fields else ''}{fields}\n" + "".join(lines)
