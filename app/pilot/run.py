"""Take simulated listeners through a study, stage by stage as the server directs."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from typing import Any

import httpx

from app.pilot import forms
from app.pilot.client import PilotError, SeenState, SeenStudy, SeenTrial, StudyLink, VolunteerClient
from app.pilot.fetching import SoundBudget
from app.pilot.listening import (
    HeardSound,
    TaskListener,
    heard_side,
    interval_with_tone,
    quietest_interval,
)
from app.protocol.tasks import tasks
from stimuli.errors import InputError

AT_ONCE = 50
"""Further listeners start as earlier ones finish."""
_DEVICE: dict[str, Any] = {"sample_rate_hz": 48_000}


@dataclass
class PilotTally:
    finished: int = 0
    confirmed: dict[str, dict[int, dict[str, Any]]] = field(default_factory=dict)
    """For "sim001" or "sim001, visit 2", each trial's answer that the server confirmed."""
    failures: Counter[str] = field(default_factory=Counter)
    """Each reason for not finishing, with the number of listeners whom it stopped."""
    retries: int = 0

    @property
    def answers(self) -> int:
        return sum(map(len, self.confirmed.values()))


@dataclass(frozen=True)
class _Pilot:
    """What all its listeners share."""

    seed: int
    panels: dict[str, Callable[[str], TaskListener]]
    budget: SoundBudget
    tally: PilotTally
    report: Callable[[int], None]


async def run_pilot(
    study_url: str,
    volunteers: int,
    *,
    seed: int = 0,
    at_once: int | None = None,
    transport: httpx.AsyncBaseTransport | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> PilotTally:
    """Run `volunteers` simulated listeners. `progress(done, total)` counts confirmed answers.

    Raises InputError if there is no study at the address; later faults are in the outcome.
    """
    link, outcome = StudyLink.parse(study_url), PilotTally()

    def report(trials_each: int) -> None:
        if progress:
            progress(outcome.answers, volunteers * trials_each)

    parts = {name: task.part("listener") for name, task in tasks().items()}
    panels = {name: part.panel(seed) for name, part in parts.items() if part}
    pilot = _Pilot(seed, panels, SoundBudget(), outcome, report)

    async def take_turns(http: httpx.AsyncClient, study: SeenStudy, turns: Iterator[int]) -> None:
        for _ in turns:
            client = VolunteerClient(http, link)
            try:
                await _Taking(client, pilot).take(study)
                outcome.finished += 1
            except PilotError as error:
                outcome.failures[str(error)] += 1
                # Those still waiting would meet the same fault, some after a minute of retries.
                outcome.failures.update("Not started, as another had failed." for _ in turns)
            outcome.retries += client.retries

    async with AsyncExitStack() as stack:
        connections = [
            await stack.enter_async_context(link.connect(transport))
            for _ in range(max(1, min(volunteers, at_once or AT_ONCE)))
        ]
        try:
            study = await VolunteerClient(connections[0], link).study()
        except PilotError as error:
            raise InputError(f"Cannot open the study. {error}") from None
        turns = iter(range(volunteers))
        async with asyncio.TaskGroup() as group:
            for http in connections:
                group.create_task(take_turns(http, study, turns))
    return outcome


class _Taking:
    """One listener's way through every visit, without waiting between them."""

    def __init__(self, client: VolunteerClient, pilot: _Pilot) -> None:
        self._client, self._pilot = client, pilot
        self._listeners: dict[str, TaskListener] = {}

    async def take(self, study: SeenStudy) -> None:
        client = self._client
        state = await client.start(study)
        while state.stage != "done" or state.next_visit_at:
            if state.stage == "done":
                visit, state = state.visit, await client.start(study)
                if state.visit <= visit:
                    raise PilotError(f"The server did not open visit {visit + 1}.")
            elif state.stage == "testing":
                await self._take_test(state)
                if (state := await client.state()).stage == "testing":
                    raise PilotError("The test goes on, although every trial is answered.")
            elif state.stage == "screened_out":
                asked = state.feedback == "questions"
                cause = "its answer to a question" if asked else "a sound check"
                raise PilotError(f"The session ended at the stage screened_out, after {cause}.")
            else:
                async with self._pilot.budget.fetched(client, state.stage, state.sounds) as sounds:
                    body = await asyncio.to_thread(self._respond, state, sounds)
                state = await client.submit(state, body)

    async def _take_test(self, state: SeenState) -> None:
        title = state.volunteer + (f", visit {state.visit}" if state.visit > 1 else "")
        confirmed = self._pilot.tally.confirmed.setdefault(title, {})
        trials = state.test or [SeenTrial(sounds=[address]) for address in state.sounds]
        for number, trial in enumerate(trials, start=1):
            listener = self._listener(trial.task, state)
            async with self._pilot.budget.fetched(self._client, "testing", trial.sounds) as sounds:
                body = await asyncio.to_thread(listener.answer, state, sounds)
            await self._client.answer(number, {"plays": 1} | body)
            confirmed[number] = body
            self._pilot.report(len(trials) * state.visits)

    def _respond(self, state: SeenState, sounds: list[HeardSound]) -> dict[str, Any]:
        """What the listener sends at any stage but the test."""
        match state.stage:
            case "about":
                return forms.ABOUT
            case "questions_before" | "questions_after":
                seed = self._pilot.seed
                return {"answers": forms.replies(state.questions, seed, state.volunteer)}
            case "volume":
                fixed = state.fixed_volume_db
                return _DEVICE if fixed is None else _DEVICE | {"volume_db": fixed}
            case "sides":
                return {"answers": [heard_side(sound) for sound in sounds]}
            case "huggins":
                return {"answers": [interval_with_tone(s, state.intervals_s) for s in sounds]}
            case "antiphase":
                return {"answers": [quietest_interval(s, state.intervals_s) for s in sounds]}
        for task in tasks().values():
            if any(exercise.name == state.stage for exercise in task.exercises):
                return self._listener(task.name, state).attempt(state, sounds)
        raise PilotError(f"This version of Lateralize does not know the stage {state.stage!r}.")

    def _listener(self, task: str, state: SeenState) -> TaskListener:
        if task not in self._pilot.panels:
            raise PilotError(f"This version of Lateralize cannot simulate the task {task!r}.")
        if task not in self._listeners:
            self._listeners[task] = self._pilot.panels[task](state.volunteer)
        return self._listeners[task]
