"""Scripts and styles, under an address that changes whenever any of them does.

Modules import each other by relative address, so a page gets all of its own version's and none of
another's, whatever a browser or a proxy has kept.
"""

from functools import cache
from hashlib import sha256
from http import HTTPStatus
from pathlib import PurePath

from starlette.responses import Response
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from app.resources import STATIC

# Not left to Windows' registry, which other programs edit: browsers refuse a wrong type.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}


@cache
def fingerprint() -> str:
    files = sorted(path for path in STATIC.rglob("*") if path.is_file())
    return sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()[:10]


class Assets(StaticFiles):
    """Serves each file with or without the fingerprint before its path."""

    def __init__(self) -> None:
        super().__init__(directory=STATIC)

    def get_path(self, scope: Scope) -> str:
        path = scope["path"].replace(f"/static/{fingerprint()}/", "/static/", 1)
        return super().get_path({**scope, "path": path})

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        media_type = MEDIA_TYPES.get(PurePath(path).suffix.lower())
        if media_type and response.status_code == HTTPStatus.OK:
            response.headers["content-type"] = media_type
        return response
