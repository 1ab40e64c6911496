import shutil
from pathlib import Path

import pytest

from lottery import draw_ceremony, export_log, export_transcript, import_log, verify, verify_log
from tests.support import ROLLS, ROOT


@pytest.fixture(params=sorted((ROOT / "tests" / "fixtures").glob("format-*")), ids=lambda path: path.name)
def released(request, tmp_path):
    return Path(shutil.copytree(request.param, tmp_path / "released"))


def test_a_released_home_opens_whole_and_goes_on(released, lottery):
    listed = lottery("log", "list", "--home", released, "--json").json
    assert [(one["title"], one["state"]) for one in listed] == [
        ("Third", "open"),
        ("Second", "cancelled"),
        ("First", "drawn"),
    ]
    assert export_transcript(listed[2]["id"], home=released).to_json() == (released / "transcript.json").read_bytes()
    before = verify_log(released / "log.jsonl")
    draw_ceremony(listed[0]["id"], [ROLLS], home=released)
    after = verify_log(home=released, signer=before.signer, since=before.checkpoint)
    assert (after.valid, after.size) == (True, 6)


def test_a_released_export_and_transcript_verify_and_import(released, home, tmp_path):
    verdict = verify(released / "transcript.json", log=released / "log.jsonl")
    assert "".join(check.status[0] for check in verdict.checks) == "ppppppuuuu"
    assert import_log(released / "log.jsonl", home=home) == 5
    export_log(tmp_path / "again.jsonl", home=home)
    assert (tmp_path / "again.jsonl").read_bytes() == (released / "log.jsonl").read_bytes()
