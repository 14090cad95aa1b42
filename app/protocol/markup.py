"""The experimenter's texts as HTML that can run no script, call no other host, and lose no word.

Most are pasted from a document whose author never thought of Markdown. So what only looks like
markup, such as the blanks of a date, is shown as typed.
"""

import re
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_TOP_HEADING = 3
"""The page has its own two levels above the text."""
_MAX_NESTING = 64
"""Each level of a list takes two."""
_PIECES_LOOKED_AT = 12
"""Of an emphasis. Looking at all would take seconds where thousands are nested."""
_ADDRESS = re.compile(r"(https?|ftp|mailto|tel|sms):|[/#]", re.IGNORECASE)
_NAMES_IN_MARKUP = re.compile(r"&#?\w+;|(?<=\])\[[^][]*\]")
"""Those of `&nbsp;` and of the reference in `[text][1]`, which nobody is meant to read."""
_MEANT_AS_A_SIGN = re.compile(r"^[ \t]*(?:[-*] +)?(>=? *\d.*|\+ +\d.*|# of .*)", re.MULTILINE)


class TextFormat(StrEnum):
    MARKDOWN = "markdown"
    PLAIN = "plain"


@lru_cache(maxsize=256)
def as_html(text: str, text_format: TextFormat) -> Markup:
    """Each block takes its direction from its own letters, so Hebrew runs from the right."""
    if text_format is TextFormat.MARKDOWN and not _lost_words(text):
        return _from_markdown(text)
    return _from_plain(text)


@lru_cache(maxsize=256)
def surprises(text: str) -> tuple[str, ...]:
    """What the author of a Markdown text should be told about how it is shown."""
    if lost := _lost_words(text):
        return (
            f"Markdown would drop “{' '.join(lost[:8])}”, so the whole text is shown as typed, "
            "without formatting. Look for a table row with too many cells, words after ```, or "
            "a very deep list.",
        )
    found = [
        f"“{line[:40]}” loses its first sign, which Markdown takes for markup. "
        "Put a backslash before it."
        for line in _MEANT_AS_A_SIGN.findall(text)
    ]
    pieces = [piece for block in _parsed(text) for piece in block.children or ()]
    shown = " ".join(piece.content for piece in pieces if piece.type == "text")
    found += [
        f"“{link[:60]}” is shown as typed. To be a link, its address must start with https://."
        for link in re.findall(r"\[[^][]+\]\([^\s()]+\.[^\s()]+\)", shown)
    ]
    if "\\\\" in text and "\\\\" not in _from_markdown(text):
        found.append("Two backslashes in a row are shown as one. Type four for two.")
    return tuple(found[:5])


def _from_plain(text: str) -> Markup:
    """Blank lines part paragraphs; the style sheet keeps the other line ends."""
    paragraphs = "\n".join(line.strip() for line in text.splitlines()).split("\n\n")
    paragraph = Markup('<p class="written" dir="auto">{}</p>')
    return Markup("\n").join(paragraph.format(each.strip()) for each in paragraphs if each.strip())


def _from_markdown(text: str) -> Markup:
    parser = _parser()
    blocks = _parsed(text)
    _keep_numbers(blocks)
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


def _parsed(text: str) -> list["Token"]:
    """A line such as `[1]: https://…` serves the links that refer to it, and is shown too."""
    found: dict[str, Any] = {}
    _parser(definitions=True).parse(text, found)
    # Where only its own line names it, as in `[Contact]: us@lab.example`, it is mere text.
    references = found.get("references", {})
    found["references"] = {
        name: target for name, target in references.items() if text.upper().count(f"[{name}]") > 1
    }
    blocks = _parser().parse(text, found)
    for block in blocks:
        _undo_accidental_emphasis(block.children or [])
    return blocks


def _undo_accidental_emphasis(pieces: list["Token"]) -> None:
    """As in `__/__/____`, `(___) yes (___) no`, `2*3*4` and `Hörer*innen, Leser*innen`."""
    opened = []
    for index, closing in enumerate(pieces):
        if closing.type in ("em_open", "strong_open"):
            opened.append(index)
        elif closing.type in ("em_close", "strong_close"):
            start = opened.pop()
            first = pieces[start : min(index, start + _PIECES_LOOKED_AT)]
            inside = "".join(each.content for each in first).lstrip("*_")
            before = pieces[start - 1].content[-1:] if start else ""
            in_a_word = closing.markup == "*" and (before.isdigit() or before.swapcase() != before)
            never_first = ")]/:,;.-" if "_" in closing.markup else ")]"
            if in_a_word or not _words(inside) or inside[0] in never_first:
                for mark in (pieces[start], closing):
                    mark.type, mark.content = "text", mark.markup


def _keep_numbers(blocks: list["Token"]) -> None:
    """Clauses keep the numbers that they were given, unless all have the same one."""
    lists: list[list[Token]] = []
    for block in blocks:
        if block.type == "ordered_list_open":
            lists.append([])
        elif block.type == "list_item_open" and block.info:
            lists[-1].append(block)
        elif block.type == "ordered_list_close":
            items = lists.pop()
            numbers = [int(item.info) for item in items]
            if len(set(numbers)) > 1 and numbers != [*range(numbers[0], numbers[0] + len(items))]:
                for item in items:
                    item.attrSet("value", item.info)


def _lost_words(text: str) -> list[str]:
    written = Counter(_words(_NAMES_IN_MARKUP.sub(" ", text)))
    return list(written - Counter(_words(" ".join(_kept(_parsed(text))))))


def _kept(tokens: list["Token"]) -> Iterator[str]:
    for token in tokens:
        if token.type == "inline":
            yield from _kept(token.children or [])
        else:
            yield from (token.content, *map(str, token.attrs.values()))
        if token.type == "list_item_open":
            yield token.info


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def _completed(address: str) -> str:
    """As people write them, without a scheme, these would lead to a page of our own."""
    if address.lower().startswith("www."):
        return f"https://{address}"
    return f"mailto:{address}" if re.fullmatch(r"[^\s:/@]+@[^\s/@]+", address) else address


@cache
def _parser(*, definitions: bool = False) -> "MarkdownIt":
    from markdown_it import MarkdownIt  # Most studies, and most commands, never need it.

    class Parser(MarkdownIt):
        def normalizeLink(self, url: str) -> str:
            return _completed(url)

        def validateLink(self, url: str) -> bool:
            return bool(_ADDRESS.match(url))

    # Text pasted from a word processor keeps its line ends, and its indents are not code.
    parser = Parser("commonmark", {"html": False, "breaks": True, "maxNesting": _MAX_NESTING})
    parser.enable("table").disable(["image", "code"])
    return parser if definitions else parser.disable("reference")
