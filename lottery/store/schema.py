"""The tables as queries see them. The revisions in migrations/ create them, with their constraints and triggers.

`entries` holds the log itself. `openings`, `closings` and `tree_nodes` are derived from it for fast queries, and
`log verify` derives them again. Every row but the signer and the problems belongs to the entry at its `position`.
"""

from sqlalchemy import BigInteger, Column, Integer, MetaData, Table, Text

metadata = MetaData()


def _table(name: str, *columns: Column[str] | Column[int]) -> Table:
    return Table(name, metadata, Column("position", BigInteger, primary_key=True, autoincrement=False), *columns)


signer = Table("signer", metadata, Column("id", Integer, primary_key=True, autoincrement=False), Column("key", Text))
problems = Table("problems", metadata, Column("inputs", Text, primary_key=True), Column("body", Text))
entries = _table("entries", Column("body", Text), Column("checkpoint", Text))
openings = _table(
    "openings",
    Column("commitment", Text),
    Column("inputs", Text),
    Column("time", Text),
    Column("folded_title", Text),
    Column("event", Text),
)
closings = _table("closings", Column("commitment", Text), Column("state", Text))
# A complete subtree of 2**level leaves, kept with the entry that is its last leaf.
tree_nodes = _table("tree_nodes", Column("level", Integer, primary_key=True), Column("hash", Text))
timestamps = _table("timestamps", Column("ordinal", Integer, primary_key=True), Column("response", Text))
# `wanted` is 1 if the cosignature was attached here, or if an opening names its witness. Those come before strangers'.
cosignatures = _table(
    "cosignatures", Column("witness", Text, primary_key=True), Column("signature", Text), Column("wanted", Integer)
)

DERIVED = openings, closings, tree_nodes
BY_POSITION = entries, *DERIVED, timestamps, cosignatures
