"""How files reach the verifier's page, and what it says of the wrong ones."""

import json

from scripts.conformance import builder as build
from scripts.conformance.events import EVENT
from scripts.conformance.logs import watched
from tests.site.verifier.visit import expect, seats_in
from tests.suite import INVALID, SUITE, VALID, data_of
from tests.support import JS_MODULES


def test_a_transcript_can_be_dropped_or_entered_by_keyboard(visit):
    drop = """(text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "dropped.json"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    visit.page.evaluate(drop, json.dumps(build.cancelled()))
    assert "Cancelled" in visit.verdict()
    visit.page.focus("#file")
    for key in ["Tab", "Tab", "Enter", "Tab"]:
        visit.page.keyboard.press(key)
    visit.page.keyboard.insert_text(json.dumps(build.drawn()))
    for key in ["Tab", "Tab", "Enter"]:
        visit.page.keyboard.press(key)
    assert "replays" in visit.verdict()
    expect(visit.page.locator("#verdict")).to_be_focused()


def test_a_large_pasted_transcript_stays_usable(visit):
    populations = {f"Commune {i:05}": 50 + i * 7919 % 9000 for i in range(35_000)}
    transcript = build.drawn(build.announcement(populations, seats=577))
    seats = seats_in(transcript["result"])
    paste = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }"""
    visit.page.locator("#pasted").evaluate(paste, json.dumps(transcript))
    assert "replays" in visit.verdict()
    assert visit.seats() == {name: seats[name] for name in sorted(seats)[:20]}
    assert visit.page.locator("#report *").count() < 10_000
    visit.page.click("#allocation >> text=Next")
    expect(visit.page.locator("#allocation")).to_contain_text("21 to 40 of 35,000")
    visit.page.fill("#search", "commune 34999")
    expect(visit.page.locator("#allocation tbody tr")).to_have_count(1)
    assert visit.seats() == {"Commune 34999": seats["Commune 34999"]}
    visit.page.click("#picture >> text=Next")
    expect(visit.page.locator("#picture")).to_contain_text("Tooth 7 hits")


def test_a_wrong_kind_of_file_is_named_and_gets_no_verdict(visit):
    log = watched(EVENT)
    wrong = [
        (b"", "is empty"),
        (b"%PDF-1.7\n\xe2\xe3", "a PDF"),
        (b"PK\x03\x04\x14\x00", "a spreadsheet"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"<!doctype html><title>Results</title>", "a web page"),
        (b"name,seats\r\nAnn,5\r\n", "a table"),
        (build.checkpoint([EVENT["opening"]]).encode(), "a checkpoint"),
        (b'{"valid": true, "result": {}}', "JSON of another kind"),
        (build.notice_of(EVENT).encode(), "a notice"),
        (log.split(b"\n", 1)[1], "a part of a log"),
        (log.decode().encode("utf-16"), "UTF-16"),
    ]
    visit.choose(EVENT)
    for contents, named in wrong:
        visit.give({"transcript.json": contents})
        expect(visit.page.locator("#aside")).to_contain_text(named)
        assert visit.page.inner_text("#report") == ""
        assert "fail" not in visit.page.inner_text("#inputs")


def test_files_may_come_one_by_one_among_others_and_be_removed(visit):
    visit.page.fill("#notice", build.notice_of(EVENT))
    visit.give({"log.jsonl": watched(EVENT)})
    expect(visit.page.locator("#problem")).to_contain_text("Now add the transcript")
    visit.give({"t.json": EVENT, "results.pdf": b"%PDF-1.7"})
    assert visit.statuses() == "ppppppppup"
    expect(visit.page.locator("#aside")).to_contain_text('"results.pdf" is a PDF')
    visit.page.get_by_label("Remove the log").click()
    assert visit.page.inner_text("#report") == ""
    visit.page.click("#verify")
    assert visit.statuses() == "pppppppuuu"
    visit.give({"a.json": EVENT, "b.json": build.drawn()})
    expect(visit.page.locator("#aside")).to_contain_text("2 of these files are transcripts")
    assert visit.page.inner_text("#report") == ""


def test_no_transcript_or_log_of_the_suite_is_taken_for_another_kind_of_file(evaluate):
    function = f"""(hex) => {{
        const {{ identify }} = await import("{JS_MODULES.as_uri()}/page/file_kinds.mjs");
        return (await identify(new Blob([Buffer.from(hex, "hex")]))).kind ?? null;
    }}"""
    files = [(data_of(case), "transcript") for case in VALID + INVALID if b"opening" in data_of(case) or case in VALID]
    files += [(path.read_bytes(), "log") for path in (SUITE / "logs").iterdir()]
    assert evaluate(function, [data.hex() for data, _ in files]) == [kind for _, kind in files]
