"""Runs that look for remedies"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("runs", sa.Column("to_save", sa.JSON(), nullable=True))
    op.add_column("runs", sa.Column("remedies", sa.JSON(), nullable=True))
