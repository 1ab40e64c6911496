"""The rules that a ranking obeys (section 2)."""

from collections.abc import Sequence
from itertools import pairwise
from operator import lt

from lottery.errors import counted, quoted
from lottery.protocol.values import limits
from lottery.protocol.values.text import FormatError, check_names, check_text
from lottery.ranking.problem import Ranking

_HEX = b"0123456789abcdef"


def check_ranking(problem: Ranking) -> None:
    """Raise `FormatError` unless the ranking is well formed. Every limit is held here, before any ticket is drawn."""
    if problem.kind != "ranking" or problem.names not in ("plain", "coded"):
        raise FormatError('a ranking has the kind "ranking", and its names are "plain" or "coded".')
    check_count(problem.places, "the places", limits.MAX_PLACES)
    check_size(len(problem.entrants))
    _check_most(problem.columns, "columns", limits.MAX_COLUMNS)
    for column in problem.columns:
        check_text(column, "the column", limits.MAX_NAME_LENGTH)
    _check_ascending(problem.columns, "column")
    _check_reserves(problem)
    _check_caps(problem)
    _check_entrants(problem)


def check_count(number: object, what: str, most: int) -> None:
    if type(number) is not int or not 1 <= number <= most:
        raise FormatError(f"{what} must be a whole number from 1 to {most:,}.")


def check_size(entrants: int) -> None:
    if not 1 <= entrants <= limits.MAX_ENTRANTS:
        raise FormatError(f"there must be 1 to {limits.MAX_ENTRANTS:,} entrants, not {entrants:,}.")


def _check_most(items: Sequence[object], what: str, most: int) -> None:
    if len(items) > most:
        raise FormatError(f"a ranking has at most {most:,} {what}, not {len(items):,}.")


def _check_ascending(names: Sequence[str], what: str) -> None:
    # Python orders strings by code point, which is the order of their UTF-8 bytes.
    if not all(map(lt, names, names[1:])):
        first, second = next(pair for pair in pairwise(names) if pair[0] >= pair[1])
        raise FormatError(f"the {what} {quoted(second)} {'appears twice' if first == second else 'is out of order'}.")


def _check_reserves(problem: Ranking) -> None:
    _check_most(problem.reserves, "reserves", limits.MAX_RESERVES)
    for reserve in problem.reserves:
        check_count(reserve.places, "a reserve's places", limits.MAX_PLACES)
        if (reserve.column is None) != (reserve.value is None):
            raise FormatError("a reserve has both a column and a value, or neither.")
        if reserve.column is not None:
            _check_group(problem, "reserve", reserve.column, reserve.value)
    if (reserved := sum(reserve.places for reserve in problem.reserves)) > problem.places:
        raise FormatError(f"the reserves hold {counted(reserved, 'place')}, but the draw has only {problem.places:,}.")


def _check_caps(problem: Ranking) -> None:
    _check_most(problem.caps, "caps", limits.MAX_CAPS)
    seen = set()
    for cap in problem.caps:
        check_count(cap.most, "a cap", limits.MAX_PLACES)
        _check_group(problem, "cap", cap.column, cap.value)
        if (cap.column, cap.value) in seen:
            group = "each value" if cap.value is None else quoted(cap.value)
            raise FormatError(f"there are two caps on {group} of the column {quoted(cap.column)}.")
        seen.add((cap.column, cap.value))


def _check_group(problem: Ranking, rule: str, column: str, value: str | None) -> None:
    if column not in problem.columns:
        raise FormatError(f"a {rule} names {quoted(str(column))}, which is not one of the columns.")
    if value is not None:
        check_text(value, f"a {rule}'s value", limits.MAX_NAME_LENGTH)


def _check_entrants(problem: Ranking) -> None:
    entrants = problem.entrants
    names, tickets = [entrant.name for entrant in entrants], [entrant.tickets for entrant in entrants]
    check_names(names)
    _check_ascending(names, "entrant")
    if problem.names == "coded" and (set(map(len, names)) != {64} or "".join(names).encode().translate(None, _HEX)):
        raise FormatError("where names are coded, each is 64 lower-case hex digits.")
    _check_counts(names, [entrant.tier for entrant in entrants], "tier", limits.MAX_TIER)
    _check_counts(names, tickets, "tickets", limits.MAX_TICKETS)
    if (total := sum(tickets)) > limits.MAX_TOTAL_TICKETS:
        raise FormatError(f"there are {total:,} tickets in all, and the limit is {limits.MAX_TOTAL_TICKETS:,}.")
    width = len(problem.columns)
    for entrant in entrants:
        if len(entrant.values) != width:
            values = counted(len(entrant.values), "value")
            raise FormatError(f"the entrant {quoted(entrant.name)} has {values} for {counted(width, 'column')}.")
    for column in problem.columns:
        if present := [value for value in problem.cells(column) if value is not None]:
            check_names(present, f"in the column {quoted(column)}, the value")


def _check_counts(names: Sequence[str], numbers: Sequence[int], what: str, most: int) -> None:
    if set(map(type, numbers)) != {int} or min(numbers) < 1 or max(numbers) > most:
        for name, number in zip(names, numbers, strict=True):
            check_count(number, f"the {what} of {quoted(name)}", most)
