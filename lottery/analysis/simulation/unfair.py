"""The two schemes that the paper warns against. They exist to be simulated, and no ceremony can use them."""

from collections.abc import Callable
from math import pi, sqrt

import numpy as np
from numpy.typing import NDArray

from lottery.analysis.odds import quota_risks
from lottery.analysis.simulation.samplers import Draws, Extras, Sampler, batch_rows, floors, systematic
from lottery.analysis.simulation.tally import QuotaWatch
from lottery.apportion.shares import Shares
from lottery.errors import LotteryError

# Both schemes throw attempts away. These limits keep one batch to seconds.
_MOST_CELLS = 2 * 10**8
_MOST_ATTEMPTS = 1_000
_TRIAL_SUCCESSES = 10


def conditional(expected: Shares) -> Sampler:
    """Pick the extra seats independently, in proportion to the fractions, given that no unit is picked twice.

    A set of winners then has a chance proportional to the product of their fractions. So has the set of heads when
    each unit tosses a coin with odds proportional to its fraction, given the number of heads. The coins succeed far
    more often: on the 2020 House, about one attempt in eight.
    """
    remainders = [mean % expected.denominator for mean in expected.numerators]
    left, units = sum(remainders) // expected.denominator, len(remainders)
    heads = _coins(np.array([remainder / expected.denominator for remainder in remainders]), left)
    attempts = sqrt(2 * pi * float(np.sum(heads * (1 - heads))))
    if attempts * units > _MOST_CELLS:
        raise LotteryError(
            f"conditional sampling cannot finish on {units:,} units: a draw takes about {attempts:,.0f} attempts.",
            "use a smaller table.",
        )

    def attempt(generator: np.random.Generator) -> Extras:
        return generator.random((batch_rows(units), units)) < heads

    draws = _keeping(attempt, lambda extras: extras.sum(axis=1) == left)
    return Sampler(floors(expected), lambda: draws)


def _coins(fractions: NDArray[np.float64], wanted: int) -> NDArray[np.float64]:
    """Return chances with odds proportional to the fractions, and a sum near `wanted`. Any scale gives one law."""
    if not wanted:
        return fractions
    low, high = -300.0, 300.0
    for _ in range(40):
        middle = (low + high) / 2
        odds = fractions * 2.0**middle
        chances: NDArray[np.float64] = odds / (1 + odds)
        low, high = (middle, high) if chances.sum() < wanted else (low, middle)
    return chances


def retry(expected: Shares, quota: Shares) -> Sampler:
    """Draw again until no unit breaks quota."""
    if any(risk.chance == 1 for risk in quota_risks(quota, expected)):
        raise LotteryError(
            "the retry scheme would never finish: the bounds put some unit outside its quota in every draw.",
            "`lottery odds --rule proportional` lists those units.",
        )
    fair = systematic(expected)
    watch = QuotaWatch(quota, fair.bases)
    _try_out(fair, watch)
    return Sampler(fair.bases, lambda: _keeping(fair.start(), lambda extras: ~watch.broken(extras)))


def _try_out(fair: Sampler, watch: QuotaWatch) -> None:
    """Refuse a problem on which attempts almost never succeed. The generator is fixed, so the answer is too."""
    attempt, generator = fair.start(), np.random.default_rng(0)
    most = min(_MOST_ATTEMPTS * _TRIAL_SUCCESSES, _MOST_CELLS // len(fair.bases))
    attempts = successes = 0
    while successes < _TRIAL_SUCCESSES and attempts < most:
        kept = ~watch.broken(attempt(generator))
        attempts, successes = attempts + len(kept), successes + int(kept.sum())
    if successes < _TRIAL_SUCCESSES:
        raise LotteryError(
            f"the retry scheme cannot finish in useful time: {successes} of {attempts:,} trial draws kept quota.",
            "`lottery odds --rule proportional` lists the units at risk.",
        )


def _keeping(attempt: Draws, accepts: Callable[[Extras], NDArray[np.bool_]]) -> Draws:
    def draws(generator: np.random.Generator) -> Extras:
        kept, count = [], 0
        while True:
            tried = attempt(generator)
            kept.append(tried[accepts(tried)])
            count += len(kept[-1])
            if count >= len(tried):
                return np.concatenate(kept)[: len(tried)]

    return draws
