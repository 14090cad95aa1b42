"""The web application, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI

from app.admin.router import router as dashboard
from app.lab.health import require_health
from app.lab.installation import open_lab
from app.lab.unfinished import discard_stale
from app.settings import Settings, load_settings
from app.volunteer import pages, sessions, steps
from app.web.assets import Assets
from app.web.dependencies import TheLab
from app.web.errors import RefusalBody, handle_errors
from app.web.middleware import Guard
from stimuli.version import __version__

_REFUSAL = {"application/json": {"schema": RefusalBody.model_json_schema()}}
_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"description": "Refused; nothing has changed.", "content": _REFUSAL}
    for status in ("4XX", 503)
}


def create_app(settings: Settings | None = None) -> FastAPI:
    """The application for `settings`, by default those of the environment."""
    chosen = settings or load_settings()

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with open_lab(chosen, create=True, serving=True) as app.state.lab:
            app.state.lab.database.purge_deleted()  # A crash may have cut a purge short.
            discard_stale(chosen)
            yield

    app = FastAPI(
        title="Lateralize",
        version=__version__,
        lifespan=lifespan,
        # FastAPI's own documentation pages load scripts from another host.
        docs_url=None,
        redoc_url=None,
        # Its traces would hold volunteers' addresses and links.
        telemetry={"tracing": False, "logs": False, "metrics": False, "auto_configure": False},
    )
    app.add_middleware(Guard, settings=chosen)
    handle_errors(app)
    for api in (steps.router, sessions.router):
        app.include_router(api, prefix="/s/{name}/api", responses=_REFUSALS)
    app.include_router(pages.router)
    app.include_router(dashboard)
    app.get("/health", responses=_REFUSALS)(health)
    app.mount("/static", Assets())
    return app


def health(lab: TheLab) -> dict[str, str]:
    """200 while an answer could be saved, else 503."""
    require_health(lab)
    return {"status": "ok", "version": __version__}
