"""The experimenter's texts as HTML that can run no script and call no other host."""

from enum import StrEnum
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from markupsafe import Markup

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_TOP_HEADING = 3
"""The page has its own two levels above the text."""


class TextFormat(StrEnum):
    MARKDOWN = "markdown"
    PLAIN = "plain"


@lru_cache(maxsize=256)
def as_html(text: str, text_format: TextFormat) -> Markup:
    """Each block takes its direction from its own letters, so Hebrew runs from the right."""
    return _from_markdown(text) if text_format is TextFormat.MARKDOWN else _from_plain(text)


def _from_plain(text: str) -> Markup:
    """Blank lines part paragraphs; the style sheet keeps the other line ends."""
    paragraphs = "\n".join(line.strip() for line in text.splitlines()).split("\n\n")
    paragraph = Markup('<p class="written" dir="auto">{}</p>')
    return Markup("\n").join(paragraph.format(each.strip()) for each in paragraphs if each.strip())


def _from_markdown(text: str) -> Markup:
    parser = _parser()
    blocks = parser.parse(text)
    levels = sorted({block.tag for block in blocks if block.type == "heading_open"})
    for block in blocks:
        if block.tag in levels:
            block.tag = f"h{min(6, _TOP_HEADING + levels.index(block.tag))}"
        # Only the outermost: `auto` passes over children that have a direction of their own.
        if block.nesting == 1 and block.level == 0:
            block.attrSet("dir", "auto")
        block.attrs.pop("style", None)  # A column's alignment, which the page's policy forbids.
        for link in block.children or ():
            if link.type == "link_open":
                link.attrs |= {"target": "_blank", "rel": "noopener noreferrer"}
    return Markup(parser.renderer.render(blocks, parser.options, {}))


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # Most studies, and most commands, never need it.

    # Text pasted from a word processor keeps its line ends, and its indents are not code.
    parser = MarkdownIt("commonmark", {"html": False, "breaks": True})
    return parser.enable("table").disable(["image", "code"])
