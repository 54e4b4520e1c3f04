"""8-bit IQ from 2.4 MS/s to 48 kS/s: extract, with Doppler correction, against GNU Radio's own blocks."""

import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import blocks, filter, gr
from gnuradio.fft import window

from ._measure import measure

RATE, SECONDS = 2_400_000, 100
ELEMENTS = """\
1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927
2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537
"""


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        second = np.random.default_rng(1).integers(-50, 50, 2 * RATE, np.int8).tobytes()
        (folder / "long.cs8").write_bytes(second * SECONDS)
        (folder / "short.cs8").write_bytes(second[:10000])
        (folder / "iss.tle").write_text(ELEMENTS)
        ours = min(_extract_s(folder, "long.cs8") for _ in range(3)) - _extract_s(folder, "short.cs8")
        stock = min(_stock_s(folder) for _ in range(3))
    for label, cpu_s in (("satstation extract", ours), ("stock blocks", stock)):
        print(f"{label:18} {RATE * SECONDS / cpu_s / 1e6:5.0f} MS per CPU second")
    print(f"{stock / ours:.1f} times as fast")


def _extract_s(folder: Path, name: str) -> float:
    tuning = (
        "--rate",
        RATE,
        "--center",
        "437.7M",
        "--frequency",
        "437.8M",
        "--start",
        "2008-09-20T12:54:00Z",
    )
    orbit = ("--elements", folder / "iss.tle", "--site=-22.4,-107")
    return measure("extract", folder / name, *tuning, *orbit, "--output", folder / "channel.sigmf-meta").cpu_s


def _stock_s(folder: Path) -> float:
    """Two decimating filters of the same quality, and a rotator for Doppler."""
    graph, rate = gr.top_block(), RATE
    chain = [blocks.file_source(2, str(folder / "long.cs8")), blocks.interleaved_char_to_complex(True, 128)]
    for decimation in (10, 5):
        transition_hz = rate / decimation - 48e3 if decimation == 10 else 9600
        taps = filter.firdes.low_pass_2(
            1, rate, 19200 + transition_hz / 2, transition_hz, 80, window.WIN_BLACKMAN_hARRIS
        )
        is_first = rate == RATE
        chain.append(
            filter.freq_xlating_fir_filter_ccf(decimation, taps, 100e3, rate)
            if is_first
            else filter.fir_filter_ccf(decimation, taps)
        )
        rate //= decimation
    chain.append(blocks.rotator_cc(0.1))
    for block in chain:
        block.set_min_output_buffer(1 << 17)
    graph.connect(*chain, blocks.file_sink(gr.sizeof_gr_complex, str(folder / "stock.cf32")))
    before_s = time.process_time()
    graph.run()
    return time.process_time() - before_s
