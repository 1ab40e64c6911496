import json
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest

from lottery import Home, cancel_ceremony, draw_ceremony
from lottery.protocol.evidence.notes import Note, cosign_note
from lottery.roles.organiser import rounds
from tests.support import ROLLS, opened

HOUR = 3600
DOWN = 503, b""
STRANGER = "— stranger.example " + "A" * 100 + "\n"


@pytest.fixture(autouse=True)
def _present(clock):
    clock.seconds = int(time.time())


def cosigners(data):
    return [item["witness"].partition("+")[0] for item in json.loads(data)["evidence"].get("cosignatures", [])]


def test_with_one_of_three_away_the_files_alone_prove_everything(lottery, home, add_servers, open_fair, clock):
    first, second, away = add_servers("a", "b", "c")
    away.instead = DOWN
    second.instead = lambda reply: (200, STRANGER.encode() + reply[1])
    ran = open_fair("--out", "a.json")
    assert "2 of 3 cosigned the opening of fair in time, which is a majority. Missing: c." in ran.out
    assert "witness c: it refused (HTTP 503)" in ran.err
    assert cosigners(Path("a.json").read_bytes()) == ["a", "b"]
    clock.seconds += HOUR
    assert "cosigned the draw of fair, which is" in lottery("draw", "fair", "--seed", ROLLS, "--out", "t.json").out
    assert cosigners(Path("t.json").read_bytes()) == ["a", "b", "a", "b"]
    assert first.old_sizes == [0, 1]
    lottery("log", "export", "--out", "log.jsonl")
    notice = lottery("notice", "--event", "fair").out.strip()
    lottery("verify", "t.json", "--notice", notice, "--log", "log.jsonl", "--seed", ROLLS, "--strict")


def test_the_api_asks_too(add_servers, clock):
    add_servers("a")
    seen = []
    first, second = (opened(event=event, draw_at=timedelta(hours=1), on_round=seen.append) for event in ("x", "y"))
    cancelled = cancel_ceremony("y", "A wrong table", on_round=seen.append)
    clock.seconds += HOUR
    drawn = draw_ceremony("x", [ROLLS], on_round=seen.append)
    assert [len(cosigners(one.to_json())) for one in (first, second, cancelled, drawn)] == [1, 1, 2, 2]
    assert [(one.size, one.has_majority) for one in seen] == [(1, True), (2, True), (3, True), (4, True)]


def test_sync_makes_up_for_a_witness_that_was_down(lottery, add_servers, open_fair, clock):
    [server] = add_servers("a")
    server.instead = DOWN
    shown = open_fair().out
    deadline = lottery("export", "fair").json["opening"]["record"]["draw_at"]
    assert f"They must cosign before {deadline}" in shown
    assert "To ask a again: lottery witness sync" in shown
    assert lottery("witness", "sync", "--json", status=2).json["missing"] == [server.key]
    server.instead = None
    assert lottery("witness", "sync", "--json").json["ceremonies"][0]["opening"]["in_time"] == [server.key]
    server.instead = DOWN
    assert f"must cosign again before {deadline}" in lottery("cancel", "fair", "--reason", "Wrong").out
    server.instead = None
    clock.seconds += HOUR
    assert "a cosigned too late. A later cosignature can no longer count" in lottery("witness", "sync").err


def test_slow_witnesses_are_asked_at_once_and_hold_nobody_back(add_servers, open_fair, monkeypatch):
    monkeypatch.setattr(rounds, "STEP_SECONDS", 1.0)
    stuck, *others = add_servers("a", "b", "c")
    together, released = threading.Barrier(2), threading.Event()
    stuck.instead = lambda reply: (released.wait(30), reply)[1]
    for server in others:
        server.instead = lambda reply: (together.wait(30), reply)[1]
    found = open_fair("--json").json["witnessing"]
    released.set()
    assert (found["missing"], found["majority"]) == ([stuck.key], True)
    assert "did not answer within" in found["troubles"][0]["reason"]


def test_a_lost_answer_is_made_up_from_the_size_in_the_409(lottery, add_servers, open_fair):
    [server] = add_servers("a")
    server.instead = lambda _: DOWN
    open_fair()
    server.instead = None
    assert open_fair("--json", event="next").json["witnessing"]["troubles"] == []
    assert server.old_sizes == [0, 0, 1]
    server.size = 0
    assert "had forgotten that it cosigned 2 entries" in lottery("witness", "sync").err


@pytest.mark.parametrize(("grown", "sign"), [(0, "at 2 entries, but the log here has 1"), (1, "409"), (2, "422")])
def test_a_restored_backup_is_told_loudly(lottery, add_servers, open_fair, grown, sign):
    add_servers("a")
    open_fair()
    backup = shutil.copytree(Home().path, Path("backup"))
    open_fair(event="lost")
    for number in range(grown):
        assert "FORK OR ROLLBACK" in open_fair("--home", backup, event=f"fork-{number}").err
    told = lottery("witness", "sync", "--home", backup, status=1).err
    assert ("FORK OR ROLLBACK: a:" in told, sign in told, "old backup" in told) == (True, True, True)


def test_each_wrong_answer_is_explained_and_nothing_is_kept(lottery, add_servers, open_fair):
    [server] = add_servers("a")
    answers = {
        "could not read the request": (400, b""),
        "does not hold this log's key": (403, b""),
        "does not know this log": (404, b"<html>"),
        'too many requests. Wait a while before asking again (HTTP 429: "slow\\x1b[2J")': (429, b"slow\x1b[2J"),
        "not followed": (302, b""),
        "but not its size": (409, b"-1\n"),
        "not a list of signatures": (200, b"\xff"),
        'it signed as "stranger.example+00000000"': (200, STRANGER.encode()),
        "too long": (200, STRANGER.encode() * 1000),
        "keeps changing": lambda _: (409, b"%d\n" % (1 - server.old_sizes[-1])),
        "signature is false": (200, str(cosign_note(Note("another\n", ()), server.signing_key, 1)).encode()),
    }
    server.instead = DOWN
    open_fair()
    for cause, server.instead in answers.items():
        assert cause in lottery("witness", "sync", status=2).err
    assert cosigners(lottery("export", "fair").out) == []


def test_a_removed_witness_is_still_asked_for_the_event_that_names_it(lottery, add_servers, open_fair, clock):
    [server] = add_servers("a")
    open_fair()
    lottery("witness", "remove", "a")
    open_fair(event="without")
    assert server.size == 1
    clock.seconds += HOUR
    ran = lottery("draw", "fair", "--seed", ROLLS, "--json")
    assert cosigners(ran.out) == ["a", "a"]
    assert "Deadlines go by the witness's clock" in ran.err


def test_a_damaged_list_of_witnesses_does_not_hide_a_draw(lottery):
    id_ = opened().id
    (Home().path / "witnesses.json").write_text("[")
    assert "could not be asked" in lottery("draw", id_, "--seed", ROLLS, "--out", "t.json").err
    lottery("verify", "t.json")


def test_writers_that_race_raise_no_false_alarm(add_servers):
    add_servers("a")
    seen = []
    opened(event="first")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: opened(event=f"race-{number}", on_round=seen.append), range(8)))
    assert [(one.has_conflict, one.failure) for one in seen] == [(False, None)] * 8
    assert [trouble for one in seen for trouble in one.troubles if "forgotten" in trouble.reason] == []
    assert rounds.sync_witnesses().has_majority
