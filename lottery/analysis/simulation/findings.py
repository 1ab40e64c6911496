"""What a simulation found. Means and frequencies are exact ratios of counts."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from lottery.apportion.problem import Rule
from lottery.errors import brief

Scheme = Literal["systematic", "conditional", "retry"]


class Frequency(NamedTuple):
    """An event came `times` times. Its chance is from `low` to `high`, with 99% confidence."""

    times: int
    low: Fraction
    high: Fraction


class UnitMean(NamedTuple):
    """The scheme's true mean is from `low` to `high`, with 99% confidence for all units at once."""

    name: str
    expected: Fraction
    mean: Fraction
    low: Fraction
    high: Fraction

    @property
    def consistent(self) -> bool:
        return self.low <= self.expected <= self.high


class GroupTotal(NamedTuple):
    """`distribution` maps a total to the draws that gave it. A `majority` is more than half of all seats."""

    name: str
    expected: Fraction
    mean: Fraction
    distribution: dict[int, int]
    majority: Frequency


class Movement(NamedTuple):
    """The seats that change hands between two tables. No fair scheme's mean can be below `least_mean`."""

    coupled: bool
    mean: Fraction
    least_mean: Fraction
    distribution: dict[int, int]


@dataclass(frozen=True)
class Simulation:
    """`rule` gave the expected seats. It is the problem's own, except that the retry scheme needs `proportional`."""

    draws: int
    rng_seed: int
    scheme: Scheme
    protocol: bool
    rule: Rule
    units: list[UnitMean]
    quota_broken: Frequency
    groups: list[GroupTotal]
    movement: Movement | None

    __repr__ = brief
