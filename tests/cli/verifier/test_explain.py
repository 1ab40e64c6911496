import json
import shutil
import subprocess
from pathlib import Path

import pytest

from lottery.cli.views.openssl_lines import openssl_lines
from lottery.protocol.seeds.stream import Stream
from tests.suite import VECTORS

needs_openssl = pytest.mark.skipif(not (shutil.which("openssl") and shutil.which("sh")), reason="no openssl or sh")


def saved(transcript, **changes):
    kept = {key: value for key, value in {**transcript, **changes}.items() if value is not None}
    Path("t.json").write_text(json.dumps(kept))
    return "t.json"


def in_shell(lines, folder):
    done = subprocess.run(["sh"], input="\n".join(lines), cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout.split()


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_the_walk_agrees_with_the_worked_examples(lottery, vector):
    found, result = lottery("explain", saved(vector["transcript"]), "--json").json, vector["transcript"]["result"]
    assert (found["key"], found["offset"]) == (vector["K"], result["offset"])
    assert {unit["name"]: unit["ticket"] for unit in found["units"]} == vector["tickets"]
    assert [{"name": unit["name"], "seats": unit["seats"]} for unit in found["units"]] == result["allocation"]
    assert vector["K"] in lottery("explain", "t.json").out


def test_the_picture_shows_which_intervals_hold_an_integer(lottery):
    out = " ".join(lottery("explain", saved(VECTORS[1]["transcript"])).out.split())
    assert "D 6ce0b1 4.383 [0.800, 1.183) ......==#==...... 4+1 = 5" in out
    assert "C 8f153a 4.476 [1.183, 1.659) .=====..|........ 4" in out
    assert "It does not show who signed" in out


@pytest.mark.parametrize(
    ("name", "words"),
    [("D", "holds the integer 1, so it gets 5"), (" c", "holds no integer"), ("B", "exactly 6 seats")],
)
def test_one_units_story(lottery, name, words):
    assert words in lottery("explain", saved(VECTORS[1]["transcript"]), "--unit", name).out


@needs_openssl
@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_the_printed_openssl_lines_give_k_and_the_ticket(lottery, tmp_path, vector):
    name = max(vector["tickets"])
    out = lottery("explain", saved(vector["transcript"]), "--unit", name).out
    lines = out.split("POSIX shell:\n\n")[1].split("\n\n")[0].splitlines()
    assert in_shell(lines, tmp_path) == [vector["K"], vector["tickets"][name]]


@needs_openssl
@pytest.mark.parametrize(
    "text",
    [
        "O'Brien",
        '"$(touch made)" `touch made`',
        "'; touch made; '",
        "100% !! %s \\n \\",
        "Doña 1東京7",
        "-n )",
        "é" * 200,
    ],
)
def test_the_lines_are_safe_whatever_a_name_or_a_seed_holds(tmp_path, text):
    commitment, seeds = "ab" * 32, [text, text * 9]
    lines, stream = openssl_lines(commitment, seeds, text), Stream(commitment, seeds)
    assert in_shell(lines, tmp_path) == [stream.key.hex(), stream.ticket(text).hex()]
    assert all(line.isascii() and "!" not in line and len(line) < 1000 for line in lines)
    assert not (tmp_path / "made").exists()


def test_an_invalid_transcript_fails(lottery):
    transcript = VECTORS[0]["transcript"]
    ran = lottery("explain", saved(transcript, result={**transcript["result"], "offset": "3/37"}), status=1)
    assert (ran.out, "invalid" in ran.err) == ("", True)
    Path("junk.json").write_text("{")
    assert "format" in lottery("explain", "junk.json", status=1).err


def test_refusals(lottery):
    transcript = VECTORS[0]["transcript"]
    assert "still open" in lottery("explain", saved(transcript, closing=None, result=None), status=2).err
    assert "did you mean Ann?" in lottery("explain", saved(transcript), "--unit", "Anne", status=2).err
    assert "cannot read" in lottery("explain", "missing.json", status=2).err
