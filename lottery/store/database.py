"""Connections and transactions. What differs between SQLite and PostgreSQL is here and in the migrations."""

import sqlite3
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, StaticPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from lottery.errors import LotteryError, escaped
from lottery.store.migrate import is_current, upgrade

_WAIT_FOR_LOCK_SECONDS = 120
_CONNECT_SECONDS = 10
# Any number will do, so long as every release uses the same one.
_ADVISORY_LOCK = int.from_bytes(b"lottery")
_URL_HINT = "write postgresql://USER:PASSWORD@HOST/DATABASE, with an @ in the password as %40."


class Database:
    """A migrated database. It holds no lock between transactions, and needs no closing."""

    def __init__(self, engine: Engine, name: str, place: str | None = None) -> None:
        self._engine, self.name = engine, name
        # Where a search was made, for "not found" messages.
        self.place = place or f"the database {name}"
        weakref.finalize(self, engine.dispose)
        with self.reading() as connection:
            current = is_current(connection, name)
        if not current:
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
        cause, url = str(error.orig).strip().partition("\n")[0], self._engine.url
        for password in (url.password, *url.normalized_query.get("password", ())):
            if password:
                cause = cause.replace(password, "***")
        return escaped(cause).rstrip(".")


def file_database(path: Path, place: str | None = None) -> Database:
    engine = create_engine("sqlite://", creator=lambda: _connect_sqlite(str(path)), poolclass=NullPool)
    return Database(engine, escaped(str(path)), place)


def temporary_database(place: str = "this log") -> Database:
    """A database that lives in memory, spills to an unnamed file, and is gone with this object."""
    engine = create_engine("sqlite://", creator=lambda: _connect_sqlite(""), poolclass=StaticPool)
    return Database(engine, "in memory", place)


def url_database(text: str) -> Database:
    """No message here repeats the URL, which may hold a password."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise LotteryError("the database URL cannot be read.", _URL_HINT) from None
    if url.drivername == "sqlite" and url.database:
        return file_database(Path(url.database))
    # After a bare @ in a password, the rest of it would be taken for a host, and looked up.
    if url.get_backend_name() not in ("postgres", "postgresql") or text.count("@") > 1:
        raise LotteryError("the database URL is not one for PostgreSQL.", _URL_HINT)
    return Database(_postgresql_engine(url), escaped(f"{url.database or ''} on {url.host or 'this machine'}"))


def _postgresql_engine(url: URL) -> Engine:
    query = {"connect_timeout": str(_CONNECT_SECONDS), **url.query, "client_encoding": "utf8"}
    try:
        # A writer must see what was committed while it waited for the lock, whatever the server's default.
        return create_engine(
            url.set(drivername="postgresql+psycopg", query=query), pool_pre_ping=True, isolation_level="READ COMMITTED"
        )
    except ImportError:
        raise LotteryError(
            "PostgreSQL needs the driver psycopg.", 'in the project\'s folder, run: pip install ".[postgres]"'
        ) from None
    except (ArgumentError, ValueError):
        raise LotteryError("the database URL cannot be read.", _URL_HINT) from None


def _connect_sqlite(path: str) -> sqlite3.Connection:
    # The driver's own transactions would leave schema changes out, and take the write lock too late.
    connection = sqlite3.connect(path, timeout=_WAIT_FOR_LOCK_SECONDS, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA foreign_keys = ON")
    # EXTRA also syncs the removal of the journal, which is the moment of commit.
    connection.execute("PRAGMA synchronous = EXTRA")
    connection.execute("PRAGMA fullfsync = ON")
    return connection
