"""Time and memory, each beside a reference from the same run."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

LOTTERY = [str(Path(sys.executable).with_name("lottery"))]
HOUSE = str(files("lottery") / "data" / "us_house_2020.csv")
MIB = 2**20
SIZES = 50, 3_142, 35_000, 200_000, 2_000_000

# A child starts with its parent's peak memory, so a small process stands between the benchmark and the command.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Row(NamedTuple):
    """The target is that measured / baseline is at most `limit`, where one is set."""

    work: str
    reference: str
    measured: float
    baseline: float
    unit: str
    limit: float | None


def run(command: Sequence[str | os.PathLike[str]]) -> tuple[float, int]:
    """Run a whole process with its output discarded. Return its seconds and its peak memory in bytes."""
    done = subprocess.run([sys.executable, "-c", _MEASURE, *command], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stderr}")
    seconds, peak = done.stdout.split()
    return float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024)


def best(function: Callable[[], object], repeats: int = 3) -> float:
    """Return the seconds of the fastest call: noise only ever adds time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)
