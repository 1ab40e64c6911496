"""Hold a problem of seats to what the user knows of it: their part of check 2."""

from collections.abc import Sequence

from lottery.apportion.problem import Problem, Unit
from lottery.errors import counted, quoted
from lottery.protocol.values.finding import Finding


def compare_table(problem: Problem, table: Sequence[Unit] | None) -> Finding:
    if table is None:
        return "pass", "The table in this file is the one committed to. To compare it with your own: --inputs TABLE."
    theirs = {unit.name: unit.population for unit in problem.units}
    yours = {unit.name: unit.population for unit in table}
    if theirs == yours:
        return "pass", "The table in this file is the one committed to, with the same names and populations as yours."
    differing = sorted(name for name in theirs.keys() | yours.keys() if theirs.get(name) != yours.get(name))
    examples = "; ".join(
        f"{quoted(name)} is {theirs.get(name, 'absent')} here and {yours.get(name, 'absent')} in yours"
        for name in differing[:3]
    )
    return "fail", f"Your table differs in {counted(len(differing), 'unit')}: {examples}."
