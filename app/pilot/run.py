"""Take simulated listeners through a study, stage by stage as the server directs."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from typing import Any

import httpx

from app.pilot import forms, listening
from app.pilot.client import PilotError, State, StudyFacts, StudyLink, VolunteerClient
from app.pilot.fetching import SoundBudget
from app.pilot.listening import Memory, SimulatedListener, Sound
from stimuli.errors import InputError

AT_ONCE = 50
"""Further listeners start as earlier ones finish."""
_DEVICE: dict[str, Any] = {"sample_rate_hz": 48_000}


@dataclass
class Outcome:
    finished: int = 0
    confirmed: dict[str, dict[int, int]] = field(default_factory=dict)
    """For "sim001" or "sim001, visit 2", each trial's `response_deg` that the server confirmed."""
    failures: Counter[str] = field(default_factory=Counter)
    """Each reason for not finishing, with the number of listeners whom it stopped."""
    retries: int = 0

    @property
    def answers(self) -> int:
        return sum(map(len, self.confirmed.values()))


async def run_pilot(
    study_url: str,
    volunteers: int,
    *,
    seed: int = 0,
    at_once: int | None = None,
    transport: httpx.AsyncBaseTransport | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Outcome:
    """Run `volunteers` simulated listeners. `progress(done, total)` counts confirmed answers.

    Raises InputError if there is no study at the address; later faults are in the outcome.
    """
    link, outcome, memory, budget = StudyLink.parse(study_url), Outcome(), Memory(), SoundBudget()

    def report(trials_each: int) -> None:
        if progress:
            progress(outcome.answers, volunteers * trials_each)

    async def take_turns(http: httpx.AsyncClient, study: StudyFacts, turns: Iterator[int]) -> None:
        for _ in turns:
            client = VolunteerClient(http, link)
            try:
                await _take_study(client, study, seed, memory, budget, outcome.confirmed, report)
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


async def _take_study(
    client: VolunteerClient,
    study: StudyFacts,
    seed: int,
    memory: Memory,
    budget: SoundBudget,
    confirmed: dict[str, dict[int, int]],
    report: Callable[[int], None],
) -> None:
    """Every visit, without waiting between them."""
    ticks = forms.ticks(study.consent_boxes)
    state = await client.start(study, ticks)
    listener = SimulatedListener(seed, state.volunteer, memory)
    while state.stage != "done" or state.next_visit_at:
        if state.stage == "done":
            visit, state = state.visit, await client.start(study, ticks)
            if state.visit <= visit:
                raise PilotError(f"The server did not open visit {visit + 1}.")
        elif state.stage == "testing":
            title = state.volunteer + (f", visit {state.visit}" if state.visit > 1 else "")
            answers = confirmed.setdefault(title, {})
            await _take_test(client, budget, listener, state, answers, report)
            if (state := await client.state()).stage == "testing":
                raise PilotError("The test goes on, although every trial is answered.")
        elif state.stage == "screened_out":
            cause = "its answer to a question" if state.feedback == "questions" else "a sound check"
            raise PilotError(f"The session ended at the stage screened_out, after {cause}.")
        else:
            async with budget.fetched(client, state.stage, state.sounds) as sounds:
                body = await asyncio.to_thread(_respond, listener, state, sounds, seed)
            state = await client.submit(state, body)


async def _take_test(
    client: VolunteerClient,
    budget: SoundBudget,
    listener: SimulatedListener,
    state: State,
    answers: dict[int, int],
    report: Callable[[int], None],
) -> None:
    for trial, address in enumerate(state.sounds, start=1):
        async with budget.fetched(client, state.stage, [address]) as sounds:
            response = await asyncio.to_thread(listener.respond, sounds[0], state.answer_step_deg)
        image = response.image if state.ask_image else None
        await client.answer(trial, response.azimuth_deg, response.time_s, image)
        answers[trial] = response.azimuth_deg
        report(len(state.sounds) * state.visits)


def _respond(
    listener: SimulatedListener, state: State, sounds: list[Sound], seed: int
) -> dict[str, Any]:
    """What the listener sends at any stage but the test."""
    match state.stage:
        case "about":
            return forms.ABOUT
        case "questions_before" | "questions_after":
            return {"answers": forms.replies(state.questions, seed, state.volunteer)}
        case "volume":
            fixed = state.fixed_volume_db
            return _DEVICE if fixed is None else _DEVICE | {"volume_db": fixed}
        case "sides":
            return {"answers": [listening.heard_side(sound) for sound in sounds]}
        case "huggins":
            return {"answers": [listening.interval_with_tone(s, state.intervals_s) for s in sounds]}
        case "antiphase":
            return {"answers": [listening.quietest_interval(s, state.intervals_s) for s in sounds]}
        case "learning":
            listener.learn(sounds, state.positions_deg)
            return {"plays": [1] * len(sounds)}
        case "training":
            return {"answers": listener.match(sounds, state.positions_deg)}
        case unknown:
            raise PilotError(f"This version of Lateralize does not know the stage {unknown!r}.")
