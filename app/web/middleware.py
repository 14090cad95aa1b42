"""What is true of every request: the root path, a limit on its size, and protective headers."""

from urllib.parse import quote

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.settings import Settings

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "media-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
VOLUNTEER_BODY_BYTES = 16_000
FORM_BODY_BYTES = 500_000
_QUESTIONNAIRES = ("/session/questions_before", "/session/questions_after")
_OPEN_FORMS = ("/admin/sign-in", "/admin/setup")
_HEADERS = {
    "content-security-policy": CONTENT_SECURITY_POLICY,
    "x-content-type-options": "nosniff",
    # A link may hold a recruiting id, which the next site must not learn.
    "referrer-policy": "no-referrer",
}


class Guard:
    """Plain ASGI: it runs for every saved answer, and must cost next to nothing."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        # The server keeps its own until the connection's next request, a whole trial later. All
        # that the routes add would live as long, and bring on the collector's long, full sweeps.
        scope = dict(scope)
        path = self._under_root(scope)
        # Static files are revalidated, so an upgrade shows at once; nothing else is kept at all.
        caching = "no-cache" if path.startswith("/static/") else "no-store"

        async def send_protected(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                headers["cache-control"] = caching
            await send(message)

        await self._app(scope, _limited(scope, receive, self._body_limit(path)), send_protected)

    def _under_root(self, scope: Scope) -> str:
        """Serve alike whether or not a proxy strips the root path. Returns the path below it."""
        root = scope["root_path"] = self._settings.root_path or scope.get("root_path", "")
        if root and not (scope["path"] + "/").startswith(root + "/"):
            scope["path"] = root + scope["path"]
            scope["raw_path"] = quote(scope["path"]).encode()
        return str(scope["path"]).removeprefix(root)

    def _body_limit(self, path: str) -> int:
        if not path.startswith("/admin"):
            return FORM_BODY_BYTES if path.endswith(_QUESTIONNAIRES) else VOLUNTEER_BODY_BYTES
        # The other forms are read only once their sender has signed in.
        return FORM_BODY_BYTES if path in _OPEN_FORMS else self._settings.max_upload_mb * 10**6


def _limited(scope: Scope, receive: Receive, limit: int) -> Receive:
    """Refuse a body by its declared size before reading any, or by its real size once past."""
    declared = Headers(scope=scope).get("content-length", "")
    received = 0

    async def receive_limited() -> Message:
        nonlocal received
        if not (declared.isdecimal() and int(declared) > limit):
            message = await receive()
            received += len(message.get("body", b""))
            if received <= limit:
                return message
        raise HTTPException(413, f"The request is too large: the limit is {limit / 1e6:g} MB.")

    return receive_limited
