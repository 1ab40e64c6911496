"""What `open` commits to: seats or places, as read from the user's file."""

import secrets
from typing import TypeAlias

from msgspec.structs import replace

from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import paragraph, warn
from lottery.cli.options.privacy import PrivacyFlags
from lottery.cli.options.ranking import DrawFlags
from lottery.cli.options.table import ProblemFlags
from lottery.cli.views.opening import show_plan
from lottery.errors import LotteryError, escaped
from lottery.protocol.kinds.known import kind_of
from lottery.protocol.kinds.ranking.codes import coded, numbered_columns
from lottery.protocol.kinds.ranking.description import rules_listing, tier_names
from lottery.protocol.transcript.events import tidy_event
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.times import to_time
from lottery.roles.organiser import ceremony
from lottery.roles.organiser.ceremony import DrawTime, Proposal
from lottery.roles.organiser.list_cautions import list_warnings
from lottery.roles.organiser.private import check_receipts_path, make_receipts, save_receipts
from lottery.store.home import Home
from lottery.system.files import STANDARD_STREAM, real_path


class SeatsSubject:
    def __init__(self, flags: ProblemFlags, event: str | None) -> None:
        self.event = event
        self.problem, self.source = flags.read()

    def warnings(self) -> list[str]:
        return []

    def facts(self) -> dict[str, object]:
        return {"units": len(self.problem.units)}

    def show_plan(self, plan: Opening, due: DrawTime, *, err: bool) -> None:
        kind = kind_of(self.problem)
        show_plan(plan, kind.describe(), None if err else kind.details(), due, err=err)

    def final(self, proposal: Proposal) -> Proposal:
        return proposal


class PlacesSubject:
    def __init__(self, flags: DrawFlags, event: str | None, privacy: PrivacyFlags, home: Home) -> None:
        self._privacy, self._home, self._made_up = privacy, home, event is None
        self.event = f"draw-{to_time(ceremony.now())[:10]}-{secrets.token_hex(3)}" if event is None else event
        if (path := privacy.receipts) is not None:
            if flags.path != STANDARD_STREAM and real_path(path) == real_path(flags.path):
                raise LotteryError(f"{escaped(path)} is the list itself.", "choose another name for the receipts.")
            check_receipts_path(path, tidy_event(self.event), home)
        self.problem, self._roster, self._rules, self.source = flags.read_ranking(
            privacy.receipt_flags.receipt_column or ()
        )

    def warnings(self) -> list[str]:
        return list_warnings(self.problem, self._roster, self._rules, private=self._privacy.private)

    def facts(self) -> dict[str, object]:
        size = len(self.problem.entrants)
        return {"units": size, "entrants": size, "places": self.problem.places, "receipts": self._privacy.receipts}

    def show_plan(self, plan: Opening, due: DrawTime, *, err: bool) -> None:
        problem, private = self.problem, self._privacy.private
        summary = kind_of(replace(problem, names="coded") if private else problem).describe()
        # The hash of the uncoded list would let anyone who saw it test a guess at the names.
        plan = replace(plan, inputs="known once the names are coded") if private else plan
        show_plan(plan, summary, rules_listing(problem, tier_names(self._rules)), due, err=err)
        if self._made_up:
            note = (
                f"With no --event, this one was made up: {self.event}. Announce it before the seed exists, as nothing "
                "else rules out that you opened several and showed the best."
            )
            paragraph(note, "Note: ", "  ", err=err)
        if private:
            hidden = numbered_columns(problem)
            numbers = "".join(f", and each {column} a number" for column in sorted(hidden))
            public = ["tier", "tickets", *(column for column in problem.columns if column not in hidden)]
            note = (
                f"Each name becomes a code{numbers}. These stay public: {', '.join(public)}. Only an auditor with your "
                "list and the receipts can see that nobody is invented or entered twice."
            )
            paragraph(note, "Note: ", "  ", err=err)

    def final(self, proposal: Proposal) -> Proposal:
        """Code a private list, and save its receipts before anything is committed."""
        if (path := self._privacy.receipts) is None:
            return proposal
        with progress("Coding the names"):
            receipts = make_receipts(self._roster, self.event, home=self._home)
            terms = proposal.title, proposal.choices, proposal.draw_at, proposal.event
            proposal = ceremony.propose(coded(self.problem, receipts.codes), *terms, self._home)
            content = self._privacy.receipt_flags.to_csv(receipts, self._roster)
        save_receipts(path, content, receipts.event, self._home, warn)
        return proposal


Subject: TypeAlias = SeatsSubject | PlacesSubject
