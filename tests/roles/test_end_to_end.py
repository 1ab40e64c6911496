import json
import time
from functools import partial

from lottery import Home
from lottery.cli.commands.rehearsal.beacon import OwnBeacon
from lottery.protocol.seeds.drand import format_chain
from tests.support import HOUSE, loopback, process


def test_four_parties_in_their_own_processes_end_with_ten_passes(tmp_path):
    def party(name, *words):
        return process("--home", tmp_path / name, *words, cwd=tmp_path)[0].strip()

    organiser, witness, participant, stranger = (
        partial(party, name) for name in ("organiser", "witness", "participant", "stranger")
    )
    beacon = OwnBeacon(int(time.time()))
    (tmp_path / "chain.json").write_bytes(format_chain(beacon.chain))

    def relay(handler, _):
        number = int(handler.path.rpartition("/")[2])
        if beacon.chain.round_time(number) > time.time():
            return 425, b""
        return 200, json.dumps({"round": number, "signature": beacon.signature(number)}).encode()

    started = time.monotonic()
    signer, cosigner = organiser("key", "init", "--name", "example.org/lottery"), witness("witness", "key")
    secret_hash = participant("secret", "--out", "secret.txt")
    organiser("witness", "add", cosigner)
    notice = json.loads(organiser("notice", "--event", "house-2030", "--json"))["notice"]

    def cosign():
        organiser("log", "export", "--out", "early.jsonl")
        witness("witness", "cosign", "early.jsonl", "--signer", signer, "--out", "cosigned.txt")
        organiser("witness", "attach", "cosigned.txt", "--witness", cosigner)

    # Time enough for the witness, however slow this machine is.
    lead = 5 + int(3 * (time.monotonic() - started))
    sources = "--secret", f"Observer={secret_hash}", "--drand", "--drand-chain", "chain.json", "--draw-at", f"+{lead}s"
    id_ = json.loads(organiser("open", HOUSE, "--seats", 435, "--min", 1, "--event", "house-2030", *sources, "--json"))[
        "id"
    ]
    cosign()
    with loopback(relay) as url:
        organiser("draw", id_, "--secret-file", "secret.txt", "--wait", "--relay", url, "--out", "transcript.json")
    cosign()
    organiser("log", "export", "--out", "log.jsonl")

    ground = "--notice", notice, "--log", "log.jsonl", "--drand-chain", "chain.json"
    verdict = json.loads(stranger("verify", "transcript.json", *ground, "--strict", "--json"))
    assert [check["status"] for check in verdict["checks"]] == ["pass"] * 10
    assert not (tmp_path / "stranger").exists()


def test_the_demo_is_a_rehearsal_that_catches_an_edit_and_leaves_the_real_home_alone(monkeypatch, tmp_path):
    monkeypatch.setenv("LOTTERY_DB", f"sqlite:///{tmp_path}/real.db")
    out, _ = process("demo")
    for words in (
        "rehearsal",
        "simulated",
        "$ lottery open",
        "$ lottery draw",
        "435 seats in all",
        "\nVALID",
        "\nINVALID",
    ):
        assert words in out
    assert not Home().path.exists()
    assert not (tmp_path / "real.db").exists()


def test_the_full_demo_passes_all_ten_and_owns_up_to_its_beacon():
    out, _ = process("demo", "--full")
    assert "all ten checks pass" in out
    assert "--notice house-rehearsal@" in out
    assert "beacon is this rehearsal's own" in out


def test_the_demo_of_places_finds_a_private_entry_and_offers_a_freed_place():
    out, _ = process("demo", "--places")
    for words in ("--private", "\nENTERED", "After 1 withdrawal, 12 of 12 places", "\nVALID", "\nINVALID"):
        assert words in out
