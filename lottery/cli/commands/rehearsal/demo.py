"""lottery demo: a rehearsal that runs the real commands in a throwaway folder."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any

import typer

from lottery.cli.commands.rehearsal.beacon import OwnBeacon
from lottery.cli.console.declare import CHECK_FAILED, PIPE_CLOSED, command, new_app
from lottery.cli.console.terminal import paragraph, say
from lottery.errors import CheckFailed
from lottery.protocol.seeds.drand import format_chain
from lottery.protocol.transcript.document import Transcript, parse_transcript
from lottery.protocol.values.times import to_seconds
from lottery.system.streams import shell_word

app = new_app()
_OPEN = "open", "states.csv", "--seats", "435", "--min", "1", "--title", "House 2020 (rehearsal)"
_FIRST_LEAD_SECONDS = 3


class Stage:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # The user's own settings must not lead a rehearsal to their real log.
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("LOTTERY_")}
        self._environment |= {"LOTTERY_HOME": str(folder / "organiser"), "PYTHONIOENCODING": "utf-8"}
        (folder / "states.csv").write_bytes(files("lottery").joinpath("data/us_house_2020.csv").read_bytes())

    def tell(self, story: str) -> None:
        say()
        paragraph(story, "# ", "# ", colour="cyan")

    def run(self, *words: str, expect: int = 0, capture: bool = False) -> str:
        say(f"$ lottery {' '.join(map(shell_word, words))}", bold=True)
        done = subprocess.run(
            [sys.executable, "-m", "lottery", *words],
            cwd=self.folder,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE if capture else None,
            encoding="utf-8",
            check=False,
        )
        if done.returncode == PIPE_CLOSED:
            raise BrokenPipeError
        if done.returncode != expect:
            raise CheckFailed(f"the rehearsal went wrong: that command ended with {done.returncode}, not {expect}.")
        if capture:
            say(done.stdout.strip())
        return (done.stdout or "").strip()

    def transcript(self, name: str) -> Transcript:
        return parse_transcript((self.folder / name).read_bytes())


@app.command("demo")
@command
def demo_command(
    full: Annotated[
        bool, typer.Option("--full", help="Add a beacon, a secret and a witness, for all ten checks.")
    ] = False,
) -> None:
    """Rehearse a whole ceremony on the 2020 US census.

    \b
    Example:
      lottery demo --full
    """
    with tempfile.TemporaryDirectory(prefix="lottery-demo-") as folder:
        stage = Stage(Path(folder))
        stage.tell(
            "This is a rehearsal in a throwaway home, and nothing is kept. It shares the 435 seats of the US House "
            "by the Census Bureau's 2020 apportionment populations."
        )
        if full:
            _rehearse_with_others(stage)
        else:
            _rehearse_with_dice(stage)
        _catch_an_edit(stage)


def _rehearse_with_dice(stage: Stage) -> None:
    stage.tell("The organiser commits to the table and to the origin of the seed.")
    stage.run(*_OPEN, "--out", "announcement.json")
    commitment = stage.transcript("announcement.json").commitment
    stage.tell("These dice are simulated, as this is a rehearsal. In a real ceremony they are rolled in public.")
    seed = " ".join(f"{secrets.randbelow(10**5):05}" for _ in range(4))
    stage.run("draw", commitment[:12], "--seed", seed, "--out", "transcript.json")
    stage.tell("Someone who noted the commitment and watched the dice checks the transcript. They need no database.")
    stage.run("verify", "transcript.json", "--inputs", "states.csv", "--commitment", commitment, "--seed", seed)


def _rehearse_with_others(stage: Stage) -> None:
    stage.tell("The organiser, a witness and a participant prepare, each on their own.")
    started = time.monotonic()
    signer = stage.run("key", "init", "--name", "example.org/rehearsal", capture=True)
    stage.run("key", "init", "--name", "example.org/witness", "--home", "witness")
    witness = stage.run("witness", "key", "--home", "witness", capture=True)
    secret_hash = stage.run("secret", "--out", "secret.txt", capture=True)
    # The witness must cosign before the draw, so leave time in proportion to this machine's speed.
    lead = _FIRST_LEAD_SECONDS + int(3 * (time.monotonic() - started))

    stage.tell(
        "The beacon is this rehearsal's own, so it proves nothing: whoever holds a beacon's key knows every round. "
        "A real ceremony uses --drand alone, which is the League of Entropy's quicknet."
    )
    beacon = OwnBeacon(genesis=int(time.time()))
    (stage.folder / "chain.json").write_bytes(format_chain(beacon.chain))
    sources = "--secret", f"Participant={secret_hash}", "--drand", "--drand-chain", "chain.json"
    stage.run(*_OPEN, *sources, "--draw-at", f"+{lead}s", "--out", "announcement.json")
    announcement = stage.transcript("announcement.json")

    stage.tell("The witness cosigns the log before the seed exists.")
    _cosign(stage, signer, witness)

    stage.tell("At the set time, the participant's secret and the beacon's round make the seed.")
    signature = beacon.signature(beacon.chain.first_round_from(to_seconds(announcement.opening.record.draw_at)))
    seeds = "--secret-file", "secret.txt", "--seed", signature
    stage.run("draw", announcement.id, *seeds, "--wait", "--out", "transcript.json")
    stage.tell("The witness cosigns again, so that the log cannot be cut back.")
    _cosign(stage, signer, witness)
    stage.run("log", "export", "--out", "log.jsonl")

    stage.tell("A stranger who saw none of this checks it offline, with the keys that they trust.")
    ground = "--signer", signer, "--witness", witness, "--log", "log.jsonl", "--drand-chain", "chain.json"
    stage.run("verify", "transcript.json", "--inputs", "states.csv", *ground, "--strict")


def _cosign(stage: Stage, signer: str, witness: str) -> None:
    stage.run("log", "export", "--out", "log.jsonl")
    stage.run("witness", "cosign", "log.jsonl", "--signer", signer, "--out", "cosigned.txt", "--home", "witness")
    stage.run("witness", "attach", "cosigned.txt", "--witness", witness)


def _catch_an_edit(stage: Stage) -> None:
    edited: dict[str, Any] = json.loads((stage.folder / "transcript.json").read_bytes())
    loser, winner = edited["result"]["allocation"][:2]
    loser["seats"] -= 1
    winner["seats"] += 1
    (stage.folder / "edited.json").write_text(json.dumps(edited))
    stage.tell(f"A cheat edits a copy, and moves one seat from {loser['name']} to {winner['name']}.")
    stage.run("verify", "edited.json", expect=CHECK_FAILED)
    stage.tell("The edit was caught. That ends the rehearsal.")
