"""Hold a problem of seats to what the user knows of it: their part of check 2."""

from collections.abc import Sequence

from lottery.apportion.problem import Problem, Unit
from lottery.errors import counted, quoted
from lottery.protocol.kinds.seats.bounds import BOUNDS, MAXIMUM, MINIMUM, Bound, uneven_bounds
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.values.finding import Finding


def compare_terms(problem: Problem, terms: Terms) -> Finding:
    if fault := _other_terms(problem, terms) or (terms.table is not None and _other_table(problem, terms.table)):
        return "fail", fault
    doubts = [
        _compare_bound(bound, problem, given) if terms.table is None else _lay_over(bound, problem, terms.table, given)
        for bound, given in ((MINIMUM, terms.minimum), (MAXIMUM, terms.maximum))
    ]
    if doubt := min(filter(None, doubts), key=lambda finding: finding[0] != "fail", default=None):
        return doubt
    if terms.table is None:
        return "pass", "The table in this file is the one committed to. To compare it with your own: --inputs TABLE."
    return "pass", "The table in this file is the one committed to, with the same names and populations as yours."


def uncompared(problem: Problem, terms: Terms) -> list[str]:
    assumed = []
    if terms.table is None:
        assumed.append("The table is right: it was not compared with any other.")
        if uneven := " and ".join(f"{bound.word}s" for bound in uneven_bounds(problem)):
            assumed.append(f"The {uneven} are right. They differ from unit to unit, and can dictate the result.")
    unasked = ["number of seats"] * (terms.seats is None) + ["rule"] * (terms.rule is None)
    for bound, given in zip(BOUNDS, (terms.minimum, terms.maximum), strict=True):
        unasked += [bound.word] * (given is None and bound.unset not in bound.values(problem.units))
    if unasked:
        assumed.append(f"These terms are right as shown, as you gave none to compare: the {', the '.join(unasked)}.")
    return assumed


def _other_terms(problem: Problem, terms: Terms) -> str | None:
    if terms.places is not None:
        return f"You gave {counted(terms.places, 'place')}, but this is a draw of seats."
    if terms.roster is not None or terms.rules != Terms().rules or terms.private or terms.salts is not None:
        return "You gave terms for a draw of places, but this is a draw of seats."
    if terms.seats not in (None, problem.seats):
        return f"This draw is of {counted(problem.seats, 'seat')}, and you gave {terms.seats:,}."
    if terms.rule not in (None, problem.rule):
        return f"This draw's rule is {problem.rule}, and you gave {terms.rule}."
    return None


def _other_table(problem: Problem, table: Sequence[Unit]) -> str | None:
    theirs = {unit.name: unit.population for unit in problem.units}
    yours = {unit.name: unit.population for unit in table}
    if theirs == yours:
        return None if len(table) == len(yours) else "Your table names a unit twice, and this one does not."
    differing = sorted(name for name in theirs.keys() | yours.keys() if theirs.get(name) != yours.get(name))
    examples = "; ".join(
        f"{quoted(name)} is {theirs.get(name, 'absent')} here and {yours.get(name, 'absent')} in yours"
        for name in differing[:3]
    )
    return f"Your table differs in {counted(len(differing), 'unit')}: {examples}."


def _compare_bound(bound: Bound, problem: Problem, given: int | None) -> Finding | None:
    """With no bounds in a table, the user's may be one that was laid over tighter ones."""
    if given is None or (values := bound.values(problem.units)) == {given}:
        return None
    loosest = bound.loosest(values)
    if len(values) == 1 or bound.tighter(loosest, given) != loosest:
        whose = "This draw's" if len(values) == 1 else "A unit's"
        return "fail", f"{whose} {bound.word} is {bound.text(loosest)}, and you gave {given}."
    return _uneven(bound)


def _lay_over(bound: Bound, problem: Problem, table: Sequence[Unit], given: int | None) -> Finding | None:
    values, own_values = bound.values(problem.units), bound.values(table)
    # If any shared bound turns the user's into the transcript's, the loosest of the transcript's does.
    shared = bound.loosest(values) if given is None else given
    if own_values == {bound.unset}:
        return _compare_bound(bound, problem, shared)
    own = {unit.name: bound.of(unit) for unit in table}
    for unit in problem.units:
        if bound.of(unit) != (due := bound.tighter(own[unit.name], shared)):
            return "fail", (
                f"The {bound.word} of {quoted(unit.name)} is {bound.text(bound.of(unit))} here, "
                f"and should be {bound.text(due)} by what you gave."
            )
    return None


def _uneven(bound: Bound) -> Finding:
    return "unproven", (
        f"The {bound.word}s differ from unit to unit, which can dictate the result, and you gave none to compare. "
        f"To check them: --inputs TABLE --{bound.word[:3]}-column COLUMN."
    )
