"""The speed of section 4's rounds, the simulation, the classical methods and the comparison."""

import random
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import ceil
from operator import add
from pathlib import Path

from lottery.analysis.odds import odds
from lottery.apportion.classical import Classical
from lottery.apportion.problem import Problem
from lottery.apportion.shares import decimal_text
from lottery.protocol.kinds.seats.problem import make_problem

from .measure import HOUSE, LOTTERY, SIZES, Row, best, run

# Lower quotas that fall so fast that pinning one unit leaves a debt large enough to pin the next.
_CHAIN = [3 * 10**11 * 3**step // 5**step for step in range(40)]
_DRAWS = 3_000_000
_PLAIN_NUMPY = """
import csv, sys
import numpy as np
with open(sys.argv[1]) as stream:
    populations = np.array([float(row["population"]) for row in csv.DictReader(stream)])
fractions = 435 * populations / populations.sum() % 1
units, rows = len(fractions), 10_000
generator, wins = np.random.default_rng(1), np.zeros(units)
for _ in range(int(sys.argv[2]) // rows):
    order = generator.permuted(np.tile(np.arange(units), (rows, 1)), axis=1)
    ends = np.floor(np.cumsum(fractions[order], axis=1) + generator.random((rows, 1)))
    wins += np.bincount(order.ravel(), np.diff(ends, axis=1, prepend=0).ravel(), units)
print(wins)
"""


def _populations(units: int) -> dict[str, int]:
    generator = random.Random(units)
    return {f"unit {index}": 1 + int(generator.lognormvariate(10, 1.4)) for index in range(units)}


def _with_chain(fractions: list[Fraction], units: int) -> Problem:
    """Return a problem with minimum 1: a small unit, the chain with these fractions of a seat, and minor units."""
    generator, seats = random.Random(units), sum(_CHAIN) + 2 * units
    quotas = [Fraction(1, 2), *map(add, _CHAIN, fractions)]
    quotas += [Fraction(generator.randrange(15 * 10**17, 19 * 10**17), 10**18) for _ in range(units - len(quotas) - 1)]
    quotas.append(seats - sum(quotas))
    populations = {f"unit {index}": decimal_text(*quota.as_integer_ratio(), 18) for index, quota in enumerate(quotas)}
    return make_problem(populations, seats, minimum=1)


def table_of_many_rounds(units: int) -> Problem:
    """Give each unit of the chain a fraction just too big for it to be pinned in the round before its own."""
    debt, sharing = Fraction(1, 2), sum(_CHAIN) + 2 * units - Fraction(1, 2)
    fractions, cut = [], Fraction(0)
    for floor in _CHAIN:
        fraction = Fraction(ceil(floor * cut / (1 - cut) * 10**18), 10**18)
        fractions.append(fraction)
        cut = debt / sharing
        debt, sharing = debt - fraction, sharing - floor - fraction
    return _with_chain(fractions, units)


def rounds(folder: Path, sizes: tuple[int, ...] = SIZES) -> Iterator[Row]:
    for units in sizes:
        hard = table_of_many_rounds(units)
        # The same sizes of number, with fractions too big for any unit to be pinned.
        ordinary = _with_chain([Fraction(1, 2)] * len(_CHAIN), units)
        count = len(odds(hard).levels.rounds)
        repeats = max(3, 20_000 // units)
        measured, baseline = (best(partial(odds, problem), repeats) for problem in (hard, ordinary))
        yield Row(f"{count} rounds, {units:,} units", "a table that needs 1", measured, baseline, "s", 2)


def simulation(folder: Path) -> Iterator[Row]:
    ours = [*LOTTERY, "simulate", HOUSE, "--seats", "435", "--min", "1", "--draws", str(_DRAWS), "--rng-seed", "1"]
    plain = [sys.executable, "-c", _PLAIN_NUMPY, HOUSE, str(_DRAWS)]
    measured, baseline = _in_turn(ours, plain)
    yield Row(f"simulate, the House, {_DRAWS:,} draws", "plain numpy", measured, baseline, "s", 0.5)


def classical(folder: Path) -> Iterator[Row]:
    from apportionment.methods import compute
    from votelib.evaluate.proportional import HighestAverages

    seats, populations = 10_000, _populations(3_000)
    problem = make_problem(populations, seats)
    names, sizes = list(populations), list(populations.values())
    rivals = [
        ("hill", "apportionment", partial(compute, "hill", sizes, seats, parties=names), 1 / 100),
        ("webster", "apportionment", partial(compute, "webster", sizes, seats, parties=names), 1 / 100),
        ("webster", "votelib", partial(HighestAverages("sainte_lague").evaluate, populations, seats), 1 / 25),
    ]
    for method, rival, theirs, limit in rivals:
        # Ours is timed on both sides of the rival, so that one busy spell cannot cover all its runs.
        ours = partial(_apportion, problem, method)
        before, baseline, after = best(ours, 50), best(theirs), best(ours, 50)
        yield Row(f"{method.title()}, 3,000 units, 10,000 seats", rival, min(before, after), baseline, "s", limit)


def _apportion(problem: Problem, method: str) -> None:
    Classical(problem).apportion(method)


def comparison(folder: Path) -> Iterator[Row]:
    table = folder / "comparison.csv"
    table.write_text("name,population\n" + "".join(f"{name},{size}\n" for name, size in _populations(35_000).items()))
    many, few = ([*LOTTERY, "compare", str(table), "--seats", str(seats)] for seats in (10**10, 10**5))
    yield Row("compare, 35,000 units, 10^10 seats", "10^5 seats", *_in_turn(many, few), "s", 1.5)


def _in_turn(first: list[str], second: list[str]) -> tuple[float, float]:
    """Return each command's best time. They alternate, so that a busy spell slows both."""
    times = [(run(first)[0], run(second)[0]) for _ in range(3)]
    return min(pair[0] for pair in times), min(pair[1] for pair in times)
