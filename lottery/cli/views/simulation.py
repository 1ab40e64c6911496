"""A simulation's findings, for people and as JSON."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from lottery.analysis.simulation.findings import Frequency, GroupTotal, Movement, Simulation, UnitMean
from lottery.apportion.shares import decimal_text
from lottery.cli.console.long_json import print_json_with_units
from lottery.cli.console.terminal import paragraph, say, table
from lottery.errors import counted
from lottery.wording import listed, percent, rounded

_PLACES = 4
_JSON_PLACES = 12
_BAR_CELLS = 30
_GROUPS_CHARTED = 12


def show_simulation(found: Simulation, everything: bool) -> None:
    how = "the protocol's own draw" if found.protocol else f"the {found.scheme} scheme"
    fairness = "" if found.scheme == "systematic" else " (unfair)"
    say()
    say(f"{counted(found.draws, 'draw')} by {how}{fairness}, under the rule {found.rule}", bold=True)
    header = ("Unit", "Expected", "Mean", "From", "To", "")
    table(header, map(_unit_row, found.units), len(found.units), everything=everything)
    paragraph("From, To: where the true means lie, with 99% confidence for all units at once.")
    if strays := [unit.name for unit in found.units if not unit.consistent]:
        paragraph(
            f"! The expected seats of {counted(len(strays), 'unit')} lie outside: {listed(strays, everything)}. "
            "A fair scheme shows any such unit in at most 1 run in 100."
        )
    else:
        paragraph("Every unit's expected seats lie inside its interval.")
    broken = found.quota_broken
    paragraph(f"Quota broke in {broken.times:,} of {counted(found.draws, 'draw')}: a chance of {_range(broken)}.")
    if found.groups:
        _show_groups(found, everything)
    if found.movement:
        _show_movement(found.movement, found.draws, everything)
    say()
    say(f"To repeat this run, add --rng-seed {found.rng_seed}")


def _unit_row(unit: UnitMean) -> tuple[str, ...]:
    ends = _outward(unit.low, unit.high, _PLACES)
    return (
        unit.name,
        rounded(unit.expected, _PLACES),
        rounded(unit.mean, _PLACES),
        *ends,
        "" if unit.consistent else "!",
    )


def _outward(low: Fraction, high: Fraction, places: int) -> tuple[str, str]:
    """Round an interval so that it loses nothing."""
    scale = 10**places
    ends = low.numerator * scale // low.denominator, -(-high.numerator * scale // high.denominator)
    return decimal_text(ends[0], scale, places), decimal_text(ends[1], scale, places)


def _range(frequency: Frequency) -> str:
    low, high = _outward(100 * frequency.low, 100 * frequency.high, 3)
    return f"{low}% to {high}%"


def _show_groups(found: Simulation, everything: bool) -> None:
    say()
    say("Groups", bold=True)
    header = ("Group", "Expected", "Mean", "Seen", "Majority", "Its chance")
    rows = (_group_row(group, found.draws) for group in found.groups)
    table(header, rows, len(found.groups), everything=everything)
    paragraph("Majority: the draws with more than half of all seats. Each chance has 99% confidence.")
    if len(found.groups) > _GROUPS_CHARTED and not everything:
        say("Add --all to see each group's distribution.")
        return
    for group in found.groups:
        say()
        say(group.name, bold=True)
        _show_distribution(group.distribution, found.draws, everything)


def _group_row(group: GroupTotal, draws: int) -> tuple[str, ...]:
    least, most = min(group.distribution), max(group.distribution)
    return (
        group.name,
        rounded(group.expected),
        rounded(group.mean),
        f"{least} to {most}" if least < most else str(least),
        percent(group.majority.times, draws),
        _range(group.majority),
    )


def _show_movement(movement: Movement, draws: int, everything: bool) -> None:
    say()
    say(f"Seats that move, with {'the same order and offset' if movement.coupled else 'fresh randomness'}", bold=True)
    _show_distribution(movement.distribution, draws, everything)
    paragraph(
        f"On average {rounded(movement.mean)} seats moved. The change in expected seats alone accounts for "
        f"{rounded(movement.least_mean)}. A ceremony always uses fresh randomness."
    )


def _show_distribution(distribution: Mapping[int, int], draws: int, everything: bool) -> None:
    tallest = max(distribution.values())
    rows = (
        (str(seats), percent(count, draws), ("#" * round(_BAR_CELLS * count / tallest)))
        for seats, count in distribution.items()
    )
    table(("Seats", "Draws", ""), rows, len(distribution), align="rrl", everything=everything)


def print_simulation_json(found: Simulation) -> None:
    movement = found.movement
    head = {
        "draws": found.draws,
        "rng_seed": str(found.rng_seed),
        "scheme": found.scheme,
        "fair": found.scheme == "systematic",
        "protocol": found.protocol,
        "rule": found.rule,
        "quota_broken": _frequency_json(found.quota_broken),
        "groups": [
            {
                "name": group.name,
                "expected": str(group.expected),
                "mean": str(group.mean),
                "distribution": group.distribution,
                "majority": _frequency_json(group.majority),
            }
            for group in found.groups
        ],
        "movement": movement
        and {
            "coupled": movement.coupled,
            "mean": str(movement.mean),
            "least_mean": str(movement.least_mean),
            "distribution": movement.distribution,
        },
    }
    print_json_with_units(head, _units_json(found))


def _frequency_json(frequency: Frequency) -> dict[str, object]:
    return {"times": frequency.times, "interval": _outward(frequency.low, frequency.high, _JSON_PLACES)}


def _units_json(found: Simulation) -> Iterator[dict[str, object]]:
    for unit in found.units:
        yield {
            "name": unit.name,
            "expected": str(unit.expected),
            "mean": str(unit.mean),
            "interval": _outward(unit.low, unit.high, _JSON_PLACES),
            "consistent": unit.consistent,
        }
