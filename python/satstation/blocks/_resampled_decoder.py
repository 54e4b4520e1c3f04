"""A base for receivers that take IQ or audio at any rate, and work at a rate of their own."""

import threading
from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
import pmt
from gnuradio import _satstation, blocks, gr

from ..events import Event
from ._bases import message_decoder, stream_decoder
from ._messages import OUT

_BUFFER_ITEMS = 1 << 17


class Decoder(Protocol):
    def process(self, samples: np.ndarray) -> Iterable[Event]: ...
    def finish(self) -> Iterable[Event]: ...


class _decoder_block(stream_decoder):
    def __init__(self, decoder: Decoder) -> None:
        super().__init__(np.complex64)
        self._decoder = decoder
        self.has_stopped = threading.Event()

    def process(self, samples: np.ndarray) -> Iterable[Event]:
        return self._decoder.process(samples)

    def finish(self) -> Iterable[Event]:
        return self._decoder.finish()

    def stop(self) -> bool:
        super().stop()
        self.has_stopped.set()
        return True


class _relay(message_decoder):
    """The scheduler ends a block's listeners before it stops the block, so they would miss its last
    events. This passes messages on, and holds back the end until those have come."""

    def __init__(self, sender_has_stopped: threading.Event) -> None:
        super().__init__()
        self._sender_has_stopped = sender_has_stopped
        self.set_msg_handler(pmt.intern("system"), self.on_system_message)

    def process(self, message: Any) -> Iterable[Event]:
        self.message_port_pub(OUT, message)
        return ()

    def on_system_message(self, message: Any) -> None:
        self.drain()
        self.system_handler(message)

    def drain(self) -> None:
        self._sender_has_stopped.wait()
        super().drain()


class resampled_decoder(gr.hier_block2):
    """Gives `decoder` the band around `offset_hz` as complex samples, and posts its events on `out`."""

    def __init__(
        self, decoder: Decoder, is_iq: bool, input_rate: float, decoder_rate: float, offset_hz: float = 0.0
    ) -> None:
        item_size = gr.sizeof_gr_complex if is_iq else gr.sizeof_float
        super().__init__(type(self).__name__, gr.io_signature(1, 1, item_size), gr.io_signature(0, 0, 0))
        self.message_port_register_hier_out("out")
        self._decoder_block = _decoder_block(decoder)
        chain = [] if is_iq else [blocks.float_to_complex()]
        chain.append(_satstation.front_end(input_rate, decoder_rate, offset_hz))
        for block in chain:
            block.set_min_output_buffer(_BUFFER_ITEMS)
        self.connect(self, *chain, self._decoder_block)
        self._relay = _relay(self._decoder_block.has_stopped)
        self.msg_connect(self._decoder_block, "out", self._relay, "in")
        self.msg_connect(self._relay, "out", self, "out")

    @property
    def error(self) -> Exception | None:
        return self._decoder_block.error
