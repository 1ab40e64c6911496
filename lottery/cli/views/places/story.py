"""`explain` for a draw of places: everyone's turn in brief, or one entrant's in full."""

from collections.abc import Iterator

import msgspec

from lottery.analysis.places.story import Turn, turns
from lottery.cli.console.terminal import fields, paragraph, print_json, say, table
from lottery.cli.views.ceremony import show_details
from lottery.cli.views.openssl_lines import code_lines, ticket_lines
from lottery.cli.views.places.entry import CAVEAT, answer, entry_fields
from lottery.errors import counted
from lottery.protocol.kinds.ranking.codes import tidy_salt
from lottery.protocol.kinds.ranking.description import stage_text
from lottery.protocol.seeds.stream import Stream
from lottery.ranking.order import lowest_ticket, ticket_label
from lottery.roles.verifier.entries import Published

_MOST_TICKETS_SHOWN = 8


class Story:
    def __init__(self, published: Published) -> None:
        self._published, self._problem, self._result = published, published.problem, published.result
        self._transcript = transcript = published.transcript
        self._seeds = transcript.draw.seeds if transcript.draw else ()
        self._stream = Stream(transcript.commitment, self._seeds)
        self._order = self._result.order(self._problem)

    def of_everyone(self, *, everything: bool, as_json: bool) -> None:
        rows = zip(self._order, self._result.standings(), strict=True)
        told = ((entrant, standing, lowest_ticket(entrant, self._stream.block).hex()) for entrant, standing in rows)
        if as_json:
            listed = [{**s._asdict(), "tier": e.tier, "tickets": e.tickets, "ticket": ticket} for e, s, ticket in told]
            print_json({**self._head(), "entrants": listed})
            return
        self._show_key()
        paragraph("K gives each entrant their tickets. The lowest counts, and they line up by tier, then by it.", "2. ")
        say()
        paragraph("The places are given down that line. Add --name NAME for one entrant's story.", "3. ")
        show_details(self._transcript.kind, everything=everything)
        cells = (
            (str(s.rank), e.name, str(e.tier), ticket[:8], f"waiting {s.waiting}" if s.waiting else f"stage {s.stage}")
            for e, s, ticket in told
        )
        header = "Rank", "Entrant", "Tier", "Ticket", "Outcome"
        table(header, cells, len(self._order), align="rlrll", everything=everything)
        say()
        paragraph(CAVEAT)

    def of_one(self, typed: str, salt: str | None, *, as_json: bool) -> None:
        found = self._published.lookup(typed, salt)
        position = (found.rank or 1) - 1
        entrant = self._order[position]
        labels = [ticket_label(number, entrant.name) for number in range(1, entrant.tickets + 1)]
        tickets = {label: self._stream.block(label).hex() for label in labels}
        lowest = min(labels, key=tickets.__getitem__)
        shown = labels if len(labels) <= _MOST_TICKETS_SHOWN else [lowest]
        lines = [] if salt is None else code_lines(self._transcript.event or "", found.name, tidy_salt(salt))
        lines += ticket_lines(self._transcript.commitment, self._seeds, shown)
        stages = list(turns(self._problem, self._order, [entry.stage for entry in self._result.ranking], position))
        if as_json:
            story = {**msgspec.to_builtins(found), "ticket": tickets[lowest], "turns": [t._asdict() for t in stages]}
            print_json({**self._head(), "openssl": lines, "entrants": [story]})
            return
        paragraph(answer(found), colour="green" if found.stage is not None else None)
        fields([("Name", found.name), *entry_fields(self._problem, found)])
        say()
        self._show_key()
        paragraph(f"K gives this entrant {counted(len(labels), 'ticket')}, and the lowest counts.", "2. ")
        mark = {lowest: "  the lowest"} if len(labels) > 1 else {}
        fields([(f"Ticket {labels.index(label) + 1}", tickets[label] + mark.get(label, "")) for label in shown])
        say()
        better = sum(other.tier < entrant.tier for other in self._order[:position])
        paragraph(
            f"Everyone lines up by tier, then by ticket. Ahead of this entrant stand {better:,} in a better tier, and "
            f"{position - better:,} with a lower ticket. That is rank {position + 1:,}.",
            "3. ",
        )
        say()
        paragraph("The places are given down that line.", "4. ")
        for sentence in self._told(stages):
            paragraph(sentence, "   ")
        say()
        what = f"{'the code, ' * (salt is not None)}K and the {'tickets' if len(shown) > 1 else 'ticket'}"
        say(f"To recompute {what}, paste these lines into a POSIX shell:")
        say()
        for line in lines:
            say(line)
        say()
        paragraph(CAVEAT)

    def _head(self) -> dict[str, object]:
        return {"commitment": self._transcript.commitment, "seeds": self._seeds, "key": self._stream.key.hex()}

    def _show_key(self) -> None:
        paragraph("The commitment and the seed give the key K, by HMAC-SHA-256. All the rest comes from K.", "1. ")
        seeds = [("Seed", seed) for seed in self._seeds]
        title = self._transcript.opening.record.title
        fields([("Title", title), ("Commitment", self._transcript.commitment), *seeds, ("K", self._stream.key.hex())])
        say()

    def _told(self, stages: list[Turn]) -> Iterator[str]:
        for turn in stages:
            what = {
                "placed": "gave this entrant a place",
                "not admitted": "does not admit this entrant",
                "not reached": f"gave its last place at rank {turn.last_rank}" if turn.last_rank else "had none left",
                "capped": f"passed this entrant over, as the cap on their {turn.capped_by} was reached",
            }[turn.outcome]
            stage = (
                f"Stage {turn.stage}, {stage_text(self._problem, turn.stage)},"
                if self._problem.reserves
                else "The draw"
            )
            yield f"{stage} {what}."
