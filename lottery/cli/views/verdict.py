"""A verdict, for people: the ceremony, its outcome, the checks, and what they rest on."""

from lottery.cli.console.terminal import paragraph, say, warn
from lottery.cli.views.ceremony import show_ceremony, show_details, show_outcome
from lottery.errors import counted, quoted
from lottery.protocol.checks.verdict import Verdict
from lottery.protocol.kinds.known import AnyKind

_GROUPS = ("fail", "Failed", "red"), ("pass", "Proven", "green"), ("unproven", "Not proven", "yellow")


def show_verdict(verdict: Verdict, *, strict: bool, everything: bool, kind: AnyKind | None = None) -> None:
    """`kind` can show the outcome otherwise than the transcript's own, such as by name."""
    if transcript := verdict.transcript:
        show_ceremony(transcript)
        say()
        # Never cut short, since the one bound that dictates a result could be the last.
        show_details(transcript.kind, everything=True)
        # An invalid file's allocation is left out, so that nobody quotes it.
        result = verdict.unsigned or transcript.result
        if verdict.valid and result:
            if verdict.unsigned:
                paragraph("UNSIGNED outcome, computed here from your seed. The organiser has not signed it.")
            show_outcome(kind or transcript.kind, result, everything=everything)
            say()
    for status, heading, colour in _GROUPS:
        numbered = [(number, check) for number, check in enumerate(verdict.checks, 1) if check.status == status]
        if numbered and (transcript or status == "fail"):
            say("Passed" if status == "pass" and not verdict.valid else heading, colour=colour, bold=True)
            for number, check in numbered:
                paragraph(check.detail, f"  {number:>2} {check.name:<17} ")
            say()
    if verdict.ignored:
        paragraph(f"Evidence of unknown kinds was ignored: {', '.join(map(quoted, verdict.ignored))}.")
    for warning in verdict.warnings:
        warn(warning)
    if verdict.assumes:
        say("Assumed, and not proven", bold=True)
        for assumption in verdict.assumes:
            paragraph(assumption, "  - ")
        say()
    colour = "green" if verdict.proven and not verdict.warnings else "yellow" if verdict.valid else "red"
    paragraph(_conclusion(verdict), colour=colour)
    if strict and verdict.valid and not verdict.proven:
        paragraph("--strict asks for all ten checks, so this counts as a failure.", colour="red")


def _conclusion(verdict: Verdict) -> str:
    if not verdict.transcript:
        return "INVALID: this is not a usable transcript. If an editor or a download changed it, get a fresh copy."
    if not verdict.valid:
        failed = ", ".join(check.name for check in verdict.checks if check.status == "fail")
        return f"INVALID: do not rely on this result. Failed: {failed}."
    if verdict.state != "drawn":
        what = (
            "NOT DRAWN: this is a well-formed announcement" if verdict.state == "open" else "CANCELLED by the organiser"
        )
        more = "" if verdict.unsigned else " If the seed is public, --seed shows what it would give."
        return f"{what}, and this file awards nothing.{more}"
    if verdict.proven and verdict.warnings:
        return (
            "VALID, with a warning: all ten checks pass, but do not rely on that until the warning above is explained."
        )
    if verdict.proven:
        return "VALID: the draw is correct, and all ten checks pass on what you supplied and on the assumptions above."
    unproven = sum(check.status == "unproven" for check in verdict.checks)
    return (
        f"VALID, with {counted(unproven, 'check')} not proven. The result follows from the inputs and the seed in this "
        "file, but that alone does not show that the draw was fair."
    )
