"""The verdict on the verifier's page."""

import json
import re

import pytest

from lottery.site import verifier_page
from lottery.site.verifier_page import verifier_html
from scripts.conformance import builder as build
from scripts.conformance.events import EVENT, announced
from scripts.conformance.logs import FIRST_TRY, LATE, items_of, seen, watched
from tests.site.verifier.visit import RELAYS, expect, seats_in

BY_DRAND = build.drawn(announced(sources=[build.DRAND]), [build.BEACON])
NOTICE = build.notice_of(EVENT)


def test_an_honest_transcript_passes_and_an_edited_one_fails(visit):
    transcript = build.drawn()
    assert "not yet proven fair" in visit.choose(transcript)
    assert visit.statuses() == "ppppppuuuu"
    assert visit.seats() == seats_in(transcript["result"])

    visit.pin(signer=build.SIGNER.spelling, commitment=build.commitment_of(transcript), seeds=build.ROLLS)
    assert "Add the log" in visit.verdict()
    assert "no other draw" in visit.verdict()
    assert visit.statuses() == "pppppppppu"

    transcript["result"]["allocation"][0]["seats"] += 1
    assert "fails verification" in visit.choose(transcript)
    assert visit.statuses()[5] == "f"
    expect(visit.page.locator("#allocation, #picture")).to_have_count(0)
    assert visit.requests == []


def test_without_the_bundle_only_a_click_asks_a_relay_and_its_word_changes_no_check(tab, tmp_path, monkeypatch):
    monkeypatch.setattr(verifier_page, "checks_drand", lambda: False)
    (tmp_path / "verify.html").write_text(verifier_html(), encoding="utf-8")
    visit = tab.open((tmp_path / "verify.html").as_uri())
    expect(visit.page.locator("#lacking")).to_contain_text("cannot check the signatures of drand")
    visit.page.fill("#notice", NOTICE)
    assert "built without the library" in visit.choose(BY_DRAND, watched(BY_DRAND))
    assert visit.requests == []
    answers = [
        ({"round": 1000, "signature": build.BEACON}, "the relay's word"),
        ({"round": 1000, "signature": "a" * 96}, "a different seed"),
        ({"round": 1001, "signature": build.BEACON}, "no usable answer"),
        (None, "no usable answer"),
    ]
    for host, (visit.relay_answer, wording) in zip(RELAYS, answers, strict=True):
        visit.page.select_option("#relay select", label=host)
        visit.page.click("#relay button")
        expect(visit.page.locator(".relay-answer")).to_contain_text(wording)
        assert visit.statuses() == "ppppupppup"
    assert visit.requests == [f"https://{host}/{build.QUICKNET}/public/1000" for host in RELAYS]


def test_an_undrawn_ceremony_is_never_called_valid_and_cannot_be_buried(visit):
    for transcript, heading in [(build.announcement(), "not drawn"), (build.cancelled(), "Cancelled")]:
        verdict = visit.choose(transcript)
        assert heading in verdict
        assert "valid" not in verdict.lower()
        expect(visit.page.locator("#allocation")).to_have_count(0)
    visit.pin(seeds="123")
    assert "Seed 1 must be 20 digits" in visit.verdict()
    visit.pin(seeds=" ".join(build.ROLLS))
    assert "Nobody has signed it" in visit.verdict()
    assert visit.seats() == seats_in(build.drawn()["result"])


def test_a_changed_input_removes_the_verdict(visit):
    visit.choose(build.drawn())
    visit.page.click("#pins summary")
    visit.page.click("#paste summary")
    for field in ["notice", "own-secrets", "signer", "commitment", "seeds", "witnesses", "quorum", "pasted"]:
        visit.page.fill(f"#{field}", " ")
        assert visit.page.inner_text("#report") == ""
        if field != "pasted":
            visit.page.click("#verify")
            assert "replays" in visit.verdict()
    visit.page.click("#verify")
    assert "Choose a transcript" in visit.page.inner_text("#problem")


def test_a_malformed_pin_gives_no_verdict(visit):
    visit.choose(build.drawn())
    visit.pin(commitment="not hex")
    expect(visit.page.locator("#problem")).to_contain_text("must be hex digits")
    assert visit.page.inner_text("#report") == ""


def test_an_edit_during_a_verification_stops_it(visit):
    visit.choose(build.drawn())
    submit_then_edit = """() => {
        document.getElementById("inputs").requestSubmit();
        document.getElementById("seeds").dispatchEvent(new Event("input", { bubbles: true }));
    }"""
    visit.page.evaluate(submit_then_edit)
    visit.page.wait_for_timeout(500)
    assert visit.page.inner_text("#report") == ""
    assert "Press Verify" in visit.page.inner_text("#status")


def test_a_browser_without_cryptography_gives_no_verdict(visit):
    insecure = "http://verifier.invalid/"
    visit.page.route(insecure, lambda route: route.fulfill(content_type="text/html", body=verifier_html()))
    visit.page.goto(insecure)
    visit.page.click("#paste summary")
    visit.page.fill("#pasted", json.dumps(build.drawn()))
    visit.page.click("#verify")
    expect(visit.page.locator("#problem")).to_contain_text("plain HTTP")
    assert visit.page.inner_text("#report") == ""


@pytest.mark.parametrize("on_site", [False, True])
def test_the_policy_allows_only_hashed_code_the_relays_and_its_own_site(on_site):
    policy = re.search(r'"Content-Security-Policy" content="([^"]+)"', verifier_html(on_site))[1]
    directives = dict(directive.split(" ", 1) for directive in policy.split("; "))
    assert directives["default-src"] == "'none'"
    assert re.fullmatch(r"'sha256-\S{44}'", directives["script-src"])
    assert re.fullmatch(r"'sha256-\S{44}'", directives["style-src"])
    assert directives["connect-src"].split() == ["'self'"] * on_site + [f"https://{host}" for host in RELAYS]


def test_on_a_phone_and_offline_the_notice_and_two_files_give_ten_passes(
    phone, watch, on_disk, assert_accessible, bundled
):
    visit = watch(phone).open(on_disk)
    expect(phone.get_by_label("Notice", exact=True)).to_be_in_viewport(ratio=1)
    assert_accessible(phone)
    phone.get_by_label("Notice", exact=True).fill(NOTICE)
    assert phone.locator("#notice").evaluate("box => box.scrollHeight <= box.clientHeight")
    visit.give({"a": watched(BY_DRAND), "b": BY_DRAND})
    assert "10 passed" in visit.verdict()
    expect(phone.locator("#tally")).to_be_in_viewport()
    for assumed in ["official announcement", "alice.example", "drand's operators", "table is right"]:
        assert assumed in phone.inner_text("#assumes")
    assert visit.seats() == seats_in(BY_DRAND["result"])
    assert_accessible(phone)
    assert visit.requests == []


def test_the_verdict_leads_to_what_is_missing(visit):
    verdict = visit.choose(EVENT)
    assert all(step in verdict for step in ["Type the notice", "Add the log", "Type the seed"])
    visit.page.click("text=Type the seed")
    visit.page.keyboard.insert_text(build.ROLLS)
    visit.page.fill("#notice", NOTICE)
    visit.give({"log.jsonl": watched(EVENT)})
    assert "10 passed" in visit.verdict()
    assert "organiser could not choose them" in visit.page.inner_text("#assumes")


def test_a_cosignature_that_came_too_late_is_called_so(visit):
    visit.page.fill("#notice", NOTICE)
    visit.choose(EVENT, build.log_export(items_of(EVENT), seen(1, LATE - 1)[:1] + seen(2, LATE)))
    said = visit.page.inner_text("[data-check=prior-commitment][data-status=unproven]")
    assert "1 of the named witnesses cosigned the opening before" in said
    assert "from 2 witnesses came too late" in said


def test_a_failure_says_whether_the_typing_the_log_or_the_file_is_at_fault(visit):
    visit.page.fill("#notice", NOTICE)
    assert "log does not bear this draw out" in visit.choose(EVENT, watched(FIRST_TRY, EVENT))
    assert "cannot be read" in visit.choose(build.canonical(EVENT)[:-40])
    visit.choose(EVENT, watched(EVENT))
    visit.pin(notice=NOTICE[:-4] + "0000")
    assert "does not match what you typed" in visit.verdict()
    visit.pin(notice=NOTICE[:-1])
    expect(visit.page.locator("#problem")).to_contain_text("40 digits")
