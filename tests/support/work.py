"""Work for the tests to give to work processes, which find it by this module's name."""

import os
import signal
import time

from app.protocol.refusals import Reason, Refusal
from app.store.actor import actor


def tell_who(_lab, tell):
    print("What a library prints must not reach the server's pipe.")
    tell((os.getpid(), actor()))


def refuse(_lab, _tell):
    raise Refusal(Reason.UNKNOWN_STUDY, "No such thing.")


def be_killed(_lab, _tell):
    os.kill(os.getpid(), signal.SIGKILL)


def take_memory(megabytes, _lab, _tell):
    held = b"x" * megabytes * 10**6
    time.sleep(600)
    return held


def go_on_for_ever(lab, tell):
    from app.lab.leftovers import scratch

    with scratch(lab.settings) as folder:
        (folder / "half-written").write_text("personal")
        tell(os.getpid())
        time.sleep(600)
