"""Rendering Jinja pages, with every link under the root path."""

from functools import cache
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from app.resources import TEMPLATES
from app.web.assets import fingerprint
from app.web.formats import ago, cell, degrees, moment, number
from app.web.languages import SOURCE_LANGUAGE, choose_language, languages, translations


@cache
def environment(language: str) -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=["jinja2.ext.i18n"],
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.policies["ext.i18n.trimmed"] = True
    jinja.install_gettext_translations(translations(language), newstyle=True)  # type: ignore[attr-defined]
    jinja.filters.update(number=number, cell=cell, degrees=degrees, moment=moment, ago=ago)
    return jinja


def root_path(request: Request) -> str:
    """The prefix of every link: empty, or such as `/listen`."""
    return str(request.scope.get("root_path", ""))


def language_of(request: Request) -> str:
    """That of `?lang=`, or else of the browser."""
    asked, accepted = request.query_params.get("lang"), request.headers.get("accept-language", "")
    return choose_language(asked, accepted)


def render(
    request: Request,
    template: str,
    context: dict[str, Any],
    status_code: int = 200,
    language: str = SOURCE_LANGUAGE,
) -> HTMLResponse:
    root = root_path(request)
    shared = {
        "request": request,
        "root": root,
        "static": lambda path: f"{root}/static/{fingerprint()}/{path}",
        "language": language,
    }
    html = environment(language).get_template(template).render(shared | context)
    return HTMLResponse(html, status_code)


def render_translated(
    request: Request, template: str, context: dict[str, Any], status_code: int = 200
) -> HTMLResponse:
    """A volunteer's page, in their language."""
    context = {"languages": list(languages().items())} | context
    return render(request, template, context, status_code, language_of(request))
