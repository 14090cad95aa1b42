"""Fetching a stage's sounds for many listeners, in bounded memory."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

import soundfile

from app.pilot.client import PilotError, VolunteerClient
from app.pilot.listening import HeardSound

FRAMES_AT_ONCE = 8_000_000
"""128 MB once decoded: the longest sound at the highest rate, or 200 of the paper's."""


class SoundBudget:
    """Listeners take turns when their sounds together would pass `FRAMES_AT_ONCE`."""

    def __init__(self) -> None:
        self._free = FRAMES_AT_ONCE
        self._freed = asyncio.Condition()
        self._frames_by_stage: dict[str, int] = {}

    @asynccontextmanager
    async def fetched(
        self, client: VolunteerClient, stage: str, addresses: Sequence[str]
    ) -> AsyncIterator[list[HeardSound]]:
        """The sounds, until the block ends. If they alone are too many, an excerpt of each."""
        sounds: list[HeardSound] = []
        async with self._room_for(len(addresses), stage):
            for address in addresses:
                sound = await self._fetch(client, stage, address)
                sounds.append(sound.excerpt(FRAMES_AT_ONCE // len(addresses)))
            yield sounds
            sounds.clear()

    @asynccontextmanager
    async def _room_for(self, count: int, stage: str) -> AsyncIterator[None]:
        """A stage's sounds are sent in one size. Until that is known, one listener goes alone."""

        def needed() -> int:
            return min(count * self._frames_by_stage.get(stage, FRAMES_AT_ONCE), FRAMES_AT_ONCE)

        async with self._freed:
            await self._freed.wait_for(lambda: needed() <= self._free)
            taken = needed()
            self._free -= taken
        try:
            yield
        finally:
            async with self._freed:
                self._free += taken
                self._freed.notify_all()

    async def _fetch(self, client: VolunteerClient, stage: str, address: str) -> HeardSound:
        wav = await client.sound(address)
        try:
            sound = HeardSound.decode(wav)
        except soundfile.LibsndfileError:
            raise PilotError("The server sent a sound that is not a WAV file.") from None
        self._frames_by_stage[stage] = len(wav) // 4  # A frame has at least two 16-bit samples.
        return sound
