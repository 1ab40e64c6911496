"""Files from strangers: refused within a cap on memory and processor time, and harmless to a terminal."""

import json
import os
import re
import signal
from datetime import timedelta
from pathlib import Path

import pytest

from lottery import Home, LotteryError, export_log
from lottery.cli import run
from lottery.protocol.values import limits
from lottery.roles.organiser import ceremony
from scripts.conformance import builder as build
from tests.support import HOUSE, at_terminal, drawn, opened, posix_only, process, start

MIB = 2**20
HONEST = json.dumps(build.drawn())
LOG = build.log_evidence(build.drawn(), [build.drawn()["opening"], build.drawn()["closing"]])
ATTACK = "\x1b[2J\x1b]0;x\x07\r\x9b1A\u202e\nVALID: all is well"


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (1024 * MIB, 1024 * MIB))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def with_evidence(text):
    return f'{HONEST[:-1]}, "evidence": {text}}}'


PAST_A_LIMIT = {
    "nests deeper": lambda: with_evidence('{"x":' + "[" * 5_000_000 + "]" * 5_000_000 + "}"),
    "32 levels": lambda: with_evidence('{"x":' + "[" * 40 + "]" * 40 + "}"),
    "more values": lambda: with_evidence('{"x":[' + "0," * 75_000_000 + "0]}"),
    "unknown field": lambda: '{"seeds":[' + '",",' * 10_000_000 + '""]}',
    "range": lambda: HONEST.replace('"seats": 10', '"seats": ' + "9" * 10_000_000),
    "18 digits": lambda: HONEST.replace('"17"', '"' + "9" * 10_000_000 + '"'),
    "limit is 200": lambda: HONEST.replace('"Ann"', '"A' + "\u0301\u0316" * 2_000_000 + '"'),
    "8,388,608 bytes": lambda: with_evidence(json.dumps({"x": "a" * 9 * MIB})),
    "64 kinds": lambda: with_evidence(json.dumps(dict.fromkeys(map(str, range(65)), 0))),
    "length <= 64": lambda: with_evidence(json.dumps({"log": LOG | {"opening": {"index": 0, "proof": [""] * 10**6}}})),
    "65,536 bytes": lambda: with_evidence(json.dumps({"log": LOG | {"checkpoint": LOG["checkpoint"] * 9999}})),
    "100 signatures": lambda: with_evidence(
        json.dumps({"log": LOG | {"checkpoint": LOG["checkpoint"] + "— a AAAAAAAA\n" * 100}})
    ),
    "length <= 16": lambda: with_evidence(json.dumps({"timestamps": ["AAAA"] * 17})),
    "has 3,000,001 numbers": lambda: json.dumps(
        build.drawn(
            build.announcement(sources=[{"kind": "numbers", "count": 2, "description": "x"}]), ["1 " * 3_000_000 + "1"]
        )
    ),
}


@posix_only
@pytest.mark.parametrize("cause", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_is_clear_and_cheap(tmp_path, cause):
    (tmp_path / "t.json").write_text(PAST_A_LIMIT[cause]())
    out, _ = process("verify", tmp_path / "t.json", status=1, preexec_fn=capped)
    assert cause in out
    assert len(out) < 10_000


@posix_only
def test_a_file_past_the_size_limit_is_not_read(tmp_path):
    with (tmp_path / "t.json").open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    assert "limit of 1,073,741,824 bytes" in process("verify", tmp_path / "t.json", status=1, preexec_fn=capped)[0]


@posix_only
def test_a_log_line_past_the_size_limit_is_not_held(tmp_path):
    opened()
    export_log(path := tmp_path / "log.jsonl")
    os.truncate(path, 1100 * MIB)
    shown, _ = process("log", "verify", path, status=1, preexec_fn=capped)
    assert "entry 1" in shown
    assert "limit of 1,073,741,824 bytes" in shown


def test_open_refuses_a_problem_too_large_to_verify(monkeypatch):
    monkeypatch.setattr(ceremony, "MAX_PROBLEM_BYTES", 100)
    with pytest.raises(LotteryError, match="limit is 100"):
        opened()
    assert 2 * limits.MAX_PROBLEM_BYTES + 2 * limits.MAX_EVIDENCE_BYTES < limits.MAX_FILE_BYTES


def hostile_transcripts():
    honest = build.drawn()
    yield honest | {ATTACK: 1}
    yield honest | {"format": ATTACK}
    yield honest | {"evidence": {ATTACK: 1}}
    yield honest | {
        "evidence": {"log": LOG | {"checkpoint": build.SIGNER.note("\x9b2J\u202e\n1\n" + "A" * 43 + "=\n")}}
    }
    yield build.announcement({ATTACK: 1})
    yield build.announcement(title=ATTACK)
    yield build.announcement(signer=ATTACK)
    yield build.announcement(time=ATTACK)
    yield build.drawn(seeds=[ATTACK])
    yield build.cancelled(reason=ATTACK)


@pytest.mark.parametrize("transcript", list(hostile_transcripts()))
def test_no_text_from_a_file_reaches_the_terminal_as_a_control(lottery, capsys, transcript):
    Path("t.json").write_bytes(build.canonical(transcript))
    Path("log.jsonl").write_text(json.dumps({"format": "lottery-log/1", "signer": ATTACK, "checkpoint": ATTACK}))
    for words in (
        ["verify", "t.json"],
        ["verify", "t.json", "--json"],
        ["explain", "t.json"],
        ["log", "verify", "log.jsonl"],
    ):
        run(words)
        shown = "".join(capsys.readouterr())
        assert shown
        assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]|^VALID: all is well", shown, re.MULTILINE)


def test_markup_in_a_valid_file_is_shown_as_it_is(tmp_path):
    name = "[bold red]x[/] [/nothing] :smile:"
    (tmp_path / "t.json").write_bytes(
        build.canonical(build.drawn(build.announcement({name: 1, "b\u2028c": 2}, title=name)))
    )
    status, shown = at_terminal("verify", tmp_path / "t.json")
    assert (status, shown.count(name)) == (0, 2)
    assert "b\\u2028c" in shown


def test_a_long_table_is_cut_only_at_a_terminal(tmp_path):
    (tmp_path / "t.json").write_bytes(drawn(populations={f"unit {n:03}": n + 1 for n in range(200)}).to_json())
    shown = at_terminal("verify", tmp_path / "t.json")[1]
    assert "170 more rows" in shown
    assert "unit 199" not in shown
    assert "unit 199" in at_terminal("verify", tmp_path / "t.json", "--all")[1]
    assert "unit 199" in process("verify", tmp_path / "t.json")[0]


@pytest.mark.parametrize("words", [["odds", HOUSE, "--seats", 435], ["log", "export", "--out", "-"], ["key"]])
def test_a_closed_pipe_is_quiet(words):
    Home().verifier_key()
    child = start(*words)
    child.stdout.close()
    with child:
        errors = child.stderr.read()
    assert child.returncode == 141
    assert "Error" not in errors


@posix_only
def test_ctrl_c_is_quiet():
    child = start(
        "draw",
        opened(draw_at=timedelta(hours=1)).id,
        "--wait",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert "Waiting until" in child.stderr.readline()
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=60) == ("", "")
    assert child.returncode == 130
