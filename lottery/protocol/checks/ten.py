"""The ten checks of section 7, in its order."""

import msgspec

from lottery.apportion.infeasible import Infeasible
from lottery.errors import LotteryError
from lottery.protocol.checks.assumptions import assumptions
from lottery.protocol.checks.consistency import (
    check_format,
    check_inputs,
    check_result,
    check_seeds,
    check_signatures,
    check_timeline,
)
from lottery.protocol.checks.ground import Ground, Pinned
from lottery.protocol.checks.log_match import log_mismatch, sightings_of_log, sightings_of_opening
from lottery.protocol.checks.only_draw import NO_LOG, OnlyDraw
from lottery.protocol.checks.prior_commitment import check_prior_commitment, judge_timestamps
from lottery.protocol.checks.seed_origin import check_seed_origin
from lottery.protocol.checks.signer import check_signer
from lottery.protocol.checks.verdict import Check, Verdict
from lottery.protocol.checks.warnings import clock_warnings, log_warnings
from lottery.protocol.kinds.known import AnyResult
from lottery.protocol.seeds.matching import match_seeds
from lottery.protocol.transcript.document import Transcript, parse_transcript
from lottery.protocol.values.finding import sentence
from lottery.protocol.values.text import FormatError

CHECK_NAMES = (
    *("format", "inputs", "signatures", "timeline", "seeds", "result"),
    *("signer", "prior-commitment", "seed-origin", "only-draw"),
)


def verify_transcript(data: bytes, ground: Ground) -> Verdict:
    try:
        transcript = parse_transcript(data)
        transcript.kind.check_feasible()
    except (FormatError, Infeasible) as error:
        return unreadable(error)
    opening, closing, drawn = transcript.opening.record, transcript.closing, transcript.draw
    pinned = Pinned.by(ground, opening)

    well_formed, shown = check_format(transcript)
    inputs = check_inputs(transcript.kind, opening, ground)
    signatures = check_signatures(transcript.opening, closing)
    timeline = check_timeline(opening, closing.record if closing else None, ground)
    seeds = check_seeds(opening, drawn, ground)
    result = check_result(transcript)
    signer = check_signer(opening, ground)
    mismatch = log_mismatch(transcript, shown, ground.log) if ground.log else None
    log = None if mismatch else ground.log
    stamp = judge_timestamps(opening, shown, ground)
    times = sightings_of_opening(transcript, shown, log, pinned)
    prior = check_prior_commitment(opening, times, stamp, ground, pinned)
    origin = check_seed_origin(opening, drawn, seeds, ground)
    only = mismatch or NO_LOG
    warnings = [] if ground.now is None else [*clock_warnings(transcript, ground.now)]
    if log:
        matched = ground.terms.table is not None and inputs[0] == "pass" and bool(log.tables[opening.inputs])
        sightings = sightings_of_log(shown, log, pinned)
        only = OnlyDraw(transcript, log, sightings, pinned).check(matched)
        warnings += log_warnings(transcript, log, sightings, pinned)

    findings = well_formed, inputs, signatures, timeline, seeds, result, signer, prior, origin, only
    checks = tuple(Check(name, *finding) for name, finding in zip(CHECK_NAMES, findings, strict=True))
    verdict = Verdict(
        checks, transcript, transcript.kind.expected, ignored=tuple(shown.ignored), warnings=tuple(warnings)
    )
    if not verdict.valid:
        return verdict
    return msgspec.structs.replace(
        verdict,
        unsigned=None if drawn else _unsigned_result(transcript, ground),
        assumes=tuple(assumptions(transcript, ground, pinned, stamp[0] == "pass")),
    )


def unreadable(error: LotteryError) -> Verdict:
    others = (Check(name, "unproven", "Not checked, as the format failed.") for name in CHECK_NAMES[1:])
    return Verdict((Check("format", "fail", sentence(str(error).replace("\n", " "))), *others))


def _unsigned_result(transcript: Transcript, ground: Ground) -> AnyResult | None:
    """Draw from the user's seeds, so that an organiser cannot bury an outcome by not signing it."""
    sources = transcript.opening.record.sources
    if not ground.seeds:
        return None
    unsaid = [secret for secret in ground.own_secrets if secret not in ground.seeds]
    seeds = match_seeds(sources, [*ground.seeds, *unsaid], ground.chains)
    if len(seeds) < len(sources):
        raise LotteryError("the outcome needs the drand round too.", "give its signature with another --seed.")
    ordered = [seeds[place] for place in range(len(sources))]
    result: AnyResult = transcript.kind.draw(transcript.commitment, ordered)
    return result
