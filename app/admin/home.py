"""The list of studies."""

from fastapi import APIRouter, Request, Response

from app.admin.pages import page, study_links
from app.admin.slow import with_pool
from app.lab.unfinished import unfinished_studies
from app.store.jobs import failure, unfinished_jobs
from app.store.models import Kind
from app.store.studies import all_studies
from app.store.volunteers import count_by_status
from app.web.dependencies import TheLab

router = APIRouter(lifespan=with_pool)


@router.get("")
def studies(request: Request, lab: TheLab) -> Response:
    with lab.database.read() as session:
        rows = [
            {
                "study": study,
                "links": study_links(request, study),
                "counts": count_by_status(session, study, Kind.REAL),
                "trials": lab.catalogue(session, study).trials,
            }
            for study in all_studies(session)
        ]
        jobs = [(job, failure(job)) for job in unfinished_jobs(session)]
        unfinished = unfinished_studies(lab.settings)
        return page(request, "studies.html", rows=rows, jobs=jobs, unfinished=unfinished)
