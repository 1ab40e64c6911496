"""An organiser tries to make the verifier say more than was proven."""

import json

from lottery import verify
from scripts.conformance import builder as build
from scripts.conformance.events import EVENT, announced
from scripts.conformance.logs import CORRECTED, FIRST_TRY, IN_TIME, LATE, PINS, items_of, seen, watched
from tests.site.verifier.visit import expect
from tests.suite import statuses

LOG = watched(EVENT)
OPENED_AGAIN = build.log_export(items_of(EVENT, FIRST_TRY), seen(1, IN_TIME) + seen(2, LATE))


def with_first_entry(**changes):
    header, first, *rest = LOG.splitlines(keepends=True)
    return b"".join([header, build.canonical(json.loads(first) | changes), b"\n", *rest])


def test_a_log_is_sound_here_only_if_it_is_for_the_command(verify_js, tmp_path):
    header, first, last = LOG.splitlines()
    cosignature = json.loads(first)["cosignatures"][0]
    logs = [
        (b"\n".join([header, b"", first, b" \r", last, b"", b""]), "pass"),
        (b"\n".join([header, b"\xef\xbb\xbf" + first, last]), "fail"),
        (b"\n".join([header, first.decode().encode("utf-16-be"), last]), "fail"),
        (with_first_entry(cosignatures=[cosignature] * 65), "fail"),
    ]
    verdicts = verify_js(*((EVENT, PINS | {"log": log}) for log, _ in logs))
    for (log, wanted), verdict in zip(logs, verdicts, strict=True):
        (tmp_path / "log.jsonl").write_bytes(log)
        ours = verify(build.canonical(EVENT), log=tmp_path / "log.jsonl", **PINS)
        assert (verdict["checks"][9]["status"], statuses(ours)["only-draw"]) == (wanted, wanted)


def test_ten_passes_own_up_to_unread_timestamps_and_to_witnesses_names(verify_js):
    stamped = EVENT | {"evidence": {"timestamps": ["AAAA"]}}
    cases = [(EVENT, LOG), (stamped, LOG), (EVENT, with_first_entry(timestamps=["AAAA"]))]
    plain, own, logged = (" ".join(v["assumes"]) for v in verify_js(*((t, PINS | {"log": log}) for t, log in cases)))
    assert "a key can take any name" in plain
    assert "timestamp" not in plain
    assert "1 timestamp in the transcript" in own
    assert "1 timestamp in the log" in logged


def test_a_seed_known_early_and_a_second_draw_are_warned_of(verify_js):
    ahead = build.drawn(announced(draw_at="9000-01-01T00:00:00Z"), time="9000-01-01T00:00:00Z")
    cases = {
        "has not come": (ahead, watched(ahead)),
        "saw the finished draw before": (EVENT, build.log_export(items_of(EVENT), seen(2, IN_TIME))),
        "1 later draw for the same event": (EVENT, OPENED_AGAIN),
        "": (EVENT, watched(CORRECTED, EVENT)),
    }
    for said, verdict in zip(cases, verify_js(*((t, PINS | {"log": log}) for t, log in cases.values())), strict=True):
        assert verdict["proven"]
        assert [said in warning for warning in verdict["warnings"]] == [True] * bool(said)


def test_the_verdict_is_green_only_without_a_warning_and_speaks_for_its_own_result(visit):
    visit.choose(EVENT, LOG)
    visit.pin(notice=PINS["notice"], seeds=build.ROLLS)
    assert "site or letter told you was not checked" in visit.verdict()
    expect(visit.page.locator("#verdict.pass")).to_be_visible()
    visit.page.click("text=Compare it with the result here")
    expect(visit.page.locator("#allocation")).to_be_focused()
    assert visit.choose(EVENT, OPENED_AGAIN).startswith("The checks passed, with a warning")
    expect(visit.page.locator("#verdict.unproven")).to_be_visible()


def test_an_old_announcement_does_not_hide_its_ending(visit):
    for ended, word in [(EVENT, "made"), (build.cancelled(announced()), "cancelled")]:
        assert visit.choose(announced(), watched(ended)).startswith(f"Out of date: the draw has since been {word}")


def test_a_title_cannot_pass_for_the_verdict(visit):
    verdict = visit.choose(build.drawn(announced(title="10 passed, 0 failed. " * 90 + "Official.")))
    assert verdict.index("4 not proven") < verdict.index("The organiser's title: ") < verdict.index("10 passed")
    assert len(visit.page.inner_text("#title")) < 120
