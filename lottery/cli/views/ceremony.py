"""A ceremony and its outcome, as every command shows them."""

from collections.abc import Sequence

from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import fields, say, table
from lottery.protocol.kinds.known import AnyKind, AnyResult
from lottery.protocol.seeds.sources import Source
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import Cancel


def source_fields(sources: Sequence[Source], seeds: Sequence[str] = ()) -> list[tuple[str, str]]:
    pairs = []
    for place, source in enumerate(sources):
        number = f" {place + 1}" if len(sources) > 1 else ""
        pairs.append((f"Source{number}", source.describe()))
        pairs += [(f"Seed{number}", seed[:2000]) for seed in seeds[place : place + 1]]
    return pairs


def show_ceremony(transcript: Transcript) -> None:
    opening, drawn = transcript.opening.record, transcript.draw
    pairs = [
        ("Problem", transcript.kind.describe()),
        ("Commitment", transcript.commitment),
        ("Signer", opening.signer),
        ("Opened", opening.time),
        ("Draw at", opening.draw_at),
        *source_fields(opening.sources, drawn.seeds if drawn else ()),
    ]
    if drawn:
        pairs.append(("Drawn", drawn.time))
    elif transcript.closing and isinstance(cancel := transcript.closing.record, Cancel):
        pairs += [("Cancelled", cancel.time), ("Reason", cancel.reason)]
    # The title is the organiser's text. Behind a label, it cannot pose as a verdict.
    fields([("Title", opening.title), *pairs])


def show_outcome(kind: AnyKind, result: AnyResult, *, everything: bool) -> None:
    with progress("Preparing the table"):
        listing = kind.listing(result)
    table(listing.header, listing.rows, listing.length, align=listing.align, everything=everything)
    say(f"  {listing.summary}")
