"""What the catalogue knows of a satellite."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..errors import InputError

if TYPE_CHECKING:
    from ..orbit.elements import Elements


@dataclass(frozen=True)
class Transmitter:
    mode: str  # ours, or as its source names it when we lack it
    frequency_hz: float | None = None
    name: str = ""
    is_supported: bool = True


@dataclass(frozen=True)
class Transponder:
    """A linear transponder, by the edges of its two bands."""

    uplink_hz: tuple[float, float]
    downlink_hz: tuple[float, float]
    is_inverting: bool = False

    def carries(self, downlink_hz: float) -> bool:
        return min(self.downlink_hz) <= downlink_hz <= max(self.downlink_hz)

    def uplink_for(self, downlink_hz: float) -> float:
        """What the satellite must hear to send on `downlink_hz`."""
        into_band_hz = downlink_hz - min(self.downlink_hz)
        return max(self.uplink_hz) - into_band_hz if self.is_inverting else min(self.uplink_hz) + into_band_hz


@dataclass(frozen=True)
class Satellite:
    name: str
    norad: int | None = None
    alternative_names: tuple[str, ...] = ()
    state: str = ""
    transmitters: tuple[Transmitter, ...] = ()
    uplinks: tuple[Transmitter, ...] = ()
    transponder: Transponder | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.alternative_names)

    def is_called(self, name: str) -> bool:
        return is_called(name, self.norad, *self.names)


@dataclass(frozen=True)
class Target:
    """The satellite that a command works on, as far as it is known."""

    name: str | None = None
    elements: Elements | None = None
    transmitters: list[Transmitter] = field(default_factory=list)  # the downlinks that we can decode
    satellite: Satellite | None = None

    def required_elements(self) -> Elements:
        if self.name is None:
            raise InputError("no satellite is named; give --sat or --elements")
        if self.elements is None:
            raise InputError(
                f"there are no elements for {self.name}; run `satstation update` or give --elements"
            )
        return self.elements

    def usual_frequency_hz(self) -> float:
        """Of the first downlink, whether or not we can decode it."""
        for transmitter in self.satellite.transmitters if self.satellite else ():
            if transmitter.frequency_hz:
                return transmitter.frequency_hz
        raise InputError("the frequency is not known; give --frequency")


def is_called(wanted: str, norad: int | None, *names: str) -> bool:
    """`iss`, `Zarya` and `25544` all mean 25544, ISS (ZARYA)."""
    key = name_key(wanted)
    parts = (part for name in names for part in (name, *re.split(r"[()]", name)))
    return bool(key) and ((norad is not None and key == str(norad)) or key in map(name_key, parts))


def name_key(name: str) -> str:
    """A name without what people vary: case, punctuation and leading zeros."""
    return re.sub(r"[\W_]", "", name.casefold()).lstrip("0")
