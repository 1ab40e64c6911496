"""Open, draw and cancel: the one place where keys, clock, store and protocol meet."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256

import msgspec
from sqlalchemy import Connection

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.known import AnyProblem, kind_of
from lottery.protocol.seeds.drand import QUICKNET, Chain, find_chain, require_pairings
from lottery.protocol.seeds.matching import match_seeds
from lottery.protocol.seeds.sources import Dice, Drand, Secret, SourceChoice, tidy_source
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.events import tidy_event
from lottery.protocol.transcript.records import Cancel, Closing, Draw, Opening, check_record, sign_record
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.limits import MAX_PROBLEM_BYTES, MAX_SOURCES
from lottery.protocol.values.text import tidy_text
from lottery.protocol.values.times import seconds_from, to_seconds, to_time
from lottery.roles.organiser.notices import witness_keys
from lottery.roles.organiser.rounds import OnRound, witnessed
from lottery.store.append import add_problem, append_entry
from lottery.store.home import Home, HomeLike, as_home
from lottery.store.queries import Ceremony, find_ceremony, is_opened, openings_of
from lottery.store.transcripts import load_transcript
from lottery.wording import how_far

DEFAULT_SOURCES = (Dice(20, 10),)
_RELAY_LAG_SECONDS = 30

DrawTime = datetime | timedelta | None


def now() -> int:
    return int(time.time())


@dataclass(frozen=True)
class Proposal:
    """A ceremony that has been checked, and not yet committed to."""

    problem: AnyProblem
    inputs: str
    title: str
    choices: tuple[SourceChoice, ...]
    draw_at: DrawTime
    event: str | None
    witnesses: tuple[str, ...]

    def opening(self, seconds: int, signer: str) -> Opening:
        due = _draw_second(self.draw_at, seconds)
        if due < seconds:
            raise LotteryError(f"the time of the draw, {to_time(due)}, has passed: it is {to_time(seconds)}.")
        if due == seconds and any(isinstance(choice, Chain) for choice in self.choices):
            raise LotteryError("a drand round must lie in the future.", "give --draw-at, such as --draw-at +1h.")
        sources = tuple(
            Drand(choice.hash, choice.first_round_from(due)) if isinstance(choice, Chain) else choice
            for choice in self.choices
        )
        opening = Opening(self.title, self.inputs, sources, to_time(due), to_time(seconds), signer)
        return msgspec.structs.replace(opening, event=self.event, witnesses=self.witnesses) if self.event else opening


def open_ceremony(
    problem: AnyProblem,
    *,
    event: str | None = None,
    title: str | None = None,
    sources: Sequence[SourceChoice] = DEFAULT_SOURCES,
    draw_at: DrawTime = None,
    home: HomeLike = None,
    on_round: OnRound | None = None,
) -> Transcript:
    """Commit to a problem and to the origin of its seed. Publish the returned announcement before the seed exists.

    `draw_at` is a time with a zone, a delay, or None for now. With an `event`, the opening names the home's witnesses.
    """
    home = as_home(home)
    return commit(propose(problem, title, sources, draw_at, event, home), home, on_round)


def propose(
    problem: AnyProblem,
    title: str | None,
    sources: Sequence[SourceChoice],
    draw_at: DrawTime,
    event: str | None,
    home: Home,
) -> Proposal:
    """Refuse, before anything is stored, all that `verify` would refuse."""
    kind = kind_of(problem)
    if event is None and kind.needs_event:
        raise LotteryError(f"a {kind.tag} needs an event: a name for its occasion, such as nursery-2031.")
    kind.check()
    kind.check_feasible()
    body = canonical(problem)
    if len(body) > MAX_PROBLEM_BYTES:
        raise LotteryError(f"the table takes {len(body):,} bytes as JSON, and the limit is {MAX_PROBLEM_BYTES:,}.")
    if not 1 <= len(sources) <= MAX_SOURCES:
        raise LotteryError(f"a ceremony has 1 to {MAX_SOURCES} seed sources, not {len(sources)}.")
    choices = tuple(map(tidy_source, sources))
    if any(isinstance(choice, Chain) for choice in choices):
        require_pairings()
    hashes = [choice.sha256 for choice in choices if isinstance(choice, Secret)]
    if len(set(hashes)) < len(hashes):
        raise LotteryError("two participants gave the same hash, so one of them holds no secret of their own.")
    title = kind.default_title if title is None else tidy_text(title, "the title")
    witnesses: tuple[str, ...] = ()
    if event is not None:
        event, witnesses = tidy_event(event), witness_keys(home)
        with home.database().reading() as connection:
            _refuse_second_opening(connection, event)
    proposal = Proposal(problem, sha256(body).hexdigest(), title, choices, draw_at, event, witnesses)
    proposal.opening(now(), "")
    return proposal


def commit(proposal: Proposal, home: Home, on_round: OnRound | None = None) -> Transcript:
    key, database = home.signing_key(), home.database(create=True)
    for choice in proposal.choices:
        if isinstance(choice, Chain) and choice != QUICKNET:
            home.remember_chain(choice)
    while True:
        with database.writing() as connection:
            # The clock is read under the lock, so that the log's times run forwards.
            opening = proposal.opening(now(), str(key.verifier()))
            check_record(opening)
            if proposal.event:
                _refuse_second_opening(connection, proposal.event)
            if not is_opened(connection, opening.commitment):
                add_problem(connection, proposal.inputs, proposal.problem)
                append_entry(connection, sign_record(opening, key), key)
                ceremony = find_ceremony(connection, opening.commitment)
                break
        # The very same opening was made in this second, and only the time can tell two apart.
        time.sleep(0.2)
    return witnessed(load_transcript(database, ceremony, proposal.problem), home, on_round)


def draw_ceremony(
    id: str,
    seeds: Sequence[str] = (),
    *,
    relays: Sequence[str] = (),
    chains: Sequence[Chain] = (),
    home: HomeLike = None,
    on_round: OnRound | None = None,
) -> Transcript:
    """Draw, finally. `seeds` are as typed, in the sources' order; a drand round that is left out is fetched.

    The same seeds again return the stored transcript, and any others are refused.
    """
    home = as_home(home)
    ceremony = look_up(id, home)
    final = gather_seeds(ceremony, seeds, [*chains, *home.chains()], relays)
    announcement = load_transcript(home.database(), ceremony)
    if announcement.draw:
        return witnessed(announcement, home, on_round)
    result = announcement.kind.draw(ceremony.commitment, final)
    record = Draw(ceremony.commitment, final, digest(result), "")
    transcript = load_transcript(home.database(), _close(record, home), announcement.problem, result)
    return witnessed(transcript, home, on_round)


def gather_seeds(
    ceremony: Ceremony, typed: Sequence[str], chains: Sequence[Chain], relays: Sequence[str], *, patient: bool = False
) -> tuple[str, ...]:
    """Return every seed, tidied and verified, without computing any outcome."""
    if isinstance(typed, str) or not all(isinstance(seed, str) for seed in typed):
        raise LotteryError("the seeds must be a list of strings. A seed is text, as its leading zeros count.")
    check_drawable(ceremony, chains)
    sources, closing = ceremony.opening.record.sources, ceremony.closing and ceremony.closing.record
    if closing and not typed and not all(isinstance(source, Drand) for source in sources):
        raise _already_closed(ceremony)
    seeds = match_seeds(sources, typed, chains)
    if isinstance(closing, Draw):
        if any(closing.seeds[place] != seed for place, seed in seeds.items()):
            raise _already_closed(ceremony)
        return closing.seeds
    for place, source in enumerate(sources):
        if place not in seeds and isinstance(source, Drand):
            seeds[place] = _fetch(source, _chain_of(source, chains), relays, patient)
    return tuple(seeds[place] for place in range(len(sources)))


def check_drawable(ceremony: Ceremony, chains: Sequence[Chain], *, early_is_fine: bool = False) -> None:
    if ceremony.state == "cancelled":
        raise _already_closed(ceremony)
    if ceremony.state == "open" and not early_is_fine:
        _check_due(ceremony, now())
    for source in ceremony.opening.record.sources:
        if isinstance(source, Drand):
            _chain_of(source, chains)


def cancel_ceremony(id: str, reason: str, *, home: HomeLike = None, on_round: OnRound | None = None) -> Transcript:
    """Close a ceremony without a draw. The cancellation stays in the log."""
    home = as_home(home)
    record = Cancel(look_up(id, home).commitment, tidy_text(reason, "the reason"), "")
    return witnessed(load_transcript(home.database(), _close(record, home)), home, on_round)


def export_transcript(id: str, *, home: HomeLike = None) -> Transcript:
    """Return a ceremony's transcript, or its announcement while it is open. This needs no private key."""
    home = as_home(home)
    return load_transcript(home.database(), look_up(id, home))


def look_up(id: str, home: Home) -> Ceremony:
    with home.database().reading() as connection:
        return find_ceremony(connection, id)


def _close(record: Closing, home: Home) -> Ceremony:
    """Time, sign and append a closing. If the very same one is there already, that one stands."""
    key = home.signing_key()
    with home.database().writing() as connection:
        ceremony, seconds = find_ceremony(connection, record.commitment), now()
        if ceremony.closing:
            if msgspec.structs.replace(ceremony.closing.record, time="") != record:
                raise _already_closed(ceremony)
            return ceremony
        if isinstance(record, Draw):
            _check_due(ceremony, seconds)
        elif to_time(seconds) < ceremony.opening.record.time:
            raise LotteryError(f"this machine's clock says {to_time(seconds)}, which is before the opening.")
        append_entry(connection, sign_record(msgspec.structs.replace(record, time=to_time(seconds)), key), key)
        return find_ceremony(connection, record.commitment)


def _refuse_second_opening(connection: Connection, event: str) -> None:
    for earlier in openings_of(connection, event):
        if earlier.state != "cancelled":
            raise LotteryError(
                f'the event "{event}" is already {earlier.state}, as {earlier.id}, and the first opening is the one '
                "that counts.",
                "to correct it, cancel it before its draw, have your witnesses cosign that, and open again."
                if earlier.state == "open"
                else "a draw is final. Another occasion needs another --event.",
            )


def _check_due(ceremony: Ceremony, seconds: int) -> None:
    draw_at = ceremony.opening.record.draw_at
    if seconds < to_seconds(draw_at):
        raise LotteryError(
            f"it is {to_time(seconds)}, and this ceremony may not be drawn before {draw_at}, "
            f"{how_far(to_seconds(draw_at) - seconds)}.",
            "come back then, or add --wait.",
        )


def _already_closed(ceremony: Ceremony) -> LotteryError:
    closing = ceremony.closing and ceremony.closing.record
    how = f"cancelled: {quoted(closing.reason)}" if isinstance(closing, Cancel) else "drawn, and a draw is final"
    return LotteryError(
        f"ceremony {ceremony.id} was already {how}.", f"`lottery export {ceremony.id}` gives its record."
    )


def _draw_second(draw_at: DrawTime, seconds: int) -> int:
    if isinstance(draw_at, datetime):
        return seconds_from(draw_at)
    return seconds if draw_at is None else seconds - (-draw_at // timedelta(seconds=1))


def _chain_of(source: Drand, chains: Sequence[Chain]) -> Chain:
    if chain := find_chain(source.chain, chains):
        return chain
    raise LotteryError(f"the drand chain {source.chain} is not known here.", "give its description with --drand-chain.")


def _fetch(source: Drand, chain: Chain, relays: Sequence[str], patient: bool) -> str:
    from lottery.system.exchange import Unanswered
    from lottery.system.network import fetch_round, relays_for

    relays, due = relays_for(chain, relays), chain.round_time(source.round)
    if due - now() > _RELAY_LAG_SECONDS and not patient:
        raise LotteryError(f"drand round {source.round} is not due until {to_time(due)}.", "add --wait.")
    time.sleep(max(0, due - time.time()))
    while True:
        try:
            return fetch_round(source, chain, relays)
        except Unanswered:
            # A round takes a moment to reach the relays.
            if not patient or now() > due + _RELAY_LAG_SECONDS:
                raise
        time.sleep(1)
