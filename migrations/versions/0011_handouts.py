"""The lists that the machines hold"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "handouts",
        sa.Column("shop", sa.Text(), nullable=False),
        sa.Column("machine", sa.Text(), nullable=False),
        sa.Column("serial", sa.BigInteger(), nullable=False),
        sa.Column("paper", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["shop"], ["shops.id"], name=op.f("fk_handouts_shop"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("shop", "machine", name=op.f("pk_handouts")),
    )
