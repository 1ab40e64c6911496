"""lottery draw"""

import time
from collections.abc import Sequence
from typing import Annotated

import typer

from lottery.cli.console.declare import command, new_app
from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import ask, at_terminal, confirm, fields, paragraph, say, warn
from lottery.cli.options.common import CeremonyId, ChainFiles, CsvFile, Everything, Json, Yes
from lottery.cli.options.home import HomeFlags
from lottery.cli.options.outputs import check_outputs, saving_after_commit
from lottery.cli.options.ranking import ReceiptsFile
from lottery.cli.views.ceremony import in_groups, show_ceremony, show_outcome, source_fields
from lottery.cli.views.times import with_local_time
from lottery.cli.views.witnessing import WitnessReport
from lottery.errors import LotteryError
from lottery.protocol.kinds.known import AnyKind
from lottery.protocol.kinds.ranking.kind import Places
from lottery.protocol.seeds.matching import match_seeds
from lottery.protocol.seeds.sources import Drand, Secret, Source
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser import ceremony
from lottery.roles.verifier.entries import Published
from lottery.store.home import Home
from lottery.system.csvfile import to_csv
from lottery.system.documents import read_chain, read_note
from lottery.system.files import STANDARD_STREAM

app = new_app()


@app.command("draw")
@command
def draw_command(
    id_: CeremonyId,
    place: HomeFlags,
    seed: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="One for each source, in order. drand's may be left out.")
    ] = None,
    secret_file: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="A participant's revealed secret.")
    ] = None,
    wait: Annotated[bool, typer.Option("--wait", help="Count down to the time of the draw.")] = False,
    relay: Annotated[list[str] | None, typer.Option(metavar="URL", help="Ask this drand relay, and no other.")] = None,
    chain_files: ChainFiles = None,
    out: Annotated[str | None, typer.Option(metavar="FILE", help="Write the transcript here.")] = None,
    csv: CsvFile = None,
    receipts: ReceiptsFile = None,
    yes: Yes = False,
    everything: Everything = False,
    as_json: Json = False,
) -> None:
    """Turn the public seed into the result. A draw is final.

    \b
    Example:
      lottery draw 3fa1c07b92de --seed "31415 92653 58979 32384" --out transcript.json
    """
    home = place.open()
    for_program = check_outputs(
        out, csv, inputs=[*(secret_file or ()), *(chain_files or ()), receipts], as_json=as_json
    )
    chains = [*map(read_chain, chain_files or ()), *home.chains()]
    found = ceremony.look_up(id_, home)
    opening, is_new = found.opening.record, found.state == "open"
    ceremony.check_drawable(found, chains, early_is_fine=wait)
    if len(secret_file or ()) > sum(isinstance(source, Secret) for source in opening.sources):
        raise LotteryError(
            "there are more secret files than this ceremony has secrets.", "give other seeds with --seed."
        )
    by_name = None if receipts is None else _by_name(found.commitment, receipts, home)
    typed = [*(seed or ()), *map(read_note, secret_file or ())]
    if is_new:
        # A wrong seed or passphrase should show before the countdown, not after it.
        home.signing_key()
        try:
            if typed:
                match_seeds(opening.sources, typed, chains)
        except LotteryError as error:
            if yes or not at_terminal():
                raise
            warn(f"{' '.join(str(error).splitlines())} Nothing was drawn. Type the seeds again, or stop with Ctrl-C.")
            typed = []
        if wait:
            _count_down(opening.draw_at)
        if not typed and at_terminal():
            typed = _ask_for_seeds(opening)
    with progress("Gathering the seeds"):
        seeds = ceremony.gather_seeds(found, typed, chains, relay or (), patient=wait)
    if is_new and at_terminal() and not yes:
        _read_back(opening, seeds)
        confirm("A draw is final. Draw with this seed?")

    witnesses = WitnessReport()
    with progress("Drawing"):
        transcript = ceremony.draw_ceremony(found.commitment, seeds, chains=chains, home=home, on_round=witnesses)
        kind, result = by_name or transcript.kind, transcript.drawn_result()
    export = place.command(f"export {found.id}")
    files = [
        (out, transcript.to_json),
        (csv, lambda: to_csv(*kind.sheet(result))),
        (STANDARD_STREAM if as_json else None, transcript.to_json),
    ]
    with saving_after_commit(files, export, csv if by_name else None) as saved:
        if for_program:
            witnesses.show(place.command, err=True)
            return
        show_ceremony(transcript)
        say()
        show_outcome(kind, result, everything=everything)
        say()
        done = "is drawn" if is_new else "was already drawn with this seed"
        say(f"Ceremony {found.id} {done}.", colour="green", bold=True)
        if out and saved:
            say(f"Publish {out}. Anyone can check it with `lottery verify`.")
        else:
            say(f"Publish the transcript: {export} --out transcript.json")
        witnesses.show(place.command, err=False)


def _by_name(commitment: str, receipts: str, home: Home) -> AnyKind:
    """The wrong receipts should show before the draw, not after it."""
    with progress("Opening the rows"):
        published = Published(ceremony.export_transcript(commitment, home=home), receipts)
    return Places(published.problem, published.names)


def _ask_for_seeds(opening: Opening) -> list[str]:
    return [_ask_for_seed(source) for source in opening.sources if not isinstance(source, Drand)]


def _ask_for_seed(source: Source) -> str:
    while True:
        seed = source.tidy(ask(f"Seed ({source.describe()})"))
        if not (fault := source.fault(seed)):
            return seed
        paragraph(f"That {fault}. Type it again, or stop with Ctrl-C.", "  ", colour="yellow", err=True)


def _read_back(opening: Opening, seeds: Sequence[str]) -> None:
    grouped = [in_groups(source, seed) for source, seed in zip(opening.sources, seeds, strict=True)]
    fields([("Title", opening.title), *source_fields(opening.sources, grouped)], err=True)


def _count_down(draw_at: str) -> None:
    start, due = time.time(), to_seconds(draw_at)
    if start < due:
        say(f"Waiting until {with_local_time(draw_at)}.", err=True)
    with progress("Waiting for the time of the draw", total=max(1, due - int(start)), countdown=True) as report:
        while (left := due - time.time()) > 0:
            report(int(time.time()) - int(start))
            time.sleep(min(left, 0.2))
