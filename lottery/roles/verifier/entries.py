"""What an entrant, or anyone, asks of a published ranking: an entry, and who is next."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cached_property
from itertools import islice

from msgspec import Struct

from lottery.errors import CheckFailed, LotteryError, counted, quoted
from lottery.protocol.kinds.known import AnyProblem
from lottery.protocol.kinds.ranking.alike import examples, folded
from lottery.protocol.kinds.ranking.codes import code_of, tidy_salt
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import State
from lottery.protocol.values.text import normalised, text_fault
from lottery.ranking.problem import Entrant, Ranking
from lottery.ranking.withdrawals import Offer, Offers, after_withdrawals
from lottery.roles.verifier.verify import verify
from lottery.system.csvfile import as_written
from lottery.system.files import FilePath
from lottery.system.receipts import SaltsLike, as_salts

_NAMES_SEARCHED = 20_000


class Found(Struct, frozen=True):
    """One entry. `rank` and `waiting` count from 1; they and `stage` are None until the draw."""

    name: str
    code: str | None
    state: State
    tier: int
    tickets: int
    values: dict[str, str | None]
    rank: int | None
    stage: int | None
    waiting: int | None


def lookup(transcript: Transcript | bytes | FilePath, name: str, salt: str | None = None) -> Found:
    """Find an entry in a valid announcement or transcript. In a private list, that takes the receipt's salt."""
    return Published(checked(transcript)).lookup(name, salt)


def next_offers(
    transcript: Transcript | bytes | FilePath, withdrawn: Iterable[str], *, receipts: SaltsLike | None = None
) -> Offers:
    """Say who is offered each place that is given up. A private list speaks in codes, or with `receipts` in names."""
    if isinstance(withdrawn, str | bytes):
        raise LotteryError("the withdrawals must be a list of names.")
    return Published(checked(transcript), receipts).offers(withdrawn)


def checked(transcript: Transcript | bytes | FilePath) -> Transcript:
    verdict = verify(transcript)
    if verdict.valid and verdict.transcript:
        return verdict.transcript
    fault = next(check for check in verdict.checks if check.status == "fail")
    message = f"the transcript is invalid, so it explains nothing.\n{fault.name}: {fault.detail}"
    raise CheckFailed(message, "`lottery verify` shows every check.")


def names_by_code(problem: AnyProblem, event: str | None, receipts: SaltsLike) -> dict[str, str]:
    """Open every row of a private list."""
    if not isinstance(problem, Ranking) or problem.names != "coded" or event is None:
        raise LotteryError("this draw has no coded names, so it has no receipts.", "leave out --receipts.")
    names = {code_of(event, name, salt): name for name, salt in as_salts(receipts).items()}
    if closed := sum(entrant.name not in names for entrant in problem.entrants):
        raise LotteryError(
            f"these receipts leave {closed:,} of the {counted(len(problem.entrants), 'entry', 'entries')} of "
            f"{quoted(event)} closed, so they are for another event or another list.",
            f"`lottery receipts LIST --event {event} --out FILE` makes them again.",
        )
    return names


class Published:
    """A ranking whose transcript has been checked."""

    def __init__(self, transcript: Transcript, receipts: SaltsLike | None = None) -> None:
        if not isinstance(transcript.problem, Ranking):
            raise LotteryError("this is a draw of seats, not of places.", "`lottery explain` tells a unit's story.")
        self.transcript, self.problem = transcript, transcript.problem
        self.names = {} if receipts is None else names_by_code(self.problem, transcript.event, receipts)
        self._entrants = {entrant.name: entrant for entrant in self.problem.entrants}
        if self.names:
            self._entrants |= {
                name: self._entrants[code] for code, name in self.names.items() if code in self._entrants
            }

    @property
    def result(self) -> RankingResult:
        if not isinstance(self.transcript.result, RankingResult):
            state = "was cancelled" if self.transcript.state == "cancelled" else "is still open"
            raise LotteryError(f"this ceremony {state}, so nobody has a place.", "`lottery lookup` finds an entry.")
        return self.transcript.result

    def lookup(self, typed: str, salt: str | None) -> Found:
        name, entrant = self.find(typed, salt)
        standing = None
        if self.transcript.result:
            standing = next(one for one in self.result.standings() if one.name == entrant.name)
        code = entrant.name if self.problem.names == "coded" else None
        values = dict(zip(self.problem.columns, entrant.values, strict=True))
        rank, stage, waiting = standing[1:] if standing else (None, None, None)
        return Found(name, code, self.transcript.state, entrant.tier, entrant.tickets, values, rank, stage, waiting)

    def offers(self, withdrawn: Iterable[str]) -> Offers:
        order, entries = self.result.order(self.problem), []
        for number, typed in enumerate(withdrawn, 1):
            if not (entrant := self._named(typed)):
                coded = self.problem.names == "coded" and not self.names
                hint = "a private list's withdrawals are codes; for names, add --receipts FILE." if coded else None
                message = f"withdrawal {number:,} names {quoted(typed)}, who is not an entrant."
                raise LotteryError(message, hint or self._suggestion(typed))
            entries.append(entrant.name)
        found = after_withdrawals(self.problem, order, entries)
        return _by_name(found, self.names) if self.names else found

    def find(self, typed: str, salt: str | None) -> tuple[str, Entrant]:
        """Return a person's name as it was entered, and their entry."""
        if salt is not None:
            return self._open(typed, tidy_salt(salt))
        if entrant := self._named(typed):
            return self.names.get(entrant.name, entrant.name), entrant
        if self.problem.names == "coded" and not self.names:
            raise LotteryError("this list is private, so a name alone finds nothing.", "add --salt, from the receipt.")
        raise LotteryError(f"this draw has no entrant {quoted(typed)}.", self._suggestion(typed))

    def _open(self, typed: str, salt: str) -> tuple[str, Entrant]:
        if self.problem.names != "coded":
            raise LotteryError("the names in this list are not coded.", "leave out --salt.")
        for name in _readings(typed):
            if not text_fault(name) and (
                entrant := self._entrants.get(code_of(self.transcript.event or "", name, salt))
            ):
                return name, entrant
        raise LotteryError(
            f"no entry of the event {self.transcript.event} fits {quoted(typed)} with that salt.",
            "copy both exactly from the receipt, capitals and accents too. If they are right, tell the organiser at "
            "once: this list leaves you out.",
        )

    def _named(self, typed: str) -> Entrant | None:
        readings = _readings(typed)
        if exact := next((name for name in (typed, *readings) if name in self._entrants), None):
            return self._entrants[exact]
        alike = self._alike.get(folded(typed), [])
        return self._entrants[alike[0]] if len(alike) == 1 else None

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        alike = defaultdict(list)
        for name in self._entrants:
            alike[folded(name)].append(name)
        return alike

    def _suggestion(self, typed: str) -> str | None:
        names = islice(self.names.values() or self._entrants, _NAMES_SEARCHED)
        near = self._alike.get(folded(typed)) or get_close_matches(normalised(typed)[:200], names)
        return f"did you mean {examples(near)}?" if near else None


def _readings(typed: str) -> list[str]:
    """A phone curls apostrophes, and a name copied from our spreadsheets may carry a guard against formulas."""
    if not isinstance(typed, str):
        raise LotteryError(f"a name is text, not {type(typed).__name__}.")
    name = normalised(typed)
    return [name, *as_written(name), re.sub("[\u2018\u2019]", "'", name), name.replace("'", "\u2019")]


def _by_name(found: Offers, names: Mapping[str, str]) -> Offers:
    offers = (
        Offer(names[one.withdrawn], one.had_place, tuple(names[code] for code in one.offered)) for one in found.offers
    )
    placed = {names[code]: stage for code, stage in found.placed.items()}
    return Offers(tuple(offers), placed, tuple(names[code] for code in found.waiting))
