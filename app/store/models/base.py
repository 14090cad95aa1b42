"""What all tables share."""

from datetime import datetime
from enum import StrEnum
from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    JSON,
    Double,
    ForeignKey,
    MetaData,
    String,
    Text,
)
from sqlalchemy.orm import DeclarativeBase, MappedColumn, mapped_column

from app.store.columns import UtcDateTime, now, word

Id = Annotated[int, mapped_column(primary_key=True)]
Stamp = Annotated[datetime, mapped_column(default=now)]
StudyId = Annotated[int, mapped_column(ForeignKey("studies.id", ondelete="CASCADE"))]
StageName = Annotated[str, mapped_column(String(20))]
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


def visit_column(**keywords: Any) -> MappedColumn[Any]:
    """The visit that a row hangs on, under the column's released name."""
    key = ForeignKey("volunteers.id", ondelete="CASCADE")
    return mapped_column("volunteer_id", key, key="visit_id", **keywords)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        float: Double,
        datetime: UtcDateTime,
        dict[str, Any]: JSON,
        list[Any]: JSON,
        StrEnum: word(StrEnum),
    }
