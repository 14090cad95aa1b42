import pytest

from app.sets.task_column import tasks_named
from stimuli.manifest import Stimulus


@pytest.mark.parametrize(
    "cells", [["", ""], ["localisation", "Localisation"], ["localisation", "point"], ["A", "B"]]
)
def test_a_lab_s_own_column_called_task_stays_its_own(cells):
    rows = [Stimulus("a.wav", "testing", "RAW", extra={"task": cell}) for cell in cells]
    assert tasks_named(rows) is None
