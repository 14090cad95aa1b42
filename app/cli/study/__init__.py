"""`lateralize study ...`: whatever the dashboard does to a study, from a terminal."""

import typer

from app.cli.study import results, setup, sounds, watch

study = typer.Typer()
study.command("list")(watch.list_studies)
study.command()(sounds.create)
study.command()(setup.edit)
study.command()(setup.state)
study.command()(setup.duplicate)
study.command()(sounds.replace_stimuli)
study.command()(sounds.mend)
study.command()(sounds.manifest)
study.command()(setup.delete)
study.command()(setup.links)
study.command()(setup.calibration)
study.command()(sounds.stimuli)
study.command()(watch.status)
study.command()(watch.volunteer)
study.command()(watch.exclude)
study.command()(watch.include)
study.command()(watch.discard_empty)
study.command()(watch.remove_simulated)
study.command()(watch.record)
study.command()(results.results)
