"""Two tasks share a page, so each keeps its screens and messages under its own name."""

import pytest
from jinja2 import nodes

from app.resources import TEMPLATES
from app.web.templating import environment


def declared_names(template):
    """The names that a template gives to the macros of parts.html that declare one."""
    for call in environment("en").parse(template.read_text("utf-8")).find_all(nodes.Call):
        match getattr(call.node, "attr", None):
            case "screen":
                yield call.args[0].value
            case "instructions" | "trial" as screen:
                yield f"{call.args[0].value}.{screen}"
            case "messages":
                yield from (pair.key.value for pair in call.args[0].items)


@pytest.mark.parametrize("task", sorted(path.name for path in (TEMPLATES / "tasks").glob("*/")))
def test_a_task_has_its_two_screens_and_names_all_after_itself(task):
    templates = (TEMPLATES / "tasks" / task).glob("*.html")
    names = [name for template in templates for name in declared_names(template)]
    assert {f"{task}.instructions", f"{task}.trial"} <= set(names)
    assert [name for name in names if not name.startswith(f"{task}.")] == []
