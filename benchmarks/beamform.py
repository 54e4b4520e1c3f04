"""Four channels at 1 MS/s: the share of a core that beamforming takes, beyond start-up."""

import tempfile
import time
from pathlib import Path

from gnuradio import blocks, gr, satstation

from ._measure import measure

RATE, SECONDS, ANTENNAS = 1_000_000, 10, 4
SCENE = ("--mode", "gmsk:9600:ngham", "--antennas", ANTENNAS, "--satellites", 2, "--interferer", "200,5")


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        long, short = (_simulate(folder, seconds) for seconds in (SECONDS + 1, 1))
        for label, end in (("two beams, two nulls each", None), ("blind", 1 + ANTENNAS)):
            runs = [measure(*each[:end], "--output", folder / "beam.sigmf-meta") for each in (long, short)]
            share = (runs[0].cpu_s - runs[1].cpu_s) / SECONDS
            print(f"beamform, {label}: {share:.2f} of a core, {runs[0].peak_mb:.0f} MB")
        print(f"the block, two beams, with its sources: {_block_s(long) / (SECONDS + 1):.2f} of a core")


def _simulate(folder: Path, seconds: int) -> list[str]:
    output = folder / f"pass{seconds}.sigmf-meta"
    [summary] = measure("simulate", *SCENE, "--rate", RATE, "--duration", seconds, "--output", output).events
    return list(summary["beamform"])


def _block_s(command: list[str]) -> float:
    graph = gr.top_block()
    sources = [satstation.recording_source(path) for path in command[1 : 1 + ANTENNAS]]
    beamformer = satstation.beamformer(
        RATE,
        beams=["Simulated satellite", "Other 1"],
        nulls=[(200, 5)],
        frequency_hz=sources[0].recording.center_hz,
        training=command[command.index("--training") + 1],
        elements=command[command.index("--elements") + 1],
        site="48,11",
        start_time=sources[0].recording.start.timestamp(),
    )
    for port, source in enumerate(sources):
        graph.connect(source, (beamformer, port))
    for port in range(2):
        graph.connect((beamformer, port), blocks.null_sink(gr.sizeof_gr_complex))
    before_s = time.process_time()
    graph.run()
    return time.process_time() - before_s
