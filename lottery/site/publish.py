"""Write a log as a static site."""

import tempfile
import time
import warnings
from functools import partial
from importlib.resources import files
from pathlib import Path

from lottery.apportion.problem import Problem
from lottery.protocol.log.export import format_log
from lottery.roles.auditor.audit import judge
from lottery.roles.auditor.soundness import OnProgress, database_of
from lottery.roles.auditor.survey import Survey
from lottery.roles.organiser.backup import export_log
from lottery.site import pages
from lottery.site.folder import EXPORT, check_holds_no_key, claim_folder, write_page
from lottery.site.verifier_page import verifier_html
from lottery.store.home import HomeLike, as_home
from lottery.store.queries import Filters, list_ceremonies
from lottery.store.transcripts import load_transcript
from lottery.system.documents import open_export
from lottery.system.files import FilePath, write_file
from lottery.system.replacing import OnWarning, save_export

_CHUNK_BYTES = 2**20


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
    survey = Survey()
    unit_counts: dict[str, int] = {}
    with open_export(snapshot) as (header, lines):
        for line in lines:
            survey.add(line)
            if isinstance(line.problem, Problem):
                unit_counts[line.entry.record.commitment] = len(line.problem.units)
    now = int(time.time())
    site = pages.Site(header, ceremonies, judge(survey, now)[0], now)

    common = {
        "site.css": _asset("base.css") + b"\n" + _asset("site.css"),
        "search.js": _asset("search.js"),
        "verify.html": verifier_html().encode(),
        "checkpoint.txt": header.checkpoint.encode(),
    }
    planned = [name for one in ceremonies for name in pages.file_names(one, unit_counts.get(one.commitment))]
    claim_folder(folder, [*planned, *common, EXPORT, "index.html"], database, header)
    for done, ceremony in enumerate(ceremonies, 1):
        for name, content in pages.ceremony_files(site, load_transcript(database, ceremony)):
            write_page(folder, name, content)
        report(2 * len(ceremonies) + done, 3 * len(ceremonies))
    for name, content in common.items():
        write_page(folder, name, content)
    with snapshot.open("rb") as stream:
        save_export(folder / EXPORT, iter(partial(stream.read, _CHUNK_BYTES), b""), on_warning)
    # The index comes last, so that it never links to a page that is not there yet.
    write_page(folder, "index.html", pages.index_page(site))
    return len(ceremonies)


def _asset(name: str) -> bytes:
    return files("lottery.site").joinpath(name).read_bytes()
