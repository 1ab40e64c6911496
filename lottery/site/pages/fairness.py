"""What the log says for and against a ceremony: who saw it in time, and what came before it."""

from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from lottery.protocol.evidence.attachments import check_evidence
from lottery.protocol.seeds.drand import QUICKNET
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.keys import WITNESS, VerifierKey, parse_key
from lottery.protocol.values.times import to_time
from lottery.roles.auditor.survey import Audited
from lottery.site.pages.overview import Site

_EARLIER_SHOWN = 5


class Seen(NamedTuple):
    """When a key first signed a log that holds some entry, if it ever did."""

    key: VerifierKey
    time: str | None
    in_time: bool


@dataclass(frozen=True)
class Tally:
    seen: list[Seen]

    @property
    def in_time(self) -> int:
        return sum(one.in_time for one in self.seen)

    @property
    def has_majority(self) -> bool:
        return 2 * self.in_time > len(self.seen)


@dataclass(frozen=True)
class Fairness:
    """`opening` and `closing` count only the witnesses that the opening names. `unnamed` are the other keys."""

    opening: Tally
    closing: Tally | None
    unnamed: Tally
    timestamps: int
    # How many of the seed's sources are drand's public chain, which alone needs nobody's word.
    beacons: int
    earlier: int
    # The last few earlier openings of the event, and whether witnesses saw each cancelled in time.
    latest_earlier: list[tuple[Audited, bool]]


def fairness_of(site: Site, transcript: Transcript) -> Fairness:
    ceremony, shown = site.by_commitment[transcript.commitment], check_evidence(transcript)
    draw_at = ceremony.opening.draw_at

    def tally(keys: list[VerifierKey], index: int, deadline: str | None) -> Tally:
        times = {key: to_time(seconds) for key, seconds in site.sightings.of_entry(index, keys).items()}
        timely = {key for key, time in times.items() if deadline is None or time < deadline}
        return Tally([Seen(key, times.get(key), key in timely) for key in keys])

    named = [parse_key(key, WITNESS) for key in ceremony.opening.witness_keys]
    unnamed = list(dict.fromkeys(key for key, _, _ in shown.cosigned if key not in named))
    closing = None
    if ceremony.closing_index is not None:
        closing = tally(named, ceremony.closing_index, draw_at if ceremony.state == "cancelled" else None)
    earlier = list(takewhile(lambda one: one is not ceremony, site.by_event.get(transcript.event, ())))
    return Fairness(
        opening=tally(named, ceremony.opening_index, draw_at),
        closing=closing,
        unnamed=tally(unnamed, ceremony.opening_index, draw_at),
        timestamps=len(shown.timestamps),
        beacons=sum(isinstance(one, Drand) and one.chain == QUICKNET.hash for one in ceremony.opening.sources),
        earlier=len(earlier),
        latest_earlier=[(one, site.survey.is_cleared(one, ceremony)) for one in earlier[-_EARLIER_SHOWN:]],
    )
