import csv
import io
import json
import shlex
from pathlib import Path

import pytest

from lottery import Home, export_transcript, verify, verify_log
from tests.support import HOUSE, NOON, ROLLS, at_terminal, opened


def test_the_house_from_opening_to_verdict(lottery):
    shown = lottery("open", HOUSE, "--seats", 435, "--min", 1, "--title", "House 2020", "--out", "a.json").out
    announcement = verify("a.json").transcript
    for fact in ("50 units", "331,108,434", announcement.commitment, "BEFORE the seed exists"):
        assert fact in shown
    lottery("draw", announcement.id[:5].upper(), "--seed", "31415 92653 58979 32384", "--out", "t.json")
    verdict = lottery("verify", "t.json", "--inputs", HOUSE, "--json").json
    assert [check["status"] for check in verdict["checks"]] == ["pass"] * 6 + ["unproven"] * 4
    seats = verify("t.json").transcript.result.seats
    assert (sum(seats.values()), seats["Wyoming"], verdict["state"]) == (435, 1, "drawn")


def test_following_the_hint_to_publish_shows_the_ceremony_of_that_home(lottery, small_table):
    shown = lottery("open", small_table, "--seats", 10, "--title", "Ward seats", "--home", "town hall").out
    (hint,) = [line for line in shown.splitlines() if "lottery publish" in line]
    lottery(*shlex.split(hint)[1:])
    assert "Ward seats" in Path("site/index.html").read_text(encoding="utf-8")


def test_open_prints_its_json_and_row_order_does_not_change_the_inputs(lottery, small_table):
    Path("other.csv").write_text("population,name\n8,Cal\n17.0,Ann\n12,Ben\n")
    first = lottery("open", small_table, "--seats", 10, "--json").json
    second = lottery("open", "other.csv", "--seats", 10, "--title", "Again", "--json")
    assert (
        first["inputs"] == second.json["inputs"] == "3f0ed6929bb3e0ea904354279b24dcee61c12e5d0a9091fafe6f7e7f80c78c91"
    )
    assert first["id"] == first["commitment"][:12]
    assert first["signer"] == lottery("key").out.strip()
    assert f"opened before, as {first['id']}" in second.err


@pytest.mark.parametrize(
    ("source", "weak"),
    [
        ("--dice=19", True),
        ("--dice=20", False),
        ("--dice=24d6", True),
        ("--dice=25d6", False),
        ("--numbers=6:Balls", True),
        ("--text=A word", True),
    ],
)
def test_open_warns_of_a_weak_seed(lottery, small_table, source, weak):
    assert ("64 bits" in lottery("open", small_table, "--seats", 3, source).err) == weak


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--seats=0"], "seats must be"),
        (["--seats=1000000000001"], "seats must be"),
        (["--min=-1"], "minimum"),
        ([f"--max={2**53}"], "bounds"),
        (["--min=4"], "minimums add up to 12"),
        (["--max=3", "--seats=9"], "--rule proportional"),
        (["--title= "], "title"),
        (["--title=a\x1b[2J"], "U+001B"),
        (["--title=\udcff"], "not valid Unicode"),
        (["--dice=0"], ">= 1"),
        (["--dice=201"], "<= 200"),
        (["--dice=5d8"], "26d6"),
        (["--dice=1"] * 65, "1 to 64"),
        (["--numbers=six"], "--numbers"),
        (["--secret=Ann=abc"], "64 hex digits"),
        ([f"--secret=A={'a' * 64}", f"--secret=B={'a' * 64}"], "same hash"),
        (["--drand"], "--draw-at"),
        (["--drand", "--draw-at=2024-01-01T00:00Z"], "has passed"),
        (["--draw-at=2099-01-01T12:00"], "no time zone"),
        (["--draw-at=soon"], "not a time"),
        (["--draw-at=+9999999d"], "9999"),
        (["--out=missing/a.json"], "no such file"),
        (["--out=."], "folder"),
        (["--out=small.csv"], "already one of"),
        (["--out=-", "--json"], "standard output"),
        (["--home="], "empty"),
        (["--home=small.csv"], "not a folder"),
    ],
)
def test_bad_input_is_named_and_nothing_is_stored(lottery, small_table, words, cause):
    assert cause in lottery("open", small_table, "--seats", 10, *words, status=2).err
    assert not Home().path.exists()


def test_a_dry_run_shows_the_reading_and_stores_nothing(lottery):
    Path("t.csv").write_text("name,votes\nAnn,3\nANN,4\nTotal,7\n")
    ran = lottery("open", "t.csv", "--seats", 3, "--dry-run", "--out", "a.json")
    assert "2 units" in ran.out
    assert "Total" in ran.out
    assert "letter case" in ran.err
    assert not Home().path.exists()
    assert not Path("a.json").exists()


@pytest.mark.parametrize(
    ("typed", "time"),
    [
        ("+1h30m", "2026-03-02T13:30:00Z"),
        ("2026-03-02T15:00:00.2+01:00", "2026-03-02T14:00:01Z"),
        ("now", "2026-03-02T12:00:00Z"),
    ],
)
def test_the_time_of_the_draw(lottery, small_table, clock, typed, time):
    assert lottery("open", small_table, "--seats", 3, "--draw-at", typed, "--json").json["draw_at"] == time


def test_a_draw_waits_for_its_time_and_is_final(lottery, small_table, clock, home):
    id_ = lottery("open", small_table, "--seats", 10, "--draw-at", "+10m", "--json").json["id"]
    clock.seconds = NOON + 599
    assert "before 2026-03-02T12:10:00Z" in lottery("draw", id_, "--seed", ROLLS, status=2).err
    clock.seconds += 1
    first = lottery("draw", id_, "--seed", ROLLS, "--json")
    assert first.json["closing"]["record"]["seeds"] == [ROLLS]
    clock.seconds += 60
    opened(home, 11)
    assert lottery("draw", id_, "--seed", "03141 59265 35897 93238", "--json").out == first.out
    assert lottery("export", id_).out == first.out
    for words in (["draw", id_, "--seed", "1" * 20], ["draw", id_], ["cancel", id_, "--reason", "Bad luck"]):
        assert "already drawn" in lottery(*words, status=2).err
    assert verify_log().size == 3


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "is missing"),
        (["--seed", ROLLS[1:]], "19 digits, not 20"),
        (["--seed", "O" + ROLLS[1:]], '"O"'),
        (["--seed", ROLLS, "--seed", ROLLS], "2 seeds were given for 1 source"),
        (["--secret-file", "secret.txt"], "more secret files"),
        (["--seed", ROLLS, "--csv", "missing/x.csv"], "cannot write"),
        (["--seed", ROLLS, "--out", "x", "--csv", "x"], "already one of"),
    ],
)
def test_a_refused_draw_leaves_the_ceremony_open(lottery, words, cause):
    id_ = opened().id
    assert cause in lottery("draw", id_, *words, status=2).err
    assert export_transcript(id_).state == "open"


def test_several_sources_take_their_seeds_in_the_printed_order(lottery, small_table):
    made = lottery(
        "open", small_table, "--seats", 3, "--text", "Word", "--numbers", "2:Balls", "--dice", "3d6", "--json"
    )
    assert made.json["sources"] == ["3 six-sided dice, in rolling order", "2 public numbers: Balls", "text: Word"]
    seeds = "--seed", "1 2 6", "--seed", "10, 09", "--seed", "007"
    assert lottery("draw", made.json["id"], *seeds, "--json").json["closing"]["record"]["seeds"] == [
        "126",
        "9 10",
        "007",
    ]


def test_a_cancelled_ceremony_stays_cancelled(lottery):
    id_ = opened().id
    assert (
        lottery("cancel", id_, "--reason", " Wrong  table ", "--json").json["closing"]["record"]["reason"]
        == "Wrong table"
    )
    assert "Wrong table" in lottery("draw", id_, "--seed", ROLLS, status=2).err


def test_an_id_must_name_one_ceremony(lottery, clock):
    firsts = [opened(seats=seats).id[0] for seats in range(1, 18)]
    assert "several" in lottery("export", max(firsts, key=firsts.count), status=2).err
    assert "no ceremony" in lottery("export", "0" * 40, status=2).err
    assert "no ceremony" in lottery("export", "%", status=2).err


def test_names_stay_text_in_the_csv(lottery):
    names = ["=1+1", "+1", "-a", "@SUM(A1)", "a;=1+1", 'Åland, "North"']
    id_ = opened(populations=dict.fromkeys(names, 1), seats=6).id
    lottery("draw", id_, "--seed", ROLLS, "--csv", "seats.csv")
    rows = list(csv.DictReader(io.StringIO(Path("seats.csv").read_text("utf-8-sig"))))
    assert {row["name"] for row in rows} == {"'=1+1", "'+1", "'-a", "'@SUM(A1)", "a;'=1+1", 'Åland, "North"'}
    assert {row["seats"] for row in rows} == {"1"}


def test_an_output_never_replaces_the_key_the_log_or_a_secret(lottery):
    id_, home = opened().id, Home()
    lottery("secret", "--out", "mine.txt")
    for path in (home.key_path, home.database_path, Path("mine.txt")):
        before = path.read_bytes()
        assert "is kept" in lottery("export", id_, "--out", path, status=2).err
        assert path.read_bytes() == before


def test_at_a_terminal_open_asks_first():
    status, shown = at_terminal("open", HOUSE, "--seats", 435, typing="\n")
    assert (status, Home().path.exists()) == (2, False)
    assert "Commit to this?" in shown
    assert at_terminal("open", HOUSE, "--seats", 435, typing="y\n")[0] == 0
    assert "Commit to this?" not in at_terminal("open", HOUSE, "--seats", 436, "--yes")[1]
    assert verify_log().size == 2


def test_at_a_terminal_draw_shows_the_tidied_seed_and_no_outcome_before_a_yes(tmp_path):
    id_ = opened().id
    status, shown = at_terminal("draw", id_, "--seed", "03141 59265 35897 93238", typing="n\n")
    assert (status, export_transcript(id_).state) == (2, "open")
    assert "03141 59265 35897 93238" in shown
    assert "Ann" not in shown
    assert at_terminal("draw", id_, "--out", tmp_path / "t.json", typing=f"{ROLLS}\ny\n")[0] == 0
    assert json.loads((tmp_path / "t.json").read_bytes())["closing"]["record"]["seeds"] == [ROLLS]


def test_a_workbook_and_its_clean_table_are_one_input(lottery, shared):
    workbook = shared / "data" / "published" / "apportionment-2020-table-1.xlsx"
    lottery("open", workbook, "--seats", 435, "--min", 1, "--out", "a.json")
    verdict = lottery("verify", "a.json", "--inputs", shared / "data" / "clean" / "us_house_2020.csv", "--json").json
    assert "same names and populations" in verdict["checks"][1]["detail"]
