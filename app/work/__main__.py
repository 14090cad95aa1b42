"""A work process: it carries out the server's orders, one at a time, and ends with the server."""

import os
import sys
import threading
import traceback
from functools import partial
from queue import SimpleQueue
from typing import IO, NoReturn

from app.lab.installation import Lab
from app.store.actor import acting_as
from app.work.messages import Ended, Tell, WorkOrder, read_message, write_message


def main() -> NoReturn:
    incoming, outgoing = _take_pipes()
    orders: SimpleQueue[WorkOrder] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, orders), daemon=True).start()
    labs: dict[str, Lab] = {}
    while True:
        order = orders.get()
        labs = {order.lab_key: labs.get(order.lab_key) or Lab(order.settings)}
        tell = partial(_tell, outgoing)
        tell(Ended(_carry_out(order, labs[order.lab_key], tell)))


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Standard input and output, moved to where no library reads or prints."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return incoming, outgoing


def _listen(incoming: IO[bytes], orders: SimpleQueue[WorkOrder]) -> NoReturn:
    """However the server ends, its end of the pipe closes."""
    try:
        while True:
            orders.put(read_message(incoming))
    except EOFError:
        os._exit(0)
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def _tell(outgoing: IO[bytes], message: object) -> None:
    try:
        write_message(outgoing, message)
    except OSError:
        os._exit(0)


def _carry_out(order: WorkOrder, lab: Lab, tell: Tell) -> Exception | None:
    try:
        with acting_as(order.actor):
            order.work(lab, tell)
    except Exception as error:
        error.add_note("In a work process:\n" + "".join(traceback.format_tb(error.__traceback__)))
        return error
    finally:
        lab.sent.store()
        lab.database.engine.dispose()  # An idle process holds no connection.
    return None


main()
