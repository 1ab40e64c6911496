"""A draw of seats on the verifier's page: its table, bounds and picture."""

import pytest

from scripts.conformance import builder as build
from tests.site.verifier.visit import expect, seats_in


def test_hostile_names_stay_text(visit):
    names = ["<img src=x onerror=window.ran=1>", "</text></svg><script>ran=1</script>", "__proto__"]
    opened = build.announcement(dict.fromkeys(names, 1), seats=2, title=names[1])
    transcript = build.drawn(opened)
    visit.choose(transcript)
    assert visit.seats() == seats_in(transcript["result"])
    assert names[1] in visit.page.inner_text("#facts")
    visit.page.locator(".line li").first.wait_for()
    assert set(visit.page.locator("#picture svg title").all_text_contents()) == set(names)
    assert visit.page.locator("#report img, #report script").count() == 0
    visit.give({names[0]: transcript | {names[0]: 1}})
    assert names[0] in visit.verdict()
    assert visit.page.locator("img").count() == 0
    assert visit.page.evaluate("window.ran") is None
    assert visit.requests == []


def test_the_comb_hits_exactly_the_units_that_were_rounded_up_and_fits_a_phone(visit):
    populations = {f"{'Long' * 40}{i}": 100 + 37 * i for i in range(16)}
    transcript = build.drawn(build.announcement(populations, seats=50))
    visit.page.set_viewport_size({"width": 340, "height": 700})
    visit.choose(transcript)
    total = sum(populations.values())
    seats = seats_in(transcript["result"])
    rounded_up = [name for name in seats if seats[name] > 50 * populations[name] // total]
    rounded_up = rounded_up[:6]
    expect(visit.page.locator(".line strong")).to_have_text(rounded_up)
    for cell, name in zip(visit.page.locator(".line li").all(), rounded_up, strict=True):
        assert cell.locator(".stretch.hit title").all_text_contents() == [name]
        assert cell.locator(".stretch:not(.hit) text").count() == 0
    teeth_on_hits = """(cells) => cells.map((cell) => {
        const tooth = cell.querySelector("circle").getBoundingClientRect();
        const x = tooth.left + tooth.width / 2;
        const hits = [...cell.querySelectorAll(".stretch.hit rect")].map((rect) => rect.getBoundingClientRect());
        return hits.some(({ left, right }) => left - 0.1 <= x && x <= right + 0.1);
    })"""
    assert visit.page.locator(".line li").evaluate_all(teeth_on_hits) == [True] * len(rounded_up)
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= 340


def test_in_a_tie_the_tooth_is_in_the_middle_of_the_winner(visit):
    opened = build.announcement({"Ann": 1, "Ben": 1}, seats=1)
    draws = (build.drawn(opened, [f"{n:020}"]) for n in range(20))
    by_offset = {transcript["result"]["offset"]: transcript for transcript in draws}
    for offset, middle in [("0/2", "25.000%"), ("1/2", "75.000%")]:
        visit.choose(by_offset[offset])
        [winner] = [name for name, seats in seats_in(by_offset[offset]["result"]).items() if seats]
        expect(visit.page.locator(".line text")).to_have_text([winner])
        assert visit.page.get_attribute(".comb circle", "cx") == middle
        assert float(visit.page.get_attribute(".stretch.hit", "x")[:-1]) + 25 == float(middle[:-1])


@pytest.mark.parametrize("finish", [build.drawn, lambda opened: opened], ids=["drawn", "announced"])
def test_every_bound_is_shown_and_an_odd_one_stands_apart(visit, finish):
    problem = build.announcement({f"Unit {n:03}": 100 + n for n in range(100)}, seats=500)["problem"]
    problem["units"] = [unit | {"min": 1} for unit in problem["units"]]
    problem["units"][0] |= {"min": 2}
    problem["units"][77] |= {"max": 9}
    assert "bounds can dictate the result" in visit.choose(finish(build.with_problem(problem)))
    assert "1 for each unit, but for 2 units below" in visit.page.inner_text("#terms")
    assert visit.rows("terms") == [["Unit 000", "2", "none"], ["Unit 077", "1", "9"]]
