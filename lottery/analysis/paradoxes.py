"""The Alabama, population and new-state paradoxes, for each classical method.

A change counts only if it happens however the ties fall.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from lottery.apportion.classical import METHODS, Classical
from lottery.apportion.infeasible import Infeasible
from lottery.apportion.outcome import NotApplicable
from lottery.apportion.problem import Problem, Unit, total_population
from lottery.errors import LotteryError, brief
from lottery.protocol.values.limits import MAX_SEATS

# Units times house sizes. This many take a few minutes.
MAX_WORK = 10**7
# Units times the houses tried while new units are admitted. Each is by one method, so about as long again.
MAX_ADMISSION_WORK = 8 * MAX_WORK
_SAMPLED_SIZES = 9


class Change(NamedTuple):
    """A unit's seats before and after. Where it is tied, the numbers are those closest together."""

    name: str
    before: int
    after: int


class AlabamaParadox(NamedTuple):
    """The house grows from `seats` by one, and `loser` loses."""

    seats: int
    loser: Change


class PopulationParadox(NamedTuple):
    """`loser` grew faster than `gainer`. A growth is the new population over the old."""

    seats: int
    loser: Change
    gainer: Change
    loser_growth: Fraction
    gainer_growth: Fraction


class NewStateParadox(NamedTuple):
    """The new units bring `added` seats and get just those, and yet seats move among the old units."""

    seats: int
    added: int
    changes: list[Change]


@dataclass
class MethodParadoxes:
    """Also the house sizes where a table is `tied`, or was `skipped` as having no allocation by this method.

    `unsettled` are the sizes at which no larger house was found that gives the new units just the added seats.
    """

    alabama: list[AlabamaParadox] = field(default_factory=list)
    population: list[PopulationParadox] = field(default_factory=list)
    new_state: list[NewStateParadox] = field(default_factory=list)
    tied: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    unsettled: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Paradoxes:
    sizes: range
    new_units: list[str]
    methods: dict[str, MethodParadoxes]

    __repr__ = brief


class _Seats(NamedTuple):
    least: dict[str, int]
    most: dict[str, int]

    def changes(self, later: "_Seats") -> Iterator[Change]:
        for name, least in self.least.items():
            if name in later.least:
                if later.most[name] < least:
                    yield Change(name, least, later.most[name])
                elif later.least[name] > self.most[name]:
                    yield Change(name, self.most[name], later.least[name])


class _House:
    """One table at one size, by any method."""

    def __init__(self, problem: Problem, seats: int) -> None:
        self._names = [unit.name for unit in problem.units]
        try:
            self._classical: Classical | None = Classical(replace(problem, seats=seats))
        except Infeasible:
            self._classical = None

    def by(self, method: str) -> _Seats | None:
        if self._classical is None:
            return None
        try:
            outcome = self._classical.apportion(method)
        except NotApplicable:
            return None
        return _Seats(*(dict(zip(self._names, seats, strict=True)) for seats in (outcome.seats, outcome.most())))


def paradoxes(
    problem: Problem,
    up_to: int | None = None,
    *,
    against: Problem | None = None,
    report: Callable[[int], None] = lambda done: None,
) -> Paradoxes:
    """Search each house size from `problem.seats` to `up_to`. `against` is a later table, whose seats are not used.

    `report` gets the number of sizes done.
    """
    sizes = _sizes(problem, problem.seats if up_to is None else up_to, against)
    later = _LaterTable(problem, against) if against else None
    if later and later.new_units:
        later.check_cost(sizes)
    found = {method: MethodParadoxes() for method in METHODS}
    previous: dict[str, _Seats | None] = {}
    for done, seats in enumerate(sizes):
        report(done)
        house, later_house = _House(problem, seats), _House(against, seats) if against else None
        for method, findings in found.items():
            smaller, now = previous.get(method), house.by(method)
            previous[method] = now
            then = later_house.by(method) if later_house else now
            if now is None or then is None:
                findings.skipped.append(seats)
            if any(result and result.least != result.most for result in (now, then)):
                findings.tied.append(seats)
            if smaller and now:
                losers = (change for change in smaller.changes(now) if change.after < change.before)
                findings.alabama += (AlabamaParadox(seats - 1, loser) for loser in losers)
            if later and now and then:
                findings.population += later.population_paradoxes(seats, now, then)
            if later and now and later.new_units:
                later.admit(seats, method, now, findings)
    return Paradoxes(sizes, [unit.name for unit in later.new_units] if later else [], found)


def _sizes(problem: Problem, up_to: int, against: Problem | None) -> range:
    if type(up_to) is not int or not problem.seats <= up_to <= MAX_SEATS:
        raise LotteryError(f"the range of seats must run upwards from {problem.seats:,}, to at most {MAX_SEATS:,}.")
    sizes = range(problem.seats, up_to + 1)
    # A size has a cost of its own, however few the units.
    most = max(2, MAX_WORK // (20 + len(problem.units) + (len(against.units) if against else 0)))
    if len(sizes) > most:
        raise LotteryError(
            f"{len(sizes):,} house sizes would take too long.", f"with this many units, search {most:,} at a time."
        )
    return sizes


class _LaterTable:
    def __init__(self, earlier: Problem, later: Problem) -> None:
        old = {unit.name: unit for unit in earlier.units}
        # A unit whose bounds changed can lose a seat for a plain reason.
        self._growth = {
            unit.name: Fraction(unit.population) / Fraction(was.population)
            for unit in later.units
            if (was := old.get(unit.name)) and was.population != "0" and (was.min, was.max) == (unit.min, unit.max)
        }
        self.new_units: list[Unit] = [unit for unit in later.units if unit.name not in old]
        # The old units keep their old populations, so that only the admission can move a seat.
        self._union = replace(earlier, units=(*earlier.units, *self.new_units))
        self._work = 0
        self._share = Fraction(total_population(self.new_units)) / Fraction(total_population(earlier.units))

    def check_cost(self, sizes: range) -> None:
        """A binding bound takes the seats to add far from the fair share, and a sample shows how long that takes."""
        if len(sizes) < 10 * _SAMPLED_SIZES:
            return
        for step in range(_SAMPLED_SIZES):
            for method in METHODS:
                self._admission(sizes[len(sizes) * (2 * step + 1) // (2 * _SAMPLED_SIZES)], method)
        most, self._work = MAX_ADMISSION_WORK * _SAMPLED_SIZES // max(self._work, 1), 0
        if len(sizes) > most:
            raise LotteryError(
                f"{len(sizes):,} house sizes would take too long, as each needs a search for the new units' seats.",
                f"with these tables and bounds, search about {most * 4 // 5:,} at a time.",
            )

    def population_paradoxes(self, seats: int, now: _Seats, then: _Seats) -> Iterator[PopulationParadox]:
        """Pair each loser with the gainer that grew least, if the loser grew more."""
        growth = self._growth
        changes = [change for change in now.changes(then) if change.name in growth]
        if gainers := [change for change in changes if change.after > change.before]:
            gainer = min(gainers, key=lambda change: growth[change.name])
            for loser in changes:
                if loser.after < loser.before and growth[loser.name] > growth[gainer.name]:
                    yield PopulationParadox(seats, loser, gainer, growth[loser.name], growth[gainer.name])

    def admit(self, seats: int, method: str, now: _Seats, findings: MethodParadoxes) -> None:
        if not (admission := self._admission(seats, method)):
            findings.unsettled.append(seats)
        elif changes := list(now.changes(admission[1])):
            findings.new_state.append(NewStateParadox(seats, admission[0], changes))

    def _admission(self, seats: int, method: str) -> tuple[int, _Seats] | None:
        """Find how many seats to add so that the new units get just those, searching out from their fair share."""
        low = sum(unit.min for unit in self.new_units)
        ceilings = (unit.min if unit.population == "0" else unit.max for unit in self.new_units)
        high = min(MAX_SEATS - seats, sum(MAX_SEATS if ceiling is None else ceiling for ceiling in ceilings))
        added, reach = min(max(round(seats * self._share), low), high), 1
        while low <= high:
            self._work += 20 + len(self._union.units)
            # The sample can miss, and a few sizes of a huge table are not sampled.
            if self._work > 2 * MAX_ADMISSION_WORK:
                raise LotteryError("the search for the new units' seats takes too long.", "search fewer house sizes.")
            result = _House(self._union, seats + added).by(method)
            # Under a tie, both the new units and the old must be able to get their number.
            if result is None or self._totals(result.least)[0] > added or self._totals(result.most)[1] < seats:
                low = added + 1
                added = min(added + reach, (low + high) // 2)
            elif self._totals(result.most)[0] < added or self._totals(result.least)[1] > seats:
                high = added - 1
                added = max(added - reach, (low + high + 1) // 2)
            else:
                return added, result
            reach *= 2
        return None

    def _totals(self, seats: dict[str, int]) -> tuple[int, int]:
        """Return the seats of the new units, and of the old."""
        new = sum(seats[unit.name] for unit in self.new_units)
        return new, sum(seats.values()) - new
