"""Expected seats: the one factor at which the clamped lines sum to the seats (protocol, section 2)."""

from fractions import Fraction

from lottery.apportion.infeasible import explain_infeasible
from lottery.apportion.lines import Lines, rule_lines
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, quotas


def expected_seats(problem: Problem) -> Shares:
    """Return each unit's expected seats over their least common denominator, or raise `Infeasible`."""
    quota = quotas(problem)
    if _within_bounds(problem, quota):
        return quota.reduced()

    lines = rule_lines(problem, quota, problem.rule)
    if not lines.can_share(problem.seats):
        raise explain_infeasible(problem, quota, lines)
    rise, run = _solve(lines, problem.seats).as_integer_ratio()
    numerators = [
        _clamp(base * run + rise * slope, low * run, high * run) for base, slope, low, high in zip(*lines, strict=True)
    ]
    return Shares(numerators, run).reduced()


def _clamp(value: int, low: int, high: int) -> int:
    return low if value < low else high if value > high else value


def _within_bounds(problem: Problem, quota: Shares) -> bool:
    total = quota.denominator
    return all(
        unit.min * total <= share and (unit.max is None or share <= unit.max * total)
        for unit, share in zip(problem.units, quota.numerators, strict=True)
    )


def _solve(lines: Lines, seats: int) -> Fraction:
    """Raise the factor from 0, corner by corner, until the lines sum to `seats`."""
    # A line has a corner at factor = height / slope where it leaves its low, and one where it meets its high.
    # Between corners the sum is constant + factor * gradient.
    constant, gradient = sum(lines.lows), 0
    if constant == seats:
        return Fraction(0)
    corners: list[tuple[int, int, int]] = []
    for base, slope, low, high in zip(*lines, strict=True):
        if slope and low < high:
            corners += (low - base, slope, 1), (high - base, slope, -1)

    # Unequal corners differ by at least 1 / slope**2, so this many bits order them exactly.
    bits = 2 * max(lines.slopes).bit_length()
    corners.sort(key=lambda corner: (corner[0] << bits) // corner[1])
    for height, slope, direction in corners:
        if constant * slope + height * gradient >= seats * slope:
            break
        constant -= direction * height
        gradient += direction * slope
    return Fraction(seats - constant, gradient)
