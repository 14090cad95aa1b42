"""Localisation: the volunteer hears one sound, and points at where it is."""

from app.protocol.tasks import Task
from app.tasks.localisation.settings import LocalisationSettings


class Localisation(Task):
    name = "localisation"
    settings = LocalisationSettings


TASK = Localisation()
