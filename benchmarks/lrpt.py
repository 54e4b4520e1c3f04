"""LRPT: the cost of a 15-minute pass and of noise, and the weakest signal that gives frames."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from gnuradio.satstation.modes import parse_mode

from ._measure import Measured, measure

RATE = 160_000
PASS_S = 15 * 60
FRAME_S = 8192 / 72000


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _whole_pass(folder)
        noise = _decode(folder, [np.zeros(RATE, np.complex64)] * 120, snr_db=0)
        print(f"2 minutes of noise: {noise.cpu_s:.1f} CPU s")
        _sensitivity(folder)


def _whole_pass(folder: Path) -> None:
    recording = folder / "pass.sigmf-meta"
    options = ("--mode", "lrpt", "--duration", PASS_S, "--snr", 15, "--rate", RATE, "--format", "cs8")
    [simulated] = measure("simulate", *options, "--output", recording).events
    result = measure(*simulated["decode"], "--out", folder)
    print(
        f"15-minute pass with maps: {result.cpu_s:.1f} CPU s, {PASS_S / result.cpu_s:.0f}x real time, "
        f"{result.peak_mb:.0f} MB, {_count_frames(result)} frames"
    )


def _sensitivity(folder: Path) -> None:
    mode = parse_mode("lrpt")
    pieces = list(mode.modulate(mode.example_payload(0, 24), RATE))
    sent = int(sum(map(len, pieces)) / RATE / FRAME_S)
    for snr_db in (1.0, 1.2, 1.4, 1.6):
        print(f"Es/N0 {snr_db} dB: {_count_frames(_decode(folder, pieces, snr_db))} of {sent} frames")


def _decode(folder: Path, pieces: Iterable[np.ndarray], snr_db: float) -> Measured:
    rng, path = np.random.default_rng(0), folder / "noisy.cs8"
    noise_rms = np.sqrt(RATE / 72000 / 2 / 10 ** (snr_db / 10))
    with path.open("wb") as file:
        for piece in pieces:
            parts = piece.view(np.float32) + noise_rms * rng.standard_normal(2 * len(piece), np.float32)
            file.write(np.rint(20 * parts).clip(-127, 127).astype(np.int8).tobytes())
    return measure("decode", path, "--mode", "lrpt", "--format", "cs8", "--rate", RATE, "--out", folder)


def _count_frames(result: Measured) -> int:
    return sum(event["type"] == "frame" for event in result.events)
