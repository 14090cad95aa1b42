"""Named accounts. The one password, with its sign-ins and links, becomes the first owner's."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.String(20), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_accounts"),
        sa.UniqueConstraint("name", name="uq_accounts_name"),
        sqlite_autoincrement=True,
    )
    op.execute(
        "INSERT INTO accounts (name, role, password_hash) "
        "VALUES ('owner', 'owner', (SELECT value FROM facts WHERE name = 'password hash'))"
    )
    op.execute("DELETE FROM facts WHERE name = 'password hash'")

    with op.batch_alter_table("admin_tokens") as tokens:
        tokens.add_column(sa.Column("account_id", sa.Integer(), nullable=True))
        tokens.create_foreign_key(
            "fk_admin_tokens_account_id", "accounts", ["account_id"], ["id"], ondelete="CASCADE"
        )
    op.execute(
        "UPDATE admin_tokens SET account_id = (SELECT id FROM accounts) WHERE purpose != 'attempt'"
    )

    with op.batch_alter_table("events") as events:
        events.add_column(sa.Column("actor", sa.Text(), nullable=False, server_default=""))
        events.alter_column("study_id", existing_type=sa.Integer(), nullable=True)
