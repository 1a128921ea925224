"""Time whole processes side by side."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

# A child starts with its parent's peak memory, so a small process does the launching.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""
# A slow contender runs fewer times.
PATIENCE_SECONDS = 30


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def once(command, folder):
    with tempfile.NamedTemporaryFile("r") as figures, tempfile.TemporaryFile("w+") as output:
        launch = [sys.executable, "-S", "-c", LAUNCHER, figures.name, *map(str, command)]
        done = subprocess.run(launch, cwd=folder, stdout=output, stderr=subprocess.PIPE, text=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        seconds, peak = map(float, figures.read().split())
        output.seek(0)
        return Timing(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), output.read())


def side_by_side(contenders, rounds, restore=lambda: None):
    """`contenders` maps a name to (command, folder). They take turns, so that a busy spell hits them all alike.

    `restore` puts back what a run has written.
    """
    runs = {name: [] for name in contenders}
    spent = dict.fromkeys(contenders, 0.0)
    # An untimed first run fills the disk cache, and lets a contender compile what it keeps.
    for command, folder in contenders.values():
        once(command, folder)
        restore()
    for _ in range(rounds):
        for name, (command, folder) in contenders.items():
            if spent[name] < PATIENCE_SECONDS:
                start = time.perf_counter()
                runs[name].append(once(command, folder))
                spent[name] += time.perf_counter() - start
                restore()
    return {
        name: Timing(statistics.median(t.seconds for t in own), max(t.megabytes for t in own), own[-1].output)
        for name, own in runs.items()
    }


def hardware():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{cores} cores, {os.uname().machine}, Python {sys.version.split()[0]}"
