"""Find in a log what a cheat would leave. A finding is a question for the organiser, not a proof."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from lottery.errors import counted
from lottery.protocol.log.replay import UnsoundLog
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.times import to_time
from lottery.roles.auditor.dates import doubtful_dates
from lottery.roles.auditor.findings import FINDINGS, NOTES, Finding
from lottery.roles.auditor.rivals import rivals
from lottery.roles.auditor.seeds import doubtful_seeds
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.roles.auditor.survey import Audited, Sighting, Survey
from lottery.store.home import Home, HomeLike, as_home
from lottery.system.files import FilePath

DEFAULT_GRACE = timedelta(hours=24)


@dataclass(frozen=True)
class Witnessed:
    """One witness's cosignatures, each a size of the log and a time. `trusted` says that the auditor gave its key."""

    witness: str
    trusted: bool
    cosigned: tuple[tuple[int, str], ...]


@dataclass(frozen=True, repr=False, kw_only=True)
class AuditReport:
    """`size` and `root` are those of the entries that were replayed. `pinned` says that the signer is the auditor's."""

    time: str
    signer: str | None
    pinned: bool
    size: int
    root: str | None
    witnesses: list[Witnessed]
    ceremonies: list[Audited]
    findings: list[Finding]
    notes: list[Finding]

    def __repr__(self) -> str:
        found = f"{counted(len(self.findings), 'finding')}, {counted(len(self.notes), 'note')}"
        return f"<AuditReport of {counted(self.size, 'entry', 'entries')}: {found}>"

    def to_dict(self) -> dict[str, object]:
        return {
            "findings": [finding.to_dict() for finding in self.findings],
            "notes": [note.to_dict() for note in self.notes],
            "signer": self.signer,
            "size": self.size,
            "root": self.root,
            "witnesses": [
                {**vars(one), "cosigned": [{"size": size, "time": time} for size, time in one.cosigned]}
                for one in self.witnesses
            ],
        }


def audit_log(
    export: FilePath | None = None,
    *,
    grace: timedelta = DEFAULT_GRACE,
    signer: str | None = None,
    witnesses: Sequence[str] = (),
    chains: Sequence[Chain] = (),
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
) -> list[Finding]:
    """Return the findings of `audit_report`."""
    return audit_report(
        export, grace=grace, signer=signer, witnesses=witnesses, chains=chains, home=home, on_progress=on_progress
    ).findings


def audit_report(
    export: FilePath | None = None,
    *,
    grace: timedelta = DEFAULT_GRACE,
    signer: str | None = None,
    witnesses: Sequence[str] = (),
    chains: Sequence[Chain] = (),
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
) -> AuditReport:
    """Replay an export, or else the home's log. `signer`, `witnesses` and `chains` are those that you trust."""
    pinned = None if signer is None else str(parse_key(signer.strip()))
    survey = Survey([parse_key(key.strip(), WITNESS) for key in witnesses])
    source = as_home(home) if export is None else export
    if isinstance(source, Home):
        source.require_existing()
    found, replay = [], None
    try:
        with replaying(source, chains, on_progress) as (replay, lines):
            for line in lines:
                survey.add(line)
    except EmptyLog:
        pass
    except UnsoundLog as error:
        found.append(Finding("unsound-log", (), f"The audit stopped early: {error}"))
    key, size, now = replay.header.signer if replay else None, len(survey.entries), int(time.time())
    if pinned not in (None, key):
        whose = f"The log's signer is {key}" if key else "No signer could be read from the log"
        found.append(Finding("other-signer", (), f"{whose}, and you gave {pinned}."))
    findings, notes = judge(survey, now, grace, chains)
    return AuditReport(
        time=to_time(now),
        signer=key,
        pinned=pinned is not None and pinned == key,
        size=size,
        root=to_base64(replay.view.tree.root(size)) if replay else None,
        witnesses=_witnesses(survey),
        ceremonies=survey.ceremonies,
        findings=[*found, *findings],
        notes=notes,
    )


def judge(
    survey: Survey, now: int, grace: timedelta = DEFAULT_GRACE, chains: Sequence[Chain] = ()
) -> tuple[list[Finding], list[Finding]]:
    """Return the findings and the notes, each with the gravest kind first."""
    found = [*rivals(survey), *doubtful_dates(survey, now, grace), *doubtful_seeds(survey, chains)]
    order = [*FINDINGS, *NOTES]
    found.sort(key=lambda finding: order.index(finding.kind))
    return [one for one in found if one.kind in FINDINGS], [one for one in found if one.kind in NOTES]


def _witnesses(survey: Survey) -> list[Witnessed]:
    """One that was named or trusted and never cosigned is listed too, since its silence matters."""
    trusted = [str(key) for key in survey.trusted]
    named = (key for one in survey.ceremonies for key in one.opening.witness_keys)
    seen: dict[str, list[Sighting]] = {key: [] for key in (*trusted, *named)}
    for entry in survey.entries:
        for sighting in entry.sightings:
            seen.setdefault(str(sighting.witness), []).append(sighting)
    return [
        Witnessed(key, key in trusted, tuple((one.size, to_time(one.time)) for one in seen[key]))
        for key in sorted(seen)
    ]
