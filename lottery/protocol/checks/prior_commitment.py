"""Check 8: someone else saw the commitment before the seed."""

from collections.abc import Iterator

from lottery.protocol.checks.ground import Ground, Pinned
from lottery.protocol.checks.witnessing import Times
from lottery.protocol.evidence.attachments import Shown
from lottery.protocol.seeds.sources import Drand
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.finding import Finding
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import to_seconds, to_time


def check_prior_commitment(opening: Opening, times: Times, stamp: Finding, ground: Ground, pinned: Pinned) -> Finding:
    if ground.commitment and not opening.commitment.startswith(ground.commitment):
        return "fail", f"The commitment is {opening.commitment}, which is not the one you gave."
    if pinned.commitment:
        return "pass", "The commitment is the one you gave. This holds only if you saw it before the seed existed."
    findings = [*_witnessed(opening, times, ground, pinned), stamp]
    if proofs := list(dict.fromkeys(detail for status, detail in findings if status == "pass")):
        if not any(map(ground.trusts, opening.sources)):
            proofs.append("This holds only if the seed appeared no earlier than that.")
        elif not all(isinstance(source, Drand) for source in opening.sources):
            proofs.append("That is before the drand round; for other seeds it holds only if they appeared no earlier.")
        return "pass", " ".join(proofs)
    reasons = ["A short commitment proves nothing."] if ground.commitment else []
    reasons += [detail for _, detail in findings if detail]
    if pinned.witness_sets and (ground.log is None or ground.log.fault):
        reasons.append("Only this file's cosignatures were read. A sound log, with --log FILE, may hold more.")
    notice = "--notice NOTICE, or " if opening.witness_keys and not pinned.notice else ""
    reasons.append(
        f"To prove that the inputs were fixed before the seed: {notice}--commitment with all 64 digits as you saw them "
        "beforehand, or --witness KEY, or --tsa-root PEM."
    )
    return "unproven", " ".join(reasons)


def _witnessed(opening: Opening, times: Times, ground: Ground, pinned: Pinned) -> Iterator[Finding]:
    if not pinned.witness_sets and times:
        yield "unproven", "The file has cosignatures, but you named no witness."
    draw_at = opening.draw_at
    for whose, witnesses in (("the notice's", pinned.named), ("your", pinned.own)):
        if witnesses:
            needed = ground.quorum if witnesses is pinned.own else witnesses.majority
            early = witnesses.who_saw(times, to_seconds(draw_at))
            if len(early) >= needed:
                yield "pass", f"Witnessed before {draw_at} by {', '.join(early)}."
            else:
                yield "unproven", f"Of {whose} witnesses, {len(early)} cosigned before {draw_at}; you need {needed}."


def judge_timestamps(opening: Opening, shown: Shown, ground: Ground) -> Finding:
    if not ground.tsa_roots:
        return "unproven", "The file has a timestamp, but you named no authority." if shown.timestamps else ""
    from lottery.protocol.evidence.authorities import check_counts
    from lottery.protocol.evidence.timestamps import check_timestamp

    draw_at, trusted, faults = opening.draw_at, [], []
    for response in shown.timestamps:
        token = check_timestamp(response, opening.commitment)
        try:
            check_counts(token, ground.tsa_roots)
            trusted.append(token.seconds)
        except FormatError as error:
            faults.append(f"The timestamp of {to_time(token.seconds)} does not count: {error}")
    if not trusted:
        return "unproven", " ".join(["The file has no timestamp from an authority that you trust.", *faults])
    earliest = min(trusted)
    if earliest >= to_seconds(draw_at):
        return "unproven", " ".join(
            [f"The timestamp, good for {to_time(earliest)}, is not from before {draw_at}.", *faults]
        )
    return "pass", f"An authority that you trust saw the commitment by {to_time(earliest)}, before {draw_at}."
