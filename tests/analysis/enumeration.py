"""The lottery's exact law on a small problem: every order, and every offset."""

from collections import Counter
from fractions import Fraction
from itertools import permutations

from lottery.apportion.expected import expected_seats
from lottery.apportion.rounding import round_systematically


def exact_law(problem):
    """Map each allocation, in the problem's order, to its chance."""
    expected, counts = expected_seats(problem), Counter()
    for order in permutations(range(len(problem.units))):
        for offset in range(expected.denominator):
            seats = round_systematically([expected.numerators[unit] for unit in order], expected.denominator, offset)
            counts[tuple(held for _, held in sorted(zip(order, seats, strict=True)))] += 1
    return {seats: Fraction(count, counts.total()) for seats, count in counts.items()}


def chance(law, event):
    return sum(probability for seats, probability in law.items() if event(seats))
