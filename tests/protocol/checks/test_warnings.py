"""Ten passes that the files themselves cast doubt on."""

from pathlib import Path

import pytest

from scripts.conformance import builder as build
from scripts.conformance.events import EVENT, announced
from scripts.conformance.logs import CORRECTED, FIRST_TRY, IN_TIME, LATE, PINS, items_of, seen, watched

AHEAD = build.drawn(announced(draw_at="9000-01-01T00:00:00Z"), time="9000-01-01T00:00:00Z")


@pytest.fixture
def check(lottery):
    def call(transcript, log, *flags):
        Path("t.json").write_bytes(build.canonical(transcript))
        Path("log.jsonl").write_bytes(log)
        return lottery("verify", "t.json", "--log", "log.jsonl", "--notice", PINS["notice"], *flags)

    return call


@pytest.mark.parametrize(
    ("transcript", "log", "warning"),
    [
        (AHEAD, watched(AHEAD), "has not come"),
        (EVENT, build.log_export(items_of(EVENT), seen(2, IN_TIME)), "saw the finished draw before"),
        (EVENT, build.log_export(items_of(EVENT, FIRST_TRY), seen(1, IN_TIME) + seen(2, LATE)), "1 later draw"),
    ],
    ids=["dated ahead", "seen early", "opened again"],
)
def test_ten_passes_come_with_a_warning(check, transcript, log, warning):
    ran = check(transcript, log, "--seed", build.ROLLS, "--strict")
    assert warning in ran.err
    assert "VALID, with a warning" in ran.out


def test_a_table_corrected_in_time_gets_none(check):
    verdict = check(EVENT, watched(CORRECTED, EVENT), "--seed", build.ROLLS, "--json").json
    assert (verdict["proven"], verdict["warnings"]) == (True, [])


def test_an_announcement_that_the_log_has_overtaken_is_called_out_of_date(check):
    assert "out of date: the log shows that the ceremony has since been drawn" in check(announced(), watched(EVENT)).err
