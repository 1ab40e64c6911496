import json
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support import ROLLS, drawn


def test_open_says_the_rules_back_with_their_counts_and_a_dry_run_stores_nothing(lottery, rules):
    ran = lottery("open", "children.csv", *rules, "--dry-run", "--home", "home")
    for line in ("Tier 1 +sibling = yes +10", "Tier 2 +everyone else +14", "2 places for district = North +8"):
        assert re.search(line, ran.out)
    assert re.search("at most 1 place for each household .12 of 12 ask for more. +24", ran.out)
    assert re.search("made up: draw-[0-9-]{10}-[0-9a-f]{6}", ran.out)
    assert "public for good, each with their district and household" in ran.err
    assert 'counted "yes" as "Yes"' in ran.err
    assert not Path("home").exists()
    assert "2 places for district = North" in lottery("open", "children.csv", *rules, "--dry-run", "--json").err


def test_a_bare_list_gets_an_event_and_its_repeat_a_warning(lottery):
    Path("names.txt").write_text("Ann Roe\nBen Ng\nann roe\n")
    first, second = (lottery("open", "names.txt", "--places", 1, "--json").json for _ in range(2))
    assert first["notice"].startswith(first["event"] + "@")
    assert first["event"] != second["event"]
    assert "one person entered twice" in str(first["warnings"])
    assert f"opened before, as {first['id']}" in str(second["warnings"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "one of --seats and --places"),
        ("--places 2 --seats 2", "only one of"),
        ("--places 0", "from 1 to"),
        ("--places 2 --min 1", "are for seats"),
        ("--seats 2 --cap 1:household", "are for places"),
        ("--seats 2 --private --receipts r.csv", "only a draw of places"),
        ("--places 2 --reserve 1:district=West", 'its values are "East", "North", "South"'),
        ("--places 2 --first street=yes", 'no column "street"'),
        ("--places 2 --private", "add --receipts"),
        ("--places 2 --receipts r.csv", "add --private"),
        ("--places 2 --private --receipts children.csv", "the list itself"),
        ("--places 2 --private --receipts r.csv --out r.csv", "already one of"),
        ("--places 2 --private --receipts -", "only you can read"),
        ("--places 2 --private --receipts no/r.csv", "cannot write"),
        ("--places 2 --private --receipts r.csv --site javascript:x", "not the address"),
        ("--places 2 --private --receipts r.csv --event No_", "is not a name"),
    ],
)
def test_a_refusal_names_its_cause_and_stores_nothing(lottery, rules, flags, cause):
    assert cause in lottery("open", "children.csv", *flags.split(), "--home", "home", status=2).err
    assert [path.name for path in Path().iterdir()] == ["children.csv"]


def test_draw_csv_lookup_and_verify_agree(lottery, public, rules, rows):
    results, ranking = rows("results.csv"), json.loads(Path("transcript.json").read_bytes())["result"]["ranking"]
    assert [(row["name"], row["rank"]) for row in results] == [(e["name"], str(n)) for n, e in enumerate(ranking, 1)]
    assert sorted(row["stage"] for row in results if not row["waiting"]) == list("001111")
    assert [row["waiting"] for row in results if not row["stage"]] == [str(n) for n in range(1, 19)]
    assert public.out.index("6 places given") < public.out.index("18 entrants on the waiting list")
    for row in (results[0], results[-1]):
        found = lottery("lookup", "transcript.json", "--name", row["name"].upper(), "--json").json
        assert {key: "" if found[key] is None else str(found[key]) for key in row} == row
    assert lottery("lookup", "announcement.json", "--name", row["name"], "--json").json["rank"] is None
    assert "did you mean" in lottery("lookup", "transcript.json", "--name", "Kid01 Quille", status=2).err
    lottery("verify", "transcript.json", "--inputs", "children.csv", *rules, "--csv", "again.csv")
    assert rows("again.csv") == results
    assert (
        "other entrants"
        in lottery(
            "verify", "transcript.json", "--inputs", "children.csv", "--reserve", "2:district=East", status=1
        ).out
    )
    unsigned = lottery("verify", "announcement.json", "--seed", ROLLS, "--json").json["unsigned_result"]
    assert unsigned == {"ranking": ranking}


def test_next_offers_a_freed_place_and_refuses_a_stranger(lottery, public, rows):
    results = rows("results.csv")
    winner, last = next(row for row in results if row["stage"] == "0")["name"], results[-1]["name"]
    Path("gone.txt").write_text(f"{last}\r\n\r\n{winner}\r\n", encoding="utf-16")
    found = lottery("next", "transcript.json", "--withdrawn", "gone.txt", "--json").json
    nothing, offer = found["offers"]
    assert (nothing, offer["withdrawn"]) == ({"withdrawn": last, "had_place": False, "offered": []}, winner)
    kept = {row["name"]: int(row["stage"]) for row in results if row["stage"] and row["name"] != winner}
    assert found["placed"] == kept | {offer["offered"][0]: 0}
    assert int(offer["offered"][0][3:5]) % 3 == 0, "the place was the North's"
    assert "still open" in lottery("next", "announcement.json", "--withdrawn", "gone.txt", status=2).err
    Path("gone.txt").write_text("Nobody\n")
    assert "not an entrant" in lottery("next", "transcript.json", "--withdrawn", "gone.txt", status=2).err


def test_an_edited_transcript_answers_no_question(lottery, public):
    Path("edited.json").write_text(Path("transcript.json").read_text().replace('"stage": null', '"stage": 1', 1))
    Path("gone.txt").touch()
    for question in (["lookup", "--name", "Kid01 Quillé"], ["next", "--withdrawn", "gone.txt"], ["explain"]):
        assert "invalid" in lottery(*question, "edited.json", status=1).err
    lottery("verify", "edited.json", "--csv", "edited.csv", status=1)
    assert not Path("edited.csv").exists()


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
def test_explain_prints_lines_that_recompute_the_tickets(lottery, public):
    told = lottery("explain", "transcript.json", "--name", "Kid03 Quillé", "--json").json
    key, *tickets = subprocess.check_output(["sh", "-c", "\n".join(told["openssl"])], text=True).split()
    assert (key, len(tickets), min(tickets)) == (told["key"], 2, told["entrants"][0]["ticket"])
    assert "Stage 0, for district = North, " in lottery("explain", "transcript.json", "--unit", "Kid03 Quillé").out
    everyone = lottery("explain", "transcript.json", "--json").json["entrants"]
    assert everyone == sorted(everyone, key=lambda one: (one["tier"], one["ticket"]))


def test_odds_are_exact_or_marked_as_simulated(lottery, rules, rows):
    exact = lottery("odds", "children.csv", "--places", 6, "--json").json
    assert (exact["exact"], {one["chance"] for one in exact["entrants"]}) == (True, {"1/4"})
    found = lottery("odds", "children.csv", *rules, "--draws", 300, "--json", "--csv", "odds.csv").json
    assert not found["exact"]
    assert all(one["interval"][0] <= one["chance"] <= one["interval"][1] for one in found["entrants"])
    assert abs(sum(Fraction(row["chance"]) for row in rows("odds.csv")) - 6) < Fraction(1, 100)
    shown = lottery("odds", "children.csv", *rules, "--draws", 300).out
    for words in ("SIMULATED", "99% interval", "not twice the chance", "Open places first"):
        assert words in shown


def test_each_command_says_which_kind_it_is_for(lottery, rules):
    for name in ("compare", "simulate", "paradoxes"):
        assert f"`lottery {name}` is for draws of seats" in lottery(name, "children.csv", *rules, status=2).err
    Path("seats.json").write_bytes(drawn().to_json())
    assert "draw of seats" in lottery("lookup", "seats.json", "--name", "Ann", status=2).err


def test_a_ranking_shares_a_log_with_seats(home, lottery, public):
    drawn(home, populations={"Kid01 Quillé": 2, "Ann": 1}, seed=ROLLS[::-1])
    assert len(lottery("log", "list", "--unit", "Kid01 Quillé", "--json").json) == 2
    assert len(lottery("log", "unit", "Kid01 Quillé", "--json").json["draws"]) == 1
    assert "18 entrants on the waiting list" in lottery("log", "show", "nursery").out
    lottery("log", "export", "--out", "log.jsonl")
    lottery("log", "verify", "log.jsonl")
    lottery("log", "audit", "log.jsonl")
    lottery("publish", "site")
    assert Path("transcript.json").read_bytes() in map(Path.read_bytes, Path("site").rglob("transcript.json"))
