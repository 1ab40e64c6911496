"""Ways to make many draws at once. Each says, for every draw and unit, whether the unit got a seat above its base."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares
from lottery.protocol.kinds.seats.draw import draw
from lottery.protocol.values.encoding import digest

Extras = NDArray[np.bool_]
Draws = Callable[[np.random.Generator], Extras]

# A batch of this many cells stays in the processor's cache.
_BATCH_CELLS = 2**15
_FRACTION_BITS = 64
_DICE = 20


class Sampler(NamedTuple):
    """`start()` gives one thread its function, which returns `batch_rows(units)` draws and may reuse that array."""

    bases: list[int]
    start: Callable[[], Draws]


def batch_rows(units: int) -> int:
    return max(1, _BATCH_CELLS // units)


def floors(expected: Shares) -> list[int]:
    return [mean // expected.denominator for mean in expected.numerators]


def systematic(expected: Shares) -> Sampler:
    """The lottery, in 64-bit fixed point. Each chance is within 2**-64 of the truth, and each total is exact."""
    # Rounding the running sums, not the terms, keeps the total.
    ends = ((end << _FRACTION_BITS) // expected.denominator for end in accumulate(expected.numerators, initial=0))
    lengths = [upper - lower for lower, upper in pairwise(ends)]
    units = len(lengths)
    rows = batch_rows(units)
    fractions = np.tile(np.array([length % 2**_FRACTION_BITS for length in lengths], np.uint64), rows)
    cells = np.arange(rows * units, dtype=np.uint64)
    cell_bits = np.uint64(2 ** (rows * units).bit_length() - 1)

    def start() -> Draws:
        steps, positions = np.empty_like(cells), np.empty_like(cells)
        crossed, extras = np.empty(len(cells), np.bool_), np.empty(len(cells), np.bool_)

        def draws(generator: np.random.Generator) -> Extras:
            # A ticket carries its cell's number in its low bits, since a plain sort is much faster than argsort.
            tickets = generator.integers(2**64, size=len(cells), dtype=np.uint64)
            tickets &= ~cell_bits
            tickets |= cells
            tickets.reshape(rows, units).sort()
            tickets &= cell_bits
            order = tickets.view(np.int64)
            fractions.take(order, out=steps, mode="wrap")
            # Positions are kept modulo 1, where a whole draw sums to 0. So one running sum serves every draw, if
            # each begins with a uniform jump.
            firsts = steps[::units].copy()
            steps[::units] += generator.integers(2**64, size=rows, dtype=np.uint64)
            steps.cumsum(out=positions)
            steps[::units] = firsts
            # An interval holds an integer exactly when the position wrapped round.
            np.less(positions, steps, out=crossed)
            extras[order] = crossed
            return extras.reshape(rows, units)

        return draws

    return Sampler([length >> _FRACTION_BITS for length in lengths], start)


def through_protocol(problem: Problem, expected: Shares, columns: Sequence[str]) -> Sampler:
    """The ceremony's own draw, from simulated dice. `columns` may name units that the problem lacks."""
    commitment = digest(problem)
    lower = dict(zip((unit.name for unit in problem.units), floors(expected), strict=True))
    bases = [lower.get(name, 0) for name in columns]

    def draws(generator: np.random.Generator) -> Extras:
        rolls = generator.integers(10, size=(batch_rows(len(columns)), _DICE)).tolist()
        results = (draw(problem, expected, commitment, ["".join(map(str, dice))]).seats for dice in rolls)
        extras = np.array([[seats.get(name, 0) for name in columns] for seats in results]) - bases
        if extras.min() < 0 or extras.max() > 1:
            raise RuntimeError(
                "the protocol's draw gave a unit neither the floor nor the ceiling of its expected seats"
            )
        return np.asarray(extras, np.bool_)

    return Sampler(bases, lambda: draws)
