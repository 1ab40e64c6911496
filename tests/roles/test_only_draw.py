"""Check 10, against an organiser who holds the key."""

import json
from pathlib import Path

import pytest

from lottery import cancel_ceremony, draw_ceremony, export_log, verify, verify_log
from scripts.conformance import builder as build
from tests.support import ROLLS, drawn, opened


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def only_draw(transcript, home=None, bare=False):
    export_log("log.jsonl", home=home)
    document = json.loads(transcript.to_json())
    if bare:
        del document["evidence"]
    return verify(json.dumps(document).encode(), log="log.jsonl", commitment=transcript.commitment).checks[9]


def test_a_pass_says_how_far_it_reaches():
    transcript = drawn()
    drawn(populations={"Dee": 3, "Eve": 4})
    found = only_draw(transcript)
    assert found.status == "pass"
    assert "4 entries; it holds 1 other ceremony" in found.detail


def test_other_openings_of_the_same_inputs_are_listed():
    discarded = cancel_ceremony(opened(title="First try").id, "Unlucky")
    found = only_draw(drawn())
    assert (found.status, f"{discarded.id} (cancelled)" in found.detail) == ("unproven", True)


@pytest.mark.parametrize("bare", [False, True])
def test_a_forked_log_with_another_closing_fails(fork, bare):
    id_ = opened().id
    other = fork()
    draw_ceremony(id_, ["1" * 20], home=other)
    assert only_draw(draw_ceremony(id_, [ROLLS]), other, bare).status == "fail"


@pytest.mark.parametrize("bare", [False, True])
def test_a_draw_kept_out_of_the_log_fails(fork, clock, bare):
    opened(seats=3)
    hidden = drawn(fork())
    clock.seconds += 1
    opened(seats=4)
    assert only_draw(hidden, bare=bare).status == "fail"


def test_an_older_log_proves_nothing_and_a_strangers_fails(fork):
    announcement = opened()
    older = fork()
    transcript = draw_ceremony(announcement.id, [ROLLS])
    assert only_draw(transcript, older).status == "unproven"
    assert "has since been drawn" in only_draw(announcement).detail
    drawn("stranger")
    assert only_draw(transcript, "stranger").status == "fail"


def signed_log(*items):
    """A log whose tree and checkpoints are all in order, whatever its entries say."""
    entries = [transcript[part] for transcript, part in items]
    lines = [{"format": "lottery-log/1", "signer": build.SIGNER.spelling, "checkpoint": build.checkpoint(entries)}]
    for index, (transcript, part) in enumerate(items):
        problem = None if transcript[part]["record"]["type"] == "cancel" else transcript["problem"]
        lines.append(
            {"index": index, "entry": entries[index], "checkpoint": build.checkpoint(entries[: index + 1])}
            | {"problem": problem, "timestamps": [], "cosignatures": []}
        )
    Path("log.jsonl").write_bytes(b"\n".join(map(build.canonical, lines)))
    return "log.jsonl"


HONEST = build.drawn()
OPENING, DRAW = (HONEST, "opening"), (HONEST, "closing")


def test_a_log_written_from_the_protocol_page_is_sound():
    verdict = verify(build.canonical(HONEST), log=signed_log(OPENING, DRAW), commitment=build.commitment_of(HONEST))
    assert verdict.checks[9].status == "pass"


@pytest.mark.parametrize(
    ("items", "cause"),
    [
        ([OPENING, DRAW, (build.drawn(seeds=["1" * 20]), "closing")], "second time"),
        ([OPENING, DRAW, (build.cancelled(), "closing")], "second time"),
        ([DRAW], "not opened"),
        ([OPENING, OPENING], "repeats"),
        ([OPENING, (build.drawn(result="00" * 32), "closing")], "not what its seed gives"),
        ([OPENING, (build.drawn(seeds=["1"]), "closing")], "1 digit"),
        ([OPENING, (build.drawn(time=build.OPENED), "closing")], "before its set time"),
        ([(build.announcement(signer=build.Key("other").spelling), "opening")], "another signer"),
    ],
)
def test_a_signed_log_that_breaks_a_rule_is_unsound(items, cause):
    report = verify_log(signed_log(*items))
    assert (report.first_bad_entry, cause in report.fault) == (len(items) - 1, True)
    assert verify(build.canonical(HONEST), log="log.jsonl").checks[9].status == "fail"
