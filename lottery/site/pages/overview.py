"""What every page may say of the log as a whole."""

from collections import defaultdict
from collections.abc import Iterable

from lottery.protocol.checks.witnessing import Sightings
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.log.export import Header
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.times import to_time
from lottery.roles.auditor.audit import judge
from lottery.roles.auditor.findings import Finding
from lottery.roles.auditor.survey import Audited, Survey
from lottery.site.templating import templates


class Site:
    """`edition` ends the address of each style and script, so that no cache pairs an old one with a new page."""

    def __init__(self, header: Header, survey: Survey, now: int, edition: str) -> None:
        self.edition = edition
        self.header, self.survey, self.published = header, survey, to_time(now)
        self.findings, self.notes = judge(survey, now)
        self.findings_by_id, self.notes_by_id = _by_ceremony(self.findings), _by_ceremony(self.notes)
        self.by_id = {one.id: one for one in survey.ceremonies}
        self.by_commitment = {one.commitment: one for one in survey.ceremonies}
        self.by_event: dict[str | None, list[Audited]] = {}
        for one in survey.ceremonies:
            if one.opening.event_name:
                self.by_event.setdefault(one.opening.event_name, []).append(one)
        # Where a receipt's link leads: to the first opening that was not cancelled, or else to the last.
        self.current = {
            event: next((one for one in openings if one.state != "cancelled"), openings[-1])
            for event, openings in self.by_event.items()
        }
        self.sightings = Sightings()
        for entry in survey.entries:
            for time, witness, size in entry.sightings:
                self.sightings.add(witness, size, time)

    def is_superseded(self, transcript: Transcript) -> bool:
        """Whether it stands uncancelled, though an earlier ceremony of its event is the one that counts."""
        if not transcript.event or transcript.state == "cancelled":
            return False
        return self.current[transcript.event].commitment != transcript.commitment

    def render(self, template: str, root: str, **values: object) -> bytes:
        return templates().get_template(template).render(site=self, root=root, **values).encode()

    def index_page(self) -> bytes:
        checkpoint = parse_checkpoint(self.header.checkpoint)
        return self.render("index.html", "", checkpoint=checkpoint, tree_root=to_base64(checkpoint.root))


def _by_ceremony(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    found = defaultdict(list)
    for finding in findings:
        for id_ in finding.ceremonies:
            found[id_].append(finding)
    return dict(found)
