"""Sending a dashboard's form as its page shows it, without a browser."""

from html.parser import HTMLParser


class FilledForm(HTMLParser):
    """The form of a page that takes files. `fields` are what a browser would send."""

    def __init__(self, experimenter, page):
        super().__init__()
        self._client, self._inside, self._select = experimenter.client, False, None
        self.page, self.fields, self.refused = page, {}, []
        self.feed(page.text)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self._inside = "enctype" in given
            if self._inside:
                self._action = given["action"]
        elif self._inside:
            if "aria-invalid" in given:
                self.refused.append(given["name"])
            if tag == "select":
                self._select = given["name"]
            elif tag == "option" and self._select:
                if "selected" in given or self._select not in self.fields:
                    self.fields[self._select] = [given.get("value")]
            elif tag == "input" and given.get("type") != "file":
                is_tick = given.get("type") in ("checkbox", "radio")
                if "checked" in given or not is_tick:
                    self.fields.setdefault(given["name"], []).append(given.get("value", "on"))

    def handle_data(self, data):
        if self._select and self.fields.get(self._select) == [None]:
            self.fields[self._select] = [data]

    def handle_endtag(self, tag):
        if tag == "select":
            self._select = None

    def __getitem__(self, name):
        (value,) = self.fields[name]
        return value

    def send(self, changes=None, files=None, to=None):
        action = f"/admin{to}" if to else self._action
        return self._client.post(action, data=self.fields | (changes or {}), files=files)
