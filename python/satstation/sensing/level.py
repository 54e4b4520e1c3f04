"""How strong a stream is just now."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

LEVEL_S = 0.1
_BINS = 512
_TINY = 1e-20


@dataclass(frozen=True)
class Level:
    power_dbfs: float
    snr_db: (
        float | None
    )  # the strongest place in any channel over the noise floor, which noise alone puts near 1


def measure_level(
    samples: np.ndarray, sample_rate: float, offsets_hz: Sequence[tuple[float, float]]
) -> Level | None:
    """`offsets_hz` are the edges of the channels, from the centre of IQ."""
    if len(samples) < _BINS:
        return None
    power_dbfs = round(10 * float(np.log10(np.mean(np.abs(samples) ** 2) + _TINY)), 1)
    frames = samples[: len(samples) // _BINS * _BINS].reshape(-1, _BINS)
    powers = np.mean(np.abs(np.fft.fft(frames * np.hanning(_BINS))) ** 2, axis=0) + _TINY
    bins_hz = np.fft.fftfreq(_BINS, 1 / sample_rate)
    inside = [powers[(low <= bins_hz) & (bins_hz <= high)] for low, high in offsets_hz]
    peaks = [each.max() for each in inside if len(each)]
    return Level(
        power_dbfs, round(10 * float(np.log10(max(peaks) / np.median(powers))), 1) if peaks else None
    )
