"""Build a ranking from a list and its rules. It holds only what those rules need."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat

from lottery.errors import quoted
from lottery.protocol.kinds.ranking.alike import Column
from lottery.protocol.kinds.ranking.problem import check_count, check_ranking, check_size
from lottery.protocol.kinds.ranking.roster import Entrants, Roster, as_roster
from lottery.protocol.kinds.ranking.rules import Rules, matched, read_rules
from lottery.protocol.values.decimals import whole_number
from lottery.protocol.values.limits import MAX_PLACES
from lottery.protocol.values.text import FormatError
from lottery.ranking.problem import Cap, Entrant, Ranking, Reserve


def make_ranking(
    entrants: Entrants,
    places: int,
    *,
    tickets_column: str | None = None,
    first: Sequence[str] = (),
    tier_column: str | None = None,
    reserves: Sequence[str] = (),
    caps: Sequence[str] = (),
) -> Ranking:
    """Build a ranking from a list, from names, from rows with a "name", or from names mapped to rows.

    The rules are written as on the command line: `first=["sibling=yes"]`, `reserves=["15:district=North"]`,
    `caps=["1:household"]`.
    """
    rules = read_rules(
        tickets_column=tickets_column, first=first, tier_column=tier_column, reserves=reserves, caps=caps
    )
    return build_ranking(as_roster(entrants), whole_number(places, "the places"), rules)


def build_ranking(roster: Roster, places: int, rules: Rules) -> Ranking:
    check_count(places, "the places", MAX_PLACES)
    check_size(len(roster.names))
    tiers, tickets = _tiers(roster, rules), rules.tickets(roster) or [1] * len(roster.names)
    if 0 in tickets:
        name = roster.names[tickets.index(0)]
        raise FormatError(f"{quoted(name)} has no ticket.", "leave them out of the list, or use --exclude NAME.")
    groups = _Groups(roster)
    reserves = tuple(
        reserve if reserve.column is None else Reserve(*groups.add(reserve.column, reserve.value), reserve.places)
        for reserve in rules.reserves
    )
    # The order of the caps changes nothing, so it must not change the hash either.
    caps = sorted(
        (Cap(*groups.add(cap.column, cap.value), cap.most) for cap in rules.caps),
        key=lambda cap: (cap.column, cap.value or ""),
    )
    columns = groups.columns()
    values = list(zip(*columns.values(), strict=True) if columns else repeat((), len(tiers)))
    order = sorted(range(len(tiers)), key=roster.names.__getitem__)
    listed = tuple(Entrant(roster.names[row], tiers[row], tickets[row], values[row]) for row in order)
    problem = Ranking("ranking", places, "plain", tuple(columns), reserves, tuple(caps), listed)
    check_ranking(problem)
    return problem


def _tiers(roster: Roster, rules: Rules) -> list[int]:
    tiers = rules.tiers(roster)
    present = set(tiers)
    if rules.tier_column is not None and not (column := roster.column(rules.tier_column)).spellings():
        raise FormatError(f"the column {quoted(column.heading)} is empty, so it gives nobody a tier.")
    for tier, (heading, value) in enumerate(rules.first, 1):
        matched(roster.column(heading), value)
        if tier not in present:
            raise FormatError(
                f"the priority {quoted(f'{heading}={value}')} matches nobody who is not in a better tier already.",
                "leave it out, or give it earlier.",
            )
    return tiers


class _Groups:
    """The values that the reserves and the caps name in each column. None stands for every value."""

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._named: dict[Column, set[str | None]] = defaultdict(set)

    def add(self, heading: str, typed: str | None) -> tuple[str, str | None]:
        column = self._roster.column(heading)
        if typed is None and not any(map(str.strip, column.cells)):
            raise FormatError(f"the column {quoted(column.heading)} is empty, so a cap on it holds nobody.")
        value = None if typed is None else matched(column, typed)
        self._named[column].add(value)
        return column.heading, value

    def columns(self) -> dict[str, list[str | None]]:
        return {
            column.heading: column.values(None if None in named else filter(None, named))
            for column, named in sorted(self._named.items(), key=lambda item: item[0].heading)
        }
