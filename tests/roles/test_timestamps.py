import base64
import json
from datetime import timedelta
from pathlib import Path

import pytest
from asn1crypto import tsp

from lottery import verify
from tests.authority import Authority
from tests.suite import failed
from tests.support import drawn, loopback, opened

LATER = timedelta(hours=1)


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "tsa")


def stamped(lottery, authority, id_):
    lottery("timestamp", id_, "--request", "q.tsq")
    Path("r.tsr").write_bytes(authority.stamp(Path("q.tsq").read_bytes()))
    return lottery("timestamp", id_, "--response", "r.tsr")


@pytest.mark.parametrize("algorithm", ["rsa", "p256"])
def test_a_timestamp_counts_only_under_a_trusted_root(lottery, tmp_path, check, algorithm):
    ours, other = Authority(tmp_path / "ours", algorithm), Authority(tmp_path / "other")
    announcement = opened(draw_at=LATER)
    with loopback(lambda _, request: (200, ours.stamp(request))) as url:
        assert lottery("timestamp", announcement.id, "--tsa", url, "--json").json["before_draw"]
    proven = check(announcement.id, "prior-commitment", "--tsa-root", other.root, "--tsa-root", ours.root)
    assert proven["status"] == "pass"
    assert "only if the seed appeared no earlier" in proven["detail"]
    for ground in ([], ["--tsa-root", other.root]):
        assert check(announcement.id, "prior-commitment", *ground)["status"] == "unproven"

    response = base64.b64decode(json.loads(Path("t.json").read_bytes())["evidence"]["timestamps"][0])
    (ours.folder / "r.tsr").write_bytes(response)
    assert b"OK" in ours.openssl("-verify", "-digest", announcement.commitment, "-in", "r.tsr", "-CAfile", "root.pem")


def test_a_backdated_ceremony_gets_no_help_from_a_timestamp(lottery, authority, clock, check):
    id_ = drawn(draw_at=None).id
    assert "proves nothing" in stamped(lottery, authority, id_).err
    found = check(id_, "prior-commitment", "--tsa-root", authority.root)
    assert (found["status"], "not from before" in found["detail"]) == ("unproven", True)


def test_the_authoritys_stated_accuracy_counts_against_it(lottery, tmp_path, check):
    vague, id_ = Authority(tmp_path / "vague", accuracy=7200), opened(draw_at=LATER).id
    stamped(lottery, vague, id_)
    assert check(id_, "prior-commitment", "--tsa-root", vague.root)["status"] == "unproven"


def with_token(transcript, response):
    document = json.loads(transcript.to_json())
    document["evidence"]["timestamps"] = [base64.b64encode(response).decode()]
    return json.dumps(document).encode()


def test_a_token_from_another_ceremony_or_with_an_edited_time_is_false(lottery, authority):
    ours, other = opened(draw_at=LATER), opened(seats=11)
    honest, borrowed = (authority.stamp_digest(one.commitment) for one in (ours, other))
    info = tsp.TimeStampResp.load(honest)["time_stamp_token"]["content"]["encap_content_info"]["content"].parsed
    time = info["gen_time"].contents
    assert verify(with_token(ours, honest)).valid
    for response in (borrowed, honest.replace(time, b"1999" + time[4:], 1), honest[:-1] + bytes([honest[-1] ^ 1])):
        assert failed(verify(with_token(ours, response), tsa_roots=[authority.root])) == ["format"]
        Path("r.tsr").write_bytes(response)
        assert "timestamp" in lottery("timestamp", ours.id, "--response", "r.tsr", status=2).err


def test_unusable_answers_are_refused(lottery, authority):
    announcement = opened()
    answers = {
        "well-formed": b"<html>",
        "did not grant": authority.stamp(b"not a request"),
        "certificate": authority.stamp_digest(announcement.commitment, certificates=()),
    }
    for cause, response in answers.items():
        with loopback(lambda *_, response=response: (200, response)) as url:
            assert cause in lottery("timestamp", announcement.id, "--tsa", url, status=2).err
    assert "no default authority" in lottery("timestamp", announcement.id, status=2).err
    assert "timestamps" not in lottery("export", announcement.id).json["evidence"]
