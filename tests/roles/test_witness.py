import json
from datetime import timedelta
from pathlib import Path

import pytest

from lottery import verify
from lottery.protocol.evidence.checkpoints import check_checkpoint
from lottery.protocol.values.keys import parse_key
from tests.suite import failed
from tests.support import drawn, opened

LATER = timedelta(hours=1)


@pytest.fixture
def cosign(lottery):
    """Have a witness cosign the organiser's log, and attach it. Return the witness's key."""

    def run(witness="witness", source=("log", "export")):
        lottery(*source, "--out", "sent")
        signer, key = lottery("key").out.strip(), lottery("witness", "key", "--home", witness).out.strip()
        lottery("witness", "cosign", "sent", "--signer", signer, "--out", "cosigned", "--home", witness)
        lottery("witness", "attach", "cosigned", "--witness", key)
        return key

    return run


def test_a_quorum_counts_distinct_trusted_witnesses(cosign, check, lottery):
    id_ = opened(draw_at=LATER).id
    first = cosign()
    opened(seats=11)
    assert cosign() == first
    absent = lottery("witness", "key", "--home", "absent").out.strip()
    assert check(id_, "prior-commitment", "--witness", first)["status"] == "pass"
    for ground in (["--witness", absent], ["--witness", first, "--witness", first, "--quorum", 2]):
        assert check(id_, "prior-commitment", *ground)["status"] == "unproven"
    ground = "--witness", first, "--witness", cosign("second"), "--witness", absent, "--quorum"
    assert [check(id_, "prior-commitment", *ground, n)["status"] for n in (2, 3)] == ["pass", "unproven"]


def test_a_cosignature_does_not_cover_a_later_opening(cosign, check):
    opened(draw_at=LATER)
    key = cosign()
    assert check(opened(seats=11, draw_at=LATER).id, "prior-commitment", "--witness", key)["status"] == "unproven"


def test_a_backdated_ceremony_gets_no_help_from_a_witness(cosign, check, clock):
    id_ = drawn().id
    assert check(id_, "prior-commitment", "--witness", cosign())["status"] == "unproven"


def test_evidence_taken_from_another_ceremony_fails(cosign, lottery):
    id_ = opened(draw_at=LATER).id
    key = cosign()
    rival = json.loads(opened(seats=11, draw_at=LATER).to_json())
    rival["evidence"]["cosignatures"] = lottery("export", id_).json["evidence"]["cosignatures"]
    verdict = verify(json.dumps(rival).encode(), witnesses=[key])
    assert (failed(verdict), verdict.checks[7].status) == (["format"], "unproven")


def test_a_short_request_does_as_well_as_the_whole_log(cosign, lottery, check):
    for seats in (1, 2, 3):
        opened(seats=seats)
    cosign(source=("witness", "request"))
    id_ = [opened(seats=seats, draw_at=LATER).id for seats in (4, 5)][-1]
    lottery("witness", "request", "--out", "stale")
    assert "--since 3" in lottery("witness", "cosign", "stale", "--home", "witness", status=2).err
    key = cosign(source=("witness", "request", "--since", 3))
    assert check(id_, "prior-commitment", "--witness", key)["status"] == "pass"


@pytest.mark.parametrize(("grown", "fault"), [(0, "rollback"), (1, "fork"), (2, "fork")])
@pytest.mark.parametrize("by_request", [False, True])
def test_a_witness_refuses_a_fork_or_a_rollback_and_keeps_the_proof(cosign, lottery, fork, grown, fault, by_request):
    opened()
    other = fork()
    opened(seats=11)
    cosign()
    for seats in range(grown):
        opened(other, 20 + seats)
    source = ("witness", "request", "--since", min(2, 1 + grown)) if by_request else ("log", "export")
    lottery(*source, "--out", "forked", "--home", other)
    ran = lottery("witness", "cosign", "forked", "--home", "witness", status=1)
    assert (fault in ran.err, ran.out) == (True, "")
    signer = parse_key(lottery("key").out.strip())
    kept = [
        check_checkpoint(path.read_text("utf-8"), signer) for path in sorted(Path("witness").glob("*/*/conflict-*/*"))
    ]
    assert [checkpoint.size for checkpoint in kept] == [2, 1 + grown]
    opened(seats=12)
    cosign()


def test_a_witness_must_know_whose_log_it_is(cosign, lottery):
    lottery("key", "init", "--name", "example.org")
    opened()
    lottery("log", "export", "--out", "log.jsonl")
    assert "--signer" in lottery("witness", "cosign", "log.jsonl", "--home", "witness", status=2).err
    assert "itself" in lottery("witness", "cosign", "log.jsonl", "--signer", lottery("key").out, status=2).err
    key = cosign()
    impostor = lottery("key", "init", "--name", "example.org", "--home", "impostor").out
    opened("impostor")
    lottery("log", "export", "--out", "other.jsonl", "--home", "impostor")
    assert (
        "another key"
        in lottery("witness", "cosign", "other.jsonl", "--signer", impostor, "--home", "witness", status=1).err
    )
    assert (
        "not one of this log's"
        in lottery("witness", "attach", "cosigned", "--witness", key, "--home", "impostor", status=2).err
    )
