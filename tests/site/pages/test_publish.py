import json
import re
from datetime import timedelta
from pathlib import Path

import pytest

from lottery import Home, cancel_ceremony, draw_ceremony, verify, verify_log
from tests.site.pages.sample import HOSTILE
from tests.support import ROLLS, drawn, opened


@pytest.fixture
def site(lottery, tmp_path):
    ceremonies = {
        "drawn": drawn(populations={HOSTILE: 17, "Ben": 12, "Zoë": 8}, title=HOSTILE),
        "cancelled": cancel_ceremony(opened(seats=7, title="Committee").id, HOSTILE),
        "open": opened(populations={"A": 1, "B": 2}, title="Région Nord", draw_at=timedelta(days=1)),
    }
    lottery("publish", "site")
    return tmp_path / "site", {state: f"ceremonies/{one.commitment}" for state, one in ceremonies.items()}


@pytest.fixture(params=["disk", "server"])
def base(request, site, serve):
    return site[0].as_uri() if request.param == "disk" else serve(site[0])


def test_every_link_leads_to_a_file_of_the_site_and_the_files_verify(site):
    folder, ceremonies = site
    for page in [folder / "index.html", *folder.glob("ceremonies/*/*.html")]:
        text = page.read_text()
        assert "default-src 'none'" in text
        for link in re.findall(r'(?:href|src)="([^"#?]+)', text):
            assert link == "data:," or (page.parent / link).is_file(), link
    for state, path in ceremonies.items():
        verdict = verify(folder / path / "transcript.json", log=folder / "log.jsonl")
        assert (verdict.valid, verdict.state) == (True, state)
    assert verify_log(folder / "log.jsonl", since=(folder / "checkpoint.txt").read_text()).valid


def test_publishing_again_updates_in_place_and_keeps_other_files(site, lottery):
    folder, ceremonies = site
    theirs = [folder / "CNAME", folder / ceremonies["open"] / "photo.jpg"]
    for path in theirs:
        path.write_text("ours")
    lottery("log", "export", "--out", "older.jsonl")
    (folder / "log.jsonl").unlink()
    opened(seats=3)
    lottery("publish", "site")
    assert [path.read_text() for path in theirs] == ["ours"] * 2
    assert verify_log(folder / "log.jsonl").size == 6
    assert "later state" in lottery("publish", "site", "--log", "older.jsonl", status=2).err
    lottery("key", "--home", "other")
    assert "another log" in lottery("publish", "site", "--home", "other", status=2).err


def test_a_page_follows_its_ceremony(lottery):
    announcement = opened()
    page = Path("site/ceremonies") / announcement.commitment / "index.html"
    lottery("publish", "site")
    assert "59.46%" in page.read_text()
    assert "<svg" not in page.read_text()
    draw_ceremony(announcement.id, [ROLLS])
    lottery("publish", "site")
    assert "<svg" in page.read_text()
    assert (page.parent / "allocation.csv").exists()


def test_a_file_that_we_did_not_write_is_never_replaced(lottery):
    drawn()
    Path("site").mkdir()
    Path("site/index.html").write_text("ours")
    assert "index.html" in lottery("publish", "site", status=2).err
    assert [(path.name, path.read_text()) for path in Path("site").iterdir()] == [("index.html", "ours")]
    assert "signing key" in lottery("publish", Home().path.parent, status=2).err


def test_a_large_table_is_paged_and_whole(lottery):
    transcript = drawn(seats=900, populations={f"unit {n:04}": n + 1 for n in range(1200)})
    lottery("publish", "site")
    pages = sorted(Path("site/ceremonies", transcript.commitment).glob("units-*.html"))
    names = [name for page in pages for name in re.findall('scope="row"><bdi>(.*?)<', page.read_text())]
    assert (len(pages), names) == (3, [unit.name for unit in transcript.problem.units])


def test_a_site_of_the_first_release_is_updated_and_keeps_its_addresses(lottery):
    transcript = drawn(seats=900, populations={f"unit {n:04}": n + 1 for n in range(600)})
    lottery("log", "export", "--out", "log.jsonl")
    header = json.loads(Path("log.jsonl").read_bytes().partition(b"\n")[0])
    folder = Path("site/ceremonies", transcript.commitment)
    own = ["index.html", "units-2.html", "transcript.json", "odds.csv", "allocation.csv"]
    names = ["index.html", "verify.html", "site.css", "search.js", "checkpoint.txt"]
    names += [f"ceremonies/{transcript.commitment}/{name}" for name in own]
    folder.mkdir(parents=True)
    for name in names:
        Path("site", name).write_text("old")
    Path("log.jsonl").rename("site/log.jsonl")
    manifest = {"signer": header["signer"], "checkpoint": header["checkpoint"], "files": [*names, "log.jsonl"]}
    Path("site/.lottery-site.json").write_text(json.dumps(manifest))
    lottery("publish", "site")
    assert [name for name in names if Path("site", name).read_bytes() == b"old"] == []
    assert re.search('scope="row"><bdi>(.*?)<', (folder / "units-2.html").read_text())[1] == "unit 0500"
    anchors = re.findall(r' id="(\w+)"', (folder / "index.html").read_text())
    assert {"record", "picture", "units", "check"} <= set(anchors)


def test_a_hostile_name_stays_text_and_nothing_loads_from_elsewhere(browser, site, base):
    with browser.new_context() as context:
        page, requests, complaints = context.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        for path in ("", site[1]["drawn"] + "/", site[1]["cancelled"] + "/"):
            page.goto(f"{base}/{path}index.html")
            assert HOSTILE in page.inner_text("main")
            assert page.evaluate("[window.hacked, document.images.length]") == [None, 0]
    assert complaints == []
    assert [url for url in requests if not url.startswith(base)] == []


def test_it_reads_on_a_phone_without_scripts_and_prints_as_a_record(browser, site):
    folder, ceremonies = site
    with browser.new_context(java_script_enabled=False, viewport={"width": 340, "height": 700}) as context:
        page = context.new_page()
        page.goto((folder / "index.html").as_uri())
        assert (page.locator("#ceremonies tbody tr:visible").count(), page.is_visible("#search")) == (3, False)
        for path in ceremonies.values():
            page.goto((folder / path / "index.html").as_uri())
            assert page.evaluate("document.documentElement.scrollWidth") <= 340
            assert "only as honest as the organiser" in page.inner_text("footer")
        assert not page.is_visible(".signatures")
        page.emulate_media(media="print")
        assert path.rpartition("/")[2] in page.locator(".signatures:visible").inner_text()
