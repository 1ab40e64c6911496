"""The pictures say what the draw did."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from lottery import make_problem
from lottery.apportion.expected import expected_seats
from lottery.protocol.kinds.ranking.draw import draw as draw_places
from lottery.protocol.kinds.seats.draw import draw
from lottery.ranking.problem import Cap, Entrant, Ranking, Reserve
from lottery.site.pages.comb import comb_of
from lottery.site.pages.order import BLOCKS_AT_EACH_END, outcomes_of, tiers_of


def comb(populations, seats, seed):
    problem = make_problem({f"u{n:02}": size for n, size in enumerate(populations)}, seats)
    expected = expected_seats(problem)
    result = draw(problem, expected, "00" * 32, [seed])
    winners = [award.name for award in result.allocation if award.seats > expected[int(award.name[1:])]]
    return comb_of(problem, expected, result), winners


@given(st.lists(st.integers(1, 3000), min_size=1, max_size=12), st.integers(1, 20), st.text(max_size=3))
def test_each_tooth_is_drawn_inside_a_unit_that_was_rounded_up(populations, seats, seed):
    picture, winners = comb(populations, seats, seed)
    assert [cell.winner for cell in picture.cells] == winners
    for cell in picture.cells:
        [hit] = [stretch for stretch in cell.stretches if stretch.hit]
        assert hit.name == cell.winner
        assert hit.start < cell.tooth < hit.start + hit.width <= 1000


def test_in_a_tie_the_tooth_is_in_the_middle_of_the_winner():
    assert {comb([1, 1], 1, str(seed))[0].cells[0].tooth for seed in range(20)} == {250, 750}


def test_on_a_phone_each_bar_holds_only_its_captions_name(phone, sample):
    phone.goto(sample.url("house"))
    phone.click("#picture summary")
    cards = phone.evaluate("""[...document.querySelectorAll(".teeth > li")].map((card) => {
        const [tooth, hit] = ["circle", ".hit rect"].map((part) => card.querySelector(part).getBoundingClientRect());
        const middle = (tooth.left + tooth.right) / 2;
        const labels = [...card.querySelectorAll("text")].map((label) => label.textContent.replace("…", ""));
        return [card.querySelector("strong").textContent, labels, hit.left < middle && middle < hit.right];
    })""")
    assert len(cards) == 22
    assert any(labels for _, labels, _ in cards)
    for caption, labels, tooth_is_on_it in cards:
        assert tooth_is_on_it
        assert all(caption.startswith(label) for label in labels)


@given(
    st.lists(st.tuples(st.sampled_from("NS"), st.sampled_from("abcd")), min_size=1, max_size=12),
    st.integers(2, 8),
    st.lists(st.sampled_from([Reserve("district", "N", 1), Reserve(None, None, 1)]), max_size=2),
)
def test_only_those_whom_a_full_cap_holds_back_are_marked_as_passed_over(values, places, reserves):
    entrants = tuple(Entrant(f"e{n:02}", 1, 1, pair) for n, pair in enumerate(values))
    rules = {"columns": ("district", "home"), "reserves": tuple(reserves), "caps": (Cap("home", None, 1),)}
    problem = Ranking(kind="ranking", places=places, names="plain", entrants=entrants, **rules)
    result = draw_places(problem, "00" * 32, ["1"])
    order, outcomes = result.order(problem), outcomes_of(problem, [entry.stage for entry in result.ranking])
    housed = {entrant.values[1] for entrant in order if entrant.name in result.placed}
    for turn, (entrant, outcome) in enumerate(zip(order, outcomes, strict=True)):
        assert (outcome in ("placed", "reserved")) == (entrant.name in result.placed)
        assert outcome != "capped" or entrant.values[1] in housed
        assert outcome != "waiting" or "placed" not in outcomes[turn:]


def test_a_long_tier_shows_both_its_ends_and_counts_everyone():
    order = [Entrant(str(n), 1 + (n >= 10), 1, ()) for n in range(1000)]
    first, second = tiers_of(order, ["placed", "capped"] * 200 + ["waiting"] * 600)
    assert [(tier.size, tier.given) for tier in (first, second)] == [(10, 5), (990, 195)]
    blocks = first.blocks + second.blocks
    assert [rank for block in blocks for rank in range(block.first, block.last + 1)] == list(range(1, 1001))
    assert (len(second.blocks), second.blocks[-1]) == (2 * BLOCKS_AT_EACH_END + 1, (401, 1000, "waiting"))


def test_a_rankings_picture_marks_each_rank(browser, sample):
    ranking = sample.transcripts["school"].result.ranking
    with browser.new_page() as page:
        page.goto(sample.url("school"))
        marks = page.eval_on_selector_all("ol.order li", "boxes => boxes.map((box) => box.className)")
    assert [{"reserved": 0, "placed": 1}.get(mark) for mark in marks] == [entry.stage for entry in ranking]
    assert Counter(marks)["reserved"] == 5
