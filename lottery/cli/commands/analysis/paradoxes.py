"""`lottery paradoxes`: where the classical methods take a seat from a unit that should not lose one."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Annotated

import typer

from lottery.analysis.paradoxes import Change, MethodParadoxes, Paradoxes, paradoxes
from lottery.apportion.classical import Classical
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, print_json, say, table
from lottery.cli.options.common import Everything, Json
from lottery.cli.options.second_table import Against, read_second
from lottery.cli.options.table import BoundFlags, ProblemFlags, SeatsOnly, TableFile, TableFlags, show_reading
from lottery.errors import LotteryError, quoted
from lottery.wording import listed, signed_percent

app = new_app()

_RANGE = re.compile(r"\s*([0-9]{1,20})\s*(?:\.\.\s*([0-9]{1,20})\s*)?")


@app.command("paradoxes")
@command
def paradoxes_command(
    path: TableFile,
    seats: Annotated[str, typer.Option(metavar="A..B", help="The house sizes to search, or one size.")],
    bounds: BoundFlags,
    table_flags: TableFlags,
    against: Against = None,
    everything: Everything = False,
    as_json: Json = False,
    seats_only: SeatsOnly = None,
) -> None:
    """Find the paradoxes of the six classical methods.

    Alabama: the house grows, and a unit loses a seat. With --against, also population: a unit loses a seat while
    one that grew more slowly gains; and new state: a unit joins with its own seats, and others' seats move.

    \b
    Example:
      lottery paradoxes 1880.csv --seats 275..350 --min 1
      lottery paradoxes 1900.csv --seats 386 --against 1910.csv
    """
    first, last = _parse_range(seats)
    if first == last and against is None:
        raise LotteryError("one house size and one table leave nothing to compare.", "give a range, or --against.")
    flags = ProblemFlags(path=path, seats=first, bounds=bounds, table_flags=table_flags)
    problem, source = flags.read()
    show_reading(source, err=as_json)
    second = read_second(table_flags, path, against, err=as_json)
    later = flags.problem_of(second) if second else None
    with progress("Searching", last - first + 1) as report:
        found = paradoxes(problem, last, against=later, report=report)
    if all(len(findings.skipped) == len(found.sizes) for findings in found.methods.values()):
        # Nothing was compared, and a table's bounds are at fault: let them say how.
        for each in (problem, later or problem):
            Classical(each)
    if as_json:
        methods = {method: _method_json(findings) for method, findings in found.methods.items()}
        print_json({"seats": [first, last], "new_units": found.new_units, "methods": methods})
    else:
        _show(found, later is not None, everything)


def _parse_range(typed: str) -> tuple[int, int]:
    if not (parts := _RANGE.fullmatch(typed)):
        raise LotteryError(f"{quoted(typed)} is not a range of seats.", "write --seats 275..350, or --seats 435.")
    return int(parts[1]), int(parts[2] or parts[1])


def _show(found: Paradoxes, two_tables: bool, everything: bool) -> None:
    say()
    say(f"Paradoxes in a house of {_spans(found.sizes)} seats", bold=True)
    searched = (len(found.sizes) > 1, two_tables, bool(found.new_units))
    counts = []
    for method, findings in found.methods.items():
        kinds = zip((len(findings.alabama), len(findings.population), len(findings.new_state)), searched, strict=True)
        applied = len(findings.skipped) < len(found.sizes)
        counts.append((method.title(), *(str(cases) if cases or (on and applied) else "-" for cases, on in kinds)))
    table(("Method", "Alabama", "Population", "New state"), counts, len(counts))
    if not all(searched):
        needs = ("Alabama needs a range of seats.", "Population needs --against.", "New state needs a new unit there.")
        paragraph(" ".join(need for need, on in zip(needs, searched, strict=True) if not on), "-: not searched. ", "")
    if found.new_units:
        paragraph(f"New in the second table: {listed(found.new_units, everything)}.")
    for method, findings in found.methods.items():
        for sizes, remark in (
            (findings.skipped, "has no allocation at {} seats."),
            (findings.tied, "ties at {} seats. Only what happens however a tie falls is counted."),
            (
                findings.unsettled,
                "at {} seats: no larger house was found that gives the new units just the added seats.",
            ),
        ):
            if sizes:
                paragraph(f"{method.title()} {remark.format(_spans(sizes))}", "", "  ")
    for method, findings in found.methods.items():
        if cases := list(_cases(findings, everything)):
            say()
            say(method.title(), bold=True)
            table(("Paradox", "House", "Seats"), cases, len(cases), align="lrl", everything=everything)


def _cases(findings: MethodParadoxes, everything: bool) -> Iterator[tuple[str, str, str]]:
    for seats, loser in findings.alabama:
        yield "Alabama", f"{seats} -> {seats + 1}", _change_text(loser)
    for seats, loser, gainer, faster, slower in findings.population:
        yield "Population", str(seats), f"{_growth_text(loser, faster)}; {_growth_text(gainer, slower)}"
    for seats, added, changes in findings.new_state:
        yield "New state", f"{seats} -> {seats + added}", listed([*map(_change_text, changes)], everything)


def _change_text(change: Change) -> str:
    return f"{change.name} {change.before} -> {change.after}"


def _growth_text(change: Change, growth: Fraction) -> str:
    return f"{_change_text(change)} (population {signed_percent(growth - 1)})"


def _spans(sizes: Sequence[int]) -> str:
    runs = [[size for _, size in run] for _, run in groupby(enumerate(sizes), lambda pair: pair[1] - pair[0])]
    return listed([f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])


def _method_json(findings: MethodParadoxes) -> dict[str, object]:
    return {
        "alabama": [{"seats": seats, **loser._asdict()} for seats, loser in findings.alabama],
        "population": [
            {
                "seats": case.seats,
                "loser": {**case.loser._asdict(), "growth": str(case.loser_growth)},
                "gainer": {**case.gainer._asdict(), "growth": str(case.gainer_growth)},
            }
            for case in findings.population
        ],
        "new_state": [
            {"seats": seats, "added": added, "changes": [change._asdict() for change in changes]}
            for seats, added, changes in findings.new_state
        ],
        "tied": findings.tied,
        "skipped": findings.skipped,
        "unsettled": findings.unsettled,
    }
