"""A ranking's rules and its outcome, in plain words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from lottery.errors import counted, quoted
from lottery.protocol.kinds.kind import Listing
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.kinds.ranking.rules import Rules
from lottery.ranking.problem import Cap, Ranking, Reserve


def describe_ranking(problem: Ranking) -> str:
    tiers, tickets = {e.tier for e in problem.entrants}, {e.tickets for e in problem.entrants}
    parts = [f"{counted(problem.places, 'place')} among {counted(len(problem.entrants), 'entrant')}"]
    parts += [f"{len(tiers):,} tiers"] * (len(tiers) > 1)
    parts += [f"{min(tickets):,} to {max(tickets):,} tickets each"] * (len(tickets) > 1)
    parts += [
        counted(len(rules), word) for rules, word in ((problem.reserves, "reserve"), (problem.caps, "cap")) if rules
    ]
    return ", ".join(parts + ["names coded"] * (problem.names == "coded"))


def admitted(reserve: Reserve) -> str:
    return "open to all" if reserve.column is None else f"for {reserve.column} = {reserve.value}"


def stage_text(problem: Ranking, stage: int) -> str:
    return admitted(problem.reserves[stage]) if stage < len(problem.reserves) else "open to all"


def cap_text(cap: Cap) -> str:
    group = f"each {cap.column}" if cap.value is None else f"{cap.column} = {cap.value}"
    return f"at most {counted(cap.most, 'place')} for {group}"


def tier_names(rules: Rules) -> dict[int, str]:
    """Only the organiser's own rules say what a tier means. The problem holds its number alone."""
    names = [f"{column} = {value}" for column, value in rules.first]
    return dict(enumerate([*names, "everyone else"], 1)) if names else {}


def rules_listing(problem: Ranking, names: Mapping[int, str] | None = None) -> Listing | None:
    """List each tier, number of tickets, stage and cap, with how many entrants it holds."""
    rows = [(rule, meaning, f"{held:,}") for rule, meaning, held in _rules(problem, names or {})]
    if not rows:
        return None
    tiers = len({entrant.tier for entrant in problem.entrants}) > 1
    summary = "The lottery puts everyone in one order" + ", and a better tier always comes first" * tiers + ". "
    if problem.reserves:
        summary += "Each stage in turn takes the first whom it admits, and unused places pass to the last."
    else:
        summary += "The places go to the first in it."
    summary += " Whoever would break a cap is passed over." * bool(problem.caps)
    return Listing(("Rule", "Meaning", "Entrants"), rows, len(rows), summary, "ll")


def _rules(problem: Ranking, names: Mapping[int, str]) -> Iterator[tuple[str, str, int]]:
    everyone = len(problem.entrants)
    tiers, tickets = Counter(e.tier for e in problem.entrants), Counter(e.tickets for e in problem.entrants)
    if len(tiers) > 1 or names:
        ends = {max(tiers): "last", min(tiers): "first"}
        for tier, held in sorted(tiers.items()):
            yield f"Tier {tier}", names.get(tier) or ends.get(tier, "next"), held
    if len(tickets) > 1:
        yield from (("Tickets", f"{number:,} each", held) for number, held in sorted(tickets.items()))
    counts = {column: Counter(problem.cells(column)) for column in problem.columns}
    for stage, reserve in enumerate(problem.reserves):
        held = everyone if reserve.column is None else counts[reserve.column][reserve.value]
        yield f"Stage {stage}", f"{counted(reserve.places, 'place')} {admitted(reserve)}", held
    if problem.reserves:
        rest = problem.places - sum(reserve.places for reserve in problem.reserves)
        left = f"{counted(rest, 'place')} and any left unused" if rest else "any places left unused"
        yield f"Stage {len(problem.reserves)}", f"{left}, open to all", everyone
    for cap in problem.caps:
        if cap.value is None:
            sizes = [size for value, size in counts[cap.column].items() if value is not None]
            larger = sum(size > cap.most for size in sizes)
            yield "Cap", f"{cap_text(cap)} ({larger:,} of {len(sizes):,} ask for more)", sum(sizes)
        else:
            yield "Cap", cap_text(cap), counts[cap.column][cap.value]


def placed_listing(problem: Ranking, result: RankingResult, names: Mapping[str, str]) -> Listing:
    given = sum(entry.stage is not None for entry in result.ranking)
    summary = f"{counted(given, 'place')} given."
    if unfilled := problem.places - given:
        cause = "there are too few entrants" if given == len(result.ranking) else "the caps hold back all who wait"
        summary += f" {counted(unfilled, 'place')} left unfilled, as {cause}."
    header: Sequence[str] = ("Rank", "Given a place", "Stage")[: 3 if problem.reserves else 2]
    rows = (
        (str(rank), names.get(name, name), f"{stage}: {stage_text(problem, stage)}")[: len(header)]
        for name, rank, stage, _ in result.standings()
        if stage is not None
    )
    return Listing(header, rows, given, summary, "rll")


def waiting_listing(problem: Ranking, result: RankingResult, names: Mapping[str, str]) -> Listing | None:
    if not (length := sum(entry.stage is None for entry in result.ranking)):
        return None
    rows = (
        (str(waiting), names.get(name, name), str(rank)) for name, rank, _, waiting in result.standings() if waiting
    )
    summary = f"{counted(length, 'entrant')} on the waiting list."
    if problem.reserves or problem.caps:
        summary += " A freed place goes to the first whom its stage and the caps admit: `lottery next` says who."
    return Listing(("Waiting", "Entrant", "Rank"), rows, length, summary, "rlr")


def first_difference(stated: RankingResult, recomputed: RankingResult) -> str:
    for rank, (claimed, due) in enumerate(zip(stated.ranking, recomputed.ranking, strict=False), 1):
        if claimed.name != due.name:
            return f"rank {rank:,} should be {quoted(due.name)}, not {quoted(claimed.name)}"
        if claimed.stage != due.stage:
            return f"{quoted(due.name)} should have {_place(due.stage)}, not {_place(claimed.stage)}"
    return f"it lists {counted(len(stated.ranking), 'entrant')}, and should list {len(recomputed.ranking):,}"


def _place(stage: int | None) -> str:
    return "a turn on the waiting list" if stage is None else f"a place in stage {stage}"
