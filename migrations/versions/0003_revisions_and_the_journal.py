"""Revisions and the journal. No stored state is rewritten: those of release 0.1.0 are read where they lie."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "revisions",
        sa.Column("shop", sa.Text(), nullable=False),
        sa.Column("number", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("base", sa.BigInteger(), nullable=False),
        sa.Column("budget", sa.BigInteger(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["shop"], ["shops.id"], name=op.f("fk_revisions_shop"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("shop", "number", name=op.f("pk_revisions")),
    )
    op.create_table(
        "journal",
        sa.Column("shop", sa.Text(), nullable=False),
        sa.Column("before", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("now", sa.BigInteger(), nullable=False),
        sa.Column("event", sa.BigInteger(), nullable=True),
        sa.Column("run", sa.Text(), nullable=True),
        sa.Column("at", sa.BigInteger(), nullable=True),
        sa.Column("version", sa.BigInteger(), nullable=True),
        sa.Column("retracts", sa.BigInteger(), nullable=True),
        sa.Column("reach", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["shop"], ["shops.id"], name=op.f("fk_journal_shop"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("shop", "before", name=op.f("pk_journal")),
    )
    op.create_index("ix_journal_shop_event", "journal", ["shop", "event"])
    op.create_index("ix_journal_shop_retracts", "journal", ["shop", "retracts"])
    for table in ("shops", "versions", "runs"):
        op.add_column(table, sa.Column("revision", sa.BigInteger(), nullable=True))
    op.add_column("shops", sa.Column("token", sa.Text(), nullable=True))
    op.add_column("runs", sa.Column("named", sa.JSON(), nullable=True))
    op.add_column("events", sa.Column("counts", sa.JSON(), nullable=True))
    with op.batch_alter_table("retired_jobs") as table_change:
        table_change.add_column(sa.Column("revision", sa.BigInteger(), server_default="0", nullable=False))
        table_change.add_column(sa.Column("withdrawn_in", sa.BigInteger(), nullable=True))
        table_change.drop_constraint("pk_retired_jobs", type_="primary")
        table_change.create_primary_key("pk_retired_jobs", ["shop", "id", "revision"])
