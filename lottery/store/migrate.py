"""Bring a database to this release's schema, or refuse one from a later release."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from lottery.errors import LotteryError, quoted

_PACKAGE = Path(__file__).parents[1]
# Inside the package in a wheel, and beside it in a checkout.
MIGRATIONS = _PACKAGE / "migrations" if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parent / "migrations"
_FIRST_TABLES = "tree_nodes", "cosignatures", "closings", "openings", "entries", "problems", "signer", "timestamps"


def known_revisions() -> list[str]:
    """Read the revisions, oldest first, from their files' names: importing Alembic would double a command's time."""
    return sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def revision_of(connection: Connection, name: str) -> str | None:
    """Return the schema's revision, or None if there is none yet. Refuse what is not ours to migrate."""
    tables = inspect(connection).get_table_names()
    ours = [table for table in _FIRST_TABLES if table in tables]
    revisions = []
    if "alembic_version" in tables:
        revisions = list(connection.scalars(text("SELECT version_num FROM alembic_version")))
    if not (ours or revisions):
        return None
    # Every application that uses Alembic has that table, and many call their first revision 0001.
    # Most of our tables are enough: a log that has lost one is damaged, and is reported as that.
    if not (revisions and 2 * len(ours) > len(_FIRST_TABLES)):
        sign = "its own alembic_version" if revisions else f"a table {quoted(ours[0])}"
        raise LotteryError(
            f"the database {name} is another application's: it has {sign}. It is untouched.",
            "give lottery an empty database. In PostgreSQL an empty schema will do: add "
            "?options=-csearch_path%3DSCHEMA to the URL.",
        )
    if unknown := [revision for revision in revisions if revision not in known_revisions()]:
        raise LotteryError(
            f"the database {name} was written by a newer release (schema {quoted(str(unknown[0]))}). It is untouched.",
            "upgrade lottery.",
        )
    return str(revisions[0])


def is_current(revision: str | None) -> bool:
    return revision == known_revisions()[-1]


def upgrade(connection: Connection) -> None:
    """Run the missing revisions, inside the caller's transaction. There are none if another process just did."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
