"""A log with a row in every table, and the means to edit it behind the product's back."""

import sqlite3
import tempfile
from pathlib import Path

from sqlalchemy import text

from lottery import Home, cancel_ceremony
from lottery.protocol.values.keys import WITNESS
from lottery.roles.organiser.ceremony import look_up
from lottery.roles.organiser.cosignatures import attach_cosignature, make_request
from lottery.roles.organiser.timestamps import attach_timestamp
from lottery.roles.witness import cosign as witness
from lottery.store import schema
from tests.authority import Authority
from tests.support import drawn, opened


def full_log(home):
    """Entries 0 and 1 are a draw, 2 and 3 a cancellation, and 4 an open ceremony."""
    first = drawn(home, title="First")
    cancel_ceremony(opened(home, 11, title="Second").id, "A mistake", home=home)
    opened(home, 12, title="Third")
    with tempfile.TemporaryDirectory() as folder:
        attach_timestamp(look_up(first.id, home), Authority(Path(folder)).stamp_digest(first.commitment), home)
        theirs = Home(Path(folder) / "witness", db=f"sqlite:///{folder}/witness.db")
        cosigned = witness.cosign_request(theirs, make_request(home, 0), home.verifier_key()).note
        attach_cosignature(home, cosigned, theirs.signing_key().verifier(WITNESS))
    return first


def execute(home, *statements):
    with home.database().writing() as connection:
        for statement in statements:
            connection.execute(text(statement))


def drop_triggers(home):
    with home.database().writing() as connection:
        if connection.dialect.name == "postgresql":
            connection.execute(text("DROP FUNCTION refuse_change CASCADE"))
        else:
            for name in connection.scalars(text("SELECT name FROM sqlite_master WHERE type = 'trigger'")).all():
                connection.execute(text(f"DROP TRIGGER {name}"))


def tamper(home, *statements):
    """Run statements with no triggers and no foreign keys in the way."""
    drop_triggers(home)
    with home.database().reading() as connection:
        is_sqlite = connection.dialect.name == "sqlite"
    if not is_sqlite:
        execute(home, "SET LOCAL session_replication_role = replica", *statements)
        return
    with sqlite3.connect(home.database_path) as connection:
        connection.executescript(";".join(statements))
    connection.close()


def without_entry(position):
    return [f"DELETE FROM {table.name} WHERE position = {position}" for table in schema.BY_POSITION]
