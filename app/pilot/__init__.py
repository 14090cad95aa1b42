"""Simulated listeners, who take a study over HTTP knowing only what a browser is sent."""

from app.pilot.run import PilotTally, run_pilot

__all__ = ["PilotTally", "run_pilot"]
