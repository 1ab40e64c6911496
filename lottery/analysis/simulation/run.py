"""Repeat a draw many times. Nothing here takes part in a ceremony."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import get_args

import numpy as np
from msgspec.structs import replace

from lottery.analysis.simulation import unfair
from lottery.analysis.simulation.batches import Job, default_workers, run_job
from lottery.analysis.simulation.findings import Frequency, GroupTotal, Movement, Scheme, Simulation, UnitMean
from lottery.analysis.simulation.intervals import chance_intervals
from lottery.analysis.simulation.samplers import Sampler, floors, systematic, through_protocol
from lottery.analysis.simulation.tally import Grouping, QuotaWatch, Tally
from lottery.apportion.expected import expected_seats
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, quotas
from lottery.errors import LotteryError, quoted

MAX_DRAWS = 10**12


def simulate(
    problem: Problem,
    draws: int,
    *,
    rng_seed: int | None = None,
    scheme: Scheme = "systematic",
    protocol: bool = False,
    groups: Mapping[str, str] | None = None,
    against: Problem | None = None,
    coupled: bool = False,
    workers: int | None = None,
    report: Callable[[int], None] = lambda done: None,
) -> Simulation:
    """Make `draws` draws. One `rng_seed` gives one result, whatever the number of `workers`.

    `groups` maps a unit's name to its group. `protocol` uses the ceremony's own draw. `against` is a second problem
    with the same seats, drawn afresh, or with the same order and offset if `coupled`. `report` gets the draws done.
    """
    _check_numbers(draws, rng_seed, workers)
    _check_choices(problem, scheme, protocol, against, coupled)
    rng_seed = secrets.randbits(48) if rng_seed is None else rng_seed
    names = sorted({unit.name for table in (problem, against or problem) for unit in table.units})
    first = _Side(problem, names, scheme, protocol)
    try:
        second = _Side(against, names, scheme, protocol) if against else None
    except Infeasible as error:
        raise Infeasible(f"in the second table, {error}", error.hint) from None

    bases = first.sampler.bases
    watch, grouping = QuotaWatch(first.quota, bases), Grouping(_members(problem, names, groups or {}))
    gains = np.array(second.sampler.bases, np.int64) - bases if second else None
    job = Job(
        first.sampler,
        second.sampler if second else None,
        coupled,
        draws,
        rng_seed,
        lambda: Tally(len(names), watch, grouping, gains),
    )
    # The protocol's draw is plain Python, which threads would only slow.
    tally = run_job(job, 1 if protocol else workers or default_workers(), report)
    return Simulation(
        draws=draws,
        rng_seed=rng_seed,
        scheme=scheme,
        protocol=protocol,
        rule=first.problem.rule,
        units=list(_unit_means(first, names, tally, draws)),
        quota_broken=Frequency(tally.broken, *chance_intervals([tally.broken], draws)[tally.broken]),
        groups=_group_totals(first, grouping, tally, draws),
        movement=_movement(first, second, tally, coupled) if second else None,
    )


def _check_numbers(draws: int, rng_seed: int | None, workers: int | None) -> None:
    if type(draws) is not int or not 1 <= draws <= MAX_DRAWS:
        raise LotteryError(f"the draws must be a whole number from 1 to {MAX_DRAWS:,}.")
    if rng_seed is not None and (type(rng_seed) is not int or rng_seed < 0):
        raise LotteryError("the generator's seed must be a whole number, 0 or more.")
    if workers is not None and (type(workers) is not int or workers < 1):
        raise LotteryError("the workers must be a whole number, 1 or more.")


def _check_choices(problem: Problem, scheme: Scheme, protocol: bool, against: Problem | None, coupled: bool) -> None:
    if scheme not in get_args(Scheme):
        raise LotteryError(f"there is no scheme {quoted(scheme)}.", f"choose from {', '.join(get_args(Scheme))}.")
    if protocol and scheme != "systematic":
        raise LotteryError(f"the {scheme} scheme is unfair, and the protocol has no such draw.", "drop --protocol.")
    if against and against.seats != problem.seats:
        raise LotteryError("the two problems must have the same number of seats.")
    if coupled and not against:
        raise LotteryError("coupling needs a second table.", "add --against TABLE.")
    if coupled and protocol:
        raise LotteryError("a ceremony always uses fresh randomness.", "drop --coupled or --protocol.")
    if coupled and scheme != "systematic":
        raise LotteryError(f"the {scheme} scheme has no one order and offset to reuse.", "drop --coupled or --scheme.")


class _Side:
    """One problem, laid out over the `names` of both. A unit that it lacks has no seats."""

    def __init__(self, problem: Problem, names: Sequence[str], scheme: Scheme, protocol: bool) -> None:
        # The other rules never break quota, so they would leave nothing to retry.
        self.problem = replace(problem, rule="proportional") if scheme == "retry" else problem
        self._places = {unit.name: index for index, unit in enumerate(problem.units)}
        own = expected_seats(self.problem)
        self.quota, self.expected = self._spread(quotas(problem), names), self._spread(own, names)
        self.sampler = through_protocol(problem, own, names) if protocol else self._sampler(scheme)

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def _spread(self, shares: Shares, names: Sequence[str]) -> Shares:
        numerators = [shares.numerators[self._places[name]] if name in self else 0 for name in names]
        return Shares(numerators, shares.denominator)

    def _sampler(self, scheme: Scheme) -> Sampler:
        if scheme == "retry":
            return unfair.retry(self.expected, self.quota)
        return unfair.conditional(self.expected) if scheme == "conditional" else systematic(self.expected)


def _members(problem: Problem, names: Sequence[str], groups: Mapping[str, str]) -> dict[str, list[int]]:
    if groups and (unknown := groups.keys() - {unit.name for unit in problem.units}):
        raise LotteryError(f"{quoted(min(unknown))} has a group, but is not a unit.")
    members: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        if group := groups.get(name):
            members.setdefault(group, []).append(column)
    return dict(sorted(members.items()))


def _unit_means(side: _Side, names: Sequence[str], tally: Tally, draws: int) -> Iterator[UnitMean]:
    lowers = floors(side.expected)
    # Fixed point can round a fraction within 2**-64 of 1 up into the base.
    columns = zip(tally.wins.tolist(), side.sampler.bases, lowers, strict=True)
    wins = [won + (base - lower) * draws for won, base, lower in columns]
    varying = sum(mean % side.expected.denominator > 0 for mean in side.expected.numerators)
    intervals = chance_intervals(wins, draws, together=varying)

    @cache
    def measured(lower: int, won: int, whole: bool) -> tuple[Fraction, Fraction, Fraction]:
        mean, (low, high) = Fraction(lower * draws + won, draws), intervals[won]
        return (mean, mean, mean) if whole else (mean, lower + low, lower + high)

    for name, expected, lower, won in zip(names, side.expected, lowers, wins, strict=True):
        if name in side:
            yield UnitMean(name, expected, *measured(lower, won, expected.denominator == 1))


def _group_totals(side: _Side, grouping: Grouping, tally: Tally, draws: int) -> list[GroupTotal]:
    counts, distributions = tally.group_places.tolist(), []
    for units, first in zip(grouping.members.values(), grouping.first_places.tolist(), strict=True):
        base = sum(side.sampler.bases[unit] for unit in units)
        totals = enumerate(counts[first : first + len(units) + 1], base)
        distributions.append({total: count for total, count in totals if count})
    majorities = [
        sum(count for total, count in distribution.items() if 2 * total > side.problem.seats)
        for distribution in distributions
    ]
    intervals = chance_intervals(majorities, draws)
    return [
        GroupTotal(
            name,
            Fraction(sum(side.expected.numerators[unit] for unit in units), side.expected.denominator),
            _mean(distribution),
            distribution,
            Frequency(times, *intervals[times]),
        )
        for (name, units), distribution, times in zip(grouping.members.items(), distributions, majorities, strict=True)
    ]


def _movement(first: _Side, second: _Side, tally: Tally, coupled: bool) -> Movement:
    before, after = first.expected, second.expected
    pairs = zip(before.numerators, after.numerators, strict=True)
    gained = sum(max(0, new * before.denominator - old * after.denominator) for old, new in pairs)
    distribution = dict(sorted(tally.moved.items()))
    return Movement(
        coupled, _mean(distribution), Fraction(gained, before.denominator * after.denominator), distribution
    )


def _mean(distribution: Mapping[int, int]) -> Fraction:
    return Fraction(sum(value * count for value, count in distribution.items()), sum(distribution.values()))
