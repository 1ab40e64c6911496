"""`lottery simulate`: many draws, to see the means, the groups' totals and the seats that move."""

from typing import Annotated

import typer

from lottery.analysis.simulation.findings import Scheme
from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import warn
from lottery.cli.options.common import Everything, Json
from lottery.cli.options.second_table import Against, read_second
from lottery.cli.options.table import ProblemFlags, show_reading
from lottery.cli.views.simulation import print_simulation_json, show_simulation

app = new_app()


@app.command("simulate")
@command
def simulate_command(
    flags: ProblemFlags,
    draws: Annotated[int, typer.Option(metavar="N", help="How many draws to make.")] = 100_000,
    rng_seed: Annotated[int | None, typer.Option(metavar="N", help="Make the run repeatable.")] = None,
    group: Annotated[str | None, typer.Option(metavar="COLUMN", help="Total the seats by this column.")] = None,
    protocol: Annotated[bool, typer.Option("--protocol", help="Use the ceremony's own HMAC draw. Slower.")] = False,
    scheme: Annotated[Scheme, typer.Option(help="The lottery, or one of the paper's unfair schemes.")] = "systematic",
    against: Against = None,
    coupled: Annotated[bool, typer.Option("--coupled", help="Give both tables the same order and offset.")] = False,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Make many practice draws, and set each unit's mean beside its expected seats.

    With --against, also count the seats that move from TABLE to the second table.

    \b
    Example:
      lottery simulate states.csv --seats 435 --min 1 --draws 1000000
      lottery simulate parties.csv --seats 120 --group coalition --rng-seed 1
    """
    # --help loads every command, and need not wait for numpy.
    from lottery.analysis.simulation.run import simulate

    problem, source = flags.read(group)
    show_reading(source, err=as_json)
    second = read_second(flags.table_flags, flags.path, against, err=as_json)
    other = flags.problem_of(second) if second else None
    with progress("Drawing", draws) as report:
        found = simulate(
            problem,
            draws,
            rng_seed=rng_seed,
            scheme=scheme,
            protocol=protocol,
            groups=source.groups,
            against=other,
            coupled=coupled,
            report=report,
        )
    if scheme != "systematic":
        warn(f"the {scheme} scheme is unfair: its means need not be the expected seats. No ceremony can use it.")
    if as_json:
        print_simulation_json(found)
    else:
        show_simulation(found, everything)
