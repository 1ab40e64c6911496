"""A ceremony and its outcome, as every command shows them."""

from collections.abc import Sequence

from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import fields, paragraph, say, table
from lottery.cli.views.times import with_local_time
from lottery.protocol.kinds.kind import Listing
from lottery.protocol.kinds.known import AnyKind, AnyResult
from lottery.protocol.seeds.sources import Dice, Drand, Secret, Source
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import Cancel, Opening


def source_fields(sources: Sequence[Source], seeds: Sequence[str] = ()) -> list[tuple[str, str]]:
    pairs = []
    for place, source in enumerate(sources):
        number = f" {place + 1}" if len(sources) > 1 else ""
        pairs.append((f"Source{number}", source.describe()))
        pairs += [(f"Seed{number}", seed[:2000]) for seed in seeds[place : place + 1]]
    return pairs


def in_groups(source: Source, seed: str) -> str:
    """Break a run of digits into groups that can be read aloud. Tidying joins them again."""
    size = 5 if isinstance(source, Dice) else 8 if isinstance(source, Secret | Drand) else len(seed)
    return " ".join(seed[start : start + size] for start in range(0, len(seed), size))


def event_fields(opening: Opening) -> list[tuple[str, str]]:
    """The notice is left out: one that is copied from the file under test proves nothing."""
    if opening.event_name is None:
        return []
    return [("Event", opening.event_name), *[("Witness", key) for key in opening.witness_keys or ["none"]]]


def show_ceremony(transcript: Transcript) -> None:
    opening, drawn = transcript.opening.record, transcript.draw
    pairs = [
        *event_fields(opening),
        ("Problem", transcript.kind.describe()),
        ("Commitment", transcript.commitment),
        ("Signer", opening.signer),
        ("Opened", opening.time),
        ("Draw at", with_local_time(opening.draw_at)),
        *source_fields(opening.sources, drawn.seeds if drawn else ()),
    ]
    if drawn:
        pairs.append(("Drawn", drawn.time))
    elif transcript.closing and isinstance(cancel := transcript.closing.record, Cancel):
        pairs += [("Cancelled", cancel.time), ("Reason", cancel.reason)]
    # The title is the organiser's text. Behind a label, it cannot pose as a verdict.
    fields([("Title", opening.title), *pairs])


def show_details(kind: AnyKind, *, everything: bool) -> None:
    if details := kind.details():
        show_listing(details, everything)
        say()


def show_outcome(kind: AnyKind, result: AnyResult, *, everything: bool) -> None:
    with progress("Preparing the table"):
        listing, further = kind.listing(result), kind.further_listing(result)
    show_listing(listing, everything)
    if further:
        say()
        show_listing(further, everything)


def show_listing(listing: Listing, everything: bool) -> None:
    table(listing.header, listing.rows, listing.length, align=listing.align, everything=everything)
    paragraph(listing.summary, "  ")
