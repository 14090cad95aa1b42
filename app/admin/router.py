"""The dashboard's routes. The guard is applied here, once, so that no route can forget it."""

from fastapi import APIRouter, Depends

from app.admin import (
    creation,
    demo,
    downloads,
    home,
    jobs,
    overview,
    recruiting,
    results_tab,
    sign_in,
    sounds,
    study,
    volunteer,
)
from app.admin.guard import checked_form, require_sign_in

_GUARD = [Depends(require_sign_in), Depends(checked_form)]

router = APIRouter(include_in_schema=False)
router.include_router(sign_in.router, prefix="/admin")
for _module in (home, creation, demo, jobs):
    router.include_router(_module.router, prefix="/admin", dependencies=_GUARD)
for _module in (overview, volunteer, results_tab, sounds, recruiting, study, downloads):
    router.include_router(_module.router, prefix="/admin/studies/{name}", dependencies=_GUARD)
