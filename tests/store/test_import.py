"""What an export from anyone may do to a home."""

import json
import shutil
from pathlib import Path

import pytest

from lottery import Home, export_log, export_transcript, import_log, publish, verify_log
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.notes import Signature, cosign_note, sign_note
from lottery.protocol.values.encoding import to_base64
from lottery.protocol.values.keys import WITNESS
from lottery.protocol.values.limits import MAX_COSIGNATURES, MAX_TIMESTAMPS
from lottery.roles.organiser.cosignatures import attach_cosignature
from lottery.roles.organiser.witnesses import add_witness
from lottery.system.keyfile import new_key
from tests.authority import Authority
from tests.support import NOON, ROOT, opened

REAL = new_key("zz.example/real")
REAL_KEY = str(REAL.verifier(WITNESS))
STRANGERS = [new_key(f"a{number}") for number in range(MAX_COSIGNATURES)]


def cosignatures_of(note, keys):
    return [
        {"witness": str(key.verifier(WITNESS)), "signature": to_base64(cosign_note(note, key, NOON).value)}
        for key in keys
    ]


def export_with(keys=(), timestamps=()):
    """Export the home's log, with these cosignatures and timestamps on its last line."""
    Path("padded.jsonl").unlink(missing_ok=True)
    export_log("padded.jsonl")
    *lines, last = map(json.loads, Path("padded.jsonl").read_bytes().splitlines())
    note = parse_checkpoint(last["checkpoint"]).note
    last["timestamps"] = list(timestamps)
    last["cosignatures"] = cosignatures_of(note, keys)
    Path("padded.jsonl").write_text("".join(json.dumps(line) + "\n" for line in (*lines, last)))
    return "padded.jsonl"


def cosigned_by_real():
    note = parse_checkpoint(verify_log().checkpoint).note
    return str(note.with_signature(cosign_note(note, REAL, NOON)))


def test_a_strangers_log_does_not_take_over_a_home_with_a_key(lottery, home):
    own = lottery("key").out.strip()
    assert own in lottery("log", "import", ROOT / "tests/fixtures/format-1/log.jsonl", status=2).err
    assert opened(home).opening.record.signer == own


def test_a_home_with_only_its_own_key_is_restored(lottery):
    opened()
    export_log("log.jsonl")
    Home().database_path.unlink()
    assert import_log("log.jsonl") == 1


@pytest.mark.parametrize("arrives", ["attached", "imported"])
def test_strangers_do_not_shut_out_the_real_witness(lottery, home, arrives):
    id_ = opened(home).id
    import_log(export_with(STRANGERS))
    if arrives == "attached":
        attach_cosignature(home, cosigned_by_real(), REAL.verifier(WITNESS))
    else:
        add_witness(REAL_KEY)
        import_log(export_with([REAL]))
    assert REAL_KEY.encode() in export_transcript(id_).evidence
    export_log("log.jsonl")
    assert REAL_KEY.encode() in Path("log.jsonl").read_bytes()
    assert verify_log("log.jsonl").valid


def test_strangers_timestamps_leave_room_for_the_organisers(lottery, tmp_path):
    announcement, authority = opened(), Authority(tmp_path / "tsa")
    request = authority.openssl("-query", "-digest", announcement.commitment, "-sha256", "-cert")
    own, *others = (authority.stamp(request) for _ in range(MAX_TIMESTAMPS + 1))
    shutil.copytree(Home().path, "mirror", ignore=shutil.ignore_patterns("*.pem"))
    padded = export_with(timestamps=map(to_base64, others))
    for place in (None, "mirror"):
        import_log(padded, home=place)
    Path("own.tsr").write_bytes(own)
    lottery("timestamp", announcement.id, "--response", "own.tsr")
    assert to_base64(own).encode() in export_transcript(announcement.id).evidence
    assert len(json.loads(export_transcript(announcement.id, home="mirror").evidence)["timestamps"]) == MAX_TIMESTAMPS


@pytest.mark.parametrize("padded", ["text", "signatures", "witnesses' names"])
def test_a_long_checkpoint_is_not_copied_into_every_ceremonys_files(lottery, padded):
    for seats in range(1, 6):
        opened(seats=seats)
    export_log("log.jsonl")
    header, *lines, last = map(json.loads, Path("log.jsonl").read_bytes().splitlines())
    note, keys = parse_checkpoint(last["checkpoint"]).note, STRANGERS
    if padded == "text":
        note = sign_note(note.text + "x" * 60_000 + "\n", Home().signing_key())
    elif padded == "signatures":
        note = note.with_signature(Signature("other", bytes(45_000)))
    else:
        keys = [new_key(f"{number:x>200}") for number in range(MAX_COSIGNATURES)]
    header["checkpoint"] = last["checkpoint"] = str(note)
    last["cosignatures"] = cosignatures_of(note, keys)
    Path("log.jsonl").write_text("".join(json.dumps(line) + "\n" for line in (header, *lines, last)))
    publish("site", export="log.jsonl")
    sizes = [sum(path.stat().st_size for path in folder.iterdir()) for folder in Path("site/ceremonies").iterdir()]
    assert len(sizes) == 5
    assert max(sizes) < 150_000
