"""`lateralize serve`."""

import asyncio
import os
import socket
from functools import partial
from typing import Annotated

import typer

from app.cli.console import output, progress_bar
from app.cli.options import DataOption
from app.cli.people import print_setup_link
from app.cli.serving import allow_many_open_files, run
from app.lab.installation import Lab, open_lab
from app.lab.links import StudyLinks
from app.lab.studies import Progress, first_studies_to_make, make_first_study
from app.settings import Settings, load_settings
from app.store import account
from app.store.studies import all_studies
from app.work.pool import Lane, Pool
from app.work.process import WorkLost
from stimuli.errors import InputError


def serve(
    data: DataOption = None,
    host: Annotated[
        str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")
    ] = None,
    port: Annotated[int | None, typer.Option(help="0 picks one.", show_default="8000")] = None,
    workers: Annotated[int | None, typer.Option(help="Processes.", show_default="1")] = None,
    public_url: Annotated[
        str | None, typer.Option(help="The address under which a proxy offers this server.")
    ] = None,
    root_path: Annotated[
        str | None, typer.Option(help="The sub-path, if it is not that of --public-url.")
    ] = None,
) -> None:
    settings = load_settings(
        data=data, host=host, port=port, workers=workers, public_url=public_url, root_path=root_path
    )
    allow_many_open_files()
    with _listen(settings) as listener:
        settings.port = listener.getsockname()[1]
        with open_lab(settings, create=True, serving=True) as lab:
            if names := first_studies_to_make(lab):
                with progress_bar(f"Generating the sounds of {' and '.join(names)}") as progress:
                    asyncio.run(_make_first_studies(lab, names, progress))
            listener.listen(2048)  # From here on, a click on a link waits instead of failing.
            _print_links(lab)
        run(settings, listener)


async def _make_first_studies(lab: Lab, names: list[str], progress: Progress) -> None:
    """Side by side in work processes, which keeps the generator's libraries out of the server."""
    pool, done_of = Pool(lab), dict.fromkeys(names, 0)

    async def hear(name: str, counts: tuple[int, int]) -> None:
        done_of[name], total = counts
        progress(sum(done_of.values()), total * len(names))

    work = (
        pool.run(Lane.JOB, partial(make_first_study, name), partial(hear, name)) for name in names
    )
    try:
        await asyncio.gather(*map(pool.in_background, work))
    except WorkLost as lost:
        raise InputError(str(lost)) from None
    finally:
        await pool.close()


def _listen(settings: Settings) -> socket.socket:
    """Take the port first, so that a clash is reported before any work is done."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    # Naming the protocol makes asyncio switch off Nagle's delay on the connections.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((settings.host, settings.port))
    except OSError as error:
        listener.close()
        raise InputError(
            f"Cannot listen on {settings.host}, port {settings.port}: {error.strerror}. "
            "Choose another with --host or --port."
        ) from None
    listener.set_inheritable(True)
    return listener


def _print_links(lab: Lab) -> None:
    base = lab.settings.base_url
    with lab.database.write() as session:
        links = [
            (f"Study {study.name} ({study.state})", StudyLinks.of(study, base).in_words)
            for study in all_studies(session)
        ]
        token = None if account.has_password(session) else account.new_setup_token(session)
    links.append(("Dashboard", f"{base}/admin"))
    width = max(len(label) for label, _ in links)
    output.print(f"Lateralize keeps its data in {lab.settings.data}. Ctrl+C stops it.\n")
    for label, url in links:
        output.print(f"  {label:{width}}  {url}")
    if token:
        print_setup_link(lab.settings, token)
