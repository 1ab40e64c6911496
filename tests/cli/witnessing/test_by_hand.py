import time
from pathlib import Path

import pytest

from tests.support import ROLLS, drawn

HOUR = 3600


@pytest.fixture
def key(lottery):
    lottery("key", "init", "--name", "paper", "--home", "witness")
    own = lottery("witness", "key", "--home", "witness").out.strip()
    lottery("witness", "add", own)
    return own


@pytest.fixture
def cosign(lottery):
    def run(*more, source=("log", "export"), home="witness"):
        lottery(*source, "--out", "sent")
        signer = lottery("key").out.strip()
        return lottery("witness", "cosign", "sent", "--signer", signer, "--out", "answer", "--home", home, *more).err

    return run


def test_the_witness_sees_what_is_new_and_the_organiser_what_is_left(lottery, key, open_fair, cosign):
    shown = open_fair("--title", "Stalls").out
    assert ("They must cosign before" in shown, "Send paper the log" in shown) == (True, True)
    opening = lottery("export", "fair").json["opening"]["record"]
    seen = cosign("--dry-run")
    assert not Path("answer").exists()
    assert not Path("witness/witnessed").exists()
    for text in ('"Stalls"', "fair", opening["time"], opening["draw_at"], "which names you"):
        assert text in seen
    assert "Too late" not in cosign()
    assert "1 of 1 cosigned the opening of fair in time" in lottery("witness", "attach", "answer").out
    assert "must cosign again before" in lottery("cancel", "fair", "--reason", "Wrong table").out
    seen = cosign()
    assert ('"Wrong table"' in seen, '"Stalls"' in seen, "Opened" in seen) == (True, True, False)


def test_a_late_cosignature_is_called_late_on_both_sides(lottery, key, open_fair, cosign, clock):
    clock.seconds = int(time.time()) - 2 * HOUR
    open_fair()
    clock.seconds += 2 * HOUR
    assert "Too late" in cosign()
    assert "paper cosigned too late" in lottery("witness", "attach", "answer").err
    ran = lottery("draw", "fair", "--seed", ROLLS)
    assert ("must cosign again" in ran.out, "can no longer count" in ran.err) == (True, True)


def test_an_opening_that_leaves_no_time_says_so(lottery, key, small_table):
    assert "can no longer count" in lottery("open", small_table, "--seats", 3, "--event", "now").err


def test_a_bare_line_finds_its_checkpoint(lottery, key, open_fair, cosign):
    open_fair()
    assert "no titles, events or times" in cosign(source=("witness", "request"))
    line = Path("answer").read_text("utf-8").splitlines()[-1]
    drawn()
    Path("line").write_text(f"{line}\r\n", "utf-16")
    attached = lottery("witness", "attach", "line", "--json").json
    assert (attached["witness"], attached["size"], attached["ceremonies"][0]["opening"]["majority"]) == (key, 1, True)
    drawn("other")
    assert "fits none" in lottery("witness", "attach", "line", "--witness", key, "--home", "other", status=2).err


def test_a_witness_outside_the_notice_is_pointed_out(lottery, key, open_fair, cosign):
    open_fair()
    assert "which omits you" in cosign(home="stranger")
    assert "none of this home's witnesses" in lottery("witness", "attach", "answer", status=2).err
    stranger = lottery("witness", "key", "--home", "stranger").out
    assert "not in the notice of fair" in lottery("witness", "attach", "answer", "--witness", stranger).err
