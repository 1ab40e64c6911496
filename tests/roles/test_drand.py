import json
import time
from pathlib import Path

import pytest

from lottery import QUICKNET, export_transcript
from lottery.system import network
from scripts.conformance import builder as build
from tests.support import NOON, ROLLS, loopback

ROUND = 121


@pytest.fixture
def pending(lottery, small_table, beacon, clock):
    def open_with(*sources):
        words = "--drand-chain", "chain.json", "--draw-at", "+59s", *sources, "--json"
        id_ = lottery("open", small_table, "--seats", 10, *words).json["id"]
        clock.seconds = NOON + 60
        return id_

    return open_with


def answer(beacon, number=ROUND, **changes):
    return 200, json.dumps(
        {"round": number, "randomness": "ignored", "signature": beacon.signature(number)} | changes
    ).encode()


def test_open_commits_to_the_first_quicknet_round_from_the_time_of_the_draw(lottery, small_table, clock):
    clock.seconds = build.DRAW_SECOND - 60
    id_ = lottery("open", small_table, "--seats", 10, "--drand", "--draw-at", build.DRAW_AT, "--json").json["id"]
    (source,) = export_transcript(id_).opening.record.sources
    assert (source.chain, source.round) == (QUICKNET.hash, 1000)
    clock.seconds += 90
    lottery("draw", id_, "--seed", build.BEACON, "--out", "t.json")
    assert lottery("verify", "t.json", "--json").json["checks"][8]["status"] == "pass"


def test_bad_relays_are_passed_over(lottery, pending, beacon, check, monkeypatch):
    monkeypatch.setattr(network, "TIMEOUT_SECONDS", 1)
    asked = []

    def drip(handler):
        for _ in range(30):
            handler.wfile.write(b"H")
            time.sleep(0.1)

    def redirect(handler):
        handler.send_response(302)
        handler.send_header("Location", handler.path.replace("moved", "good"))
        handler.end_headers()

    relays = {
        "early": (lambda _: (425, b""), "does not have the round yet (HTTP 425)"),
        "absent": (lambda _: (404, b""), "(HTTP 404)"),
        "missed": (lambda _: (200, b""), "answer is empty"),
        "html": (lambda _: (200, b"<html>"), "not a drand round"),
        "latest": (lambda _: answer(beacon, ROUND + 5), f"sent round {ROUND + 5}"),
        "liar": (lambda _: answer(beacon, signature=beacon.signature(1)), "signature is false"),
        "huge": (lambda _: (200, b" " * 10**6 + answer(beacon)[1]), "too long"),
        "slow": (drip, "did not answer within"),
        "moved": (redirect, "HTTP 302"),
    }

    def serve(handler, _):
        asked.append(handler.path)
        name = handler.path.split("/")[1]
        return relays[name][0](handler) if name in relays else answer(beacon)

    id_ = pending()
    with loopback(serve) as url:
        flags = [f"--relay={url}/{name}" for name in relays]
        lines = lottery("draw", id_, *flags, status=2).err.splitlines()
        assert [cause in line for (_, cause), line in zip(relays.values(), lines[1:], strict=False)] == [True] * 9, (
            lines
        )
        assert export_transcript(id_).state == "open"
        lottery("draw", id_, *flags[:6], f"--relay={url}/good/")
    assert asked[-1] == f"/good/{beacon.chain.hash}/public/{ROUND}"
    assert check(id_, "seed-origin", "--drand-chain", "chain.json")["status"] == "pass"


def test_wait_asks_again_until_the_round_has_arrived(lottery, pending, beacon):
    replies = [answer(beacon), (425, b"")]
    with loopback(lambda *_: replies.pop()) as url:
        assert "result" in lottery("draw", pending(), "--wait", "--relay", url, "--json").json


def test_a_pasted_round_needs_no_network_and_is_verified_first(lottery, pending, beacon):
    id_, signature = pending(), beacon.signature(ROUND)
    for chosen in (beacon.signature(ROUND + 1), build.outside_the_subgroup(signature), "c0" + "00" * 47):
        assert "not that round's signature" in lottery("draw", id_, "--seed", chosen, status=2).err
    assert "private chain" in lottery("draw", id_, status=2).err
    assert "http or https" in lottery("draw", id_, "--relay", "relay.txt", status=2).err
    first = lottery("draw", id_, "--seed", answer(beacon)[1].decode(), "--json").json
    assert first["closing"]["record"]["seeds"] == [signature]
    assert (
        lottery("draw", id_, "--seed", signature.upper(), "--json").json == first == lottery("draw", id_, "--json").json
    )


def test_a_chain_of_the_organisers_choosing_proves_nothing(lottery, pending, beacon, check):
    id_ = pending()
    lottery("draw", id_, "--seed", beacon.signature(ROUND))
    for name in ("seeds", "seed-origin"):
        assert check(id_, name, "--seed", beacon.signature(ROUND))["status"] == "unproven"
    lottery("log", "export", "--out", "log.jsonl")
    assert "private drand chains" in lottery("log", "verify", "log.jsonl").out


def test_dice_chosen_after_drand_leave_the_origin_unproven(lottery, pending, beacon, check):
    id_ = pending("--dice", 20)
    with loopback(lambda *_: answer(beacon)) as url:
        lottery("draw", id_, "--seed", ROLLS, "--relay", url)
    assert check(id_, "seed-origin", "--drand-chain", "chain.json")["status"] == "unproven"
    assert check(id_, "seed-origin", "--drand-chain", "chain.json", "--seed", ROLLS)["status"] == "pass"


def test_secrets_are_checked_and_a_withheld_one_has_no_fallback(lottery, pending, beacon):
    hashes = {name: lottery("secret", "--out", name).out.strip() for name in ("Ann", "Ben", "Eve")}
    assert Path("Ann").stat().st_mode & 0o777 == 0o600
    assert "is kept" in lottery("secret", "--out", "Ann", status=2).err
    id_ = pending(f"--secret=Ann={hashes['Ann']}", f"--secret=Ben={hashes['Ben']}")
    pasted = "--seed", beacon.signature(ROUND)
    missing = lottery("draw", id_, *pasted, "--secret-file", "Ben", status=2).err
    assert "secret of Ann is missing" in missing
    assert "no fallback" in missing
    wrong = lottery("draw", id_, *pasted, "--secret-file", "Eve", "--secret-file", "Ann", status=2).err
    assert "secret of Ben does not have the hash" in wrong
    assert "of Ann" not in wrong
    closing = lottery("draw", id_, *pasted, "--secret-file", "Ben", "--secret-file", "Ann", "--json").json["closing"]
    assert closing["record"]["seeds"][:2] == [Path(name).read_text().strip() for name in ("Ann", "Ben")]
