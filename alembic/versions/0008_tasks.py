"""Each sound belongs to a task, and an answer holds whatever its task's page sent."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column(
        "stimuli", sa.Column("task", sa.Text(), nullable=False, server_default="localisation")
    )
    op.add_column("answers", sa.Column("further_sounds", sa.JSON()))
    op.add_column("answers", sa.Column("response", sa.JSON()))
    # An image is one of three plain words, and so needs no escaping.
    image = """COALESCE(', "image": "' || image || '"', '')"""
    text = f"""'{{"response_deg": ' || response_deg || {image} || '}}'"""
    postgresql = op.get_bind().dialect.name == "postgresql"
    op.execute(f"UPDATE answers SET response = {f'CAST({text} AS json)' if postgresql else text}")
    with op.batch_alter_table("answers") as table:
        table.alter_column("response", existing_type=sa.JSON(), nullable=False)
        table.drop_column("response_deg")
        table.drop_column("image")
