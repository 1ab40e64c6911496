"""A draw of places on the verifier's page."""

from scripts.conformance import builder as build
from scripts.conformance import rankings
from tests.site.verifier.visit import expect


def private(salt):
    names = {f"Zoë O'{entrant['name']}": entrant for entrant in rankings.ENTRANTS}
    own = {build.hash_of({"event": "council-2023", "name": name, "salt": salt}): e for name, e in names.items()}
    return rankings.announced(names="coded", entrants=[own[code] | {"name": code} for code in sorted(own)]), own


def test_the_rules_and_the_order_are_shown_and_an_entrant_is_found(phone, watch, on_disk, assert_accessible):
    transcript = build.drawn(rankings.announced())
    visit = watch(phone).open(on_disk)
    visit.choose(transcript)
    for rule in [
        "1 place for anyone",
        "2 places for those whose district is North",
        "At most 1 place for each household",
    ]:
        assert rule in phone.inner_text("#terms")
    results, waiting = {0: "Place, reserve 1", 1: "Place, reserve 2", 2: "Place"}, iter(range(1, 13))
    wanted = [
        [row["name"], str(rank), results.get(row["stage"]) or f"Waiting, no. {next(waiting)}"]
        for rank, row in enumerate(transcript["result"]["ranking"], 1)
    ]
    assert [row[:3] for row in visit.rows("ranking")] == wanted
    assert_accessible(phone)
    phone.fill("#search", wanted[-1][0].lower())
    expect(phone.locator("#ranking tbody tr")).to_have_count(1)
    assert visit.rows("ranking")[0][:3] == wanted[-1]


def test_a_private_entrant_finds_their_entry_before_and_after_the_draw(visit, assert_accessible):
    def find(name, salt):
        visit.page.fill("#own-name", name)
        visit.page.fill("#own-salt", salt)
        visit.page.keyboard.press("Enter")
        return visit.page.inner_text("#own-entry p")

    salt = "5a" * 16
    opened, own = private(salt)
    transcript = build.drawn(opened)
    order = transcript["result"]["ranking"]
    rank, last = max((rank, row) for rank, row in enumerate(order, 1) if row["stage"] is None)
    typed = f" Zoe\u0308  O\u2019{own[last['name']]['name']}"
    visit.choose(opened)
    assert find(typed, salt.upper()).startswith("You are on the list. You are in tier")
    visit.pin(seeds=build.ROLLS)
    assert "awards nothing. With your seeds, you would be number" in find(typed, f"{salt[:8]}-{salt[8:]}")
    assert "invented or repeated person" in visit.choose(transcript)
    waiting = sum(row["stage"] is None for row in order)
    assert f"number {waiting} on the waiting list. Your rank is {rank} of 12" in find(typed, salt)
    assert "You got a place. Your rank is 1 of 12" in find(f"Zoë O'{own[order[0]['name']]['name']}", salt)
    assert_accessible(visit.page)
    assert "No entry" in find(typed, "5b" * 16)
    assert "32 digits" in find(typed, salt[1:])
    assert visit.requests == []


def test_hostile_names_columns_and_values_stay_text(visit):
    markup = "<img src=x>"
    rules = {"reserves": [{"column": markup, "value": markup, "places": 1}], "columns": [markup]}
    entrants = [{"name": markup, "tier": 1, "tickets": 1, "values": [markup]}]
    visit.choose(build.drawn(rankings.announced(**rules, caps=[], entrants=entrants)))
    assert visit.rows("ranking") == [[markup, "1", "Place, reserve 1", markup]]
    assert visit.page.locator("img").count() == 0
