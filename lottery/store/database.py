"""Connections and transactions. What differs between SQLite and PostgreSQL is here and in the migrations."""

import sqlite3
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection, Engine, NullPool, StaticPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from lottery.errors import LotteryError, escaped
from lottery.store.migrate import is_current, revision_of, upgrade
from lottery.store.postgresql_url import parse_server
from lottery.system.files import real_path

_WAIT_FOR_LOCK_SECONDS = 120
_CONNECT_SECONDS = 10
# Any number will do, so long as every release uses the same one.
_ADVISORY_LOCK = int.from_bytes(b"lottery")


class NoLog(LotteryError):
    """A database that was only to be read has none of our tables."""


class Database:
    """A migrated database. It holds no lock between transactions, and needs no closing."""

    def __init__(
        self,
        engine: Engine,
        name: str,
        place: str | None = None,
        *,
        create: bool = True,
        without_secrets: Callable[[str], str] = str,
    ) -> None:
        self._engine, self.name, self._without_secrets = engine, name, without_secrets
        # Where a search was made, for "not found" messages.
        self.place = place or f"the database {name}"
        weakref.finalize(self, engine.dispose)
        with self.reading() as connection:
            revision = revision_of(connection, name)
        if revision is None and not create:
            raise NoLog(self.place)
        if not is_current(revision):
            with self.writing() as connection:
                upgrade(connection)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A consistent view. Keep it short: in SQLite it holds writers up."""
        with self._transaction("BEGIN", "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """The only writer, until the commit is on disk."""
        lock = f"SELECT set_config('synchronous_commit', 'on', true), pg_advisory_xact_lock({_ADVISORY_LOCK})"
        with self._transaction("BEGIN IMMEDIATE", lock) as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin_sqlite: str, begin_postgresql: str) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                connection.info["name"] = self.place
                connection.exec_driver_sql(begin_sqlite if connection.dialect.name == "sqlite" else begin_postgresql)
                yield connection
        except DBAPIError as error:
            raise LotteryError(f"the database {self.name} failed: {self._cause(error)}.") from None

    def _cause(self, error: DBAPIError) -> str:
        return escaped(self._without_secrets(str(error.orig)).strip().partition("\n")[0]).rstrip(".")


def file_database(path: Path, place: str | None = None) -> Database:
    engine = create_engine("sqlite://", creator=lambda: _connect_sqlite(str(path)), poolclass=NullPool)
    return Database(engine, escaped(str(path)), place)


def temporary_database(place: str = "this log") -> Database:
    """A database that lives in memory, spills to an unnamed file, and is gone with this object."""
    engine = create_engine("sqlite://", creator=lambda: _connect_sqlite(""), poolclass=StaticPool)
    return Database(engine, "in memory", place)


def url_database(text: str, *, create: bool) -> Database:
    """Raise `NoLog`, with the database's name, rather than make tables unasked. No message repeats the URL."""
    if text.startswith("sqlite:"):
        path = _sqlite_path(text)
        if not (real_path(path).exists() or create):
            raise NoLog(f"the database {escaped(str(path))}")
        return file_database(path)
    server = parse_server(text)
    engine = create_engine(
        "postgresql+psycopg://",
        connect_args={"connect_timeout": str(_CONNECT_SECONDS), **server.parameters, "client_encoding": "utf8"},
        pool_pre_ping=True,
        # A writer must see what was committed while it waited for the lock, whatever the server's default.
        isolation_level="READ COMMITTED",
    )
    return Database(engine, server.name, create=create, without_secrets=server.without_secrets)


def _sqlite_path(text: str) -> Path:
    with suppress(ArgumentError, ValueError):
        if name := make_url(text).database:
            return Path(name)
    raise LotteryError("the database URL cannot be read.", "write sqlite:///FILE.")


def _connect_sqlite(path: str) -> sqlite3.Connection:
    # The driver's own transactions would leave schema changes out, and take the write lock too late.
    connection = sqlite3.connect(path, timeout=_WAIT_FOR_LOCK_SECONDS, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA foreign_keys = ON")
    # EXTRA also syncs the removal of the journal, which is the moment of commit.
    connection.execute("PRAGMA synchronous = EXTRA")
    connection.execute("PRAGMA fullfsync = ON")
    return connection
