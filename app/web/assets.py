"""Scripts and styles, under an address that changes whenever any of them does.

Modules import each other by relative address, so a page gets all of its own version's and none of
another's, whatever a browser or a proxy has kept.
"""

from functools import cache
from hashlib import sha256

from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from app.resources import STATIC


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
