"""A private entrant finds their entry, and the site learns nothing."""

from urllib.parse import unquote

from lottery import lookup
from tests.site.pages.sample import AWKWARD, answer_of, search

NAME = "Applicant 0007"


def follow(page, receipt, base):
    page.goto("about:blank")
    page.goto(receipt["link"].replace("https://example.org", base), wait_until="commit")
    page.wait_for_url("**/ceremonies/**")
    return answer_of(page)


def test_a_receipts_link_gives_the_rank_and_no_request_carries_it(phone, sample, watched):
    base, heard = watched
    receipts, transcript = sample.receipts_of("private"), sample.transcripts["private"]
    for name in (AWKWARD[1], AWKWARD[3], AWKWARD[4]):
        found, answer = lookup(transcript, name, receipts[name]["salt"]), follow(phone, receipts[name], base)
        assert phone.inner_text("#answer h3") == name
        assert f"On the list of entrants, with rank {found.rank} of 48" in answer
        assert (f"Number {found.waiting} of" if found.waiting else "Got a place") in answer
        # The corrected draw, with nothing in the address for a shared link to give away.
        assert phone.evaluate("location.href") == f"{base}/{sample.page('private')}"
    assert "On the list" in search(phone, NAME, receipts[NAME]["salt"])
    phone.click("text=Check this draw")
    phone.wait_for_url("**/verify.html#*")
    sent = unquote("".join(heard))
    assert "find-1.js" in sent
    secrets = [*AWKWARD, NAME, *(row[key][:16] for row in receipts.values() for key in ("salt", "code"))]
    assert [secret for secret in secrets if secret in sent] == []


def test_before_the_draw_a_receipt_shows_the_entry_in_the_first_screen(phone, sample):
    answer = follow(phone, sample.receipts_of("private-open")[NAME], sample.folder.as_uri())
    assert "On the list. The draw has not been made yet." in answer
    assert "tier 2" in answer
    assert "rank" not in answer
    phone.wait_for_function("() => document.querySelector('#answer').getBoundingClientRect().bottom <= innerHeight + 1")


def test_slips_in_typing_are_forgiven_or_named(phone, sample):
    name = AWKWARD[0]
    receipt, other = (sample.receipts_of("private")[key] for key in (name, NAME))
    salt = receipt["salt"]
    phone.goto(sample.url("private"))
    for typed_name, typed_salt, words in [
        (" Zoe\u0308  O\u2019Brien ", f"{salt[:16].upper()} - {salt[16:]}", "On the list"),
        (name, "", "Type the salt too"),
        ("", salt, "Type the name"),
        (name, salt[1:], "this has 31"),
        (name, f"O{salt[1:]}", 'this has "o"'),
        (name, receipt["code"], "looks like the code"),
        (name, other["salt"], "No entry on this list fits"),
        (name.lower(), salt, "No entry on this list fits"),
    ]:
        assert words in search(phone, typed_name, typed_salt)
    phone.type("#name", "x")
    phone.wait_for_selector("#answer .notice", state="detached")


def test_a_cancelled_draw_sends_its_entrants_on(phone, sample):
    phone.goto(sample.url("private-cancelled"))
    assert "this draw was cancelled" in search(phone, NAME, sample.receipts_of("private")[NAME]["salt"])
    phone.click("#answer a")
    phone.wait_for_url(f"**/{sample.page('private')}*")
    assert "with rank" in answer_of(phone)


def test_a_link_to_an_event_that_is_not_published_says_so_and_repeats_nothing(phone, sample):
    phone.goto(f"{sample.folder.as_uri()}/index.html#event=ring-this-number&name=A&salt=0")
    assert "no draw for the event in your link" in phone.inner_text("#receipt")
    assert "ring-this-number" not in phone.inner_text("body")


def test_no_name_salt_or_household_is_in_a_private_draws_files(sample):
    for key in ("private", "private-open"):
        files = (sample.folder / sample.page(key, "")).iterdir()
        text = "".join(path.read_text(encoding="utf-8") for path in files)
        receipts = sample.receipts_of(key).values()
        assert all(row["code"] in text for row in receipts)
        secrets = ["Applicant", "Brien", '"h1"', ">h1<", *(row["salt"] for row in receipts)]
        assert [secret for secret in secrets if secret in text] == []
