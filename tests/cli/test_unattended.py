"""The real executable, under the conditions that a cron job meets."""

import os
import signal
import stat
import subprocess
import sys

import pytest
from filelock import FileLock

from indexcalc.files.system.locks import lock_path
from tests.support.project import near, posix_only

PRICES = "date,symbol,close\n2024-01-02,A,100\n2024-01-03,A,101\n"
# Runs a command line, and kills itself just before its nth call that touches a file for writing.
KILLER = """
import os, signal, sys
from indexcalc.cli.main import main
left = int(sys.argv.pop(1))
def count(*arguments):
    global left
    left -= 1
    if not left:
        os.kill(os.getpid(), signal.SIGKILL)
for name in ("open", "chmod", "fsync", "replace", "unlink"):
    setattr(os, name, lambda *a, call=getattr(os, name), **k: count() or call(*a, **k))
main()
"""
WRITERS = ["dividend A 2", "undo", "update A=102 --date 2024-01-04", "publish --restate", "history -o out.csv"]


@pytest.fixture
def index(project):
    """Every one of WRITERS has something to write here."""
    project.index("name: Süß €\nmethod: price", PRICES).write("out.csv", "old\n").run("publish")
    project.run("dividend A 1 --date 2024-01-03")
    return project


def finish(process):
    out, err = process.communicate(timeout=120)
    return process.returncode, out, err


def visible(project):
    return {name: data for name, data in project.files().items() if not name.startswith(".")}


def test_twenty_writers_lose_no_event(index):
    writers = [index.spawn(f"dividend A 0.{n} --date 2024-01-04") for n in range(10, 30)]
    assert [finish(writer)[0] for writer in writers] == [0] * 20
    assert sorted(index.column("amount", "events")) == near([n / 100 for n in range(10, 30)] + [1])


@pytest.mark.parametrize("line", WRITERS)
@posix_only("SIGKILL")
def test_a_killed_writer_leaves_the_old_state_or_the_new(index, line):
    old = visible(index)
    index.run(line)
    new, kills = visible(index), 0
    assert new != old
    while True:
        for name in new:
            index.write(name, old[name]) if name in old else (index.folder / name).unlink(missing_ok=True)
        code = subprocess.run(
            [sys.executable, "-c", KILLER, str(kills + 1), *line.split()], capture_output=True, check=False
        ).returncode
        if code != -signal.SIGKILL:
            break
        kills += 1
        left = visible(index)
        assert all(left.get(name) in (old.get(name), new[name]) for name in new)
        if left != new:
            index.run(f"{line} --lock-timeout 0")
            assert index.files() == new
    assert (code, visible(index)) == (0, new)
    assert kills >= 3


@pytest.mark.parametrize("line", WRITERS)
@posix_only("a limit on the size of files")
def test_a_failed_write_changes_nothing(index, line):
    import resource

    before = index.files()
    code, out, err = finish(index.spawn(line, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30, 30))))
    assert (code, out) == (1, b"")
    assert b"cannot write it" in err
    assert index.files() == before


@pytest.mark.parametrize(
    ("line", "name"), list(zip(WRITERS, ["basket.events.csv"] * 2 + ["p.csv", "basket.levels.csv", "out.csv"]))
)
@posix_only("modes and symbolic links")
def test_a_write_keeps_permissions_and_links(index, line, name):
    link, target = index.folder / name, index.folder / "elsewhere" / "real.csv"
    target.parent.mkdir()
    link.rename(target)
    link.symlink_to(target)
    target.chmod(0o664)
    before = target.read_bytes()
    assert finish(index.spawn(line, umask=0o077))[0] == 0
    assert link.is_symlink()
    assert target.read_bytes() != before
    assert stat.S_IMODE(target.stat().st_mode) == 0o664


def test_a_held_lock_ends_in_exit_4_and_holds_up_no_reader(index):
    with FileLock(lock_path("basket.yaml")):
        assert finish(index.spawn("dividend A 2 --lock-timeout 0.1"))[0] == 4
        assert finish(index.spawn("compute"))[0] == 0


@pytest.mark.parametrize("line", ["compute", "compute -f json", "report"])
@posix_only("a Python that starts without environment variables")
def test_the_same_bytes_under_an_empty_environment(index, line):
    first, second = (
        finish(index.spawn(line, env=env))
        for env in ({}, {"LC_ALL": "POSIX", "PYTHONIOENCODING": "ascii", "TZ": "Asia/Tokyo"})
    )
    assert first == second
    assert "Süß €".encode() in first[1]


@pytest.mark.parametrize(
    "line", ["history -f csv", "compute", "--help", "compute --help", "dividend A 3 --date 2024-02-01"]
)
@posix_only("EPIPE")
def test_a_closed_pipe_ends_quietly(index, line):
    index.run("publish --restate")
    reader, writer = os.pipe()
    os.close(reader)
    process = index.spawn(line, stdout=writer)
    os.close(writer)
    code, _, err = finish(process)
    assert (code, err) == (0, b"")


@posix_only("EPIPE")
def test_a_closed_pipe_does_not_hide_a_failed_check(index):
    reader, writer = os.pipe()
    os.close(reader)
    process = index.spawn("compute --max-age 1", stdout=writer)
    os.close(writer)
    assert finish(process)[0] == 3


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_under_standard_output_is_an_error(index):
    with open("/dev/full", "wb") as full:
        code, _, err = finish(index.spawn("compute", stdout=full))
    assert (code, b"cannot write to standard output" in err) == (1, True)
