"""Races, crashes and a full disk, with real processes."""

import json
import os
import subprocess
import sys

import pytest

from lottery import Home, export_transcript, verify, verify_log
from tests.support import HOUSE, ROLLS, ROOT, opened, posix_only, process, start

RACERS = 5

# Forks one child for each moment, and kills it just before that SQL statement, or just before or after a commit.
KILL_AT_EVERY_STEP = """
import itertools, os, signal, sys
from sqlalchemy import Engine, event
from lottery import Home, verify_log
from lottery.cli import build_app, run

build_app([sys.argv[1]])
before = verify_log().size
for moment in itertools.count():
    if (child := os.fork()) == 0:
        steps = itertools.count()
        for name in ("before_cursor_execute", "commit"):
            event.listen(Engine, name, lambda *_: next(steps) == moment and os.kill(os.getpid(), signal.SIGKILL))
        os._exit(run(sys.argv[1:]))
    killed = os.WIFSIGNALED(os.waitpid(child, 0)[1])
    report = verify_log()
    assert report.valid, (moment, report)
    if report.size > before or not killed:
        print(moment, report.size - before)
        break
"""


def race(commands):
    children = [start(*command) for command in commands]
    return [(*child.communicate(timeout=120), child.returncode) for child in children]


def test_racing_draws_have_one_winner(home):
    id_ = opened(home).id
    ends = race(["draw", id_, "--seed", str(digit) * 20, "--json"] for digit in range(RACERS))
    assert sorted(status for *_, status in ends) == [0] + [2] * (RACERS - 1)
    assert all("already drawn" in err and not out for out, err, status in ends if status)
    (winner,) = (out for out, _, status in ends if not status)
    assert json.loads(winner) == json.loads(export_transcript(id_, home=home).to_json())
    assert verify_log(home=home).size == 2


def test_racing_openings_of_one_event_have_one_winner(home):
    ends = race(["open", HOUSE, "--seats", 435 + racer, "--event", "house"] for racer in range(RACERS))
    assert sorted(status for *_, status in ends) == [0] + [2] * (RACERS - 1)
    assert all("already open" in err for _, err, status in ends if status)
    assert verify_log(home=home).size == 1


def test_racing_first_uses_share_one_key_and_one_schema_and_all_land(home):
    # The first two are the same in every field but the time.
    ends = race(["open", HOUSE, "--seats", 435 + max(racer, 1), "--json"] for racer in range(RACERS))
    assert [status for *_, status in ends] == [0] * RACERS, ends
    made = [json.loads(out) for out, *_ in ends]
    assert {one["signer"] for one in made} == {str(home.verifier_key())}
    assert len({one["commitment"] for one in made}) == RACERS
    report = verify_log(home=home)
    assert (report.valid, report.size) == (True, RACERS)


@posix_only
@pytest.mark.parametrize("step", ["open", "draw"])
def test_a_kill_before_any_statement_leaves_all_or_nothing(home, step):
    id_ = opened(home).id
    words = ["open", HOUSE, "--seats", "435"] if step == "open" else ["draw", id_, "--seed", ROLLS]
    done = subprocess.run([sys.executable, "-c", KILL_AT_EVERY_STEP, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    kills, added = map(int, done.stdout.splitlines()[-1].split())
    assert kills > 10
    assert added == 1


@pytest.mark.usefixtures("home")
def test_kills_at_random_moments():
    command = [sys.executable, ROOT / "scripts" / "crash", "--kills", "4"]
    if database := os.environ.get("LOTTERY_DB"):
        command += ["--db", database]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "4 kills" in done.stdout


def no_file_beyond(size):
    resource = pytest.importorskip("resource", reason="this system cannot limit a file's size")
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def test_a_database_that_cannot_grow_loses_nothing(tmp_path):
    home = Home()
    first = opened(home)
    (tmp_path / "big.csv").write_text("name,population\n" + "".join(f"unit {n},{n + 1}\n" for n in range(3000)))
    size = home.database_path.stat().st_size
    for room in (0, 4096, size, size + 50_000):
        out, err = process("open", tmp_path / "big.csv", "--seats", 99, status=2, preexec_fn=no_file_beyond(room))
        assert "the database" in err
        assert "Opened" not in out
        assert verify_log().size == 1
    process("draw", first.id, "--seed", ROLLS, status=2, preexec_fn=no_file_beyond(0))
    assert export_transcript(first.id).state == "open"


def test_an_output_that_fails_after_the_draw_loses_nothing(home, lottery):
    id_ = opened(home).id
    ran = lottery("draw", id_, "--seed", ROLLS, "--out", "/dev/full", status=2)
    assert "no space left" in ran.err
    assert f"lottery export {id_}" in ran.err
    assert verify(export_transcript(id_, home=home)).state == "drawn"
