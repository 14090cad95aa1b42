"""`lateralize study ...`: whatever the dashboard does to a study, from a terminal."""

import typer

from app.cli.study import results, setup, sounds, watch

commands = typer.Typer(no_args_is_help=True, help="Set up studies, and follow their volunteers.")
commands.command("list")(watch.list_studies)
commands.command()(sounds.create)
commands.command()(setup.edit)
commands.command()(setup.state)
commands.command()(setup.duplicate)
commands.command()(sounds.replace_stimuli)
commands.command()(sounds.mend)
commands.command()(sounds.manifest)
commands.command()(setup.delete)
commands.command()(setup.links)
commands.command()(setup.calibration)
commands.command()(sounds.stimuli)
commands.command()(watch.status)
commands.command()(watch.volunteer)
commands.command()(watch.exclude)
commands.command()(watch.include)
commands.command()(watch.discard_empty)
commands.command()(watch.remove_simulated)
commands.command()(watch.record)
commands.command()(results.results)
