"""A carrier keyed with Morse code."""

from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from ..packets import morse

USUAL_WPM = 20.0
_EDGE_S = 0.005  # keeps key clicks within 200 Hz


def cw(text: str, sample_rate: float, wpm: float = USUAL_WPM) -> Iterator[np.ndarray]:
    """Pieces of complex64, with unit power while the key is down. They end with the space of a word."""
    if not 1 <= wpm <= 100:
        raise InputError(f"{wpm:g} words a minute is out of range; use 1 to 100")
    return _keyed(morse.encode(text), sample_rate * morse.DIT_S_AT_1_WPM / wpm, sample_rate * _EDGE_S)


def _keyed(keying: list[tuple[int, int]], dit_samples: float, edge_samples: float) -> Iterator[np.ndarray]:
    for mark, space in keying:
        times = np.arange(round((mark + space) * dit_samples), dtype=np.float32)
        height = np.minimum(times / edge_samples, 1 + (mark * dit_samples - times) / edge_samples)
        yield (np.sin(np.pi / 2 * height.clip(0, 1)) ** 2).astype(np.complex64)
