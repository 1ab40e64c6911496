"""What a verdict's passes rest on, which no file can prove."""

from collections.abc import Iterator

from lottery.protocol.checks.ground import Ground, Pinned
from lottery.protocol.checks.seed_origin import has_own_secret
from lottery.protocol.seeds.drand import QUICKNET
from lottery.protocol.seeds.sources import Drand, Secret
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import ID_LENGTH


def assumptions(transcript: Transcript, ground: Ground, pinned: Pinned, stamped: bool) -> Iterator[str]:
    opening = transcript.opening.record
    if pinned.notice:
        yield "Your notice is the one official notice for this occasion, published before the seed existed."
    elif pinned.event and not pinned.commitment:
        yield f"{opening.event_name} is the one official name of this occasion, published before the seed existed."
    if ground.signer:
        yield "The key you gave is the organiser's only one."
    if pinned.commitment:
        yield "You saw the commitment before the seed existed, and everyone else was shown the same one."
    for whose, witnesses in (("The witnesses that the organiser named", pinned.named), ("Your witnesses", pinned.own)):
        if witnesses and witnesses.keys:
            names = ", ".join(f"{key.name}+{key.id.hex()}" for key in witnesses.keys)
            yield f"{whose} are honest, and the organiser holds none of their keys: {names}."
    if stamped:
        yield "The timestamp authority is honest. Whether its certificate was revoked is not checked."
    yield from _about_seeds(transcript, ground)
    yield from transcript.kind.assumptions(ground.terms)


def _about_seeds(transcript: Transcript, ground: Ground) -> Iterator[str]:
    opening, drawn = transcript.opening.record, transcript.draw
    for chain in dict.fromkeys(s.chain for s in opening.sources if isinstance(s, Drand) and ground.trusts(s)):
        if chain == QUICKNET.hash:
            yield "The operators of drand did not join together to reveal a round early."
        else:
            yield f"Whoever holds the key of the private drand chain {chain[:ID_LENGTH]} revealed no round early."
    if not all(isinstance(source, Drand) for source in opening.sources):
        yield f"No seed other than drand's appeared earlier than {opening.draw_at}."
    if ground.seeds and not all(isinstance(source, Drand | Secret) for source in opening.sources):
        yield "The seeds you gave are the ones that appeared in public, and nobody could steer them."
    if drawn and has_own_secret(opening, drawn, ground):
        yield "The secret you gave is your own: you made it, and told nobody before the draw."
