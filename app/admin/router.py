"""The dashboard's routes. What holds for all is applied here, so that no route can forget it."""

from collections.abc import Callable

from fastapi import APIRouter, Depends

from app.admin import (
    creation,
    demo,
    downloads,
    home,
    jobs,
    overview,
    people,
    recruiting,
    results_tab,
    scenes,
    sign_in,
    sounds,
    study,
    volunteer,
)
from app.admin.guard import (
    require_editor,
    require_editor_to_change,
    require_owner,
    require_sign_in,
)
from app.admin.once import done_once
from app.admin.refusals import show_refusals

router = APIRouter(include_in_schema=False)
_SIGNED_IN = [Depends(sign_in.ask_to_sign_in), Depends(require_sign_in)]
# It reads and checks the form. Its scope lets it see the response before that is sent.
_ONCE = Depends(done_once, scope="function")


def _add(routes: APIRouter, prefix: str, *rules: Callable[..., object]) -> None:
    """In this order, so that no upload is read before its sender is known to be allowed."""
    guard = [*_SIGNED_IN, Depends(show_refusals), *map(Depends, rules), _ONCE]
    router.include_router(routes, prefix=prefix, dependencies=guard)


router.include_router(sign_in.router, prefix="/admin", dependencies=[Depends(show_refusals), _ONCE])
_add(sign_in.signed_in_router, "/admin")
_add(people.router, "/admin", require_owner)
_add(creation.router, "/admin", require_editor)
_add(scenes.router, "/admin", require_editor)
for _module in (home, demo, jobs):
    _add(_module.router, "/admin", require_editor_to_change)
for _module in (overview, volunteer, results_tab, sounds, recruiting, study, downloads):
    _add(_module.router, "/admin/studies/{name}", require_editor_to_change)
