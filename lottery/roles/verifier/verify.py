"""Verify a transcript, given what the user knows from elsewhere."""

import re
import time
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import msgspec

from lottery.apportion.problem import Rule
from lottery.errors import LotteryError, quoted
from lottery.protocol.checks.ground import Ground
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.ten import unreadable, verify_transcript
from lottery.protocol.checks.verdict import Verdict
from lottery.protocol.kinds.ranking.roster import Entrants, ReadList, Roster, as_roster
from lottery.protocol.kinds.ranking.rules import read_rules
from lottery.protocol.kinds.seats.units import Units, as_units
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.seeds.sources import SourceChoice, tidy_source
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.events import tidy_event, tidy_notice
from lottery.protocol.values.decimals import whole_number
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MAX_FILE_BYTES
from lottery.protocol.values.text import WHITE_SPACE, FormatError, normalised
from lottery.protocol.values.times import seconds_from, to_time
from lottery.roles.verifier.lists import outline
from lottery.system.documents import open_export, read_roots
from lottery.system.files import FilePath, TooLarge, read_file


def verify(
    transcript: Transcript | bytes | FilePath,
    *,
    notice: str | None = None,
    log: FilePath | None = None,
    inputs: Units | Entrants | None = None,
    receipts: Mapping[str, str] | FilePath | None = None,
    event: str | None = None,
    signer: str | None = None,
    commitment: str | None = None,
    seeds: Sequence[str] = (),
    own_secrets: Sequence[str] = (),
    witnesses: Sequence[str] = (),
    quorum: int = 1,
    tsa_roots: Sequence[FilePath] = (),
    chains: Sequence[Chain] = (),
    seats: int | None = None,
    places: int | None = None,
    rule: Rule | None = None,
    minimum: int | None = None,
    maximum: int | None = None,
    tickets_column: str | None = None,
    first: Sequence[str] = (),
    tier_column: str | None = None,
    reserves: Sequence[str] = (),
    caps: Sequence[str] = (),
    private: bool = False,
    title: str | None = None,
    draw_at: datetime | None = None,
    sources: Sequence[SourceChoice] | None = None,
) -> Verdict:
    """Run the ten checks on a transcript, its JSON or its file. The keywords are what you know from elsewhere.

    A bad transcript gives a verdict that is not `valid`. Only an unusable argument raises `LotteryError`.
    """
    for what, texts in (("seeds", seeds), ("own secrets", own_secrets), ("witnesses", witnesses)):
        if isinstance(texts, str) or not all(isinstance(text, str) for text in texts):
            raise LotteryError(f"the {what} must be a list of strings.")
    trusted = [parse_key(key.strip(), WITNESS) for key in witnesses]
    if not 1 <= quorum <= max(1, len(trusted)):
        raise LotteryError(f"the quorum must be from 1 to the number of witnesses given, not {quorum}.")
    terms = Terms(
        seats=_count(seats, "seats"),
        places=_count(places, "places"),
        rule=rule,
        minimum=_count(minimum, "minimum"),
        maximum=_count(maximum, "maximum"),
        rules=read_rules(
            tickets_column=tickets_column, first=first, tier_column=tier_column, reserves=reserves, caps=caps
        ),
        private=private,
        salts=None if receipts is None else _salts(receipts),
    )
    ground = Ground(
        terms=terms,
        title=None if title is None else normalised(title),
        draw_at=None if draw_at is None else to_time(seconds_from(draw_at)),
        sources=None if sources is None else [tidy_source(source) for source in sources],
        event=None if event is None else tidy_event(event),
        notice=None if notice is None else tidy_notice(notice),
        signer=None if signer is None else parse_key(signer.strip()),
        commitment=None if commitment is None else _tidy_commitment(commitment),
        seeds=seeds,
        own_secrets=own_secrets,
        witnesses=trusted,
        quorum=quorum,
        tsa_roots=[root for path in tsa_roots for root in read_roots(path)],
        chains=chains,
        now=int(time.time()),
        log=None if log is None else _view_of(log, chains),
    )
    if isinstance(transcript, Transcript):
        transcript = transcript.to_json()
    try:
        data = transcript if isinstance(transcript, bytes) else read_file(transcript, MAX_FILE_BYTES)
    except TooLarge as error:
        return unreadable(FormatError(f"the file {error}"))
    return verify_transcript(data, msgspec.structs.replace(ground, terms=_with_inputs(terms, inputs, data)))


def _with_inputs(terms: Terms, inputs: Any, data: bytes) -> Terms:
    if inputs is None:
        # Receipts name everyone, so they can stand for a list that settles nothing else.
        bare = terms.salts is not None and terms.rules.tickets_column is None and not terms.rules.columns
        return msgspec.structs.replace(terms, roster=Roster(list(terms.salts or ()), {})) if bare else terms
    if (problem := outline(data)) is None:
        return terms
    if problem.kind is not None or terms.places is not None or isinstance(inputs, Roster | ReadList):
        return msgspec.structs.replace(terms, roster=as_roster(inputs))
    return msgspec.structs.replace(terms, table=as_units(inputs))


def _count(number: int | None, what: str) -> int | None:
    return None if number is None else whole_number(number, f"the {what}")


def _salts(receipts: Mapping[str, str] | FilePath) -> dict[str, str]:
    # A small `verify` spends most of its time on imports, so it loads only what its arguments need.
    from lottery.system.receipts import as_salts

    return as_salts(receipts)


def _view_of(path: FilePath, chains: Sequence[Chain]) -> LogView:
    from lottery.protocol.log.replay import summarise

    with open_export(path) as (header, lines):
        return summarise(header, lines, chains)


def _tidy_commitment(typed: str) -> str:
    digits = WHITE_SPACE.sub("", typed).lower()
    if not re.fullmatch("[0-9a-f]{1,64}", digits):
        raise LotteryError(f"the commitment {quoted(typed)} is not 64 hex digits.")
    return digits
