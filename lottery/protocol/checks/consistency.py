"""Checks 1 to 6, which need the transcript alone."""

from lottery.errors import counted, quoted
from lottery.protocol.checks.ground import Ground
from lottery.protocol.evidence.attachments import Shown, check_evidence
from lottery.protocol.kinds.known import AnyKind
from lottery.protocol.seeds.drand import Chain, NoPairings, find_chain
from lottery.protocol.seeds.matching import seed_fault, unknown_chains
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import Closing, Draw, Entry, Opening, is_signed
from lottery.protocol.values.encoding import digest
from lottery.protocol.values.finding import Finding, sentence
from lottery.protocol.values.keys import parse_key
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import to_seconds

NO_DRAW: Finding = "unproven", "There is no draw to check."


def check_format(transcript: Transcript) -> tuple[Finding, Shown]:
    """1. Reading the transcript has checked all but its evidence."""
    try:
        shown = check_evidence(transcript)
    except FormatError as error:
        return ("fail", f"The attached evidence is false: {error}"), Shown()
    attached = " The attached proofs hold." if shown.checkpoints or shown.timestamps else ""
    return ("pass", f"The file is well formed, and its problem is feasible.{attached}"), shown


def check_inputs(kind: AnyKind, opening: Opening, ground: Ground) -> Finding:
    """2. The problem is the committed one, and the user's."""
    if digest(kind.problem) != opening.inputs:
        return "fail", "The table or the terms in this file are not the ones that were committed to."
    if fault := _other_ceremony(opening, ground):
        return "fail", fault
    return kind.compare(ground.terms, opening.event_name)


def check_signatures(opening: Entry[Opening], closing: Entry[Closing] | None) -> Finding:
    """3. One key signed both entries, and they belong together."""
    signer = parse_key(opening.record.signer)
    if not is_signed(opening, signer):
        return "fail", "The opening was changed after it was signed, or was signed by another key."
    if closing and not is_signed(closing, signer):
        return "fail", "The closing was changed after it was signed, or was signed by another key."
    if closing and closing.record.commitment != opening.record.commitment:
        return "fail", "The closing belongs to another ceremony."
    return "pass", f"The {'opening and the closing are' if closing else 'opening is'} signed by the key in the file."


def check_timeline(opening: Opening, closing: Closing | None, ground: Ground) -> Finding:
    """4. The times are in order."""
    drawn = closing if isinstance(closing, Draw) else None
    if opening.draw_at < opening.time:
        return "fail", f"The draw was set for {opening.draw_at}, before the opening at {opening.time}."
    if opening.draw_at == opening.time and any(isinstance(source, Drand) for source in opening.sources):
        return "fail", "A drand draw must be set for a time after the opening."
    if drawn and drawn.time < opening.draw_at:
        return "fail", f"The draw was made at {drawn.time}, before its set time, {opening.draw_at}."
    if closing and closing.time < opening.time:
        return "fail", f"The ceremony was cancelled at {closing.time}, before it was opened."
    if not drawn and (fault := _wrong_round(opening, ground)):
        return "fail", fault
    return "pass", "The stated times are in order. They are the organiser's own word."


def check_seeds(opening: Opening, drawn: Draw | None, ground: Ground) -> Finding:
    """5. Each seed is valid for its source."""
    if not drawn:
        return NO_DRAW
    sources = opening.sources
    if len(drawn.seeds) != len(sources):
        return "fail", f"There are {counted(len(drawn.seeds), 'seed')} for {counted(len(sources), 'source')}."
    if fault := _wrong_round(opening, ground):
        return "fail", fault
    unchecked = None
    for source, seed in zip(sources, drawn.seeds, strict=True):
        try:
            if fault := seed_fault(source, seed, ground.chains):
                return "fail", sentence(fault + ".")
        except NoPairings as error:
            unchecked = f"The seed may be false: {error} To check it, {error.hint}"
    if unchecked:
        return "unproven", unchecked
    if unknown := unknown_chains(sources, ground.chains):
        return "unproven", (
            f"The drand chain {unknown[0]} is not quicknet, and whoever holds its key knows every round in advance. "
            "If you trust it: --drand-chain FILE."
        )
    return "pass", "Each seed is valid for its source."


def check_result(transcript: Transcript) -> Finding:
    """6. The seed gives this result."""
    drawn, stated = transcript.draw, transcript.result
    if not drawn or not stated:
        return NO_DRAW
    result = transcript.kind.draw(transcript.commitment, drawn.seeds)
    if result != stated:
        return "fail", f"The stated result is not what the seed gives: {transcript.kind.difference(stated, result)}."
    if digest(stated) != drawn.result:
        return "fail", "The result is not the one that the draw's record names."
    return "pass", "Recomputing the draw from the seed gives exactly this result."


def _wrong_round(opening: Opening, ground: Ground) -> str | None:
    for source in opening.sources:
        if isinstance(source, Drand) and (chain := find_chain(source.chain, ground.chains)):
            due = chain.first_round_from(to_seconds(opening.draw_at))
            if source.round != due:
                return f"The drand round for {opening.draw_at} is {due}, not {source.round}."
    return None


def _other_ceremony(opening: Opening, ground: Ground) -> str | None:
    if ground.event not in (None, opening.event_name):
        whose = f"is for the event {opening.event_name}" if opening.event_name else "names no event"
        return f"This ceremony {whose}, and you gave {ground.event}."
    if ground.title is not None and ground.title != opening.title:
        return f"This ceremony's title is not the one you gave, {quoted(ground.title)}."
    if ground.draw_at not in (None, opening.draw_at):
        return f"This draw was set for {opening.draw_at}, and you gave {ground.draw_at}."
    if ground.sources is not None:
        yours = [source.hash if isinstance(source, Chain) else source for source in ground.sources]
        if yours != [source.chain if isinstance(source, Drand) else source for source in opening.sources]:
            return "The sources of this ceremony's seed are not the ones you gave."
    return None
