"""Questions, visits and the rest of a lab's own protocol."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    _extend_studies()
    _extend_volunteers()
    op.add_column("invitations", sa.Column("participant", sa.Text()))
    op.add_column("invitations", sa.Column("group", sa.Text()))
    op.add_column("answers", sa.Column("image", sa.String(20)))
    op.add_column("device_changes", sa.Column("engine", sa.Text()))
    op.add_column("device_changes", sa.Column("volume_db", sa.Double()))
    op.create_table(
        "spent_links",
        sa.Column("study_id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["study_id"], ["studies.id"], name="fk_spent_links_study_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("study_id", "digest", name="pk_spent_links"),
    )


def _extend_studies() -> None:
    for column in (
        _filled("text_format", sa.String(20), "markdown"),
        _filled("consent_boxes", sa.JSON(), "[]"),
        _filled("questions", sa.JSON(), "[]"),
        _filled("translations", sa.JSON(), "{}"),
        _filled("trial_question", sa.Text(), ""),
        _filled("sound_word", sa.Text(), "noise"),
        _filled("ask_image", sa.Boolean(), sa.false()),
        sa.Column("fixed_volume_db", sa.Double()),
        _filled("visits", sa.Integer(), "1"),
        _filled("hours_between_visits", sa.Integer(), "0"),
    ):
        op.add_column("studies", column)
    # In a text written as plain text, an asterisk is an asterisk.
    op.execute("UPDATE studies SET text_format = 'plain' WHERE consent <> '' OR instructions <> ''")


def _extend_volunteers() -> None:
    connection = op.get_bind()
    sqlite = connection.dialect.name == "sqlite"
    counter = "FROM sqlite_sequence WHERE name = 'volunteers'"
    last_id = connection.scalar(sa.text(f"SELECT seq {counter}")) if sqlite else None

    with op.batch_alter_table("volunteers", table_kwargs={"sqlite_autoincrement": True}) as table:
        for column in (
            _filled("visit", sa.Integer(), "1"),
            sa.Column("participant", sa.Text()),
            sa.Column("group", sa.Text()),
            _filled("ticks", sa.JSON(), "{}"),
            _filled("replies", sa.JSON(), "{}"),
            sa.Column("engine", sa.Text()),
            sa.Column("volume_db", sa.Double()),
            _filled("four_sides", sa.Boolean(), sa.false()),
            _filled("last_sent", sa.Integer(), "0"),
        ):
            table.add_column(column)
        for before, after in (
            (["study_id", "label"], ["study_id", "label", "visit"]),
            (["withdrawal_code"], ["withdrawal_code", "visit"]),
            (
                ["study_id", "recruit_source", "recruit_id"],
                ["study_id", "recruit_id", "recruit_source", "kind", "visit"],
            ),
        ):
            table.drop_constraint("_".join(["uq_volunteers", *before]), type_="unique")
            table.create_unique_constraint("_".join(["uq_volunteers", *after]), after)

    # SQLite has copied the table, and with it forgotten the ids of those who withdrew.
    if last_id:
        op.execute(f"DELETE {counter}")
        op.execute(f"INSERT INTO sqlite_sequence VALUES ('volunteers', {int(last_id)})")
    op.execute("UPDATE volunteers SET four_sides = TRUE")
    # Nothing says which sounds these have been sent, and they may hold answers to any.
    op.execute("UPDATE volunteers SET last_sent = 1000000 WHERE stage = 'testing'")


def _filled(name: str, kind: Any, value: Any) -> sa.Column[Any]:
    """A column that the existing rows get `value` in."""
    return sa.Column(name, kind, nullable=False, server_default=value)
