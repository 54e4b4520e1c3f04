"""Packet modes: any modulation under any framing, named MODULATION:BAUD:FRAMING."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gnuradio import _satstation

from ..errors import InputError
from ..packets import ao40, ax25, ax100, csp, fsk_frame, funcube, ngham
from ..signals.modulations import check_modulation, modulate
from ..units import parse_number
from .demodulators import channel_rate, demodulator
from .mode import Block, Mode, Receiver, Reception


def _text_bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


@dataclass(frozen=True)
class Framing:
    deframer: Callable[..., Block]
    encode: Callable[..., np.ndarray]
    parse: Callable[[bytes], dict[str, Any]] = lambda frame: {}
    frame_of_text: Callable[[str], bytes] = _text_bytes
    is_differential: bool = False  # on PSK. The deframer undoes that itself, which gains a decibel


def _ax25(g3ruh: bool) -> Framing:
    deframer = partial(_satstation.ax25_deframer, g3ruh)
    return Framing(deframer, partial(ax25.encode, g3ruh=g3ruh), ax25.parse, ax25.frame_of_text)


def _ax100(variant: str, encode: Callable[[bytes], np.ndarray]) -> Framing:
    deframer = partial(_satstation.ax100_deframer, variant)
    return Framing(deframer, encode, csp.parse, lambda text: csp.packet_of(_text_bytes(text)))


FRAMINGS = {
    "ax25": _ax25(g3ruh=False),
    "ax25-g3ruh": _ax25(g3ruh=True),
    "ngham": Framing(_satstation.ngham_deframer, ngham.encode),
    "ao40": Framing(_satstation.ao40_deframer, ao40.encode, funcube.parse, is_differential=True),
    "ax100-asm": _ax100("asm", ax100.encode_asm),
    "ax100-rs": _ax100("rs", ax100.encode_rs),
}
UPSAT_UPLINK = Framing(
    _satstation.upsat_deframer,
    fsk_frame.encode_upsat,
    ax25.parse,
    partial(ax25.frame_of_text, destination="ON02GR"),
)


@dataclass
class PacketMode(Mode):
    """Modes with the same `demodulation` and `symbol_rate` can share a demodulator."""

    name: str
    modulation: str
    symbol_rate: float
    framing: Framing
    deviation_hz: float | None = None
    bt: float = 0.5

    def __post_init__(self) -> None:
        self._is_differential = self.framing.is_differential and self.modulation.endswith("bpsk")
        self.demodulation = "bpsk" if self._is_differential else self.modulation
        self.channel_rate = channel_rate(self.demodulation, self.symbol_rate)

    def deframer(self) -> Block:
        if self.framing.is_differential:
            return self.framing.deframer(self._is_differential)
        return self.framing.deframer()

    def receiver(self, reception: Reception) -> Receiver:
        symbols = demodulator(self.demodulation, self.symbol_rate, reception, self.deviation_hz)
        return Receiver([symbols, self.deframer()])

    def parse(self, frame: bytes, satellite: str | None = None) -> dict[str, Any]:
        return self.framing.parse(frame)

    def modulate(self, payload: bytes, sample_rate: float) -> Iterator[np.ndarray]:
        return self.modulate_bits(self.framing.encode(payload), sample_rate)

    def modulate_bits(self, bits: np.ndarray, sample_rate: float) -> Iterator[np.ndarray]:
        modulation = "dbpsk" if self._is_differential else self.modulation
        return modulate(modulation, bits, self.symbol_rate, sample_rate, self.deviation_hz, self.bt)

    def example_payload(self, number: int, duration_s: float) -> bytes:
        return self.framing.frame_of_text(
            f"Simulated packet {number} from gr-satstation, sent as {self.name}"
        )


def create(name: str) -> PacketMode:
    if name == "upsat-uplink":
        return PacketMode(name, "fsk", 1200, UPSAT_UPLINK, deviation_hz=3997, bt=1.0)
    if name.count(":") != 2:
        raise InputError(f"mode {name!r} is not MODULATION:BAUD:FRAMING; write it like gmsk:9600:ngham")
    modulation, baud_text, framing = (part.strip() for part in name.split(":"))
    try:
        baud = parse_number(baud_text)
    except InputError:
        raise InputError(f"{baud_text!r} is not a baud rate; write it like gmsk:9600:ngham") from None
    check_modulation(modulation, baud)
    if framing not in FRAMINGS:
        raise InputError(f"unknown framing {framing!r}; use one of {', '.join(FRAMINGS)}")
    return PacketMode(f"{modulation}:{baud:.10g}:{framing}", modulation, baud, FRAMINGS[framing])
