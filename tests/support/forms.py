"""A page's forms, read and sent as a browser without scripts would."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class PageForm:
    action: str = ""
    method: str = "get"
    values: dict = field(default_factory=dict)
    """By name, the list of values that would be sent."""
    kinds: dict = field(default_factory=dict)
    choices: dict = field(default_factory=dict)

    def send(self, client, changes=None, **options):
        return client.post(self.action, data=self.values | (changes or {}), **options)


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self.form, self.name, self.disabled = {}, None, None, []

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self.form = self.forms.setdefault(given.get("id", len(self.forms)), PageForm())
            self.form.action, self.form.method = given.get("action"), given.get("method", "get")
        elif tag == "fieldset":
            self.disabled.append("disabled" in given)
        elif tag == "option" and self.name:
            self.option = given
            if "value" in given:
                self.add_option(given["value"])
        elif tag in ("input", "select", "textarea") and "name" in given:
            self.add_control(given.get("type", tag), given)

    def add_control(self, kind, given):
        form = self.forms.setdefault(given["form"], PageForm()) if "form" in given else self.form
        if form is None or any(self.disabled) or "disabled" in given:
            return
        name = given["name"]
        form.kinds[name], values = kind, form.values.setdefault(name, [])
        if kind in ("checkbox", "radio"):
            form.choices.setdefault(name, []).append(given.get("value", "on"))
            values += form.choices[name][-1:] * ("checked" in given)
        elif kind in ("select", "textarea"):
            self.owner, self.name, self.option = form, name, None
            values += [""] * (kind == "textarea")
        elif kind != "file":
            values.append(given.get("value", ""))

    def add_option(self, value):
        choices = self.owner.choices.setdefault(self.name, [])
        if "selected" in self.option or not choices:
            self.owner.values[self.name] = [value]
        choices.append(value)
        self.option = None

    def handle_data(self, data):
        if self.name and self.owner.kinds[self.name] == "textarea":
            self.owner.values[self.name] = [data.removeprefix("\n")]
        elif self.name and self.option is not None:
            self.add_option(data.strip())

    def handle_endtag(self, tag):
        if tag == "form":
            self.form = None
        elif tag == "fieldset":
            self.disabled.pop()
        elif tag in ("select", "textarea"):
            self.name = None


def forms_of(response):
    reader = _Reader()
    reader.feed(response.text)
    return list(reader.forms.values())


def form_to(response, ending):
    """The first form whose address, without its query, ends so."""
    return next(
        form for form in forms_of(response) if form.action.partition("?")[0].endswith(ending)
    )
