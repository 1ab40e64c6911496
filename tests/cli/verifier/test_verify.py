import json
import subprocess
import sys
from pathlib import Path

import pytest

from lottery import Home, cancel_ceremony, draw_ceremony
from scripts.conformance import builder as build
from tests.support import ROLLS, drawn, opened, process


def saved(transcript, name="t.json"):
    Path(name).write_bytes(build.canonical(transcript) if isinstance(transcript, dict) else transcript.to_json())
    return name


def test_the_report_says_what_is_not_proven_and_how_to_prove_it(lottery):
    report = lottery("verify", saved(drawn())).out
    for words in (
        "Ann",
        "Not proven",
        "--signer",
        "--commitment",
        "--seed",
        "--log",
        "does not show that the draw was fair",
    ):
        assert words in report
    assert "--strict" in lottery("verify", "t.json", "--strict", status=1).out


def test_all_ten_pass_for_someone_who_saw_everything(lottery):
    transcript = drawn()
    lottery("log", "export", "--out", "log.jsonl")
    pins = "--signer", transcript.opening.record.signer, "--commitment", transcript.commitment.upper(), "--seed", ROLLS
    assert "all ten checks pass" in lottery("verify", saved(transcript), *pins, "--log", "log.jsonl", "--strict").out


def test_an_invalid_transcript_gets_a_verdict_and_no_allocation(lottery):
    edited = build.drawn()
    edited["result"]["allocation"][0]["seats"] += 1
    verdict = lottery("verify", saved(edited), "--json", status=1).json
    assert (verdict["valid"], verdict["state"], verdict["checks"][5]["status"]) == (False, "drawn", "fail")
    report = lottery("verify", "t.json", status=1).out
    assert "INVALID" in report
    assert "Population" not in report
    Path("t.json").write_text("<html>")
    verdict = lottery("verify", "t.json", "--json", status=1).json
    assert (verdict["valid"], verdict["state"], len(verdict["checks"])) == (False, None, 10)


def test_an_undrawn_or_cancelled_ceremony_is_never_called_valid(lottery):
    announcement = opened()
    for transcript, words in ((announcement, "NOT DRAWN"), (cancel_ceremony(announcement.id, "Rain"), "CANCELLED")):
        report = lottery("verify", saved(transcript)).out
        assert words in report
        assert "valid" not in report.lower()
        lottery("verify", "t.json", "--strict", status=1)


def test_an_organiser_cannot_bury_a_draw(lottery):
    announcement = opened()
    assert "UNSIGNED" in lottery("verify", saved(announcement), "--seed", ROLLS).out
    ours = lottery("verify", "t.json", "--seed", ROLLS, "--json").json["unsigned_result"]
    assert ours == json.loads(draw_ceremony(announcement.id, [ROLLS]).to_json())["result"]
    assert "UNSIGNED" in lottery("verify", saved(build.cancelled()), "--seed", ROLLS).out


def test_another_table_fails_and_the_difference_is_named(lottery):
    Path("mine.csv").write_text("x;who;n\n1;Ann;17\n2;Ben;13\n3;Cal;8\n")
    words = "--inputs", "mine.csv", "--name-column", "who", "--population-column", 3
    assert '"Ben" is 12 here and 13 in yours' in lottery("verify", saved(drawn()), *words, status=1).out


@pytest.mark.parametrize(
    "words",
    [
        ["--signer", "me"],
        ["--commitment", "xyz"],
        ["--commitment", ""],
        ["--witness", build.SIGNER.spelling],
        ["--quorum", 2],
        ["--quorum", 0],
        ["--log", "t.json"],
        ["--log", "absent"],
        ["--tsa-root", "t.json"],
        ["--drand-chain", "t.json"],
        ["--sheet", "1"],
        ["--seed", "123"],
    ],
)
def test_an_unusable_argument_is_an_error_and_not_a_verdict(lottery, words):
    ran = lottery("verify", saved(build.announcement()), *words, status=2)
    assert (ran.out, ran.err[:6]) == ("", "Error:")


def test_standard_input(tmp_path):
    with Path(saved(build.drawn(), tmp_path / "t.json")).open() as stream:
        assert json.loads(process("verify", "-", "--json", stdin=stream)[0])["valid"]


WATCHED = """
import sys
def watch(event, arguments):
    if event.startswith(("socket.", "sqlite3.", "os.mkdir")) or (event == "open" and "w" in str(arguments[1])):
        raise SystemExit(f"{event} {arguments}")
sys.dont_write_bytecode = True
sys.addaudithook(watch)
from lottery.cli import run
status = run(sys.argv[1:])
print(status, sorted({"sqlalchemy", "alembic", "numpy", "rich"} & set(sys.modules)))
"""


def test_a_plain_verify_loads_no_part_that_only_an_option_needs(lottery):
    saved(drawn("organiser"))
    script = "import sys; from lottery.cli import run; run(['verify', 't.json']); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1].split())
    assert "lottery.protocol.checks.ten" in loaded
    assert not loaded & {"lottery.tables", "lottery.system.receipts", "lottery.protocol.log.replay", "csv"}


def test_verify_loads_no_heavy_library_opens_no_socket_and_writes_nothing(lottery, small_table):
    saved(drawn("organiser"))
    lottery("--home", "organiser", "log", "export", "--out", "log.jsonl")
    command = [sys.executable, "-c", WATCHED, "verify", "t.json", "--inputs", small_table, "--log", "log.jsonl"]
    assert subprocess.check_output(command, text=True).splitlines()[-1] == "0 []"
    assert not Home().path.exists()
