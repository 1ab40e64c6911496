import hashlib
import json
import shutil
import subprocess
from pathlib import Path
from urllib.parse import parse_qs

import pytest

import lottery as api
from lottery.roles.organiser import ceremony
from tests.support import ROLLS, ROOT

PRIVATE = "--event", "nursery", "--private", "--receipts", "receipts.csv"


def test_no_name_salt_or_household_is_stored_or_published(home, lottery, rules, rows):
    shown = lottery("open", "children.csv", *rules, *PRIVATE, "--out", "announcement.json", "--json").out
    lottery("draw", "nursery", "--seed", ROLLS, "--out", "t.json", "--receipts", "receipts.csv", "--csv", "results.csv")
    lottery("log", "export", "--out", "log.jsonl")
    lottery("log", "audit", "--report", "report.html")
    lottery("publish", "site")
    own = {Path(name) for name in ("children.csv", "receipts.csv", "results.csv")}
    files = [path for path in (*Path().rglob("*"), *home.path.rglob("*")) if path.is_file() and path not in own]
    everything = b"".join(map(Path.read_bytes, files)) + shown.encode()
    receipts = rows("receipts.csv")
    assert all(receipt["code"].encode() in everything for receipt in receipts)
    for secret in ("Kid0", "Quill", "Marsh", "example.org,", *(receipt["salt"] for receipt in receipts)):
        assert secret.encode() not in everything
    assert {Path(name).stat().st_mode & 0o777 for name in ("receipts.csv", "results.csv")} == {0o600}


def test_a_receipt_finds_its_entry_and_the_auditor_opens_every_row(lottery, rules, rows):
    extras = "--site", "https://example.org/draws/", "--receipt-column", "email", "--out", "announcement.json"
    assert "public for good" not in lottery("open", "children.csv", *rules, *PRIVATE, *extras).err
    mine, other = rows("receipts.csv")[3:5]
    page, fragment = mine["link"].split("#")
    assert (page, mine["email"]) == ("https://example.org/draws/index.html", "k3@example.org")
    assert parse_qs(fragment) == {key: [mine[key]] for key in ("event", "name", "salt")}
    own = json.dumps({key: mine[key] for key in ("event", "name", "salt")}, separators=(",", ":"), ensure_ascii=False)
    assert hashlib.sha256(own.encode()).hexdigest() == mine["code"]

    me = "--name", mine["name"], "--salt", mine["salt"].upper()
    before = lottery("lookup", "announcement.json", *me, "--json").json
    assert (before["tier"], before["tickets"], before["values"]["district"], before["rank"]) == (2, 2, "North", None)
    assert "fits" in lottery("lookup", "announcement.json", *me[:3], other["salt"], status=2).err
    assert "add --salt" in lottery("lookup", "announcement.json", *me[:2], status=2).err
    ran = lottery("draw", "nursery", "--seed", ROLLS, "--out", "t.json", "--receipts", "receipts.csv", "--csv", "r.csv")
    results = {row["name"]: row for row in rows("r.csv")}
    assert mine["name"] in ran.out
    assert lottery("lookup", "t.json", *me, "--json").json["rank"] == int(results[mine["name"]]["rank"])

    audit = "verify", "t.json", "--inputs", "children.csv", "--receipts", "receipts.csv", *rules
    assert "open every row" in lottery(*audit, "--csv", "again.csv").out
    assert rows("again.csv") == rows("r.csv")
    winner = next(row for row in results.values() if row["stage"])
    Path("gone.txt").write_text(winner["name"], encoding="utf-8")
    named = lottery("next", "t.json", "--withdrawn", "gone.txt", *PRIVATE[3:], "--out", "codes.txt", "--json").json
    coded = lottery("next", "t.json", "--withdrawn", "codes.txt", "--json").json
    assert {results[name]["code"]: stage for name, stage in named["placed"].items()} == coded["placed"]
    assert Path("codes.txt").read_text() == winner["code"] + "\n"
    if shutil.which("openssl"):
        lines = lottery("explain", "t.json", *me, "--json").json["openssl"]
        assert subprocess.check_output(["sh", "-c", "\n".join(lines)], text=True).split()[0] == mine["code"]


def test_lost_receipts_come_back_and_a_corrected_list_keeps_them(lottery, rules, rows):
    lottery("open", "children.csv", *rules, *PRIVATE)
    first = Path("receipts.csv").read_bytes()
    Path("receipts.csv").unlink()
    lottery("receipts", "children.csv", "--event", "nursery", "--out", "receipts.csv")
    assert Path("receipts.csv").read_bytes() == first
    with Path("children.csv").open("a") as stream:
        stream.write("Late Comer,no,North,,1,\n")
    assert "no entry" in lottery("receipts", "children.csv", "--event", "nursery", "--out", "x.csv", status=2).err
    lottery("cancel", "nursery", "--reason", "One application was left out")
    assert "receipts.kept-1.csv" in lottery("open", "children.csv", *rules, *PRIVATE).err
    assert rows("receipts.csv")[:-1] == rows("receipts.kept-1.csv")

    other = "open", "children.csv", *rules, "--event", "other", "--private", "--receipts"
    assert "receipts, and is kept" in lottery(*other, "receipts.csv", status=2).err
    lottery(*other, "other.csv")
    assert not {row["salt"] for row in rows("other.csv")} & {row["salt"] for row in rows("receipts.csv")}
    assert "another event" in lottery("draw", "nursery", "--seed", ROLLS, "--receipts", "other.csv", status=2).err
    assert api.export_transcript("nursery").state == "open"


def test_receipts_are_on_disk_before_the_commit(lottery, rules, rows, monkeypatch):
    def refuse(*_):
        raise api.LotteryError("the disk is full.")

    monkeypatch.setattr(ceremony, "commit", refuse)
    lottery("open", "children.csv", *rules, *PRIVATE, status=2)
    assert len(rows("receipts.csv")) == 24


def test_what_singles_out_a_few_is_named(lottery):
    lines = [f"P{n},{'yes' * (n < 2)},{n if n > 2 else 0}\n" for n in range(20)]
    Path("list.csv").write_text("name,care,home\n" + "".join(lines))
    plan = "open", "list.csv", "--places", 3, "--private", "--dry-run"
    warned = lottery(*plan, "--first", "care=yes", "--cap", "1:home").err
    assert "tier 1 (2 entrants); 3 from one home (3 entrants)" in warned
    assert "singles out" not in lottery(*plan).err


def test_names_that_look_like_formulas_stay_text_and_still_open(tmp_path):
    names = ["=1+1", "'=2", "+44 77", "a;=b", 'Q "x", y', "#&=%"]
    announcement = api.open_private(api.make_ranking(names, 1), event="e", receipts=tmp_path / "r.csv")
    assert "\n=" not in (tmp_path / "r.csv").read_text()
    salts = api.read_receipts(tmp_path / "r.csv")
    assert sorted(api.lookup(announcement, name, salts[name]).name for name in names) == sorted(names)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "headed salt"),
        ("name,salt\n", "no receipt"),
        ("name,salt\nAnn,1.2E+31\n", "line 2: the salt"),
        (f"name;salt\nAnn;{'a' * 32}\nAnn;{'b' * 32}\n", "line 3: .Ann. has two"),
        (f"name,salt\n{'a' * 200_000}", "not CSV"),
    ],
    ids=range(5),
)
def test_spoilt_receipts_are_refused(tmp_path, text, cause):
    (tmp_path / "r.csv").write_text(text)
    with pytest.raises(api.LotteryError, match=cause):
        api.read_receipts(tmp_path / "r.csv")


def test_released_receipts_open_their_transcript_and_come_again_from_the_key(lottery, rows):
    shutil.copytree(ROOT / "tests" / "fixtures" / "ranking-2", ".", dirs_exist_ok=True)
    audit = (
        "--inputs",
        "list.csv",
        "--receipts",
        "receipts.csv",
        "--first",
        "sibling=yes",
        "--tickets-column",
        "tickets",
    )
    checks = lottery("verify", "transcript.json", *audit, "--json").json["checks"]
    assert [check["status"] for check in checks[:6]] == ["pass"] * 6
    again = api.make_receipts(api.read_list("list.csv"), "nursery-2031", home=".")
    assert again.to_csv("https://example.org/draws") == Path("receipts.csv").read_bytes()
    assert api.export_transcript("nursery-2031", home=".").to_json() == Path("transcript.json").read_bytes()
    assert api.verify_log("log.jsonl").valid


@pytest.mark.parametrize(("listed", "typed"), [("O'Neil", "O’Neil"), ("O’Neil", "O'Neil")])
def test_either_apostrophe_finds_an_entry(lottery, rows, listed, typed):
    Path("names.txt").write_text(f"{listed}\n", encoding="utf-8")
    lottery("open", "names.txt", "--places", 1, "--private", "--receipts", "receipts.csv", "--out", "a.json")
    (receipt,) = rows("receipts.csv")
    assert receipt["code"] in lottery("lookup", "a.json", "--name", typed, "--salt", receipt["salt"], "--json").out
