"""Bases for Python blocks. They turn results into messages, and survive their own exceptions.

An exception that escaped a block's thread would end the process or hang the flowgraph. Here it is
kept in `error`, for whoever runs the flowgraph to raise.
"""

import logging
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from gnuradio import gr

from ..events import Event
from ._messages import IN, OUT, to_message

WORK_DONE = -1

log = logging.getLogger(__name__)


class _EventPoster:
    error: Exception | None = None
    message_port_pub: Callable[[Any, Any], None]

    def finish(self) -> Iterable[Event]:
        """The events that only the end of the input brings."""
        return ()

    def _post(self, make_events: Callable[..., Iterable[Event]], *arguments: Any) -> None:
        try:
            for event in make_events(*arguments):
                self.message_port_pub(OUT, to_message(event))
        except Exception as error:
            log.error("%s stopped: %s", type(self).__name__, error, extra={"is_raised_later": True})
            self.error = self.error or error


class stream_decoder(_EventPoster, gr.sync_block):
    """Takes one stream and posts events on `out`."""

    def __init__(self, item_type: type[np.generic]) -> None:
        gr.sync_block.__init__(self, type(self).__name__, [item_type], None)
        self.message_port_register_out(OUT)

    def process(self, samples: np.ndarray) -> Iterable[Event]:
        """`samples` is the scheduler's buffer: copy what must outlive the call."""
        raise NotImplementedError

    def work(self, input_items: list[np.ndarray], output_items: list[np.ndarray]) -> int:
        self._post(self.process, input_items[0])
        return WORK_DONE if self.error else len(input_items[0])

    def stop(self) -> bool:
        self._post(self.finish)
        return True


class message_decoder(_EventPoster, gr.basic_block):
    """Takes messages on `in` and posts events on `out`."""

    def __init__(self) -> None:
        gr.basic_block.__init__(self, type(self).__name__, None, None)
        self.message_port_register_in(IN)
        self.message_port_register_out(OUT)
        self.set_msg_handler(IN, self.on_message)

    def process(self, message: Any) -> Iterable[Event]:
        raise NotImplementedError

    def on_message(self, message: Any) -> None:
        self._post(self.process, message)

    def drain(self) -> None:
        """Handles the messages that the scheduler leaves queued when their sender finishes."""
        while not self.empty_p(IN):
            self.on_message(self.delete_head_nowait(IN))

    def stop(self) -> bool:
        self.drain()
        self._post(self.finish)
        return True
