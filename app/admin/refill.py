"""Writing what was entered, and why it was refused, into a page as it is freshly rendered.

Working on the HTML means that a form's template and route need do nothing for it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html.parser import HTMLParser
from itertools import accumulate
from urllib.parse import urlsplit

from markupsafe import Markup, escape
from starlette.datastructures import FormData

from app.admin.forms import AGAIN, awaited_files, chosen_files

_CONTROLS = ("input", "select", "textarea")
_FRAMES = ("main", "form", "fieldset", "legend", "details", "label")
_FOLLOWED = (*_CONTROLS, *_FRAMES, "option", "button")
_TICKS = ("checkbox", "radio")


def refilled(html: str, action: str, entered: FormData, problems: Mapping[str, str]) -> str:
    """`action` is the path to which the form was sent, and `problems` are by field.

    One under the name "" goes beside a form's only field, or else to the top of the page.
    """
    page = _Page(html)
    forms = page.forms(action)
    fields = page.fields(forms)
    if entered:
        for form in forms:
            page.set(form, "data-refused", True)
        _fill(page, fields, entered)
    said: set[str] = set()
    for name, problem in problems.items():
        if problem not in said:
            _explain(page, fields, name, problem, first=not said)
        said.add(problem)
    return page.html()


@dataclass(eq=False)
class _Element:
    tag: str
    attributes: dict[str, str | None]
    parent: "_Element | None"
    start: int
    inner_start: int
    inner_end: int
    end: int

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute) or ""

    def around(self, tag: str) -> Iterator["_Element"]:
        """The enclosing elements of this kind, the nearest first."""
        element = self.parent
        while element:
            if element.tag == tag:
                yield element
            element = element.parent


class _Page(HTMLParser):
    """The elements that make up forms, and changes to them. All other text stays as it is."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self._source = html
        self._line_starts = [0, *accumulate(len(line) + 1 for line in html.split("\n"))]
        self._open: _Element | None = None
        self._changes: dict[tuple[int, int], str] = defaultdict(str)
        self.elements: list[_Element] = []
        self.children: dict[_Element | None, list[_Element]] = defaultdict(list)
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _FOLLOWED:
            start = self._position()
            end = start + len(self.get_starttag_text() or "")
            element = _Element(tag, dict(attrs), self._open, start, end, end, end)
            self.elements.append(element)
            self.children[self._open].append(element)
            if tag != "input":
                self._open = element

    def handle_endtag(self, tag: str) -> None:
        if self._open and self._open.tag == tag:
            self._open.inner_end = self._position()
            self._open.end = self._open.inner_end + len(f"</{tag}>")
            self._open = self._open.parent

    def _position(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1] + column

    def forms(self, action: str) -> set[_Element]:
        """Those that can be sent to the path `action`, by any of their buttons."""
        return {
            form
            for each in self.elements
            if urlsplit(each.get("action") or each.get("formaction")).path.lower() == action.lower()
            and (form := self._form_of(each))
        }

    def fields(self, forms: set[_Element]) -> dict[str, list[_Element]]:
        """The visible controls of `forms`, by name."""
        fields = defaultdict(list)
        for each in self.elements:
            visible = each.tag in _CONTROLS and each.get("type") != "hidden"
            if visible and each.get("name") and self._form_of(each) in forms:
                fields[each.get("name")].append(each)
        return dict(fields)

    def _form_of(self, element: _Element) -> _Element | None:
        if named := element.get("form"):
            return next((each for each in self.elements if each.get("id") == named), None)
        return element if element.tag == "form" else next(element.around("form"), None)

    def text(self, element: _Element) -> str:
        return Markup(self._source[element.inner_start : element.inner_end]).striptags()

    def set(self, element: _Element, attribute: str, value: str | bool) -> None:
        element.attributes.pop(attribute, None)
        if value is not False:
            element.attributes[attribute] = None if value is True else value
        written = "".join(
            f" {name}" if text is None else f' {name}="{escape(text)}"'
            for name, text in element.attributes.items()
        )
        self._changes[element.start, element.inner_start] = f"<{element.tag}{written}>"

    def set_text(self, element: _Element, text: str) -> None:
        self._changes[element.inner_start, element.inner_end] = escape(text)

    def insert(self, position: int, html: Markup) -> None:
        self._changes[position, position] += str(html)

    def html(self) -> str:
        pieces, done = [], 0
        for (start, end), new in sorted(self._changes.items()):
            pieces += [self._source[done:start], new]
            done = end
        return "".join([*pieces, self._source[done:]])


def _fill(page: _Page, fields: Mapping[str, list[_Element]], entered: FormData) -> None:
    sent = defaultdict(list)
    for name, value in entered.multi_items():
        if isinstance(value, str):
            sent[name].append(value)
    switched_off = _switched_off(fields, entered)
    for name, controls in fields.items():
        texts = sent[name]
        if controls[0].get("type") == "file":
            _ask_again(page, controls[0], entered)
        for control in controls:
            if control.get("type") in _TICKS:
                if texts or switched_off.isdisjoint(control.around("fieldset")):
                    ticked = (control.get("value") or "on") in texts
                    _enter(page, control, "checked", ticked)
            elif not texts or control.get("type") in ("password", "file"):
                continue
            elif control.tag == "select":
                for option in page.children[control]:
                    choice = option.attributes.get("value", page.text(option))
                    _enter(page, option, "selected", choice in texts)
            elif control.tag == "textarea":
                text = texts.pop(0)
                # A browser drops a line end that directly follows the tag.
                page.set_text(control, "\n" + text if text.startswith(("\r", "\n")) else text)
                if text:
                    _unfold(page, control)
            else:
                _enter(page, control, "value", texts.pop(0))


def _switched_off(fields: Mapping[str, list[_Element]], entered: FormData) -> set[_Element]:
    """The fieldsets that a script had disabled. Their ticks were not sent, yet not unticked."""
    expected: set[_Element] = set()
    heard: set[_Element] = set()
    for name, controls in fields.items():
        for control in controls:
            if name in entered:
                heard.update(control.around("fieldset"))
            elif control.get("type") not in (*_TICKS, "file"):
                expected.update(control.around("fieldset"))
    return expected - heard


def _enter(page: _Page, element: _Element, attribute: str, value: str | bool) -> None:
    shown = element.get(attribute) if isinstance(value, str) else attribute in element.attributes
    if value != shown:
        page.set(element, attribute, value)
        _unfold(page, element)


def _unfold(page: _Page, element: _Element) -> None:
    for section in element.around("details"):
        page.set(section, "open", True)


def _ask_again(page: _Page, control: _Element, entered: FormData) -> None:
    """No page can choose a file. While this is ticked, `require_files` accepts no form without."""
    name = control.get("name")
    files = chosen_files(entered, name)
    named = f"the {len(files)} files" if files[1:] else "".join(files)
    if named := named or awaited_files(entered).get(name, ""):
        tick = Markup(
            '<label class="choice again"><input type="checkbox" name="{0}" value="{1}" checked> '
            "Choose {1} again, or untick this to go on without.</label>"
        )
        page.insert(control.end, tick.format(AGAIN + name, named))
        _unfold(page, control)


def _explain(
    page: _Page, fields: Mapping[str, list[_Element]], name: str, problem: str, *, first: bool
) -> None:
    if not name and len(fields) == 1:
        [name] = fields
    if name not in fields:
        [main] = (each for each in page.elements if each.tag == "main")
        notice = Markup('<p class="notice bad lines" role="alert" data-refusal>{}</p>')
        page.insert(main.inner_start, notice.format(f"{name}: {problem}" if name else problem))
        return
    control, note_id = fields[name][0], f"{name}-problem"
    label, position = _label_and_place(page, control)
    for option in page.children[control]:
        problem = problem.replace(f"“{option.get('value')}”", f"“{page.text(option)}”")
    note = Markup('<p class="problem lines" id="{}" role="alert" data-refusal>{}: {}</p>')
    page.insert(position, note.format(note_id, label, problem))
    page.set(control, "aria-invalid", "true")
    page.set(control, "aria-describedby", f"{note_id} {control.get('aria-describedby')}".strip())
    _unfold(page, control)
    if first:
        page.set(control, "autofocus", True)


def _label_and_place(page: _Page, control: _Element) -> tuple[str, int]:
    """What the form calls a field, and where a note on it goes. A group of ticks has a legend."""
    own = next(control.around("label"), None)
    if own and control.get("type") in _TICKS and control.get("value"):
        for each in page.children[next(control.around("fieldset"), None)]:
            if each.tag == "legend":
                return page.text(each), each.end
    if own:
        return page.text(own), own.end
    for each in page.elements:
        if each.tag == "label" and each.get("for") and each.get("for") == control.get("id"):
            return page.text(each), control.end
    return control.get("aria-label") or control.get("name"), control.end
