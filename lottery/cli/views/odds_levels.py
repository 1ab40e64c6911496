"""The part of `odds` that says who pays for the bounds, and whose quota a draw can break."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from lottery.analysis.odds import Odds
from lottery.apportion.problem import total_population
from lottery.apportion.rounds import Round
from lottery.cli.console.terminal import paragraph, say, table
from lottery.errors import counted
from lottery.wording import chance_text, listed, per_seat, seats_text


def level_names(found: Odds) -> list[str]:
    """Return each unit's level: small, large, exact, "round N" if that round pinned it, or else shared."""
    levels = found.levels
    names = ["shared"] * len(found.problem.units)
    pinned = [(f"round {number}", step.pinned) for number, step in enumerate(levels.rounds, 1)]
    for name, units in [("small", levels.small), ("large", levels.large), ("exact", levels.exact), *pinned]:
        for unit in units:
            names[unit] = name
    return names


def levels_json(found: Odds) -> dict[str, object]:
    levels = found.levels
    return {
        "small": _names(found, levels.small),
        "large": _names(found, levels.large),
        "exact": _names(found, levels.exact),
        "rounds": [
            {
                "factor": str(step.factor),
                "units": step.sharing,
                "seats": step.seats,
                "pinned": _names(found, step.pinned),
            }
            for step in levels.rounds
        ],
    }


def risks_json(found: Odds) -> dict[str, object]:
    units = found.problem.units
    return {
        "quota_risks": [
            {"name": units[risk.unit].name, "side": "below" if risk.below else "above", "chance": str(risk.chance)}
            for risk in found.risks
        ],
        "quota_risk_bound": str(found.risk_bound),
        "quota_risk_bound_is_exact": found.risk_bound_is_exact,
    }


def show_levels(found: Odds, everything: bool) -> None:
    levels, problem = found.levels, found.problem
    people = Fraction(total_population(problem.units)) / problem.seats
    say()
    if not any(levels):
        paragraph(f"No bound binds: every unit expects its quota, at a population of {_ratio(people)} per seat.")
        return
    say("Levels of unfairness", bold=True)
    paragraph(f"With no bounds, every unit would have a population of {_ratio(people)} per expected seat.", "  ")
    for label, units, held in (
        ("Small", levels.small, "raised to the minimum"),
        ("Large", levels.large, "cut to the maximum"),
        ("Exact", levels.exact, "with a quota equal to a bound"),
    ):
        if units:
            names = listed(_names(found, units), everything)
            paragraph(f"{label}: {counted(len(units), 'unit')} {held}: {names}.", "  ", "    ")
    for number, step in enumerate(levels.rounds, 1):
        paragraph(f"Round {number}: {_round_text(found, step, people, everything)}", "  ", "    ")


def _round_text(found: Odds, step: Round, people: Fraction, everything: bool) -> str:
    rule, factor = found.problem.rule, seats_text(*step.factor.as_integer_ratio(), places=6)
    text = f"{counted(step.seats, 'seat')} for {counted(step.sharing, 'unit')}, at {factor} times "
    if rule == "remainders":
        text += "the fractional part of each quota."
    elif step.factor:
        text += f"each quota: a population of {_ratio(people / step.factor)} per expected seat."
    else:
        text += "each quota."
    if not step.pinned:
        return f"{text} No unit passes a limit, so this stands."
    limits = ("minimum", "maximum") if rule == "proportional" else ("lower quota", "upper quota")
    return f"{text} Pinned to the {limits[step.factor > 1]}: {listed(_names(found, step.pinned), everything)}."


def show_risks(found: Odds, everything: bool) -> None:
    say()
    if not found.risks:
        say("No draw can break a unit's quota.")
        return
    say("Units that can break quota", bold=True)
    header = ("Unit", "Side", "Quota", "Expected", "Chance", "Exactly")
    table(header, _risk_rows(found), len(found.risks), align="ll", everything=everything)
    bound = found.risk_bound
    if found.risk_bound_is_exact:
        exactly = "" if bound == 1 else f" (exactly {bound})"
        paragraph(f"The chance that a draw breaks some quota is {chance_text(bound)}{exactly}.")
    else:
        paragraph(
            f"The chance that a draw breaks some quota is at most the sum of these, {chance_text(bound)} "
            f"({bound}): the bound (4.4) of Grimmett's paper."
        )


def _risk_rows(found: Odds) -> Iterator[tuple[str, ...]]:
    for unit, below, chance in found.risks:
        yield (
            found.problem.units[unit].name,
            "below" if below else "above",
            *(seats_text(shares.numerators[unit], shares.denominator) for shares in (found.quotas, found.expected)),
            chance_text(chance),
            str(chance),
        )


def _names(found: Odds, units: Sequence[int]) -> list[str]:
    return [found.problem.units[unit].name for unit in units]


def _ratio(people: Fraction) -> str:
    return per_seat(people.numerator, people.denominator)
