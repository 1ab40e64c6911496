"""`lottery compare`: the classical methods beside the lottery."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from lottery.analysis.compare import Comparison, MethodResult, compare
from lottery.apportion.classical import METHODS
from lottery.apportion.shares import fraction_text
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.long_json import print_json_with_units
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, say, table, warn
from lottery.cli.options.common import CsvFile, Everything, Json
from lottery.cli.options.outputs import check_outputs, save
from lottery.cli.options.table import ProblemFlags, show_reading
from lottery.errors import counted
from lottery.system.csvfile import to_csv
from lottery.wording import CSV_PLACES, listed, rounded, seats_text, signed_percent

app = new_app()

_COLUMNS = ("name", "population", "quota", "expected", *METHODS, "tied_in", "breaks_quota_in")


@app.command("compare")
@command
def compare_command(
    flags: ProblemFlags, csv: CsvFile = None, everything: Everything = False, as_json: Json = False
) -> None:
    """Show what the six classical methods would give.

    Adams, Dean, Hill, Webster, Jefferson and Hamilton stand beside each unit's quota and the lottery's expected
    seats. All are exact, and a tie is shown, never broken.

    \b
    Example:
      lottery compare states.csv --seats 435 --min 1
    """
    for_program = check_outputs(csv, inputs=[flags.path], as_json=as_json)
    problem, source = flags.read()
    show_reading(source, err=for_program)
    with progress("Apportioning"):
        found = compare(problem)
    if found.infeasible:
        reason = str(found.infeasible).replace("\n", " ")
        warn(f"the lottery has no expected seats under the rule {problem.rule}: {reason} {found.infeasible.hint}")
    if csv is not None:
        with progress("Preparing the CSV"):
            content = to_csv(_COLUMNS, _csv_rows(found))
        save(csv, content)
    if as_json:
        print_json_with_units(_summary_json(found), _json_rows(found))
    elif for_program:
        _show_remarks(found, everything, err=True)
    else:
        _show(found, everything)


def _show(found: Comparison, everything: bool) -> None:
    problem = found.problem
    say()
    say(f"{counted(problem.seats, 'seat')} by each method", bold=True)
    header = ("Unit", "Quota", "Lottery", *(f"{method.title()} " for method in found.methods))
    table(header, _shown_rows(found), len(problem.units), everything=everything)
    paragraph("Lottery: expected seats. * breaks quota. + is tied for one more seat.")
    say()
    rows = [
        (method.title(), _divisor_text(result), _violations_text(result), _bias_text(result.bias))
        for method, result in found.methods.items()
    ]
    if found.expected:
        rows.append(
            ("Lottery", "-", "see odds" if problem.rule == "proportional" else "0", _bias_text(found.lottery_bias))
        )
    table(("Method", "Divisor", "Outside quota", "Bias"), rows, len(rows))
    paragraph(
        "Bias: seats per head in the smallest third of the units, against the largest third. + favours the small."
    )
    _show_remarks(found, everything, err=False)


def _show_remarks(found: Comparison, everything: bool, *, err: bool) -> None:
    for reason in found.inapplicable.values():
        paragraph(reason, "Cannot apply: ", "  ", err=err)
    for method, result in found.methods.items():
        if result.tied:
            contest = f"{counted(len(result.tied), 'unit')} tie for {counted(result.tied_seats, 'more seat')}"
            paragraph(f"{contest}: {listed(result.tied, everything)}.", f"{method.title()}: ", "  ", err=err)


def _divisor_text(result: MethodResult) -> str:
    return "tie" if result.tied else "-" if result.divisor is None else _decimal(result.divisor)


def _decimal(divisor: Fraction) -> str:
    places = 0
    while 10**places % divisor.denominator:
        places += 1
    return rounded(divisor, places)


def _violations_text(result: MethodResult) -> str:
    possible = len(result.possible_violations)
    return f"{len(result.violations):,}" + (f", and {possible:,} at risk in the tie" if possible else "")


def _bias_text(bias: Fraction | None) -> str:
    return "-" if bias is None else signed_percent(bias)


def _shares(found: Comparison, write: Callable[[int, int], str]) -> Iterator[tuple[str, str, str, str | None]]:
    """Yield each unit's name, population, quota and expected seats."""
    quotas, expected = found.quotas, found.expected
    for index, unit in enumerate(found.problem.units):
        mean = write(expected.numerators[index], expected.denominator) if expected else None
        yield unit.name, unit.population, write(quotas.numerators[index], quotas.denominator), mean


def _shown_rows(found: Comparison) -> Iterator[tuple[str, ...]]:
    columns = [(result.seats, _marks(result)) for result in found.methods.values()]
    for name, _, quota, mean in _shares(found, seats_text):
        yield name, quota, mean or "-", *[f"{seats[name]}{marks.get(name, ' ')}" for seats, marks in columns]


def _marks(result: MethodResult) -> dict[str, str]:
    marks = dict.fromkeys(result.tied, "+")
    for name in result.violations:
        marks[name] = marks.get(name, "") + "*"
    return marks


def _csv_rows(found: Comparison) -> Iterator[tuple[object, ...]]:
    marks = {method: _marks(result) for method, result in found.methods.items()}
    for row in _shares(found, lambda numerator, denominator: seats_text(numerator, denominator, CSV_PLACES)):
        name = row[0]
        seats = [found.methods[method].seats[name] if method in found.methods else None for method in METHODS]
        marked = [" ".join(method for method in marks if mark in marks[method].get(name, "")) for mark in "+*"]
        yield *row, *seats, *marked


def _json_rows(found: Comparison) -> Iterator[dict[str, object]]:
    return (dict(zip(_COLUMNS, row, strict=False)) for row in _shares(found, fraction_text))


def _summary_json(found: Comparison) -> dict[str, object]:
    methods: dict[str, object] = {}
    for method in METHODS:
        result = found.methods.get(method) or MethodResult({}, [], 0, None, [], [], None)
        methods[method] = {
            "seats": result.seats if method in found.methods else None,
            "tied": result.tied,
            "tied_seats": result.tied_seats,
            "divisor": _exact(result.divisor),
            "violations": result.violations,
            "possible_violations": result.possible_violations,
            "bias": _exact(result.bias),
            "reason": found.inapplicable.get(method),
        }
    lottery = {"bias": _exact(found.lottery_bias), "reason": str(found.infeasible) if found.infeasible else None}
    return {"seats": found.problem.seats, "rule": found.problem.rule, "lottery": lottery, "methods": methods}


def _exact(value: Fraction | None) -> str | None:
    return None if value is None else str(value)
