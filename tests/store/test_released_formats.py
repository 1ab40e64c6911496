import os
import shutil
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine

from lottery import (
    draw_ceremony,
    export_log,
    export_transcript,
    import_log,
    list_ceremonies,
    list_witnesses,
    verify,
    verify_log,
)
from tests.support import ROLLS, ROOT, drawn

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.fixture(params=sorted(FIXTURES.glob("format-*")), ids=lambda path: path.name)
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


def test_a_home_at_revision_0001_migrates_and_takes_an_event_in_the_same_log(home, tmp_path):
    """The fixture's rows are copied under the first migration alone, as that release left them on either engine."""
    first = FIXTURES / "format-1"
    home.path.mkdir(parents=True, exist_ok=True)
    shutil.copy(first / "signing-key.pem", home.key_path)
    old = create_engine(f"sqlite:///{shutil.copy(first / 'log.sqlite3', tmp_path)}")
    url = os.environ.get("LOTTERY_DB", f"sqlite:///{home.database_path}")
    new = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    with old.connect() as source, new.begin() as target:
        config = Config(attributes={"connection": target})
        config.set_main_option("script_location", str(ROOT / "migrations"))
        command.upgrade(config, "0001")
        (schema := MetaData()).reflect(target)
        for table in schema.sorted_tables:
            if table.name != "alembic_version" and (rows := source.execute(table.select()).mappings().all()):
                target.execute(table.insert(), [dict(row) for row in rows])
    old.dispose(), new.dispose()

    export_log(tmp_path / "again.jsonl", home=home)
    assert (tmp_path / "again.jsonl").read_bytes() == (first / "log.jsonl").read_bytes()
    transcript = drawn(home, event="spring")
    assert [one.id for one in list_ceremonies(event="spring", home=home)] == [transcript.id]
    before = verify_log(first / "log.jsonl")
    assert verify_log(home=home, signer=before.signer, since=before.checkpoint).size == 7
    export_log(tmp_path / "again.jsonl", home=home)
    assert verify(first / "transcript.json", log=tmp_path / "again.jsonl").valid


def test_a_released_witness_remembers_what_it_signed(lottery, tmp_path):
    witness = "--home", shutil.copytree(FIXTURES / "witness-1", tmp_path / "witness")
    organiser = shutil.copytree(FIXTURES / "format-1", tmp_path / "organiser")
    drawn(organiser, event="spring")
    export_log("longer.jsonl", home=organiser)
    # No --signer is needed, since it knows this log.
    assert "\n7\n" in lottery("witness", "cosign", "longer.jsonl", *witness).out


def test_a_home_with_events_keeps_its_witnesses_notices_and_ten_passes(lottery, tmp_path):
    home = shutil.copytree(FIXTURES / "format-2", tmp_path / "home")
    notice = (home / "notice.txt").read_text()
    assert verify(home / "transcript.json", notice=notice, log=home / "log.jsonl", seeds=[ROLLS]).proven
    assert [one.name for one in list_witnesses(home=home)] == ["witness.example"]
    assert "notice fourth@" in lottery("witness", "remove", list_witnesses(home=home)[0].key, "--home", home).err
