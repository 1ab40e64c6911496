"""Why a problem has no allocation, and which rule would give one."""

from lottery.apportion.lines import Lines, rule_lines
from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, decimal_text
from lottery.errors import LotteryError, counted


class Infeasible(LotteryError):
    """No allocation obeys the problem's rule and bounds."""


def explain_infeasible(problem: Problem, quota: Shares, lines: Lines) -> Infeasible:
    """Name the units or the sum at fault, given the lines of the problem's own rule."""
    opening = f"no allocation of {counted(problem.seats, 'seat')} keeps every unit within"
    bounds_alone = rule_lines(problem, quota, "proportional")
    if not bounds_alone.can_share(problem.seats):
        return Infeasible(
            f"{opening} its bounds.\n{_bounds_fault(problem, bounds_alone)}",
            "no rule can meet these bounds. Change them, or the number of seats.",
        )
    return Infeasible(
        f"{opening} its quota and its bounds.\n{_quota_fault(problem, quota, lines)}",
        "--rule proportional keeps the bounds and shares the other seats in proportion.",
    )


def _bounds_fault(problem: Problem, lines: Lines) -> str:
    if crossed := lines.crossed():
        unit = problem.units[crossed[0]]
        return f"{unit.name}'s minimum, {unit.min}, is above its maximum, {unit.max}{_others(crossed)}."
    if sum(lines.lows) > problem.seats:
        return f"The minimums add up to {sum(lines.lows)}."
    empty = "" if all(lines.slopes) else " (a population of 0 gets only its minimum)"
    return f"The maximums add up to only {lines.most()}{empty}."


def _quota_fault(problem: Problem, quota: Shares, lines: Lines) -> str:
    faults = []
    crossed = lines.crossed()
    if small := [index for index in crossed if problem.units[index].min > lines.highs[index]]:
        index = min(small, key=quota.numerators.__getitem__)
        faults.append(
            f"{_quota_of(problem, quota, index)}, so it may get at most {counted(lines.highs[index], 'seat')}, "
            f"but its minimum is {problem.units[index].min}{_others(small)}."
        )
    if large := sorted(set(crossed) - set(small)):
        index = max(large, key=quota.numerators.__getitem__)
        faults.append(
            f"{_quota_of(problem, quota, index)}, so it must get at least {counted(lines.lows[index], 'seat')}, "
            f"but its maximum is {problem.units[index].max}{_others(large)}."
        )
    if faults:
        return "\n".join(faults)
    if sum(lines.lows) > problem.seats:
        return f"The lower quotas, raised to the minimums, add up to {sum(lines.lows)}."
    return f"The upper quotas, cut to the maximums, add up to only {lines.most()}."


def _quota_of(problem: Problem, quota: Shares, index: int) -> str:
    return f"{problem.units[index].name}'s quota is {decimal_text(quota.numerators[index], quota.denominator)}"


def _others(units: list[int]) -> str:
    more = len(units) - 1
    return f" ({counted(more, 'more unit is', 'more units are')} like it)" if more else ""
