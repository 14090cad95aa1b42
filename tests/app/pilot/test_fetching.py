import asyncio
import gc
import tracemalloc

import httpx
import numpy as np
import pytest
from fastapi import Response

from app.pilot import fetching
from app.pilot.client import StudyLink, VolunteerClient
from app.pilot.fetching import SoundBudget
from stimuli.audio import wav_bytes

FRAMES = 1000


class Server:
    """Sends a click, 700 frames into a faint noise."""

    async def sound(self, _address):
        await asyncio.sleep(0)
        audio = np.random.default_rng(0).uniform(0.001, 0.01, (FRAMES, 2))
        audio[700] = 0.5
        return wav_bytes(audio, 16_000)


@pytest.mark.parametrize(("sounds_each", "listeners_at_once"), [(1, 10), (5, 2), (50, 1)])
def test_fifty_listeners_never_hold_more_than_the_budget(
    monkeypatch, sounds_each, listeners_at_once
):
    monkeypatch.setattr(fetching, "FRAMES_AT_ONCE", 10_500)
    held, moments = {}, []

    async def listen(budget, listener):
        async with budget.fetched(Server(), "learning", ["address"] * sounds_each) as sounds:
            assert [sound.audio.max() for sound in sounds] == pytest.approx([0.5] * sounds_each)
            held[listener] = sum(len(sound.audio) for sound in sounds)
            for _ in range(100):
                await asyncio.sleep(0)
            moments.append((len(held), sum(held.values())))
            del held[listener]

    async def pilot():
        budget = SoundBudget()
        await asyncio.gather(*(listen(budget, listener) for listener in range(50)))

    asyncio.run(pilot())
    most_listeners, most_frames = np.max(moments, axis=0)
    assert (len(moments), most_listeners) == (50, listeners_at_once)
    assert most_frames <= 10_500


def test_a_fetched_file_is_let_go_without_a_garbage_collection():
    async def serve_a_megabyte(scope, receive, send):
        await Response(bytes(10**6))(scope, receive, send)

    async def fetch_twenty():
        link = StudyLink.parse("http://localhost/s/small")
        async with link.connect(httpx.ASGITransport(serve_a_megabyte)) as http:
            for _ in range(20):
                assert len(await VolunteerClient(http, link).sound("sound")) == 10**6
            return tracemalloc.get_traced_memory()[0]

    gc.disable()
    tracemalloc.start()
    try:
        assert asyncio.run(fetch_twenty()) < 5 * 10**6
    finally:
        tracemalloc.stop()
        gc.enable()
