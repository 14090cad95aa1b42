"""Signing in to the dashboard, as a client or in a browser."""

import re
import time

from app.store import account, people
from app.store.models import Role

PASSWORD = "correct horse battery"


def setup_token(lab):
    with lab.database.write() as session:
        return account.reset_password(session)


def invitation(lab, name, role):
    with lab.database.write() as session:
        return account.new_setup_token(session, people.add_account(session, name, Role(role)))


def csrf_of(response):
    return re.search(r'name="csrf" value="(\w+)"', response.text)[1]


class Experimenter:
    """A signed-in HTTP client: the first owner, or someone named after their role.

    Paths are those below /admin.
    """

    def __init__(self, client, lab, role=None, token=None):
        self.client = client
        token = token or (invitation(lab, f"the {role}", role) if role else setup_token(lab))
        csrf = csrf_of(client.get("/admin/setup", params={"token": token}))
        fields = {"csrf": csrf, "token": token, "password": PASSWORD, "again": PASSWORD}
        assert client.post("/admin/setup", data=fields).status_code == 303
        self.csrf = csrf_of(client.get("/admin"))

    def get(self, path, **query):
        return self.client.get(f"/admin{path}", params=query or None)

    def post(self, path, fields=None, **options):
        return self.client.post(
            f"/admin{path}", data={"csrf": self.csrf} | (fields or {}), **options
        )

    def wait_for(self, started):
        """The last page of the job that a POST has started: a redirect, or its failure."""
        assert started.status_code == 303, started.text
        deadline = time.monotonic() + 180
        while time.monotonic() < deadline:
            page = self.client.get(started.headers["location"])
            if "data-live" not in page.text:
                return page
            time.sleep(0.1)
        raise TimeoutError("The job did not end.")


def sign_in(page, server):
    """Leaves a Playwright page on the list of studies."""
    page.goto(f"{server.url}/admin/setup?token={setup_token(server.lab)}")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("The same again").fill(PASSWORD)
    page.get_by_role("button", name="Save and sign in").click()
    page.wait_for_url(f"{server.url}/admin")
