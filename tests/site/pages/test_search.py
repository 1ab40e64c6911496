"""The box that finds a unit or a public entry, and the one that finds a draw."""

import json
import subprocess
from pathlib import Path

import pytest

from lottery import draw_ceremony, lookup, make_ranking, open_ceremony, publish
from lottery.site.pages import search_index
from scripts.conformance import builder as build
from scripts.conformance.events import announced
from scripts.conformance.logs import watched
from tests.site.pages.sample import AWKWARD, answer_of, search
from tests.support import ROLLS, ROOT, opened


def test_a_unit_is_found_as_it_is_typed(phone, sample):
    phone.goto(sample.url("house"))
    phone.type("#name", "TEX")
    seats = sample.transcripts["house"].result.seats["Texas"]
    assert answer_of(phone).split("\n")[:3:2] == ["Texas", f"{seats} seats"]
    search(phone, "virginia")
    assert phone.locator("#answer h3").all_inner_texts() == ["Virginia", "West Virginia"]
    assert "No name on this list" in search(phone, "Atlantis")
    assert "the first 10 that match" in search(phone, "a")
    phone.goto(sample.url("bounds"))
    assert "Not drawn yet. It is sure of 5 seats" in search(phone, "alder")


def test_a_unit_is_found_on_any_page_of_a_long_table(phone, sample):
    phone.goto(sample.url("wards"))
    assert "Ward 1199" in search(phone, "1199")
    phone.click("#answer a")
    phone.wait_for_url("**/units-3.html#*")
    assert "Ward 1199" in phone.inner_text("tr:target")


def test_entrants_are_told_what_lookup_tells_them(phone, sample):
    transcript = sample.transcripts["homes"]
    phone.goto(sample.url("homes"))
    for name in (*AWKWARD, transcript.result.ranking[0].name, transcript.result.waiting[-1]):
        found, answer = lookup(transcript, name), search(phone, name)
        assert phone.inner_text("#answer h3") == name
        assert f"rank {found.rank:,} of 1,100" in answer
        assert (f"Number {found.waiting} of 660 on the waiting list" if found.waiting else "Got a place") in answer
    assert "Zoë O'Brien" in search(phone, " zoe  o\u2019brien")
    assert phone.evaluate("[window.hacked ?? null, document.images.length]") == [None, 0]


def test_a_draw_that_does_not_count_says_so_beside_the_answer(browser, tmp_path):
    first, second = (build.drawn(announced({"Ann": size, "Ben": 9}, time=build.DRAW_AT)) for size in (8, 9))
    (tmp_path / "log.jsonl").write_bytes(watched(first, second))
    publish(tmp_path / "site", export=tmp_path / "log.jsonl")
    with browser.new_context() as context:
        page = context.new_page()
        for transcript in (first, second):
            page.goto((tmp_path / "site/ceremonies" / build.commitment_of(transcript) / "index.html").as_uri())
            assert ("does not count" in search(page, "Ann")) == (transcript is second)


def test_a_list_in_several_parts_is_searched_across_them(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(search_index, "MOST_IN_A_PART", 4)
    # U+E000 sorts before U+20BB7 by code point, and after it by UTF-16 unit.
    names = [*(f"Lee {n}" for n in range(7)), "Ann Lee", "Émile", "zed", "\ue000", "\U00020bb7", "\U00020bb8", "Bo"]
    transcript = draw_ceremony(open_ceremony(make_ranking(names, 3), event="parts").id, [ROLLS])
    publish(tmp_path / "site")
    folder = tmp_path / "site/ceremonies" / transcript.commitment
    assert len(list(folder.glob("find-*.js"))) == 4
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((folder / "index.html").as_uri())
        for name in names:
            assert f"rank {lookup(transcript, name).rank} of" in search(page, name)
        search(page, "lee")
        assert page.locator("#answer h3").all_inner_texts() == names[:7]
        page.click("text=Search inside every name")
        page.wait_for_selector("#answer h3:has-text('Ann Lee')")


def test_a_lost_connection_and_a_stale_page_are_not_taken_for_a_missing_name(browser, tmp_path):
    announcement = opened()
    folder = tmp_path / "site/ceremonies" / announcement.commitment
    publish(tmp_path / "site")
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((folder / "index.html").as_uri())
        (folder / "find-1.js").unlink()
        assert "could not be loaded" in search(page, "Ann")
        draw_ceremony(announcement.id, [ROLLS])
        publish(tmp_path / "site")
        assert "out of date" in search(page, "Ann")
        page.reload()
        assert "It was sure of 4 seats" in search(page, "Ann")


def test_python_and_javascript_fold_names_alike(node):
    letters = [chr(code) for code in (*range(0x21, 0x7F), *range(0xA1, 0x180), *range(0x386, 0x460))]
    names = [*AWKWARD, *(f"a{letter}" for letter in letters), "ΟΔΥΣΣΕΥΣ Β", "Nguyễn\u3000Ｖăn", "김민준", "ﬁ ½"]
    script = Path(ROOT, "lottery/site/assets/fold.js").read_text(encoding="utf-8")
    script += f"console.log(JSON.stringify({json.dumps(names)}.map(fold)))"
    folded = json.loads(subprocess.check_output([node], input=script.encode()))
    assert folded == [search_index.fold(name) for name in names]


@pytest.mark.parametrize("query", ["region", "nord@4be1 00", "2140 not drawn 12 seats"])
def test_the_index_finds_a_draw_by_keyboard(browser, sample, query):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((sample.folder / "index.html").as_uri())
        page.focus("#search")
        page.keyboard.type(query)
        assert page.inner_text("#matches") == f"1 of {len(sample.transcripts)} shown"
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        page.wait_for_url(sample.url("bounds"))


def test_the_index_does_not_offer_to_find_a_state(phone, sample):
    phone.goto((sample.folder / "index.html").as_uri())
    assert "state" not in phone.inner_text("section:has(#search)").lower()
    assert "Event house-2020" in phone.inner_text("#ceremonies")
    phone.type("#search", "Texas")
    assert "open its draw" in phone.inner_text("#matches")
