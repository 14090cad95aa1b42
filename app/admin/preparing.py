"""Starting the job that gives a study its sounds."""

from functools import partial

from fastapi import Request, Response

from app.admin.background import start_job
from app.admin.pages import redirect
from app.lab.preparing import SoundOrder, prepare_sounds


def start_preparing(request: Request, order: SoundOrder, retry: str) -> Response:
    """`retry` is the page that shows the form again, should the job fail."""
    title, destination = f"Preparing the sounds of {order.name}", f"/studies/{order.name}/stimuli"
    job_id = start_job(request, title, destination, partial(prepare_sounds, order), retry=retry)
    return redirect(request, f"/jobs/{job_id}")
