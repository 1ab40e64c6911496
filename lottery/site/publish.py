"""Write a log as a static site."""

import hashlib
import tempfile
import time
import warnings
from functools import partial
from importlib.resources import files
from pathlib import Path

from lottery.protocol.kinds.known import kind_of
from lottery.protocol.log.export import format_log
from lottery.roles.auditor.soundness import OnProgress, database_of
from lottery.roles.auditor.survey import Survey
from lottery.roles.organiser.backup import export_log
from lottery.site.folder import EXPORT, check_holds_no_key, claim_folder, write_page
from lottery.site.pages.ceremony import Outline, ceremony_files
from lottery.site.pages.overview import Site
from lottery.site.verifier_page import verifier_html
from lottery.store.home import HomeLike, as_home
from lottery.store.queries import Filters, list_ceremonies
from lottery.store.transcripts import load_transcript
from lottery.system.documents import open_export
from lottery.system.files import FilePath, write_file
from lottery.system.replacing import OnWarning, save_export

_CHUNK_BYTES = 2**20
_ASSETS = {
    "site.css": ["base.css", "assets/site.css", "assets/pictures.css"],
    "search.js": ["assets/fold.js", "assets/draws.js"],
    "find.js": [f"assets/{name}.js" for name in ("fold", "parts", "receipt", "answers", "find", "local_time")],
}


def publish(
    folder: FilePath,
    *,
    export: FilePath | None = None,
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
    on_warning: OnWarning = warnings.warn,
) -> int:
    """Write or update the site of an export, or else of the home's log. Return how many ceremonies it shows.

    No file is ever deleted, none that an earlier `publish` did not write is replaced, and no link is followed.
    """
    report = on_progress or (lambda done, total: None)
    home = as_home(home)
    check_holds_no_key(Path(folder), home.key_path)
    with tempfile.TemporaryDirectory() as scratch:
        # Every page is made from this one snapshot, so the pages agree with the log that is published beside them.
        snapshot = Path(scratch) / "log.jsonl"
        if export is None:
            export_log(snapshot, home=home, on_progress=lambda done, total: report(done, 3 * total))
        else:
            with open_export(export) as (header, lines):
                write_file(snapshot, format_log(header, lines), durable=False)
        return _publish_snapshot(Path(folder), snapshot, report, on_warning)


def _publish_snapshot(folder: Path, snapshot: Path, report: OnProgress, on_warning: OnWarning) -> int:
    database = database_of(snapshot, lambda done, total: report(total + done, 3 * total))
    with database.reading() as connection:
        ceremonies = list_ceremonies(connection, Filters())
    assets = {name: _joined(sources) for name, sources in _ASSETS.items()}
    site, outlines = _read(snapshot, hashlib.sha256(b"".join(assets.values())).hexdigest()[:8])
    common = {
        **assets,
        "verify.html": verifier_html(on_site=True).encode(),
        "checkpoint.txt": site.header.checkpoint.encode(),
    }
    planned = [name for one in ceremonies for name in outlines[one.commitment].file_names(one.commitment, one.state)]
    claim_folder(folder, [*planned, *common, EXPORT, "index.html"], database, site.header)
    for name, content in common.items():
        write_page(folder, name, content)
    made = (file for ceremony in ceremonies for file in ceremony_files(site, load_transcript(database, ceremony)))
    for done, (name, content) in enumerate(made, 1):
        write_page(folder, name, content)
        report(2 * len(planned) + done, 3 * len(planned))
    with snapshot.open("rb") as stream:
        save_export(folder / EXPORT, iter(partial(stream.read, _CHUNK_BYTES), b""), on_warning)
    # The index comes last, so that it never links to a page that is not there yet.
    write_page(folder, "index.html", site.index_page())
    return len(ceremonies)


def _read(snapshot: Path, edition: str) -> tuple[Site, dict[str, Outline]]:
    survey, outlines = Survey(), {}
    with open_export(snapshot) as (header, lines):
        for line in lines:
            survey.add(line)
            if line.problem:
                outlines[line.entry.record.commitment] = Outline.of(kind_of(line.problem))
    return Site(header, survey, int(time.time()), edition), outlines


def _joined(names: list[str]) -> bytes:
    return b"\n".join(files("lottery.site").joinpath(name).read_bytes() for name in names)
