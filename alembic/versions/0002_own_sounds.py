"""Each sound's own length and further columns, and what the check of a set found."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# Revision 0001 kept a manifest's further numeric columns among these.
_MEASUREMENTS = {"predicted_azimuth_deg", "speech_azimuth_deg", "itd_ms", "ild_db", "coherence"}


def upgrade() -> None:
    op.add_column(
        "stimulus_sets", sa.Column("findings", sa.JSON(), nullable=False, server_default="[]")
    )
    op.add_column(
        "stimuli", sa.Column("duration_s", sa.Double(), nullable=False, server_default="0")
    )
    op.add_column("stimuli", sa.Column("extra", sa.JSON(), nullable=False, server_default="{}"))
    op.execute(
        "UPDATE stimuli SET duration_s = "
        "(SELECT duration_s FROM stimulus_sets WHERE stimulus_sets.id = stimuli.set_id)"
    )
    stimuli = sa.table(
        "stimuli", sa.column("id"), sa.column("measured", sa.JSON), sa.column("extra", sa.JSON)
    )
    connection = op.get_bind()
    for sound_id, measured in connection.execute(sa.select(stimuli.c.id, stimuli.c.measured)).all():
        extra = {
            name: repr(number).removesuffix(".0")
            for name, number in measured.items()
            if name not in _MEASUREMENTS
        }
        if extra:
            connection.execute(stimuli.update().where(stimuli.c.id == sound_id).values(extra=extra))
