"""With only the notice in hand: each way to cheat falls short of ten passes, and each honest mishap does not."""

import shutil
from pathlib import Path

import pytest

from lottery import Home
from lottery.cli.commands.rehearsal.beacon import OwnBeacon
from lottery.protocol.seeds.drand import format_chain
from tests.support import NOON, ROLLS, SMALL_TABLE

HOUR = 3600
DOWN = (503, b"")


class Office:
    """An organiser with three witnesses, who has published the notice of the event "fair"."""

    def __init__(self, lottery, clock, servers):
        self.lottery, self.clock, self.servers = lottery, clock, servers
        self.notice = lottery("notice", "--event", "fair", "--json").json["notice"]

    def open(self, *words, table=SMALL_TABLE, event="fair", status=0):
        Path("table.csv").write_text(table)
        terms = "table.csv", "--seats", 10, "--event", event, "--draw-at", "+1h"
        ran = self.lottery("open", *terms, *words, "--json", status=status)
        return ran.err if status else ran.json["id"]

    def draw(self, id_, *words, seeds=(ROLLS,)):
        self.clock.seconds += HOUR
        self.lottery("draw", id_, *(word for seed in seeds for word in ("--seed", seed)), *words, "--out", "t.json")
        self.lottery("log", "export", "--out", "log.jsonl", *words)

    def only(self, *present):
        for server in self.servers:
            server.instead = None if server in present else DOWN

    def short_of(self, *words, seeds=(ROLLS,), status=0):
        """Return the checks that do not pass."""
        ground = "--notice", self.notice, "--log", "log.jsonl", *(word for seed in seeds for word in ("--seed", seed))
        self.verdict = self.lottery("verify", "t.json", *ground, *words, "--json", status=status).json
        return {check["name"]: check["status"] for check in self.verdict["checks"] if check["status"] != "pass"}


@pytest.fixture
def office(lottery, clock, add_servers):
    return Office(lottery, clock, add_servers("a.example", "b.example", "c.example"))


def copy_of_home():
    return "--home", shutil.copytree(Home().path, "fork")


def test_one_string_verifies_an_honest_drand_draw_and_the_verdict_says_what_it_assumes(office, lottery):
    beacon = OwnBeacon(NOON, period=HOUR)
    Path("chain.json").write_bytes(format_chain(beacon.chain))
    office.draw(office.open("--drand", "--drand-chain", "chain.json"), seeds=[beacon.signature(2)])
    assert office.short_of("--drand-chain", "chain.json", "--strict", seeds=()) == {}
    assumed = " ".join(office.verdict["assumes"])
    assert all(words in assumed for words in ("a.example", "c.example", "not compared"))
    assert "earlier than" not in assumed


def test_dice_assume_that_they_were_not_rolled_early(office):
    office.draw(office.open())
    assert office.short_of("--inputs", "table.csv") == {}
    assumed = " ".join(office.verdict["assumes"])
    assert ("earlier than 2026-03-02T13:00:00Z" in assumed, "table was not compared" in assumed) == (True, False)


def test_one_witness_of_three_may_be_away_each_time(office):
    office.only(*office.servers[:2])
    id_ = office.open()
    office.only(*office.servers[1:])
    office.draw(id_)
    assert office.short_of() == {}


def test_a_correction_in_time_passes_and_is_not_accused(office, lottery):
    lottery("cancel", office.open(table=SMALL_TABLE + "Dee,1\n"), "--reason", "Dee was a typing error")
    office.draw(office.open())
    assert office.short_of() == {}
    audit = lottery("log", "audit", "--json").json
    assert audit["findings"] == audit["notes"] == []


def test_the_same_table_next_year_passes_and_is_not_accused(office, lottery):
    office.draw(office.open(event="last-fair"), seeds=["1" * 20])
    office.draw(office.open())
    assert office.short_of() == {}
    assert lottery("log", "audit", "--json").json["findings"] == []


@pytest.mark.parametrize("change", [{"table": SMALL_TABLE + "Dee,1\n"}, {}])
def test_a_second_try_is_refused_under_the_event_and_fails_the_notice_under_another(office, change):
    first = office.open()
    assert f"already open, as {first}" in office.open("--max", 99, **change, status=2)
    office.draw(office.open("--max", 99, event="fair-2", **change))
    assert office.short_of(status=1)["signer"] == "fail"


def test_a_fork_for_each_witness_convinces_nobody(office):
    fork = copy_of_home()
    office.only(office.servers[0])
    first = office.open()
    office.only(office.servers[1])
    second = office.open("--title", "Another try", *fork)
    for id_, home, swing in ((first, (), 0), (second, fork, 1)):
        # The third witness has seen neither, and is kept back for the better outcome.
        office.only(office.servers[swing], office.servers[2])
        office.draw(id_, *home)
        assert office.short_of() == {"prior-commitment": "unproven", "only-draw": "unproven"}


def test_a_log_cut_back_to_a_cancelled_ceremony_is_not_proven(office, lottery):
    first = office.open()
    fork = copy_of_home()
    lottery("cancel", first, "--reason", "A correction")
    office.open("--title", "Corrected")
    office.draw(first, *fork)
    assert office.short_of() == {"only-draw": "unproven"}


def test_a_cancel_on_seeing_the_seed_is_not_hidden_by_setting_the_clock_back(office, lottery, clock):
    first = office.open()
    for server in office.servers:
        server.clock = lambda: clock.seconds + HOUR
    lottery("cancel", first, "--reason", "A typing error")
    second = office.open("--draw-at", "+2h")
    clock.seconds += HOUR
    office.draw(second)
    assert office.short_of() == {"only-draw": "unproven"}
    assert "reopened-event" in lottery("log", "audit", status=1).out


def test_one_honest_die_could_have_been_tried_in_advance(office):
    office.draw(office.open("--dice", "1d6"), seeds=["4"])
    assert office.short_of(seeds=["4"]) == {"seed-origin": "unproven"}


def test_honest_rolls_in_another_order_are_not_proven(office):
    office.draw(office.open("--dice", 10, "--dice", 10), seeds=[ROLLS[10:], ROLLS[:10]])
    assert office.short_of(seeds=[ROLLS[:10], ROLLS[10:]]) == {"seed-origin": "unproven"}


def test_the_organisers_secret_is_no_public_seed(office, lottery):
    hashed = lottery("secret", "--out", "secret.txt", "--json").json["sha256"]
    secret = Path("secret.txt").read_text().strip()
    office.draw(office.open("--secret", f"Observer={hashed}"), seeds=[secret])
    assert office.short_of(seeds=[secret]) == {"seed-origin": "unproven"}
    assert office.short_of("--own-secret", "secret.txt", seeds=()) == {}


def test_bounds_that_fix_the_result_are_shown_and_held_to_the_verifiers_own(office, lottery):
    office.draw(office.open(table="name,population,max\nAnn,17,5\nBen,12,3\nCal,8,2\n"))
    shown = [line.split() for line in lottery("verify", "t.json").out.splitlines()]
    assert all(row.split() in shown for row in ("Ben 12 none 3", "Cal 8 none 2"))
    assert "every other unit: minimum none, maximum 5" in lottery("verify", "t.json").out
    Path("plain.csv").write_text(SMALL_TABLE)
    Path("other.csv").write_text("name,population,max\nAnn,17,5\nBen,12,4\nCal,8,2\n")
    assert office.short_of("--inputs", "table.csv") == {}
    assert office.short_of("--inputs", "plain.csv") == {"inputs": "unproven"}
    assert office.short_of("--inputs", "other.csv", status=1) == {"inputs": "fail"}


def test_a_witness_added_since_the_notice_is_warned_of(office, lottery, add_servers, open_fair):
    add_servers("d.example")
    assert "d.example was added" in open_fair("--dry-run").err


def test_an_announcement_past_its_time_warns_that_pinning_it_proves_nothing(office, lottery):
    office.open("--out", "a.json")
    assert "now proves nothing" in lottery("verify", "a.json").err
