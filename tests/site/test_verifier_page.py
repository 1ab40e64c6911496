"""The verifier's page, in a real browser. Every request is answered here; none leaves the machine."""

import json
import re

import pytest

from lottery.site.verifier_page import verifier_html
from scripts.conformance import builder as build

expect = pytest.importorskip("playwright.sync_api").expect

PATIENCE_MS = 60_000
RELAYS = ["api.drand.sh", "api2.drand.sh", "api3.drand.sh", "drand.cloudflare.com"]


class Visit:
    """An open verifier page, with the requests and the errors that it has caused."""

    def __init__(self, context, url):
        self.url, self.requests, self.errors, self.relay_answer = url, [], [], None
        context.route(re.compile(r"^https?:"), self.answer)
        self.page = context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.on("console", self.note_policy_violation)
        self.page.goto(url)

    def note_policy_violation(self, message):
        if "Content Security Policy" in message.text:
            self.errors.append(message.text)

    def answer(self, route):
        if route.request.url == self.url:
            return route.continue_()
        self.requests.append(route.request.url)
        if self.relay_answer is None:
            return route.abort()
        return route.fulfill(json=self.relay_answer, headers={"Access-Control-Allow-Origin": "*"})

    def choose(self, transcript):
        file = {"name": "t.json", "mimeType": "application/json", "buffer": build.canonical(transcript)}
        self.page.set_input_files("#file", file)
        return self.verdict()

    def pin(self, **fields):
        self.page.locator("#pins").evaluate("details => details.open = true")
        for field, text in fields.items():
            self.page.fill(f"#{field}", text)
        self.page.click("#verify")

    def verdict(self):
        return self.page.locator("#verdict").inner_text(timeout=PATIENCE_MS)

    def statuses(self):
        items = self.page.locator("[data-check]")
        return items.evaluate_all("items => items.map((item) => item.dataset.status[0]).join('')")

    def seats(self):
        rows = self.page.locator("#allocation tbody tr")
        rows.first.wait_for()
        cells = rows.evaluate_all("rows => rows.map(({cells}) => [cells[0].textContent, +cells[1].textContent])")
        return dict(cells)


def seats_in(result):
    return {row["name"]: row["seats"] for row in result["allocation"]}


@pytest.fixture
def visit(request, browser, serve, tmp_path):
    path = tmp_path / "verify.html"
    path.write_text(verifier_html(), encoding="utf-8")
    served = getattr(request, "param", "disk") == "server"
    with browser.new_context() as context:
        visit = Visit(context, f"{serve(tmp_path)}/verify.html" if served else path.as_uri())
        yield visit
    assert visit.errors == []


from_disk_and_server = pytest.mark.parametrize("visit", ["disk", "server"], indirect=True)


@from_disk_and_server
def test_an_honest_transcript_passes_and_an_edited_one_fails(visit):
    transcript = build.drawn()
    assert "not proven fair" in visit.choose(transcript)
    assert visit.statuses() == "ppppppuuuu"
    assert visit.seats() == seats_in(transcript["result"])

    visit.pin(signer=build.SIGNER.spelling, commitment=build.commitment_of(transcript), seeds=build.ROLLS)
    assert "matches what you supplied" in visit.verdict()
    assert "no other draw" in visit.verdict()
    assert visit.statuses() == "pppppppppu"

    transcript["result"]["allocation"][0]["seats"] += 1
    assert "fails verification" in visit.choose(transcript)
    assert visit.statuses()[5] == "f"
    expect(visit.page.locator("#allocation, #picture")).to_have_count(0)
    assert visit.requests == []


@from_disk_and_server
def test_hostile_names_stay_text(visit):
    names = ["<img src=x onerror=window.ran=1>", "</text></svg><script>ran=1</script>", "__proto__"]
    opened = build.announcement(dict.fromkeys(names, 1), seats=2, title=names[1])
    transcript = build.drawn(opened)
    visit.choose(transcript)
    assert visit.seats() == seats_in(transcript["result"])
    assert names[1] in visit.page.inner_text("#facts")
    assert set(visit.page.locator("#picture svg title").all_text_contents()) == set(names)
    assert visit.page.locator("#report img, #report script").count() == 0
    assert names[0] in visit.choose(transcript | {names[0]: 1})
    assert visit.page.locator("#report img").count() == 0
    assert visit.page.evaluate("window.ran") is None
    assert visit.requests == []


@from_disk_and_server
def test_only_a_click_asks_a_relay_and_its_word_changes_no_check(visit, bundled):
    visit.choose(build.drawn(build.announcement(sources=[build.DRAND]), [build.BEACON]))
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
        assert visit.statuses() == "ppppppuupu"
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
    for field in ["signer", "commitment", "seeds", "witnesses", "quorum", "pasted"]:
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


def test_a_transcript_can_be_dropped_or_entered_by_keyboard(visit):
    drop = """(text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "dropped.json"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    visit.page.evaluate(drop, json.dumps(build.cancelled()))
    assert "Cancelled" in visit.verdict()
    visit.page.focus("#file")
    for key in ["Tab", "Enter", "Tab"]:
        visit.page.keyboard.press(key)
    visit.page.keyboard.insert_text(json.dumps(build.drawn()))
    for key in ["Tab", "Tab", "Enter"]:
        visit.page.keyboard.press(key)
    assert "replays" in visit.verdict()
    expect(visit.page.locator("#verdict")).to_be_focused()


def test_the_comb_hits_exactly_the_units_that_were_rounded_up_and_fits_a_phone(visit):
    populations = {f"{'Long' * 40}{i}": 100 + 37 * i for i in range(16)}
    transcript = build.drawn(build.announcement(populations, seats=50))
    visit.page.set_viewport_size({"width": 340, "height": 700})
    visit.choose(transcript)
    total = sum(populations.values())
    seats = seats_in(transcript["result"])
    rounded_up = [name for name in seats if seats[name] > 50 * populations[name] // total]
    expect(visit.page.locator(".line strong")).to_have_text(rounded_up)
    teeth_on_hits = """(cells) => cells.map((cell) => {
        const tooth = cell.querySelector("circle").getBoundingClientRect();
        const x = tooth.left + tooth.width / 2;
        const hits = [...cell.querySelectorAll(".stretch.hit rect")].map((rect) => rect.getBoundingClientRect());
        return hits.some(({ left, right }) => left - 0.1 <= x && x <= right + 0.1);
    })"""
    assert visit.page.locator(".line li").evaluate_all(teeth_on_hits) == [True] * len(rounded_up)
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= 340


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
    assert visit.seats() == {name: seats[name] for name in sorted(seats)[:60]}
    assert visit.page.locator("#report *").count() < 10_000
    visit.page.click("#allocation >> text=Next")
    expect(visit.page.locator("#allocation")).to_contain_text("61 to 120 of 35,000")
    visit.page.fill("#search", "commune 34999")
    expect(visit.page.locator("#allocation tbody tr")).to_have_count(1)
    assert visit.seats() == {"Commune 34999": seats["Commune 34999"]}
    visit.page.click("#picture >> text=Next")
    expect(visit.page.locator("#picture")).to_contain_text("Tooth 13 hits")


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


def test_the_policy_allows_only_hashed_code_and_the_relays():
    policy = re.search(r'"Content-Security-Policy" content="([^"]+)"', verifier_html())[1]
    directives = dict(directive.split(" ", 1) for directive in policy.split("; "))
    assert directives["default-src"] == "'none'"
    assert re.fullmatch(r"'sha256-\S{44}'", directives["script-src"])
    assert re.fullmatch(r"'sha256-\S{44}'", directives["style-src"])
    assert directives["connect-src"].split() == [f"https://{host}" for host in RELAYS]


def test_the_page_suits_a_phone(phone, assert_accessible, serve, tmp_path):
    (tmp_path / "verify.html").write_text(verifier_html(on_site=True), encoding="utf-8")
    phone.goto(f"{serve(tmp_path)}/verify.html")
    assert_accessible(phone)
