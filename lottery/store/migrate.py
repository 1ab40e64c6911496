"""Bring a database to this release's schema, or refuse one from a later release."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from lottery.errors import LotteryError, quoted

_PACKAGE = Path(__file__).parents[1]
# Inside the package in a wheel, and beside it in a checkout.
MIGRATIONS = _PACKAGE / "migrations" if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parent / "migrations"


def known_revisions() -> list[str]:
    """Read the revisions, oldest first, from their files' names: importing Alembic would double a command's time."""
    return sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def is_current(connection: Connection, name: str) -> bool:
    if not inspect(connection).has_table("alembic_version"):
        return False
    revision = connection.scalar(text("SELECT version_num FROM alembic_version"))
    known = known_revisions()
    if revision not in known:
        raise LotteryError(
            f"the database {name} was written by a newer release (schema {quoted(str(revision))}). It is untouched.",
            "upgrade lottery.",
        )
    return bool(revision == known[-1])


def upgrade(connection: Connection) -> None:
    """Run the missing revisions, inside the caller's transaction. There are none if another process just did."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
