"""Hold a ranking to what the user knows of it: its part of check 2."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence

from lottery.errors import counted, quoted
from lottery.protocol.kinds.ranking.alike import examples, folded
from lottery.protocol.kinds.ranking.codes import code_of, numbered_columns
from lottery.protocol.kinds.ranking.description import admitted, cap_text
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.values.finding import Finding
from lottery.ranking.problem import Cap, Ranking, Reserve

Members = tuple[int, ...]  # Positions among the problem's entrants.
Sharing = frozenset[Members]  # The groups that a rule counts: one, or one for each value.

_COMMITTED = "The list in this file is the one committed to"


def compare_ranking(problem: Ranking, terms: Terms, event: str) -> Finding:
    doubt = None
    for finding in _findings(problem, terms, event):
        if finding[0] == "fail":
            return finding
        doubt = doubt or finding
    if doubt:
        return doubt
    if terms.roster is None:
        receipts = " --receipts FILE" * (problem.names == "coded")
        return "pass", f"{_COMMITTED}. To compare it with your own: --inputs LIST{receipts}."
    opened = " Your receipts open every row." * (problem.names == "coded")
    return "pass", f"{_COMMITTED}, with the same entrants, tiers, tickets and groups as yours.{opened}"


def uncompared(problem: Ranking, terms: Terms) -> list[str]:
    if terms.roster is not None:
        assumed = ["Your list is the true one: each name is a real and different person, and nobody is left out."]
    elif problem.names == "coded":
        assumed = ["The list holds no invented or repeated person. Only an auditor who opens every row can see that."]
    else:
        assumed = ["The list is right: it was not compared with any other."]
    unasked = ["number of places"] * (terms.places is None)
    unasked += ["reserves"] * bool(problem.reserves and not terms.rules.reserves)
    unasked += ["caps"] * bool(problem.caps and not terms.rules.caps)
    if unasked:
        assumed.append(f"These terms are right as shown, as you gave none to compare: the {', the '.join(unasked)}.")
    return assumed


def _findings(problem: Ranking, terms: Terms, event: str) -> Iterator[Finding]:
    """Yield all that is false or unsettled. The caller stops at the first failure."""
    if any(term is not None for term in (terms.table, terms.seats, terms.rule, terms.minimum, terms.maximum)):
        yield "fail", "You gave terms for a draw of seats, but this is a draw of places."
    if terms.places not in (None, problem.places):
        yield "fail", f"This draw is of {counted(problem.places, 'place')}, and you gave {terms.places:,}."
    if problem.names == "plain" and (terms.private or terms.salts is not None):
        yield "fail", "You gave a private list's terms, but the names in this file are not coded."
    yield from _sizes(problem, terms)
    if terms.roster is None:
        yield from _without_list(problem, terms)
        return
    if len(set(terms.roster.names)) < len(terms.roster.names):
        yield "fail", "Your list names an entrant twice, and this one does not."
    rows = yield from _rows(problem, terms.roster, terms, event)
    if rows is not None:
        yield from _numbers(problem, terms.roster, rows, terms)
        yield from _groups(problem, _Sides(problem, terms.roster, rows), terms)


def _sizes(problem: Ranking, terms: Terms) -> Iterator[Finding]:
    for what, theirs, yours in (
        ("reserves hold", [r.places for r in problem.reserves], [r.places for r in terms.rules.reserves]),
        ("caps allow", sorted(c.most for c in problem.caps), sorted(c.most for c in terms.rules.caps)),
    ):
        if yours and yours != theirs:
            yield "fail", f"This draw's {what} {_figures(theirs)} places, and yours {_figures(yours)}."


def _figures(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:10])) + ", ..." * (len(numbers) > 10) or "no"


def _without_list(problem: Ranking, terms: Terms) -> Iterator[Finding]:
    rules = terms.rules
    numbered = set(map(folded, numbered_columns(problem))) if problem.names == "coded" else set()

    def spelled(rule: Reserve | Cap) -> tuple[str, str]:
        column = folded(rule.column or "")
        return column, "hidden" if rule.value and column in numbered else folded(rule.value or "")

    for theirs, yours in zip(problem.reserves, rules.reserves, strict=False):
        if spelled(theirs) != spelled(yours):
            yield "fail", f"A reserve here is {quoted(admitted(theirs))}, and you gave {quoted(admitted(yours))}."
    if missing := Counter((*spelled(c), c.most) for c in rules.caps) - Counter(
        (*spelled(c), c.most) for c in problem.caps
    ):
        cap = next(cap for cap in rules.caps if (*spelled(cap), cap.most) in missing)
        yield "fail", f"This draw does not have your cap, {quoted(cap_text(cap))}."
    given: list[Reserve | Cap] = [*rules.reserves, *rules.caps]
    hidden = any(rule.value and folded(rule.column or "") in numbered for rule in given)
    if hidden or rules.has_tiers or rules.tickets_column is not None:
        yield "unproven", "Whom your rules cover can be compared only with a list. To check that: --inputs LIST."


def _rows(problem: Ranking, roster: Roster, terms: Terms, event: str) -> Generator[Finding, None, list[int] | None]:
    """Return, for each of the problem's entrants, their row in the user's list."""
    row_of = {name: row for row, name in enumerate(roster.names)}
    if problem.names == "coded":
        salts = terms.salts or {}
        row_of = {code_of(event, name, salts[name]): row for name, row in row_of.items() if name in salts}
    theirs = {entrant.name for entrant in problem.entrants}
    if absent := sorted(roster.names[row] for name, row in row_of.items() if name not in theirs):
        under = " under your receipts" * (problem.names == "coded")
        yield "fail", f"This file lacks {counted(len(absent), 'entrant')} of your list{under}: {examples(absent, 3)}."
    if len(roster.names) != len(theirs):
        extra = sorted(theirs - row_of.keys()) if len(row_of) == len(roster.names) else []
        sizes = f"This file has {counted(len(theirs), 'entrant')}, and your list {len(roster.names):,}."
        yield "fail", sizes + (f" Not in yours: {examples(extra, 3)}." if extra else "")
    if unopened := len(theirs) - len(row_of):
        yield (
            "unproven",
            (
                f"The names are coded, and you gave no salt for {counted(unopened, 'entrant')}. "
                "To open every row: --receipts FILE."
            ),
        )
        return None
    return [row_of[entrant.name] for entrant in problem.entrants]


def _numbers(problem: Ranking, roster: Roster, rows: Sequence[int], terms: Terms) -> Iterator[Finding]:
    rules = terms.rules
    tiers = rules.tiers(roster) if rules.has_tiers else None
    tickets = rules.tickets(roster)
    for what, theirs, yours, flags in (
        ("tiers", [e.tier for e in problem.entrants], tiers, "--first COLUMN=VALUE or --tier-column COLUMN"),
        ("tickets", [e.tickets for e in problem.entrants], tickets, "--tickets-column COLUMN"),
    ):
        if yours is None:
            if len(set(theirs)) > 1:
                yield _unsettled(f"The {what} differ from entrant to entrant", flags)
        elif differing := [(row, own) for row, own in zip(rows, theirs, strict=True) if yours[row] != own]:
            shown = (
                f"{quoted(roster.names[row])} has {own} here and {yours[row]} in yours" for row, own in differing[:3]
            )
            yield "fail", f"The {what} of {counted(len(differing), 'entrant')} differ: {'; '.join(shown)}."


def _unsettled(what: str, flags: str) -> Finding:
    return (
        "unproven",
        f"{what}, which can dictate the result, and your list does not settle that. To check it: {flags}.",
    )


class _Sides:
    """Who shares each rule: in the file, and in the user's list."""

    def __init__(self, problem: Ranking, roster: Roster, rows: Sequence[int]) -> None:
        self._roster, self._rows = roster, rows
        self._everyone: Sharing = frozenset([tuple(range(len(rows)))])
        self._theirs = {column: _members(problem.cells(column)) for column in problem.columns}
        self._yours: dict[str, dict[str, Members]] = {}

    def theirs(self, rule: Reserve | Cap) -> Sharing:
        return self._everyone if rule.column is None else _sharing(self._theirs[rule.column], rule.value)

    def yours(self, rule: Reserve | Cap) -> Sharing:
        if rule.column is None:
            return self._everyone
        if rule.column not in self._yours:
            cells = self._roster.column(rule.column).cells
            self._yours[rule.column] = _members(folded(cells[row]) or None for row in self._rows)
        return _sharing(self._yours[rule.column], rule.value and folded(rule.value))

    def has_column(self, rule: Reserve | Cap) -> bool:
        return rule.column is None or self._roster.find(rule.column) is not None

    def is_even(self, rule: Reserve | Cap) -> bool:
        return self.theirs(rule) in (self._everyone, frozenset())

    def difference(self, theirs: Reserve | Cap, yours: Reserve | Cap) -> str:
        here, there = self.theirs(theirs), self.yours(yours)
        odd = {member for group in here - there for member in group}
        others = {member for group in there - here for member in group}
        members = odd ^ others or odd
        return examples(sorted(self._roster.names[self._rows[member]] for member in members), 3)


def _members(values: Iterable[str | None]) -> dict[str, Members]:
    members = defaultdict(list)
    for position, value in enumerate(values):
        if value is not None:
            members[value].append(position)
    return {value: tuple(positions) for value, positions in members.items()}


def _sharing(members: dict[str, Members], value: str | None) -> Sharing:
    return frozenset(members.values() if value is None else [members[value]] if value in members else ())


def _groups(problem: Ranking, sides: _Sides, terms: Terms) -> Iterator[Finding]:
    rules = terms.rules
    for theirs, yours in zip(problem.reserves, rules.reserves, strict=False):
        yield from _same_entrants(sides, theirs, yours)
    unmatched = Counter((cap.most, sides.theirs(cap)) for cap in problem.caps)
    for cap in rules.caps:
        unmatched[cap.most, sides.yours(cap)] -= 1
        if unmatched[cap.most, sides.yours(cap)] < 0:
            yield "fail", f"No cap here covers the same entrants as yours, {quoted(cap_text(cap))}."
    # A rule that the user did not give still names a column, which their list may have.
    ungiven: list[Reserve | Cap] = [
        *(() if rules.reserves else problem.reserves),
        *(() if rules.caps else problem.caps),
    ]
    numbered = numbered_columns(problem) if problem.names == "coded" else set()
    for rule in ungiven:
        if sides.has_column(rule) and not (rule.value and rule.column in numbered):
            yield from _same_entrants(sides, rule, rule)
        elif not sides.is_even(rule):
            yield _unsettled(
                f"The {_named(rule)} covers only some entrants", "--reserve or --cap, with your own column"
            )


def _same_entrants(sides: _Sides, theirs: Reserve | Cap, yours: Reserve | Cap) -> Iterator[Finding]:
    if sides.theirs(theirs) != sides.yours(yours):
        who = sides.difference(theirs, yours)
        yield "fail", f"The {_named(theirs)} covers other entrants than it does in your list: {who}."


def _named(rule: Reserve | Cap) -> str:
    return f"reserve {quoted(admitted(rule))}" if isinstance(rule, Reserve) else f"cap {quoted(cap_text(rule))}"
