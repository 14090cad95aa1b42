"""A sound card and a screen of the tests' own: PulseAudio with a null sink, and Xvfb."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil

from tests.support.needs import unavailable

SINK_RATE_HZ = 48_000
TIMEOUT_S = 60


def program(purpose, *names):
    """The path of the first of `names` that is installed."""
    path = next(filter(None, map(shutil.which, names)), None)
    return path or unavailable(f"{purpose} needs {' or '.join(names)}, which is not installed")


def wait_for(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + TIMEOUT_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Timed out waiting for {what}"
        time.sleep(0.02)
    return value


@contextmanager
def running(command, **options):
    """A process, which is ended with all that it started."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            yield process
        finally:
            family = [*psutil.Process(process.pid).children(recursive=True), process]
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.kill()


@contextmanager
def virtual_screen():
    """Its DISPLAY."""
    command = [program("WebKit", "Xvfb"), "-displayfd", "1", "-nolisten", "tcp"]
    with running([*command, "-screen", "0", "1280x1024x24"], stdout=subprocess.PIPE) as xvfb:
        yield f":{int(xvfb.stdout.readline())}"


class SoundCard:
    """A program started with `environment` plays into it, and keeps its files in `home`."""

    def __init__(self, home):
        self.home, self.socket = home, home / "pulse.socket"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "XDG_RUNTIME_DIR": str(home),
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
            "PULSE_SERVER": f"unix:{self.socket}",
            "PULSE_SINK": "ears",
        }

    def record(self, action):
        """All that is played during `action()`, as `(samples, 2)` at SINK_RATE_HZ."""
        path = self.home / "recording.raw"
        command = [program("Recording", "parec"), "--device=ears.monitor", "--latency-msec=50"]
        command += ["--format=float32le", f"--rate={SINK_RATE_HZ}", "--channels=2"]

        def run_on(duration_s):
            size = path.stat().st_size + 8 * SINK_RATE_HZ * duration_s
            wait_for(lambda: path.stat().st_size > size, "the recording")

        with path.open("wb") as file, running(command, env=self.environment, stdout=file):
            run_on(1)
            action()
            run_on(1)
        samples = np.fromfile(path, "<f4").astype(float)
        return samples[: len(samples) // 2 * 2].reshape(-1, 2)


@contextmanager
def sound_card():
    pulseaudio = program("Real audio", "pulseaudio")
    # Not pytest's folder: a socket's path may be no longer than about 100 characters.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        card = SoundCard(Path(home))
        modules = [
            f"module-native-protocol-unix socket={card.socket} auth-anonymous=1",
            # A rewind would leave in the recording what was never to be played.
            f"module-null-sink sink_name=ears rate={SINK_RATE_HZ} format=float32le norewinds=1",
        ]
        command = [pulseaudio, "-n", "--daemonize=no", "--exit-idle-time=-1", "--disable-shm"]
        with running([*command, *(f"--load={each}" for each in modules)], env=card.environment):
            wait_for(card.socket.exists, "PulseAudio")
            yield card
