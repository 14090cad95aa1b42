"""Named dependencies of every router."""

from typing import Annotated

from fastapi import Depends, Request

from app.lab.installation import Lab


def lab_of(request: Request) -> Lab:
    lab: Lab = request.app.state.lab
    return lab


async def _lab(request: Request) -> Lab:
    # A coroutine, because FastAPI sends a plain function through its thread pool.
    return lab_of(request)


TheLab = Annotated[Lab, Depends(_lab)]
