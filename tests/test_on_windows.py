"""Every module imports without what only POSIX systems have."""

import subprocess
import sys

from tests.support.project import ROOT

IMPORT_THE_PACKAGE = """
import importlib, pkgutil, indexcalc
for module in pkgutil.walk_packages(indexcalc.__path__, "indexcalc."):
    if module.name != "indexcalc.__main__":
        importlib.import_module(module.name)
"""


def collect(*paths):
    options = ["-c", "pyproject.toml", "--rootdir", ".", "-p", "tests.support.like_windows", "--collect-only", "-q"]
    command = [sys.executable, "-X", "warn_default_encoding", "-m", "pytest", *options, *paths]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace", check=False)


def test_the_tests_and_the_package_import(tmp_path):
    module = tmp_path / "test_package.py"
    module.write_text(IMPORT_THE_PACKAGE, encoding="utf-8")
    done = collect("tests", module)
    assert done.returncode == 0, done.stdout[-3000:]
