"""Times one checkout's processing for `processing`, and prints the result as JSON.

    python processing_probe.py file MIXTURE METHOD [NOISE]
    python processing_probe.py live MIXTURE METHOD

It uses only what the first release has, so PYTHONPATH may name any checkout.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
import soundfile
from threadpoolctl import threadpool_limits

from stimuli import Processor
from stimuli.streaming.files import process_file

BLOCK_S = 0.008


def file(mixture, method, noise=None):
    """Times real time, from file to file."""
    start_s = time.process_time()
    out, noise = Path(mixture).with_name("out.wav"), noise and Path(noise)
    report = process_file(Path(mixture), out, method, noise_reference=noise)
    return report.duration_s / (time.process_time() - start_s)


def live(mixture, method):
    """The processor time of each block of 8 ms, in seconds."""
    audio, rate_hz = soundfile.read(mixture)
    processor, spent_s = Processor(audio.shape[1], rate_hz, method), []
    for block in np.split(audio, round(len(audio) / rate_hz / BLOCK_S)):
        start_s = time.thread_time()
        processor.process(block)
        spent_s.append(time.thread_time() - start_s)
    return spent_s


if __name__ == "__main__":
    with threadpool_limits(1):
        print(json.dumps({"file": file, "live": live}[sys.argv[1]](*sys.argv[2:])))
