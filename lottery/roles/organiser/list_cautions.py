"""What the organiser should know about a list of people before it is published for good."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from lottery.errors import counted, quoted
from lottery.protocol.kinds.ranking.alike import examples, squeezed
from lottery.protocol.kinds.ranking.codes import numbered_columns
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.kinds.ranking.rules import Rules
from lottery.ranking.problem import Ranking
from lottery.wording import listed

# Statistics offices commonly withhold a count below this.
FEW = 5


def list_warnings(problem: Ranking, roster: Roster, rules: Rules, *, private: bool) -> list[str]:
    found = [*_other_spellings(roster, rules), *_alike_names(problem)]
    if problem.places >= len(problem.entrants) and not problem.caps:
        found.append("there are places for everyone, so the draw settles only their order.")
    if not private:
        values = f", each with their {' and '.join(problem.columns)}" * bool(problem.columns)
        found.append(
            f"the names will be public for good{values}: in the transcript, the log and every copy of them. "
            "To publish codes in their place, add --private --receipts FILE."
        )
    if rare := _rare_traits(problem, private):
        risk = "whoever knows that of someone can find their row and result" if private else "it stands by their names"
        found.append(f"what is published singles out a few people, and {risk}: {listed(rare)}.")
    return found


def _other_spellings(roster: Roster, rules: Rules) -> Iterator[str]:
    for column in dict.fromkeys(map(roster.column, rules.columns)):
        if merged := [f"{quoted(other)} as {quoted(value)}" for other, value in column.merged()]:
            yield f"in the column {quoted(column.heading)}, case and spacing are ignored: counted {listed(merged)}."


def _alike_names(problem: Ranking) -> Iterator[str]:
    groups = defaultdict(list)
    for entrant in problem.entrants:
        groups[squeezed(entrant.name)].append(entrant.name)
    if alike := [name for names in groups.values() if len(names) > 1 for name in names]:
        yield f"some names differ only by case or spacing, and may be one person entered twice: {examples(alike)}."


def _rare_traits(problem: Ranking, private: bool) -> list[str]:
    traits = {
        "tier": [f"tier {entrant.tier}" for entrant in problem.entrants],
        "tickets": [counted(entrant.tickets, "ticket") for entrant in problem.entrants],
    }
    for column in problem.columns:
        cells = problem.cells(column)
        sizes = Counter(cells)
        if column not in numbered_columns(problem):
            words = {value: f"{column} = {value}" if value else f"any other {column}" for value in sizes}
        elif private:
            # The value becomes a number, but how many share it still shows.
            words = {value: f"{size:,} from one {column}" if value else f"no {column}" for value, size in sizes.items()}
        else:
            continue
        traits[f"={column}"] = [words[value] for value in cells]
    telling = [column for column in traits.values() if len(set(column)) > 1]
    rare = {trait: held for column in telling for trait, held in Counter(column).items() if held < FEW}
    found = [f"{trait} ({counted(held, 'entrant')})" for trait, held in rare.items()]
    mixes = Counter(zip(*telling, strict=True))
    if mixed := sum(held for mix, held in mixes.items() if held < FEW and not rare.keys() & mix):
        found.append(f"a mix of tier, tickets and values that fewer than {FEW} share ({counted(mixed, 'entrant')})")
    return found
