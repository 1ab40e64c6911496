"""The verifier's page on a published site, where a link names the ceremony."""

from urllib.parse import urlencode

import pytest

from lottery import publish
from lottery.site.verifier_page import verifier_html
from scripts.conformance import builder as build
from scripts.conformance.events import EVENT, announced
from scripts.conformance.logs import watched
from tests.site.verifier.visit import expect

BY_DRAND = build.drawn(announced(sources=[build.DRAND]), [build.BEACON])
NOTICE = build.notice_of(EVENT)
COMMITMENT = build.commitment_of(BY_DRAND)
LINK = f"verify.html#ceremony={COMMITMENT}"
TRANSCRIPT = f"ceremonies/{COMMITMENT}/transcript.json"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "log.jsonl").write_bytes(watched(BY_DRAND))
    publish(tmp_path / "site", export=tmp_path / "log.jsonl")
    return tmp_path / "site"


@pytest.fixture
def base(serve, folder):
    return f"{serve(folder.parent)}/site"


def test_the_link_and_the_notice_give_ten_passes(phone, watch, base, assert_accessible, bundled):
    visit = watch(phone).open(f"{base}/{LINK}")
    assert visit.statuses() == "ppppppuupu"
    expect(phone.locator("#notice")).to_be_in_viewport(ratio=1)
    expect(phone.locator("#inputs").locator("input:visible, textarea:visible")).to_have_count(1)
    assert phone.input_value("#notice") == ""
    assert NOTICE.split("@")[1] not in phone.content()
    assert_accessible(phone)
    phone.click("text=Type the notice")
    phone.keyboard.insert_text(NOTICE)
    phone.keyboard.press("Enter")
    assert "10 passed" in visit.verdict()
    assert "came from the draw's own site" in phone.inner_text("#assumes")
    assert phone.url.endswith(LINK)
    assert [url.split("#")[0] for url in visit.requests] == [
        f"{base}/{n}" for n in ("verify.html", TRANSCRIPT, "log.jsonl")
    ]


def test_the_files_that_were_checked_can_be_saved_whatever_the_site_gives_later(tab, base, folder):
    tab.open(f"{base}/{LINK}").verdict()
    for kind, path in [("transcript", folder / TRANSCRIPT), ("log", folder / "log.jsonl")]:
        checked = path.read_bytes()
        path.write_text("{}")
        with tab.page.expect_download() as saving:
            tab.page.click(f"#linked a:text-is('{kind}')")
        assert (saving.value.suggested_filename, saving.value.path().read_bytes()) == (path.name, checked)


def test_nothing_in_the_address_is_a_pin(tab, base):
    pins = urlencode({"notice": NOTICE, "commitment": COMMITMENT, "signer": build.SIGNER.spelling})
    tab.open(f"{base}/verify.html?{pins}#ceremony={COMMITMENT}&{pins}")
    statuses = tab.statuses()
    assert statuses[6] + statuses[7] + statuses[9] == "uuu"
    assert tab.page.input_value("#notice") == ""


@pytest.mark.parametrize(
    ("contents", "said"),
    [(None, "error 404"), (b"<h1>Not found</h1>", "is a web page"), (build.canonical(EVENT), "another ceremony")],
    ids=["absent", "a page", "another"],
)
def test_a_wrong_transcript_from_the_site_gives_no_verdict(tab, base, folder, contents, said):
    (folder / TRANSCRIPT).unlink()
    if contents:
        (folder / TRANSCRIPT).write_bytes(contents)
    tab.open(f"{base}/{LINK}")
    expect(tab.page.locator("#problem")).to_contain_text(said)
    assert tab.page.inner_text("#report") == ""


def test_without_the_sites_log_the_rest_is_checked(tab, base, folder):
    (folder / "log.jsonl").unlink()
    assert "Add the log" in tab.open(f"{base}/{LINK}").verdict()
    expect(tab.page.locator("#aside")).to_contain_text("did not give the log")
    expect(tab.page.locator("#file")).to_be_visible()


def test_a_link_that_cannot_be_followed_fetches_nothing(tab, base, folder):
    (folder / "own.html").write_text(verifier_html(), encoding="utf-8")
    addresses = {
        f"{base}/verify.html#ceremony=../log.jsonl": "cut short or mistyped",
        f"{base}/own.html#ceremony={COMMITMENT}": "cannot fetch",
        f"{folder.as_uri()}/{LINK}": "cannot fetch",
    }
    for address, said in addresses.items():
        expect(tab.open(address).page.locator("#problem")).to_contain_text(said)
        expect(tab.page.locator("#file")).to_be_visible()
    assert tab.requests == [f"{base}/verify.html", f"{base}/own.html"]
