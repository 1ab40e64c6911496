import argparse
import compileall
import os
import tempfile
from functools import partial
from pathlib import Path

from scripts.benchmarks import analysis, ceremonies, logs, rankings, tables
from scripts.benchmarks.measure import SIZES

GROUPS = {
    "verify": ceremonies.verification,
    "scaling": ceremonies.scaling,
    "places": rankings.places,
    "rounds": analysis.rounds,
    "simulate": analysis.simulation,
    "classical": analysis.classical,
    "compare": analysis.comparison,
    "tables": tables.reading,
    "log": logs.log_size,
}

parser = argparse.ArgumentParser("scripts/bench", description="Print each measurement beside its reference.")
parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)}; all by default")
parser.add_argument("--quick", action="store_true", help="leave out the 2,000,000 units and entrants")
arguments = parser.parse_args()
if unknown := set(arguments.groups) - set(GROUPS):
    parser.error(f"no such group: {', '.join(unknown)}")
if arguments.quick:
    GROUPS |= {name: partial(GROUPS[name], sizes=SIZES[:-1]) for name in ("verify", "scaling", "rounds")}
    GROUPS["places"] = partial(rankings.places, sizes=rankings.SIZES[:-1])
# A benchmark must not write to the user's own database.
os.environ.pop("LOTTERY_DB", None)
# An install compiles the package. A checkout may not have been, if Python was told to write no bytecode.
compileall.compile_dir(Path(__file__).parents[2] / "lottery", quiet=1)

print("| work | reference | measured | reference's | ratio | target |\n|---|---|---|---|---|---|")
with tempfile.TemporaryDirectory() as folder:
    for name in arguments.groups or GROUPS:
        for row in GROUPS[name](Path(folder)):
            ratio = row.measured / row.baseline
            figures = (f"{value:,.0f}" if value >= 100 else f"{value:.3g}" for value in (row.measured, row.baseline))
            target = f"{row.limit:g}{'' if ratio <= row.limit else ', MISSED'}" if row.limit else "none"
            cells = row.work, row.reference, *(f"{figure} {row.unit}" for figure in figures), f"{ratio:.3g}", target
            print(f"| {' | '.join(cells)} |", flush=True)
