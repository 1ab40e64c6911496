"""open, draw, verify and odds as whole processes, against the floor and against a tenth of the units."""

import random
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lottery import Home
from lottery.store.queries import Filters, list_ceremonies
from scripts.benchmarks.measure import HOUSE, LOTTERY, MIB, SIZES, Row, run


def _repeats(units: int) -> int:
    return 15 if units < 5_000 else 5 if units <= 200_000 else 2


def _problem(folder: Path, units: int) -> list[str]:
    """The House, or long-tailed populations. Either way a minimum binds, which is the slower path."""
    if units == 50:
        return [HOUSE, "--seats", "435", "--min", "1"]
    rng, table = random.Random(units), folder / f"table-{units}.csv"
    rows = [f"District {number},{int(rng.lognormvariate(10, 1)) + 1}\n" for number in range(units)]
    rng.shuffle(rows)
    table.write_text("name,population\n" + "".join(rows))
    return [str(table), "--seats", str(9 * units), "--min", "1"]


@cache
def _costs(folder: Path, units: int) -> dict[str, tuple[float, int]]:
    """Return each command's least seconds and least peak memory. The commands take turns, to share any noise."""
    problem, transcript, home = _problem(folder, units), folder / "transcript.json", folder / "home"
    runs: dict[str, list[tuple[float, int]]] = {name: [] for name in ("open", "draw", "verify", "floor", "odds")}
    for _ in range(_repeats(units)):
        runs["open"].append(run([*LOTTERY, "open", *problem, "--home", home, "--out", transcript]))
        with Home(home).database().reading() as connection:
            (opened,) = list_ceremonies(connection, Filters())
        runs["draw"].append(run([*LOTTERY, "draw", opened.id, "--seed", "7" * 20, "--home", home, "--out", transcript]))
        # A short run is easily doubled by a busy host, so it needs many tries to meet a quiet moment.
        for _ in range(5 if units < 5_000 else 1):
            runs["verify"].append(run([*LOTTERY, "verify", transcript]))
            runs["floor"].append(run([sys.executable, Path(__file__).with_name("floor.py"), transcript]))
        runs["odds"].append(run([*LOTTERY, "odds", *problem]))
        shutil.rmtree(home)
    return {name: (min(s for s, _ in costs), min(peak for _, peak in costs)) for name, costs in runs.items()}


def verification(folder: Path, sizes: tuple[int, ...] = SIZES) -> Iterator[Row]:
    for units in sizes:
        costs, limit = _costs(folder, units), {50: 1.5, 200_000: 2}.get(units)
        yield Row(f"verify, {units:,} units", "the floor", costs["verify"][0], costs["floor"][0], "s", limit)


def scaling(folder: Path, sizes: tuple[int, ...] = SIZES) -> Iterator[Row]:
    for units in sizes[1:]:
        whole, tenth = _costs(folder, units), _costs(folder, units // 10)
        for name in ("open", "draw", "verify", "odds"):
            work, (seconds, peak) = f"{name}, {units:,} units", whole[name]
            yield Row(work, "a tenth of the units", seconds, tenth[name][0], "s", 13)
            yield Row(work, "a tenth of the units", peak / MIB, tenth[name][1] / MIB, "MiB", 11)
            if units == SIZES[-1]:
                yield Row(work, "3 GiB", peak / MIB, 3 * 1024, "MiB", 1)
