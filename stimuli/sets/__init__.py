"""Stimulus sets: a folder of WAVs with its manifest, provenance and comparison of methods."""

from stimuli.sets.building import SetReport, generate_set
from stimuli.sets.microphones import ScenesReport, write_scenes

__all__ = ["ScenesReport", "SetReport", "generate_set", "write_scenes"]
