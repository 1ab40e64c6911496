import os
import socket

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import Engine, event, inspect, text

from lottery import Home, LotteryError, export_transcript, verify_log
from lottery.store import schema
from lottery.store.migrate import MIGRATIONS, known_revisions
from tests.store.tampering import drop_triggers, execute, full_log
from tests.support import drawn, opened


def test_no_row_of_any_table_can_be_changed_or_removed(home):
    full_log(home)
    for table in schema.metadata.tables.values():
        column = table.columns.keys()[-1]
        statements = [f"DELETE FROM {table.name}", f"UPDATE {table.name} SET {column} = '7'"]
        if os.environ.get("LOTTERY_DB"):
            statements.append(f"TRUNCATE {table.name} CASCADE")
        else:
            statements.append(f"INSERT OR REPLACE INTO {table.name} SELECT * FROM {table.name}")
        for statement in statements:
            with pytest.raises(LotteryError, match="append-only"):
                execute(home, statement)
    assert verify_log(home=home).valid


def test_a_constraint_allows_one_closing_and_only_of_an_opening(home):
    commitment = drawn(home).commitment
    drop_triggers(home)
    execute(home, "INSERT INTO entries VALUES (2, '', '')")
    for closes, constraint in ((commitment, "(?i)unique"), ("0" * 64, "(?i)foreign key")):
        with pytest.raises(LotteryError, match=constraint):
            execute(home, f"INSERT INTO closings VALUES (2, '{closes}', 'cancelled')")


def test_the_migrations_build_the_tables_that_the_queries_use(home):
    assert known_revisions()[::-1] == [step.revision for step in ScriptDirectory(MIGRATIONS).walk_revisions()]
    with home.database(create=True).reading() as connection:
        found = inspect(connection)
        for name, table in schema.metadata.tables.items():
            assert [column["name"] for column in found.get_columns(name)] == table.columns.keys()
            assert found.get_pk_constraint(name)["constrained_columns"] == table.primary_key.columns.keys()


def test_a_database_from_a_newer_release_is_refused_untouched(home):
    id_ = opened(home).id
    execute(home, "UPDATE alembic_version SET version_num = '9999'")
    before = {path.name: path.read_bytes() for path in home.path.iterdir()}
    for step in (lambda: opened(Home()), lambda: export_transcript(id_), verify_log):
        with pytest.raises(LotteryError, match="newer release"):
            step()
    assert {path.name: path.read_bytes() for path in home.path.iterdir()} == before
    with home.database().reading() as connection:
        assert connection.scalar(text("SELECT count(*) FROM entries")) == 1


def test_an_append_runs_a_logarithmic_number_of_statements(home, clock):
    counts = []

    def count(*_):
        counts[-1] += 1

    event.listen(Engine, "before_cursor_execute", count)
    try:
        for seats in range(1, 66):
            counts.append(0)
            opened(home, seats)
    finally:
        event.remove(Engine, "before_cursor_execute", count)
    assert max(counts[1:]) <= counts[1] + 4 * 6


def test_a_file_that_is_no_database_is_named_and_kept(lottery, small_table):
    home = Home()
    home.path.mkdir()
    home.database_path.write_text("my notes, " * 50)
    assert "log.sqlite3" in lottery("open", small_table, "--seats", 3, status=2).err
    assert home.database_path.read_text() == "my notes, " * 50


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://user:hunter2@127.0.0.1:{port}/db",
        "postgresql://user@127.0.0.1:{port}/db?password=hunter2",
        "postgresql://user:pa@hunter2@127.0.0.1:{port}/db",
        "postgresql://user:hunter2/db",
        "postgresql:/user:hunter2",
        "mysql://user:hunter2@127.0.0.1:{port}/db",
    ],
)
def test_a_password_is_never_printed(lottery, url):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        ran = lottery("log", "list", "--db", url.format(port=closed.getsockname()[1]), status=2)
    assert ran.err.startswith("Error:")
    assert "hunter2" not in ran.out + ran.err


def test_the_next_step_does_not_repeat_the_url(lottery, small_table, postgresql_url):
    ran = lottery("--db", postgresql_url, "open", small_table, "--seats", 3)
    assert "--db URL" in ran.out
    assert postgresql_url.partition("@")[0].rpartition(":")[2] not in ran.out + ran.err
    assert not Home().database_path.exists()
