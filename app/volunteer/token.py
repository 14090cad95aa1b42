"""The secret by which a browser names its session.

The browser makes it up before it starts, so a start whose reply was lost can be sent again. It
travels in a header, not a cookie: each queued answer then goes to its own session, whoever has
the computer now, and no other site can make the browser send it.
"""

import re
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from app.protocol.refusals import Reason, Refusal

_TOKEN = re.compile(r"[A-Za-z0-9_-]{32,128}")


class _Bearer(HTTPBearer):
    """One dependency and not two, since each adds a twentieth to the cost of a save."""

    async def __call__(self, request: Request) -> str:  # type: ignore[override]
        scheme, token = get_authorization_scheme_param(request.headers.get("authorization"))
        if scheme.lower() != "bearer" or not _TOKEN.fullmatch(token):
            raise Refusal(Reason.UNKNOWN_SESSION, "The request has no valid session token.")
        return token


_HOW = "32 random bytes in base64url, made by you."
Token = Annotated[str, Depends(_Bearer(scheme_name="HTTPBearer", description=_HOW))]
