"""Draws of places as whole processes: against the floor, a tenth of the entrants, and one reserve."""

import random
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from scripts.benchmarks.measure import LOTTERY, MIB, Row, run

SIZES = 400_000, 2_000_000
_DISTRICTS = 1_000

Costs = dict[str, tuple[float, int]]


def _write_list(path: Path, entrants: int) -> None:
    rng = random.Random(entrants)
    rows = [
        f"Applicant {number},{rng.randint(1, 4)},D{rng.randrange(_DISTRICTS)},{rng.choice(('North', 'South', 'East'))},"
        f"H{rng.randrange(entrants)}\n"
        for number in range(entrants)
    ]
    rng.shuffle(rows)
    path.write_text("name,tickets,district,side,household\n" + "".join(rows))


def _costs(folder: Path, entrants: int, reserves: list[str] | None = None) -> Costs:
    """Return each command's least seconds and least peak memory, with a place for one entrant in ten."""
    table, transcript, home = folder / "list.csv", folder / "ranking.json", folder / "home"
    _write_list(table, entrants)
    reserves = reserves or [f"{entrants // 50}:side=North", f"{entrants // 50}:side=East"]
    rules = ["--places", str(entrants // 10), "--tickets-column", "tickets", "--cap", "1:household"]
    rules += [f"--reserve={reserve}" for reserve in reserves]
    commands = {
        "open": [*LOTTERY, "open", table, *rules, "--event", "bench", "--home", home],
        "draw": [*LOTTERY, "draw", "bench", "--seed", "7" * 20, "--home", home, "--out", transcript],
        "verify": [*LOTTERY, "verify", transcript, "--json"],
        "floor": [sys.executable, Path(__file__).with_name("ranking_floor.py"), transcript],
    }
    runs: dict[str, list[tuple[float, int]]] = {name: [] for name in commands}
    for _ in range(3 if entrants <= SIZES[0] else 1):
        for name, command in commands.items():
            runs[name].append(run(command))
        shutil.rmtree(home)
        transcript.unlink()
    return {name: (min(s for s, _ in costs), min(peak for _, peak in costs)) for name, costs in runs.items()}


def places(folder: Path, sizes: tuple[int, ...] = SIZES) -> Iterator[Row]:
    for entrants in sizes:
        whole, tenth = _costs(folder, entrants), _costs(folder, entrants // 10)
        limit = 1.25 if entrants == SIZES[0] else None
        yield Row(f"verify, {entrants:,} entrants", "the floor", whole["verify"][0], whole["floor"][0], "s", limit)
        for name in ("open", "draw", "verify"):
            work, (seconds, peak) = f"{name}, {entrants:,} entrants", whole[name]
            yield Row(work, "a tenth of the entrants", seconds, tenth[name][0], "s", 13)
            if entrants == SIZES[-1]:
                yield Row(work, "3 GiB", peak / MIB, 3 * 1024, "MiB", 1)
    many = _costs(folder, 200_000, [f"10:district=D{number}" for number in range(_DISTRICTS)])
    one = _costs(folder, 200_000, ["10:district=D0"])
    for name in ("open", "draw", "verify"):
        yield Row(f"{name}, 200,000 entrants, 1,000 reserves", "one reserve", many[name][0], one[name][0], "s", 2)
