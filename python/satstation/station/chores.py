"""Slow work, such as waiting for a server, that must not hold up a pass."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_LEAVING_S = 2.0


@contextmanager
def repeating(chore: Callable[[], float]) -> Iterator[None]:
    """Calls `chore` in a thread, again and again. It returns the seconds to rest."""
    stop = threading.Event()

    def repeat() -> None:
        while not stop.wait(chore()):
            pass

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(_LEAVING_S)
