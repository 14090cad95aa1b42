"""A study's settings in one column, so that a new setting needs no migration."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_SETTINGS = (
    *("title", "consent", "instructions", "contact", "trial_question", "sound_word"),
    *("text_format", "translations", "consent_boxes", "questions", "ask_image", "fixed_volume_db"),
    *("answer_step_deg", "rest_every", "volunteers_wanted", "headphone_check"),
    *("stop_on_failed_check", "recruiting", "sona_parameter", "completion_url"),
    *("screened_out_url", "visits", "hours_between_visits"),
)


def upgrade() -> None:
    connection = op.get_bind()
    op.add_column("studies", sa.Column("options", sa.JSON(), nullable=False, server_default="{}"))
    op.add_column("studies", sa.Column("edition", sa.Integer(), nullable=False, server_default="0"))
    studies = sa.Table("studies", sa.MetaData(), autoload_with=connection)
    for study in connection.execute(sa.select(studies)).mappings().all():
        options = {name: study[name] for name in _SETTINGS}
        connection.execute(sa.update(studies).filter_by(id=study["id"]).values(options=options))

    sqlite = connection.dialect.name == "sqlite"
    counter = "FROM sqlite_sequence WHERE name = 'studies'"
    last_id = connection.scalar(sa.text(f"SELECT seq {counter}")) if sqlite else None
    with op.batch_alter_table("studies", table_kwargs={"sqlite_autoincrement": True}) as table:
        for name in _SETTINGS:
            table.drop_column(name)
    # SQLite has copied the table, and with it forgotten the ids of deleted studies.
    if last_id:
        op.execute(f"DELETE {counter}")
        op.execute(f"INSERT INTO sqlite_sequence VALUES ('studies', {int(last_id)})")
