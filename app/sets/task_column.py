"""The manifest's column `task`, which says what is asked about each sound."""

from collections.abc import Sequence

from app.protocol.tasks import DEFAULT_TASK, Task, tasks
from stimuli._labels import fold
from stimuli.manifest import Stimulus

TASK_COLUMN = "task"


def tasks_named(rows: Sequence[Stimulus]) -> list[str] | None:
    """Each row's task. None if all are the default, or the column is a lab's own of that name."""
    named = [fold(row.extra.get(TASK_COLUMN, "")) or DEFAULT_TASK for row in rows]
    return named if {DEFAULT_TASK} != set(named) <= tasks().keys() else None


def by_task(rows: Sequence[Stimulus]) -> dict[Task, list[Stimulus]]:
    found: dict[Task, list[Stimulus]] = {}
    for name, row in zip(tasks_named(rows) or [DEFAULT_TASK] * len(rows), rows, strict=True):
        found.setdefault(tasks()[name], []).append(row)
    return found
