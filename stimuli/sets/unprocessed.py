"""The learning, training and anchor sounds: the source that is asked about, alone."""

from collections.abc import Iterator

from stimuli.acoustics.heads import teaching_head
from stimuli.acoustics.scene import Scene
from stimuli.filters.arrays import Real
from stimuli.manifest import ANCHOR, Stimulus
from stimuli.sets.columns import spelt


class Unprocessed:
    """The sounds at known azimuths, and how many `sentences` and `segments` the whole set takes."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        settings = scene.recipe.set
        stages = {
            "learning": settings.learning_azimuths_deg,
            "training": settings.training_azimuths_deg,
            "testing": settings.anchor_azimuths_deg,
        }
        self._stages = [stage for stage, azimuths in stages.items() if azimuths]
        self._sounds = [(stage, azimuth) for stage in stages for azimuth in stages[stage]]
        self._spoken = settings.asked_about == "speech"
        runs, with_these = settings.runs, settings.runs + len(self._sounds)
        self.sentences = with_these if self._spoken else runs
        self.segments = scene.noise.available(runs if self._spoken else with_these, needed=runs)

    def __iter__(self) -> Iterator[tuple[Stimulus, Real]]:
        scene = self._scene
        for number, (stage, azimuth_deg) in enumerate(self._sounds):
            audio = (
                scene.speech_audio(scene.recipe.set.runs + number, azimuth_deg)
                if self._spoken
                else scene.noise_audio(self._segment(number, stage), azimuth_deg)
            )
            name = f"{stage}/{ANCHOR}_{spelt(azimuth_deg)}deg.wav"
            ears = audio[:, teaching_head(scene.head).reference]
            yield Stimulus(name, stage, ANCHOR, azimuth_deg=azimuth_deg), ears

    def _segment(self, number: int, stage: str) -> int:
        """Each sound has its own. With fewer, those of one stage share; with fewer still, all."""
        spare = range(self._scene.recipe.set.runs, self.segments)
        if len(spare) == len(self._sounds):
            return spare[number]
        if len(spare) < len(self._stages):
            return number % self.segments
        shared = spare[self._stages.index(stage) :: len(self._stages)]
        return shared[number % len(shared)]
