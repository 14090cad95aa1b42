"""The tables. A change to one needs a migration in alembic/versions/."""

from app.store.models.base import Base as Base
from app.store.models.installation import *  # noqa: F403
from app.store.models.sets import *  # noqa: F403
from app.store.models.studies import *  # noqa: F403
from app.store.models.volunteers import *  # noqa: F403
