"""The JavaScript verifier's command line."""

import json
import subprocess

import pytest

from scripts.conformance import builder as build
from scripts.conformance.events import EVENT
from scripts.conformance.logs import watched
from scripts.conformance.valid import ALICE, DRAWN
from tests.support import JS_MODULES

COMMITMENT = build.commitment_of(DRAWN)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["t.json", "--seed", build.ROLLS, "--witness", ALICE.spelling, "--quorum", "1"], 0),
        (["t.json", "--commitment", "0" * 64], 1),
        (["t.json", "--signer", "nobody"], 2),
        (["t.json", "--commitment", "00", "--commitment", COMMITMENT], 2),
        (["absent.json"], 2),
        ([], 2),
    ],
)
def test_the_command_line(node, tmp_path, arguments, status):
    (tmp_path / "t.json").write_bytes(build.canonical(DRAWN))
    done = subprocess.run([node, JS_MODULES / "cli.mjs", *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == status
    if status == 2:
        assert (done.stdout, done.stderr[:6]) == ("", "Error:")
    else:
        assert json.loads(done.stdout)["valid"] is (status == 0)


def test_strict_asks_for_all_ten(node, tmp_path):
    (tmp_path / "t.json").write_bytes(build.canonical(EVENT))
    (tmp_path / "log.jsonl").write_bytes(watched(EVENT))
    command = [node, JS_MODULES / "cli.mjs", "t.json", "--strict", "--notice", build.notice_of(EVENT)]
    for more, status in [([], 1), (["--log", "log.jsonl", "--seed", build.ROLLS], 0)]:
        assert subprocess.run([*command, *more], cwd=tmp_path, capture_output=True).returncode == status
