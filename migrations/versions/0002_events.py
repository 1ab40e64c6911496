"""Events; which cosignatures come first; and indexes that do not depend on a collation."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # Null is right for every older row, so none is rewritten, which the triggers would refuse.
    op.add_column("openings", sa.Column("event", sa.Text))
    op.create_index("ix_openings_event", "openings", ["event"])
    op.add_column("cosignatures", sa.Column("wanted", sa.Integer))
    if op.get_bind().dialect.name == "postgresql":
        for column in ("commitment", "inputs", "time"):
            op.execute(f'CREATE INDEX ix_openings_{column}_bytes ON openings ("{column}" COLLATE "C")')
