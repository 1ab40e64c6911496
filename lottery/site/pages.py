"""The site's pages and downloads, as bytes. Templates escape every value."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import Problem, total_population
from lottery.apportion.shares import Shares, quotas
from lottery.protocol.evidence.attachments import check_evidence
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.kinds.seats.allocation import COLUMNS, share_rows
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.log.export import Header
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.times import to_time
from lottery.roles.auditor.findings import Finding
from lottery.site.picture import picture_of
from lottery.site.templating import templates
from lottery.store.queries import Ceremony
from lottery.system.csvfile import to_csv
from lottery.wording import percent, seats_text

UNITS_ON_A_PAGE = 500


@dataclass
class Site:
    header: Header
    ceremonies: list[Ceremony]
    findings: list[Finding]
    now: int

    @cached_property
    def findings_by_id(self) -> dict[str, list[Finding]]:
        found = defaultdict(list)
        for finding in self.findings:
            for id_ in finding.ceremonies:
                found[id_].append(finding)
        return dict(found)

    @cached_property
    def commitments_by_id(self) -> dict[str, str]:
        return {ceremony.id: ceremony.commitment for ceremony in self.ceremonies}


class UnitRow(NamedTuple):
    name: str
    population: str
    quota: str
    expected: str
    lower: int
    chance: str | None
    seats: int | None


def index_page(site: Site) -> bytes:
    checkpoint = parse_checkpoint(site.header.checkpoint)
    return _render("index.html", site, "", checkpoint=checkpoint, tree_root=to_base64(checkpoint.root))


def file_names(ceremony: Ceremony, units: int | None) -> list[str]:
    """Name all that `ceremony_files` writes, before the work of making it. A ranking has no `units`."""
    if units is None:
        names = ["transcript.json", "index.html", *["ranking.csv"] * (ceremony.state == "drawn")]
        return [f"ceremonies/{ceremony.commitment}/{name}" for name in names]
    names = ["transcript.json", "odds.csv", *["allocation.csv"] * (ceremony.state == "drawn")]
    names += map(_page_name, range(len(range(0, units, UNITS_ON_A_PAGE))))
    return [f"ceremonies/{ceremony.commitment}/{name}" for name in names]


def ceremony_files(site: Site, transcript: Transcript) -> Iterator[tuple[str, bytes]]:
    problem, result, folder = transcript.problem, transcript.result, f"ceremonies/{transcript.commitment}"
    if not isinstance(problem, Problem) or not isinstance(result, Result | None):
        yield from _ranking_files(site, transcript, folder)
        return
    quota, expected = quotas(problem), expected_seats(problem)
    yield f"{folder}/transcript.json", transcript.to_json()
    yield f"{folder}/odds.csv", to_csv(COLUMNS, share_rows(problem, expected))
    if result:
        yield f"{folder}/allocation.csv", to_csv(*transcript.kind.sheet(result))

    seats = result.seats if result else {}
    starts = range(0, len(problem.units), UNITS_ON_A_PAGE)
    parts = [(_page_name(number), problem.units[start].name) for number, start in enumerate(starts)]
    shown = check_evidence(transcript)
    facts = {
        "summary": transcript.kind.describe(),
        "total": total_population(problem.units),
        "cosigned": [(witness.name, to_time(seconds)) for witness, _, seconds in shown.cosigned],
        "timestamps": len(shown.timestamps),
        "picture": result and picture_of(problem, expected, result),
        "bounds_bind": quota.reduced() != expected,
    }
    # The first page comes last, as it links to the others.
    for number in reversed(range(len(starts))):
        rows = list(_unit_rows(problem, quota, expected, seats, starts[number]))
        template = "units.html" if number else "ceremony.html"
        page = _render(template, site, "../../", transcript=transcript, rows=rows, parts=parts, number=number, **facts)
        yield f"{folder}/{_page_name(number)}", page


def _ranking_files(site: Site, transcript: Transcript, folder: str) -> Iterator[tuple[str, bytes]]:
    kind, result = transcript.kind, transcript.result
    yield f"{folder}/transcript.json", transcript.to_json()
    listings = {"The rules": kind.details()}
    if result:
        yield f"{folder}/ranking.csv", to_csv(*kind.sheet(result))
        listings |= {"The places": kind.listing(result), "The waiting list": kind.further_listing(result)}
    sections = [(title, one, list(islice(one.rows, UNITS_ON_A_PAGE))) for title, one in listings.items() if one]
    yield f"{folder}/index.html", _render("ranking.html", site, "../../", transcript=transcript, sections=sections)


def _page_name(number: int) -> str:
    return f"units-{number + 1}.html" if number else "index.html"


def _unit_rows(
    problem: Problem, quota: Shares, expected: Shares, seats: dict[str, int], start: int
) -> Iterator[UnitRow]:
    for index, unit in enumerate(problem.units[start : start + UNITS_ON_A_PAGE], start):
        lower, rest = divmod(expected.numerators[index], expected.denominator)
        yield UnitRow(
            unit.name,
            unit.population,
            seats_text(quota.numerators[index], quota.denominator),
            seats_text(expected.numerators[index], expected.denominator),
            lower,
            percent(rest, expected.denominator) if rest else None,
            seats.get(unit.name),
        )


def _render(template: str, site: Site, root: str, **values: object) -> bytes:
    page = templates().get_template(template)
    return page.render(site=site, root=root, published=to_time(site.now), **values).encode()
