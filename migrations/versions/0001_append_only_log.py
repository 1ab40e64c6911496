"""The append-only log."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

# Each table with the columns of its unique keys.
UNIQUE_KEYS = {
    "signer": [["id"]],
    "problems": [["inputs"]],
    "entries": [["position"]],
    "openings": [["position"], ["commitment"]],
    "closings": [["position"], ["commitment"]],
    "tree_nodes": [["position", "level"]],
    "timestamps": [["position", "ordinal"]],
    "cosignatures": [["position", "witness"]],
}


def upgrade() -> None:
    op.create_table(
        "signer",
        sa.Column("id", sa.Integer, sa.CheckConstraint("id = 1"), primary_key=True, autoincrement=False),
        _text("key"),
    )
    op.create_table("problems", sa.Column("inputs", sa.Text, primary_key=True), _text("body"))
    op.create_table(
        "entries",
        sa.Column("position", sa.BigInteger, primary_key=True, autoincrement=False),
        _text("body"),
        _text("checkpoint"),
    )
    op.create_table(
        "openings",
        _position(),
        sa.Column("commitment", sa.Text, nullable=False, unique=True),
        sa.Column("inputs", sa.Text, sa.ForeignKey("problems.inputs"), nullable=False, index=True),
        sa.Column("time", sa.Text, nullable=False, index=True),
        _text("folded_title"),
    )
    op.create_table(
        "closings",
        _position(),
        sa.Column("commitment", sa.Text, sa.ForeignKey("openings.commitment"), nullable=False),
        _text("state"),
        sa.UniqueConstraint("commitment", name="one_closing_for_each_opening"),
    )
    op.create_table("tree_nodes", _position(), sa.Column("level", sa.Integer, primary_key=True), _text("hash"))
    op.create_table("timestamps", _position(), sa.Column("ordinal", sa.Integer, primary_key=True), _text("response"))
    op.create_table(
        "cosignatures",
        _position(),
        sa.Column("witness", sa.Text, primary_key=True),
        _text("signature"),
        sa.Index("ix_cosignatures_witness", "witness", "position"),
    )
    if op.get_bind().dialect.name == "postgresql":
        _protect_postgresql()
    else:
        _protect_sqlite()


def _text(name: str) -> sa.Column[str]:
    return sa.Column(name, sa.Text, nullable=False)


def _position() -> sa.Column[int]:
    return sa.Column("position", sa.BigInteger, sa.ForeignKey("entries.position"), primary_key=True)


def _protect_postgresql() -> None:
    op.execute(
        "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN RAISE EXCEPTION 'the log is append-only'; END $$"
    )
    for table in UNIQUE_KEYS:
        op.execute(
            f"CREATE TRIGGER {table}_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )


def _protect_sqlite() -> None:
    refuse = "BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
    for table, keys in UNIQUE_KEYS.items():
        op.execute(f"CREATE TRIGGER {table}_no_update BEFORE UPDATE ON {table} {refuse}")
        op.execute(f"CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} {refuse}")
        # INSERT OR REPLACE deletes a row without firing the delete trigger.
        clash = " OR ".join(" AND ".join(f"{column} = NEW.{column}" for column in key) for key in keys)
        op.execute(
            f"CREATE TRIGGER {table}_no_replace BEFORE INSERT ON {table} "
            f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {clash}) {refuse}"
        )
