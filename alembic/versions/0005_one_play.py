"""One play of each sound in the headphone checks. Existing studies keep their replays."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column(
        "studies",
        sa.Column("one_play_in_checks", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.add_column(
        "volunteers", sa.Column("check_trials", sa.JSON(), nullable=False, server_default="{}")
    )
