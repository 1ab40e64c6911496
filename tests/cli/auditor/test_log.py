import csv
import io
import json
from fractions import Fraction
from pathlib import Path

import pytest
from rich.cells import cell_len

from lottery import Home, cancel_ceremony, draw_ceremony, export_transcript, verify_log
from tests.store.tampering import full_log
from tests.support import ROLLS, drawn, opened

DAY = 86_400
OTHERS = {"Zoë": 5, "100%": 3, "O'Neil": 2}


@pytest.fixture
def three(home, clock):
    first = drawn(home, title="Ünion 100% final")
    clock.seconds += DAY
    second = cancel_ceremony(opened(home, 7, OTHERS, title="=Second_try").id, "Rain", home=home)
    clock.seconds += DAY
    return first, second, opened(home, 11, title="x'; DROP TABLE entries; --")


def test_filters_on_a_home_and_on_its_export(lottery, three):
    lottery("log", "export", "--out", "log.jsonl")
    filters = {
        (): [2, 1, 0],
        ("--state", "open"): [2],
        ("--state", "drawn"): [0],
        ("--state", "cancelled"): [1],
        ("--since", "2026-03-03"): [2, 1],
        ("--until", "2026-03-03"): [1, 0],
        ("--since", "2026-03-03T13:00:01+01:00"): [2],
        ("--title", "u\u0308NION"): [0],
        ("--title", "%"): [0],
        ("--title", "_"): [1],
        ("--title", "'; DROP"): [2],
        ("--title", "' OR 1=1 --"): [],
        ("--inputs", three[1].opening.record.inputs[:10]): [1],
        ("--unit", "Ann"): [2, 0],
        ("--unit", "ann"): [],
        ("--unit", "An"): [],
        ("--unit", "O'Neil"): [1],
        ("--unit", "%"): [],
        ("--unit", "Ann", "--state", "open"): [2],
        ("--limit", 2): [2, 1],
        ("--limit", 2, "--page", 2): [0],
    }
    for source in ([], ["--log", "log.jsonl", "--home", "nowhere"]):
        for words, wanted in filters.items():
            listed = lottery("log", "list", *words, *source, "--json").json
            assert [one["commitment"] for one in listed] == [three[n].commitment for n in wanted], words
    assert not Path("nowhere").exists()


def test_a_page_says_when_there_are_more_and_its_csv_stays_text(lottery, three):
    assert "--page 2" in lottery("log", "list", "--limit", 2).err
    assert not lottery("log", "list", "--limit", 3).err
    rows = list(csv.DictReader(io.StringIO(lottery("log", "list", "--state", "cancelled", "--csv").out)))
    assert [(row["title"], row["state"]) for row in rows] == [("'=Second_try", "cancelled")]


def test_show(lottery, three):
    assert "Rain" in lottery("log", "show", three[1].id).out
    assert lottery("log", "show", three[0].id, "--json").json == json.loads(three[0].to_json())


def test_a_units_running_surplus(lottery, home):
    draws = [drawn(home, seats) for seats in (10, 20)]
    opened(home, 30)
    found = lottery("log", "unit", "Ann", "--json").json
    seats = [transcript.result.seats["Ann"] for transcript in draws]
    assert [(one["expected"], one["seats"]) for one in found["draws"]] == [("170/37", seats[0]), ("340/37", seats[1])]
    assert Fraction(found["draws"][1]["surplus"]) == Fraction(found["surplus"]) == sum(seats) - Fraction(510, 37)
    assert "No draw" in lottery("log", "unit", "Nobody").out


def test_an_import_is_a_whole_backup_and_a_mirror_needs_no_key(lottery, home):
    first = full_log(home)
    lottery("log", "export", "--out", "log.jsonl")
    mirror = "--home", "mirror", "--db", "sqlite:///mirror.db"
    assert lottery("log", "import", "log.jsonl", *mirror, "--json").json == {"added": 5}
    lottery("log", "export", "--out", "mirrored.jsonl", *mirror)
    lottery("export", first.id, "--out", "mirrored.json", *mirror)
    assert Path("mirrored.jsonl").read_bytes() == Path("log.jsonl").read_bytes()
    assert Path("mirrored.json").read_bytes() == export_transcript(first.id, home=home).to_json()
    assert not Home("mirror").key_path.exists()

    drawn(home, 13)
    lottery("log", "export", "--out", "newer.jsonl")
    assert lottery("log", "import", "newer.jsonl", *mirror, "--json").json == {"added": 2}
    assert "older, or a fork" in lottery("log", "import", "log.jsonl", *mirror, status=2).err
    assert lottery("log", "verify", *mirror, "--json").json["size"] == 7


def test_a_restored_log_goes_on_under_its_key(lottery, home):
    old = Home("old", db="sqlite:///old.db")
    id_ = opened(old).id
    lottery("log", "export", "--out", "log.jsonl", "--home", "old", "--db", "sqlite:///old.db")
    lottery("log", "import", "log.jsonl")
    home.path.mkdir(exist_ok=True)
    home.key_path.write_bytes(old.key_path.read_bytes())
    draw_ceremony(id_, [ROLLS], home=Home())
    assert verify_log().size == 2


EXPORT_EDITS = {
    "a line left out": (2, lambda lines: [*lines[:3], *lines[4:]]),
    "the end cut off": (4, lambda lines: lines[:-1]),
    "half a line": (4, lambda lines: [*lines[:-1], lines[-1][:99]]),
    "a line twice": (5, lambda lines: [*lines, lines[-1]]),
    "lines swapped": (2, lambda lines: [*lines[:3], lines[5], lines[4], lines[3]]),
    "an edited table": (0, lambda lines: [line.replace(b'"17"', b'"18"') for line in lines]),
    "an edited reason": (3, lambda lines: [line.replace(b"A mistake", b"No mistake") for line in lines]),
    "a stray byte": (3, lambda lines: [line.replace(b"A mistake", b"\xff") for line in lines]),
}


@pytest.mark.parametrize("edit", EXPORT_EDITS)
def test_an_edited_export_names_its_first_bad_entry_and_imports_nothing(lottery, edit):
    full_log(Home())
    lottery("log", "export", "--out", "log.jsonl")
    index, change = EXPORT_EDITS[edit]
    Path("log.jsonl").write_bytes(b"\n".join(change(Path("log.jsonl").read_bytes().splitlines())))
    assert lottery("log", "verify", "log.jsonl", "--json", status=1).json["first_bad_entry"] == index
    assert f"entry {index}" in lottery("log", "import", "log.jsonl", "--home", "mirror", status=1).err
    assert lottery("log", "list", "--home", "mirror", "--json").json == []
    assert (
        lottery("log", "audit", "--log", "log.jsonl", "--json", status=1).json["findings"][0]["kind"] == "unsound-log"
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_export_and_a_checkpoint_saved_on_windows(lottery, encoding):
    drawn(populations=OTHERS)
    for name, words in (("log.jsonl", ["export", "--out", "-"]), ("checkpoint.txt", ["checkpoint"])):
        Path(name).write_bytes(lottery("log", *words).out.replace("\n", "\r\n").encode(encoding))
    assert "is a prefix" in lottery("log", "verify", "log.jsonl", "--since", "checkpoint.txt").out


def test_pins_on_the_log(lottery):
    Path("t.json").write_bytes(drawn().to_json())
    signer = lottery("key").out.strip()
    opened(seats=11)
    assert "Not proven" not in lottery("log", "verify", "--signer", signer, "--since", "t.json").out
    stranger = lottery("key", "--home", "stranger").out.strip()
    assert "not the key that you gave" in lottery("log", "verify", "--signer", stranger, status=1).out
    assert "empty" in lottery("log", "verify", "--home", "wiped", "--since", "t.json", status=1).out
    origin, size, *_ = lottery("log", "checkpoint").out.splitlines()
    assert (origin, size) == (signer.partition("+")[0], "3")


def test_an_empty_log_exports_and_verifies(lottery):
    lottery("key")
    lottery("log", "export", "--out", "log.jsonl")
    assert lottery("log", "verify", "log.jsonl", "--json").json["size"] == 0


def test_every_command_takes_an_export_either_way(lottery):
    id_ = drawn(event="spring").id
    opened(event="autumn")
    lottery("log", "export", "--out", "log.jsonl")
    for words in (["list"], ["show", id_], ["unit", "Ann"], ["audit"], ["verify"], ["checkpoint"]):
        at_home = lottery("log", *words, "--json").json
        for export in (["log.jsonl"], ["--log", "log.jsonl"]):
            assert lottery("log", *words, *export, "--home", "nowhere", "--json").json == at_home
    assert lottery("log", "import", "--log", "log.jsonl", "--home", "mirror", "--json").json == {"added": 3}
    assert "two logs" in lottery("log", "list", "a", "--log", "b", status=2).err
    assert [one["event"] for one in lottery("log", "list", "--event", "Spring", "--json").json] == ["spring"]


@pytest.mark.parametrize(("words", "status"), [("list", 0), ("show ab", 2), ("unit Ann", 0), ("audit", 2)])
def test_a_mistyped_home_is_named_and_not_made(lottery, words, status):
    ran = lottery("log", *words.split(), "--home", "hmoe", status=status)
    assert "hmoe" in ran.out + ran.err
    assert not Path("hmoe").exists()


@pytest.mark.parametrize("title", ["word " * 60 + "end", "抽選" * 50, "x" * 300])
def test_tables_fit_80_columns_and_cut_nothing(lottery, title):
    drawn(title=title, event="e" * 64)
    for words in (["list"], ["unit", "Ann"]):
        shown = lottery("log", *words).out
        assert max(map(cell_len, shown.splitlines())) <= 80
        assert title.replace(" ", "") in "".join(shown.split())
