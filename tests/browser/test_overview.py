import httpx
from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible
from tests.support.dashboard import sign_in
from tests.support.volunteer import ScriptedVolunteer


def test_everything_that_counts_simulated_listeners_is_live(server, page):
    sign_in(page, server)
    page.goto(f"{server.url}/admin/studies/small?kind=simulated")
    expect(page.get_by_role("link", name="Simulated listeners (0)")).to_be_visible()
    page.get_by_label("Listeners", exact=True).fill("12")
    with httpx.Client(base_url=server.url, timeout=30) as client:
        for _ in range(2):
            ScriptedVolunteer(client, server.lab).reach("done", simulated=True)

    expect(page.get_by_role("link", name="Simulated listeners (2)")).to_be_visible()
    expect(page.get_by_role("rowheader")).to_have_text(["sim002", "sim001"])
    expect(page.get_by_role("button", name="Remove all simulated listeners")).to_be_visible()
    expect(page.locator(".legend bdi")).to_have_count(4)
    expect(page.get_by_label("Listeners", exact=True)).to_have_value("12")
    assert_accessible(page)
