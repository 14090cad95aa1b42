"""Loading what the dashboard needs while the server already serves, so that nobody waits for it."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from fastapi import FastAPI, Request

from app.web.languages import SOURCE_LANGUAGE
from app.web.templating import environment

# For the rest of the start, and for answers that waited out a restart.
_HEAD_START_S = 0.5


def start_warming(app: FastAPI) -> None:
    thread = ThreadPoolExecutor(1, thread_name_prefix="warming")
    thread.submit(time.sleep, _HEAD_START_S)
    app.state.warming = thread.submit(_load)
    thread.shutdown(wait=False)


async def until_warm(request: Request) -> None:
    """Two threads that import one library by different doors can find it half loaded."""
    if (warming := getattr(request.app.state, "warming", None)) and not warming.done():
        await asyncio.wait([asyncio.wrap_future(warming)])


def _load() -> None:
    import matplotlib.backends.backend_svg  # noqa: F401

    import app.lab.reporting  # noqa: F401
    from app.analysis.report import report_templates

    pages = environment(SOURCE_LANGUAGE)
    for page in ("base", "frame", "parts", "study", "overview", "chart", "results"):
        pages.get_template(f"admin/{page}.html")
    for name in report_templates().list_templates(filter_func=lambda n: n.startswith("report/")):
        report_templates().get_template(name)
