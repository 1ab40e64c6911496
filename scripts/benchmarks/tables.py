"""Reading tables: nested totals, and text that is slow to compose."""

import random
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from lottery.tables import TableError, TableOptions, read_table
from scripts.benchmarks.measure import Row, best


def _nested(levels: int, rng: random.Random) -> list[int]:
    """Return a total and then its ten parts, each of which is such a total down to the last level."""
    if not levels:
        return [rng.randint(1_000, 1_000_000)]
    parts = [_nested(levels - 1, rng) for _ in range(10)]
    return [sum(part[0] for part in parts), *(value for part in parts for value in part)]


def _seconds(path: Path, rows: list[str]) -> float:
    def read() -> None:
        with suppress(TableError):
            read_table(path, TableOptions(drop_totals=True))

    path.write_text("name,population\n" + "".join(rows), encoding="utf-8")
    return best(read)


def reading(folder: Path) -> Iterator[Row]:
    path = folder / "reading.csv"
    large, small = (
        _seconds(path, [f"area {row},{value}\n" for row, value in enumerate(_nested(levels, random.Random(0)))])
        for levels in (5, 4)
    )
    yield Row("100,000 units under 5 levels of totals", "a tenth of the units", large, small, "s", 15)
    large, small = (_seconds(path, ["A" + "\u0301\u0323" * pairs + ",5\n", "B,7\n"]) for pairs in (20_000, 2_000))
    yield Row("a name of 80 KB of combining marks", "a tenth of the marks", large, small, "s", 15)
