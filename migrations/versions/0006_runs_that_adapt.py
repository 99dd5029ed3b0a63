"""Runs whose automatic commit adapts to what has begun"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("runs", sa.Column("adapts", sa.Boolean(), nullable=True))
