import json
import shutil
from pathlib import Path

import pytest

from lottery import Home, LotteryError, export_log, import_log, publish
from tests.support import drawn, opened

SECRET = "0123456789abcdef" * 4
PRECIOUS = {
    "marked secret": f"{SECRET}\r\n".encode("utf-8-sig"),
    "UTF-16 secret": f"{SECRET}\r\n".encode("utf-16"),
    "big-endian secret": f"\ufeff{SECRET}".encode("utf-16-be"),
    "UTF-32 secret": SECRET.encode("utf-32"),
    "secret in capitals and groups": b"01234567 89ABCDEF " * 4,
    "key after a long certificate": b"A" * 5000 + b"\n-----BEGIN OPENSSH PRIVATE KEY-----\n",
    "receipts": "name,salt,code\r\nZoë,00,11\r\n".encode("utf-8-sig"),
    "receipts saved by a spreadsheet": b'"Name";"email";"code";"salt"\r\n',
}


def files_in(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize("content", PRECIOUS.values(), ids=PRECIOUS)
def test_what_cannot_be_made_again_is_kept_by_commands_and_by_the_api(lottery, content):
    id_ = opened().id
    Path("file").write_bytes(content)
    assert "is kept" in lottery("export", id_, "--out", "file", status=2).err
    with pytest.raises(LotteryError, match="is kept"):
        export_log("file")
    assert Path("file").read_bytes() == content


def test_an_ordinary_file_is_replaced_in_silence(lottery):
    Path("file").write_text("name,population,code\nSalt Lake,5,salt\n")
    assert lottery("export", opened().id, "--out", "file").err == ""
    assert json.loads(Path("file").read_bytes())["opening"]


@pytest.mark.parametrize("name", ["signing-key.pem", "log.sqlite3", "log.sqlite3-journal", "Signing-Key.PEM"])
def test_the_files_of_a_home_that_is_about_to_be_made_are_not_outputs(lottery, small_table, name):
    Path("new").mkdir()
    assert "kept" in lottery("open", small_table, "--seats", 3, "--home", "new", "--out", f"new/{name}", status=2).err
    assert "kept" in lottery("secret", "--out", f"new/{name}", status=2).err
    assert not files_in("new")


def test_a_database_that_the_step_itself_made_is_kept(lottery, small_table):
    words = "--db", "sqlite:///named.db"
    assert "safely in the log" in lottery("open", small_table, "--seats", 3, *words, "--out", "named.db", status=2).err
    assert lottery("log", "verify", *words, "--json").json["size"] == 1


@pytest.mark.parametrize("name", ["witnesses.json", "witnessed/ab/000000001.checkpoint", "chains/a.json", "notices/a"])
def test_no_homes_files_are_outputs_even_through_a_link(lottery, name):
    id_ = opened().id
    lottery("key", "--home", "other")
    (path := Path("other", name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_text("memory")
    Path("link").symlink_to(path)
    for out in (path, "link"):
        assert "kept" in lottery("export", id_, "--out", out, status=2).err
    assert path.read_text() == "memory"
    lottery("export", id_, "--out", "other/transcript.json")


def test_an_export_gives_way_only_to_an_export_that_extends_it(lottery):
    lottery("key")
    for _ in range(3):
        assert lottery("log", "export", "--out", "log.jsonl").err == ""
        id_ = drawn().id
    assert "holds a log export" in lottery("export", id_, "--out", "log.jsonl", status=2).err
    assert [path.name for path in Path().iterdir()] == ["log.jsonl"]


@pytest.mark.parametrize("change", ["other log", "longer", "cut short", "more evidence", "damaged", "UTF-16"])
def test_an_export_that_is_not_extended_is_moved_aside(lottery, change):
    opened()
    shutil.copytree(Home().path, "copy")
    source = "other" if change == "other log" else "copy"
    if change not in ("more evidence", "damaged"):
        drawn(source)
    export_log("log.jsonl", home=source)
    text = Path("log.jsonl").read_text()
    if change == "cut short":
        text = "".join(text.splitlines(keepends=True)[:2])
    if change == "more evidence":
        text = text.replace('"timestamps":[]', '"timestamps":["AAAA"]')
    old = (text + "{" * (change == "damaged")).encode("utf-16" if change == "UTF-16" else "utf-8")
    Path("log.jsonl").write_bytes(old)
    Path("log.kept-1.jsonl").write_text("taken")
    assert "log.kept-2.jsonl" in lottery("log", "export", "--out", "log.jsonl").err
    assert (Path("log.kept-1.jsonl").read_text(), Path("log.kept-2.jsonl").read_bytes()) == ("taken", old)
    assert import_log("log.jsonl", home="mirror") == 1


def test_the_api_warns_of_an_export_that_it_moved(tmp_path):
    for name in ("first", "second"):
        opened(tmp_path / name)
    export_log(tmp_path / "log.jsonl", home=tmp_path / "first")
    with pytest.warns(UserWarning, match="log.kept-1.jsonl"):
        export_log(tmp_path / "log.jsonl", home=tmp_path / "second")


def test_replacing_another_ceremonys_file_is_said(lottery, small_table):
    first, second = opened().id, opened(seats=4).id
    lottery("export", first, "--out", "t.json")
    assert "held" not in lottery("cancel", first, "--reason", "a slip", "--out", "t.json").err
    assert f"held the transcript of ceremony {first}" in lottery("export", second, "--out", "t.json").err
    assert f"announcement of ceremony {second}" in lottery("odds", small_table, "--seats", 3, "--csv", "t.json").err


@pytest.mark.parametrize("words", ["publish site", "log export --out log.jsonl", "log checkpoint"])
def test_a_mistyped_home_is_refused_and_not_made(lottery, words):
    opened()
    export_log("log.jsonl")
    before = files_in(".")
    assert "the home typo has no key" in lottery(*words.split(), "--home", "typo", status=2).err
    assert (files_in("."), Path("typo").exists()) == (before, False)


@pytest.mark.parametrize("name", ["index.html", "log.jsonl", ".lottery-site.json", "ceremonies"])
def test_a_site_is_never_written_through_a_link(lottery, name):
    opened()
    publish("site")
    Path("site", name).rename("outside")
    Path("site", name).symlink_to(Path("outside").absolute())
    drawn()
    before = files_in(".")
    assert "is a link" in lottery("publish", "site", status=2).err
    assert files_in(".") == before


def test_the_site_itself_may_be_a_link_but_never_a_home(lottery):
    opened()
    Path("served").mkdir()
    Path("site").symlink_to("served")
    assert publish("site") == 1
    lottery("key", "--home", "other")
    for folder in (Home().path, Home().path.parent, "other", "other/witnessed"):
        with pytest.raises(LotteryError, match=r"signing key|a home's own"):
            publish(folder)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("verifier --out loop", "loop"),
        ("odds loop --seats 3 --csv out.csv", "loop"),
        ("publish loop", "loop"),
        ("key --home loop", "loop"),
        ("key --home ~no-such-user/x", "not known"),
        ("key --home postgresql://user:hunter2@127.0.0.1/db", "--db"),
        ("key --home a\0b", "character"),
        ("verify a\0b", "character"),
        ("verifier --out a\ud800", "character"),
        ("secret --out .", "folder"),
        ("secret --out /", "folder"),
        ("secret --out " + "n" * 300, "too long"),
    ],
)
def test_an_unusable_path_is_explained(lottery, words, cause):
    opened()
    Path("loop").symlink_to("loop")
    error = lottery(*words.split(), status=2).err
    assert cause in error
    assert "hunter2" not in error
