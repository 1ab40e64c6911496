"""lottery demo: a rehearsal that runs the real commands in a throwaway folder."""

import json
import secrets
import tempfile
import time
from pathlib import Path
from typing import Annotated

import typer

from lottery.cli.commands.rehearsal.beacon import OwnBeacon
from lottery.cli.commands.rehearsal.scenes import House, Nursery, Scene
from lottery.cli.commands.rehearsal.stage import Stage
from lottery.cli.console.declare import CHECK_FAILED, command, new_app
from lottery.protocol.seeds.drand import format_chain
from lottery.protocol.values.times import to_seconds

app = new_app()
_FIRST_LEAD_SECONDS = 3


@app.command("demo")
@command
def demo_command(
    full: Annotated[
        bool, typer.Option("--full", help="Add a beacon, a secret and a witness, for all ten checks.")
    ] = False,
    places: Annotated[bool, typer.Option("--places", help="Rehearse a private draw of places.")] = False,
) -> None:
    """Rehearse a whole ceremony: seats on the 2020 US census, or a nursery's places.

    \b
    Example:
      lottery demo --full
      lottery demo --places
    """
    with tempfile.TemporaryDirectory(prefix="lottery-demo-") as folder:
        stage = Stage(Path(folder))
        scene = Nursery(stage) if places else House(stage)
        scene.write_table()
        stage.tell(f"This is a rehearsal in a throwaway home, and nothing is kept. {scene.story}")
        if full:
            _rehearse_with_others(stage, scene)
        else:
            _rehearse_with_dice(stage, scene)
        scene.after_the_draw()
        _catch_an_edit(stage, scene)


def _rehearse_with_dice(stage: Stage, scene: Scene) -> None:
    stage.tell("The organiser names the event, and commits to the list, the rules and the origin of the seed.")
    stage.run("open", *scene.to_open, "--event", scene.event, "--out", "announcement.json")
    announcement = stage.transcript("announcement.json")
    scene.after_opening()
    stage.tell("These dice are simulated, as this is a rehearsal. In a real ceremony they are rolled in public.")
    seed = " ".join(f"{secrets.randbelow(10**5):05}" for _ in range(4))
    stage.run("draw", scene.event, "--seed", seed, *scene.to_draw, "--out", "transcript.json")
    stage.tell(
        "Someone who noted the notice and the commitment, and watched the dice, checks the transcript against their "
        "own copy of the list. They need no database."
    )
    noted = "--notice", str(announcement.notice), "--commitment", announcement.commitment, "--seed", seed
    stage.run("verify", "transcript.json", *scene.to_compare, *noted)


def _rehearse_with_others(stage: Stage, scene: Scene) -> None:
    stage.tell("The organiser, a witness and a participant prepare, each on their own.")
    started = time.monotonic()
    signer = stage.run("key", "init", "--name", "example.org/rehearsal", capture=True)
    stage.run("key", "init", "--name", "example.org/witness", "--home", "witness")
    witness = stage.run("witness", "key", "--home", "witness", capture=True)
    secret_hash = stage.run("secret", "--out", "secret.txt", capture=True)
    # The witness must cosign before the draw, so leave time in proportion to this machine's speed.
    lead = _FIRST_LEAD_SECONDS + int(3 * (time.monotonic() - started))

    stage.tell("The organiser names the witness and the event, and prints the notice in the official announcement.")
    stage.run("witness", "add", witness)
    notice = stage.run("notice", "--event", scene.event, capture=True)

    stage.tell(
        "The beacon is this rehearsal's own, so it proves nothing: whoever holds a beacon's key knows every round. "
        "A real ceremony uses --drand alone, which is the League of Entropy's quicknet."
    )
    beacon = OwnBeacon(genesis=int(time.time()))
    (stage.folder / "chain.json").write_bytes(format_chain(beacon.chain))
    sources = "--secret", f"Participant={secret_hash}", "--drand", "--drand-chain", "chain.json"
    when = "--event", scene.event, "--draw-at", f"+{lead}s"
    stage.run("open", *scene.to_open, *when, *sources, "--out", "announcement.json")
    draw_at = to_seconds(stage.transcript("announcement.json").opening.record.draw_at)

    stage.tell("The witness cosigns the log before the seed exists. One with a server would be asked by `open` itself.")
    _cosign(stage, signer, witness)
    scene.after_opening()

    stage.tell("At the set time, the participant's secret and the beacon's round make the seed.")
    seeds = "--secret-file", "secret.txt", "--seed", beacon.signature(beacon.chain.first_round_from(draw_at))
    stage.run("draw", scene.event, *seeds, *scene.to_draw, "--wait", "--out", "transcript.json")
    stage.tell("The witness cosigns again, so that the log cannot be cut back.")
    _cosign(stage, signer, witness)
    stage.run("log", "export", "--out", "log.jsonl")

    stage.tell("Someone who saw none of this checks it offline, with the notice and their own copy of the list.")
    ground = "--notice", notice, "--log", "log.jsonl", "--drand-chain", "chain.json"
    stage.run("verify", "transcript.json", *scene.to_compare, *ground, "--strict")


def _cosign(stage: Stage, signer: str, witness: str) -> None:
    stage.run("log", "export", "--out", "log.jsonl")
    stage.run("witness", "cosign", "log.jsonl", "--signer", signer, "--out", "cosigned.txt", "--home", "witness")
    stage.run("witness", "attach", "cosigned.txt", "--witness", witness)


def _catch_an_edit(stage: Stage, scene: Scene) -> None:
    edited = stage.document("transcript.json")
    stage.tell(f"A cheat edits a copy, and {scene.cheat(edited['result'])}.")
    (stage.folder / "edited.json").write_text(json.dumps(edited))
    stage.run("verify", "edited.json", expect=CHECK_FAILED)
    stage.tell("The edit was caught. That ends the rehearsal.")
