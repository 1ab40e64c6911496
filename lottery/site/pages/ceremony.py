"""A ceremony's folder: its page, the pages of a long table, the search box's index and the downloads."""

from collections.abc import Iterator
from typing import NamedTuple, cast

from lottery.protocol.kinds.known import AnyKind
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.kinds.ranking.kind import Places
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.kinds.seats.kind import Seats
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.records import State
from lottery.site.pages.fairness import fairness_of
from lottery.site.pages.overview import Site
from lottery.site.pages.places import PlacesView
from lottery.site.pages.search_index import CODE_DIGITS, SearchIndex, part_names
from lottery.site.pages.seats import SeatsView
from lottery.site.pages.view import View

ROWS_ON_A_PAGE = 500
# A table that has pages of its own only starts on the ceremony's.
ROWS_OF_A_LONG_TABLE = 25
_CONTENTS = "pages.html"


class Outline(NamedTuple):
    """Enough of a problem to name its files, before the work of making them."""

    view: type[View]
    size: int

    @classmethod
    def of(cls, kind: AnyKind) -> "Outline":
        return cls(PlacesView if isinstance(kind, Places) else SeatsView, kind.size)

    @property
    def pages(self) -> list[str]:
        count = -(-self.size // ROWS_ON_A_PAGE)
        return [f"{self.view.page_stem}-{number + 1}.html" for number in range(count)] if count > 1 else []

    def file_names(self, commitment: str, state: State) -> list[str]:
        names = ["transcript.json", *self.view.sheet_names(state), *part_names(self.size), *self.pages]
        return [f"ceremonies/{commitment}/{name}" for name in (*names, *[_CONTENTS] * bool(self.pages), "index.html")]


def ceremony_files(site: Site, transcript: Transcript) -> Iterator[tuple[str, bytes]]:
    return ((f"ceremonies/{transcript.commitment}/{name}", content) for name, content in _files(site, transcript))


def _files(site: Site, transcript: Transcript) -> Iterator[tuple[str, bytes]]:
    yield "transcript.json", transcript.to_json()
    view, pages = _view_of(transcript), Outline.of(transcript.kind).pages
    yield from view.sheets()
    index = SearchIndex(view, transcript.state)
    yield from index.files()

    def render(template: str, **values: object) -> bytes:
        shared = {"transcript": transcript, "view": view, "pages": pages, "rows_on_a_page": ROWS_ON_A_PAGE}
        return site.render(template, "../../", **shared, **values)

    for number, name in enumerate(pages):
        rows = view.rows(number * ROWS_ON_A_PAGE, (number + 1) * ROWS_ON_A_PAGE)
        yield name, render("ceremony/table_page.html", number=number, rows=rows)
    if pages:
        yield _CONTENTS, render("ceremony/contents.html")
    search = {
        "kind": view.kind,
        "state": transcript.state,
        "event": transcript.event,
        "superseded": site.is_superseded(transcript),
        "size": len(view.names),
        "parts": index.directory(),
        "codeDigits": CODE_DIGITS if view.is_private else None,
        "pageStem": view.page_stem if pages else None,
        "rowsOnAPage": ROWS_ON_A_PAGE,
        **view.search_facts(),
    }
    shown = ROWS_OF_A_LONG_TABLE if pages else ROWS_ON_A_PAGE
    fairness = fairness_of(site, transcript)
    # This page comes last, as it links to the others.
    yield "index.html", render(f"{view.kind}/page.html", search=search, index=index, fairness=fairness, shown=shown)


def _view_of(transcript: Transcript) -> View:
    if isinstance(transcript.kind, Places):
        return PlacesView(transcript.kind, cast("RankingResult | None", transcript.result))
    return SeatsView(cast("Seats", transcript.kind), cast("Result | None", transcript.result))
