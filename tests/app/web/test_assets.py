import mimetypes

import pytest

from app.resources import STATIC
from app.web.assets import fingerprint

REGISTERED = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@pytest.mark.parametrize("database_url", [None])
def test_media_types_do_not_follow_the_system_s_registry(client, monkeypatch):
    mimetypes.init()
    one_of_each = {path.suffix: path for path in STATIC.rglob("*.*")}
    for suffix, path in one_of_each.items():
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
        assert mimetypes.guess_type(path)[0] == "text/plain"
        reply = client.get(f"/static/{fingerprint()}/{path.relative_to(STATIC).as_posix()}")
        assert reply.headers["content-type"].partition(";")[0] == REGISTERED[suffix]
