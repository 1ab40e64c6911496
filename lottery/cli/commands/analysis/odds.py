"""`lottery odds`: each unit's quota, expected seats and chance of the higher seat; or each entrant's of a place."""

from collections.abc import Iterator
from typing import Annotated

import typer

from lottery.analysis.odds import Odds, odds
from lottery.analysis.places.odds import ranking_odds
from lottery.apportion.problem import scaled_populations
from lottery.apportion.shares import decimal_text, fraction_text
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.long_json import print_json_with_units
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, table
from lottery.cli.options.common import CsvFile, Everything, Json
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.options.ranking import DrawFlags
from lottery.cli.options.table import show_reading
from lottery.cli.views.odds_levels import level_names, levels_json, risks_json, show_levels, show_risks
from lottery.cli.views.places import odds as places_view
from lottery.errors import LotteryError, counted
from lottery.system.csvfile import to_csv
from lottery.wording import CSV_PLACES, per_seat, percent, seats_column

app = new_app()

_HEADER = ("Unit", "Population", "Quota", "Expected", "Seats", "Higher", "Per seat")
_COLUMNS = (
    *("name", "population", "quota", "expected", "lower_seats", "chance_of_higher"),
    *("population_per_seat", "level"),
)


@app.command("odds")
@command
def odds_command(
    draw_flags: DrawFlags,
    draws: Annotated[int | None, typer.Option(metavar="N", help="For places that are simulated: how often.")] = None,
    rng_seed: Annotated[int | None, typer.Option(metavar="N", help="The seed of that simulation. Default: 0.")] = None,
    csv: CsvFile = None,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Show each unit's or entrant's chances, before anything is committed.

    A draw gives a unit its expected seats, rounded down or up. Where a bound binds, this also shows who is held at
    a limit, and how much of their quota the others keep. Chances of a place are exact where that is simple, and
    otherwise simulated.

    \b
    Example:
      lottery odds states.csv --seats 435 --min 1
      lottery odds children.csv --places 60 --first sibling=yes --reserve 15:district=North
    """
    for_program = check_outputs(csv, inputs=[draw_flags.path], as_json=as_json)
    if (flags := draw_flags.of_seats()) is None:
        ranking = draw_flags.read_ranking()
        show_reading(ranking.source, err=for_program)
        with progress("Working out the odds") as report:
            chances = ranking_odds(ranking.problem, draws=draws, rng_seed=rng_seed or 0, report=report)
        if csv is not None:
            save(csv, to_csv(places_view.COLUMNS, places_view.csv_rows(chances)))
        if as_json:
            print_json(places_view.odds_json(chances))
        elif not for_program:
            places_view.show_odds(chances, everything)
        return
    if (draws, rng_seed) != (None, None):
        raise LotteryError("the odds of seats are exact, so nothing is simulated.", "`lottery simulate` does that.")
    problem, source = flags.read()
    show_reading(source, err=for_program)
    with progress("Working out the odds"):
        found = odds(problem)
    if csv is not None:
        with progress("Preparing the CSV"):
            content = to_csv(_COLUMNS, _csv_rows(found))
        save(csv, content)
    if as_json:
        head = {"seats": problem.seats, "rule": problem.rule, "levels": levels_json(found), **risks_json(found)}
        print_json_with_units(head, _json_rows(found))
    elif not for_program:
        _show(found, everything)


def _show(found: Odds, everything: bool) -> None:
    problem = found.problem
    say()
    say(f"Odds for {counted(problem.seats, 'seat')} under the rule {problem.rule}", bold=True)
    table(_HEADER, _shown_rows(found), len(problem.units), everything=everything)
    paragraph("Higher: the chance of the higher number of seats. Per seat: population per expected seat.")
    show_levels(found, everything)
    if problem.rule == "proportional":
        show_risks(found, everything)


def _numbers(found: Odds) -> Iterator[tuple[str, str, int, int, int, int]]:
    """Yield name, population, the numerators of quota and expected seats, and population per seat as a ratio."""
    weights, scale = scaled_populations(found.problem.units)
    denominator = found.expected.denominator
    columns = zip(found.problem.units, weights, found.quotas.numerators, found.expected.numerators, strict=True)
    for unit, weight, share, mean in columns:
        yield unit.name, unit.population, share, mean, weight * denominator, mean * scale


def _share_columns(found: Odds, places: int = 3) -> Iterator[Iterator[str]]:
    return (seats_column(shares.numerators, shares.denominator, places) for shares in (found.quotas, found.expected))


def _shown_rows(found: Odds) -> Iterator[tuple[str, ...]]:
    denominator = found.expected.denominator
    rows = zip(_numbers(found), *_share_columns(found), strict=True)
    for (name, population, _, mean, people, seats), quota, expected in rows:
        lower, rest = divmod(mean, denominator)
        outcomes = (f"{lower} or {lower + 1}", percent(rest, denominator)) if rest else (str(lower), "-")
        yield name, population, quota, expected, *outcomes, per_seat(people, seats)


def _csv_rows(found: Odds) -> Iterator[tuple[object, ...]]:
    """Write decimals, since a spreadsheet reads 15/16 as a date."""
    denominator = found.expected.denominator
    chances = seats_column((mean % denominator for mean in found.expected.numerators), denominator, CSV_PLACES)
    rows = zip(_numbers(found), *_share_columns(found, CSV_PLACES), chances, level_names(found), strict=True)
    for (name, population, _, mean, people, seats), quota, expected, chance, level in rows:
        per_expected_seat = decimal_text(people, seats, CSV_PLACES) if seats else None
        yield name, population, quota, expected, mean // denominator, chance, per_expected_seat, level


def _json_rows(found: Odds) -> Iterator[dict[str, object]]:
    total, denominator = found.quotas.denominator, found.expected.denominator
    for (name, population, share, mean, people, seats), level in zip(_numbers(found), level_names(found), strict=True):
        lower, rest = divmod(mean, denominator)
        yield {
            "name": name,
            "population": population,
            "quota": fraction_text(share, total),
            "expected": fraction_text(mean, denominator),
            "lower_seats": lower,
            "chance_of_higher": fraction_text(rest, denominator),
            "population_per_seat": fraction_text(people, seats) if seats else None,
            "level": level,
        }
