"""The worked example of docs/algorithm.md, as its reader would copy it from the page."""

import re
import shlex
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs" / "algorithm.md").read_text("utf-8")


def save_files(folder):
    """Each block that the page says to save, under the name that it gives."""
    for name, text in re.findall(r"(?s) as `([\w.]+)`:\n\n```\w+\n(.*?)```", PAGE):
        (folder / name).write_text(text, "utf-8")


def commands():
    lines = "".join(re.findall(r"(?s)```sh\n(.*?)```", PAGE)).splitlines()
    return [shlex.split(line) for line in lines]


def python_session():
    return re.search(r"(?s)## In Python.*?```python\n(.*?)```", PAGE)[1]
