"""Fractional seats, held as integers over one denominator."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from msgspec import Struct

from lottery.apportion.problem import Problem, scaled_populations


class Shares(Struct, frozen=True):
    """One exact number of seats for each unit, in the problem's order."""

    numerators: list[int]
    denominator: int

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(self.numerators[index], self.denominator)

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(numerator, self.denominator) for numerator in self.numerators)

    def reduced(self) -> "Shares":
        """Return the same shares over their least common denominator."""
        common = gcd(self.denominator, *self.numerators)
        if common == 1:
            return self
        return Shares([numerator // common for numerator in self.numerators], self.denominator // common)


def quotas(problem: Problem) -> Shares:
    """Return seats * population / total for each unit."""
    weights, _ = scaled_populations(problem.units)
    return in_proportion(problem.seats, weights)


def in_proportion(seats: int, weights: list[int]) -> Shares:
    return Shares([seats * weight for weight in weights], sum(weights))


def decimal_text(numerator: int, denominator: int, places: int = 3) -> str:
    """Write a fraction for people, rounded half away from zero without a float."""
    scale = 10**places
    whole, rest = divmod((2 * abs(numerator) * scale + denominator) // (2 * denominator), scale)
    sign = "-" if numerator < 0 and (whole or rest) else ""
    return f"{sign}{whole}.{rest:0{places}}" if places else f"{sign}{whole}"


def fraction_text(numerator: int, denominator: int) -> str:
    """Write a fraction exactly, in lowest terms: "7" or "15/16"."""
    common = gcd(numerator, denominator)
    if common == denominator:
        return str(numerator // common)
    return f"{numerator // common}/{denominator // common}"
