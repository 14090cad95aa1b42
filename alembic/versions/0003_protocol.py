"""Questions, visits and the rest of a lab's own protocol."""

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    pass
