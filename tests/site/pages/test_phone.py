"""Every sort of page, 390 pixels wide, in both browsers."""

import pytest

from lottery import audit_report
from lottery.site.audit_page import audit_page
from tests.site.pages.sample import HOSTILE, search

# axe is slow on long tables, and their rows are alike.
TRIM = "document.querySelectorAll('.rows tbody tr:nth-child(n + 30)').forEach((row) => row.remove())"


@pytest.fixture
def check(phone, assert_accessible):
    def run():
        assert phone.evaluate("document.documentElement.scrollWidth") <= 390
        assert phone.evaluate("[window.hacked ?? null, document.images.length]") == [None, 0]
        phone.evaluate(TRIM)
        assert_accessible(phone)

    return run


@pytest.mark.parametrize("key", ["no-event", "bounds", "homes", "private-cancelled", "reopened"])
def test_a_ceremony_fits_and_opens_with_its_outcome_and_the_box(phone, sample, check, key):
    phone.goto(sample.url(key))
    if HOSTILE not in phone.inner_text("main > h1") and not key.endswith("cancelled"):
        assert phone.evaluate("document.querySelector('#name').getBoundingClientRect().bottom <= innerHeight")
    search(phone, "e", "0" * 32 if key.startswith("private") else None)
    check()


def test_the_other_pages_fit(phone, sample, check, tmp_path):
    (tmp_path / "audit.html").write_bytes(audit_page(audit_report(sample.folder / "log.jsonl")))
    for url in ((sample.folder / "index.html").as_uri(), (tmp_path / "audit.html").as_uri()):
        phone.goto(url)
        assert HOSTILE in phone.inner_text("main")
        assert "The date of a cancel is only the organiser's word" in phone.inner_text("main")
        check()
    for key, name in [("wards", "units-3.html"), ("homes", "entrants-1.html"), ("private-open", "pages.html")]:
        phone.goto(sample.url(key, name))
        check()


def test_the_dark_colours_can_be_read(browser, sample, assert_accessible):
    with browser.new_page(color_scheme="dark") as page:
        page.goto(sample.url("school"))
        search(page, "Applicant")
        assert_accessible(page)


def test_the_date_is_given_in_the_readers_time_too(browser, sample):
    with browser.new_page(timezone_id="Pacific/Auckland") as page:
        page.goto(sample.url("house"))
        assert "2 Mar 2026 at 14:00 UTC (3 Mar 2026, 03:00 your time)" in " ".join(page.inner_text("#when").split())


def test_one_tap_and_what_the_reader_knows_prove_the_draw(phone, sample, serve):
    transcript = sample.transcripts["private"]
    phone.goto(f"{serve(sample.folder)}/{sample.page('private')}")
    phone.click("text=Check this draw")
    phone.wait_for_selector("#notice")
    assert phone.input_value("#notice") == ""
    phone.fill("#notice", transcript.notice)
    phone.evaluate("document.querySelector('#pins').open = true")
    phone.fill("#seeds", transcript.draw.seeds[0])
    phone.press("#notice", "Enter")
    phone.wait_for_selector("#report :text('10 passed')")
    assert "Nursery, corrected" in phone.inner_text("main")
