"""The ten checks of section 7, in its order. The first six need the transcript alone."""

from lottery.apportion.infeasible import Infeasible
from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.checks.log_summary import LogView
from lottery.protocol.checks.verdict import Check, Ground, Verdict
from lottery.protocol.evidence.attachments import Shown, check_evidence
from lottery.protocol.evidence.merkle import leaf_hash
from lottery.protocol.kinds.known import AnyKind, AnyResult
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.seeds.drand import find_chain
from lottery.protocol.seeds.matching import label, match_seeds, seed_fault, unknown_chains
from lottery.protocol.seeds.sources import Drand, Secret
from lottery.protocol.transcript.document import Transcript, parse_transcript
from lottery.protocol.transcript.records import ID_LENGTH, Closing, Draw, Entry, Opening, is_signed
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.finding import Finding
from lottery.protocol.values.keys import parse_key
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import to_seconds, to_time

CHECK_NAMES = (
    *("format", "inputs", "signatures", "timeline", "seeds", "result"),
    *("signer", "prior-commitment", "seed-origin", "only-draw"),
)
_NO_DRAW: Finding = "unproven", "There is no draw to check."


def verify_transcript(data: bytes, ground: Ground) -> Verdict:
    try:
        transcript = parse_transcript(data)
        transcript.kind.check_feasible()
    except (FormatError, Infeasible) as error:
        return unreadable(error)
    opening, closing, drawn = transcript.opening, transcript.closing, transcript.draw
    well_formed, shown = check_format(transcript)
    findings = (
        well_formed,
        check_inputs(transcript.kind, opening.record, ground),
        check_signatures(opening, closing),
        check_timeline(opening.record, closing.record if closing else None, ground),
        check_seeds(opening.record, drawn, ground),
        check_result(transcript),
        check_signer(opening.record, ground),
        check_prior_commitment(opening.record, shown, ground),
        check_seed_origin(opening.record, drawn, ground),
        check_only_draw(transcript, shown, ground.log),
    )
    checks = tuple(Check(name, *finding) for name, finding in zip(CHECK_NAMES, findings, strict=True))
    wants_outcome = ground.seeds and not drawn and Verdict(checks).valid
    unsigned = _unsigned_result(transcript, ground) if wants_outcome else None
    return Verdict(checks, transcript, transcript.kind.expected, unsigned, tuple(shown.ignored))


def unreadable(error: LotteryError) -> Verdict:
    others = (Check(name, "unproven", "Not checked, as the format failed.") for name in CHECK_NAMES[1:])
    return Verdict((Check("format", "fail", _sentence(str(error).replace("\n", " "))), *others))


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
        return "fail", "The table, seats or rule in this file are not the ones that were committed to."
    return kind.compare(Terms(table=ground.table), opening.event_name)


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
        return _NO_DRAW
    sources = opening.sources
    if len(drawn.seeds) != len(sources):
        return "fail", f"There are {counted(len(drawn.seeds), 'seed')} for {counted(len(sources), 'source')}."
    if fault := _wrong_round(opening, ground):
        return "fail", fault
    for source, seed in zip(sources, drawn.seeds, strict=True):
        if fault := seed_fault(source, seed, ground.chains):
            return "fail", _sentence(fault + ".")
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
        return _NO_DRAW
    result = transcript.kind.draw(transcript.commitment, drawn.seeds)
    if result != stated:
        return "fail", f"The stated result is not what the seed gives: {transcript.kind.difference(stated, result)}."
    if digest(stated) != drawn.result:
        return "fail", "The result is not the one that the draw's record names."
    return "pass", "Recomputing the draw from the seed gives exactly this allocation."


def check_signer(opening: Opening, ground: Ground) -> Finding:
    """7. The key is the organiser's."""
    if ground.signer is None:
        return "unproven", "Anyone can make a key. To prove whose this is: --signer KEY, from a source you trust."
    if str(ground.signer) != opening.signer:
        return "fail", f"The file's key is {opening.signer}, which is not the one you gave."
    return "pass", "The file's key is the one you gave."


def check_prior_commitment(opening: Opening, shown: Shown, ground: Ground) -> Finding:
    """8. Someone else saw the commitment before the seed."""
    pinned, commitment = ground.commitment, opening.commitment
    if pinned and not commitment.startswith(pinned):
        return "fail", f"The commitment is {commitment}, which is not the one you gave."
    if pinned == commitment:
        return "pass", "The commitment is the one you gave. This holds only if you saw it before the seed existed."
    sightings = [_witnessed(opening, shown, ground), _timestamped(opening, shown, ground)]
    if proofs := [detail for status, detail in sightings if status == "pass"]:
        if not any(_is_trusted_drand(source, ground) for source in opening.sources):
            proofs.append("This holds only if the seed appeared no earlier than that.")
        elif not all(isinstance(source, Drand) for source in opening.sources):
            proofs.append("That is before the drand round; for other seeds it holds only if they appeared no earlier.")
        return "pass", " ".join(proofs)
    reasons = ["A short commitment proves nothing."] if pinned else []
    reasons += [detail for _, detail in sightings if detail]
    reasons.append(
        "To prove that the inputs were fixed before the seed: --commitment with all 64 digits as you saw them "
        "beforehand, or --witness KEY, or --tsa-root PEM."
    )
    return "unproven", " ".join(reasons)


def check_seed_origin(opening: Opening, drawn: Draw | None, ground: Ground) -> Finding:
    """9. The organiser could not choose a seed."""
    if not drawn:
        return _NO_DRAW
    seeded = list(zip(opening.sources, drawn.seeds, strict=False))
    pinned: set[int] = set()
    for typed in ground.seeds:
        fits = [place for place, (source, seed) in enumerate(seeded) if seed in (typed, source.tidy(typed))]
        if not fits:
            return "fail", f"The seed you gave, {quoted(typed)}, is not one that this draw used."
        pinned.add(next((place for place in fits if place not in pinned), fits[0]))
    if check_seeds(opening, drawn, ground)[0] != "pass":
        return "unproven", "The seeds themselves did not pass check 5."
    others = [source for place, (source, _) in enumerate(seeded) if place not in pinned]
    if unbound := [source for source in others if not isinstance(source, Drand | Secret)]:
        return "unproven", (
            f"The organiser could have chosen the seed for {' and '.join(map(label, unbound))}. "
            "To prove otherwise: --seed with what you saw in public."
        )
    if not pinned and not any(isinstance(source, Drand) for source in others):
        return "unproven", (
            "Every seed is a secret, and the organiser may have known them all. If one is your own: --seed with it."
        )
    return "pass", "Every seed is drand's, a committed secret, or one that you gave."


def check_only_draw(transcript: Transcript, shown: Shown, log: LogView | None) -> Finding:
    """10. The log holds no other draw of these inputs."""
    if log is None:
        return "unproven", "The organiser could have run other draws and shown only this one. To check: --log FILE."
    if finding := _log_lacks_transcript(transcript, shown, log):
        return finding
    own = log.ceremonies[transcript.commitment]
    scope = (
        f"This speaks for one log, up to its checkpoint of {counted(log.tree.size, 'entry', 'entries')}; "
        f"it holds {counted(len(log.ceremonies) - 1, 'other ceremony', 'other ceremonies')}."
    )
    if own.state != transcript.state:
        scope += f" The log shows that this ceremony has since been {own.state}."
    rivals = [
        f"{commitment[:ID_LENGTH]} ({other.state})"
        for commitment, other in log.ceremonies.items()
        if other.inputs == own.inputs and other is not own
    ]
    if rivals:
        return "unproven", f"The same inputs were also opened as {', '.join(rivals)}. {scope}"
    return "pass", f"The log holds this ceremony, and no other opening of the same inputs. {scope}"


def _wrong_round(opening: Opening, ground: Ground) -> str | None:
    for source in opening.sources:
        if isinstance(source, Drand) and (chain := find_chain(source.chain, ground.chains)):
            due = chain.first_round_from(to_seconds(opening.draw_at))
            if source.round != due:
                return f"The drand round for {opening.draw_at} is {due}, not {source.round}."
    return None


def _is_trusted_drand(source: object, ground: Ground) -> bool:
    return isinstance(source, Drand) and find_chain(source.chain, ground.chains) is not None


def _witnessed(opening: Opening, shown: Shown, ground: Ground) -> Finding:
    draw_at, own_key = opening.draw_at, parse_key(opening.signer).public
    # By public key, so that one witness under two names, or the organiser under another, adds nothing.
    early = {
        witness.public: witness.name
        for witness, time in shown.cosigned_at
        if witness in ground.witnesses and witness.public != own_key and time < to_seconds(draw_at)
    }
    if len(early) >= ground.quorum:
        return "pass", f"Witnessed before {draw_at} by {', '.join(early.values())}."
    if ground.witnesses:
        return "unproven", f"Of your witnesses, {len(early)} cosigned before {draw_at}; you need {ground.quorum}."
    return "unproven", "The file has cosignatures, but you named no witness." if shown.cosigned_at else ""


def _timestamped(opening: Opening, shown: Shown, ground: Ground) -> Finding:
    if not ground.tsa_roots:
        return "unproven", "The file has a timestamp, but you named no authority." if shown.timestamps else ""
    from lottery.protocol.evidence.timestamps import chains_to, check_timestamp

    draw_at, commitment = opening.draw_at, opening.commitment
    trusted = [token for token in shown.timestamps if chains_to(token, commitment, ground.tsa_roots)]
    if not trusted:
        return "unproven", "The file has no timestamp from an authority that you trust."
    earliest = min(check_timestamp(token, commitment) for token in trusted)
    if earliest >= to_seconds(draw_at):
        return "unproven", f"The timestamp, good for {to_time(earliest)}, is not from before {draw_at}."
    return "pass", f"An authority that you trust saw the commitment by {to_time(earliest)}, before {draw_at}."


def _log_lacks_transcript(transcript: Transcript, shown: Shown, log: LogView) -> Finding | None:
    if str(log.signer) != transcript.opening.record.signer:
        return "fail", f"The log you gave belongs to another key, {log.signer}."
    if log.fault:
        return "fail", f"The log you gave is damaged or false: {log.fault}"
    size = log.tree.size
    other_roots = any(point.size <= size and point.root != log.tree.root(point.size) for point in shown.checkpoints)
    if other_roots or any(index < size and log.leaf(index) != leaf for leaf, index in shown.positions.items()):
        return "fail", "The log disagrees with a checkpoint in this file: the signer has forked or rewritten it."

    too_early: Finding = "unproven", "The log you gave ends too early for this file. Get a newer one."
    own = log.ceremonies.get(transcript.commitment)
    logged = (own.opening_index, own.closing_index) if own else (None, None)
    for what, entry, index in zip(("opening", "closing"), transcript.entries, logged, strict=False):
        if index is None and log.latest_time <= entry.record.time:
            return too_early
        if index is None:
            return "fail", f"The log does not hold this {what}, although it holds later entries."
        if log.leaf(index) != leaf_hash(canonical(entry)):
            return "fail", f"The log holds a different {what} for this commitment."
    return too_early if any(point.size > size for point in shown.checkpoints) else None


def _unsigned_result(transcript: Transcript, ground: Ground) -> AnyResult:
    """Draw from the user's seeds, so that an organiser cannot bury an outcome by not signing it."""
    sources = transcript.opening.record.sources
    seeds = match_seeds(sources, ground.seeds, ground.chains)
    if len(seeds) < len(sources):
        raise LotteryError("the outcome needs the drand round too.", "give its signature with another --seed.")
    ordered = [seeds[place] for place in range(len(sources))]
    result: AnyResult = transcript.kind.draw(transcript.commitment, ordered)
    return result


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
