"""satstation simulate"""

import shlex
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..events import Event, format_time
from ..units import format_hz
from . import _options as options
from ._output import Printer
from ._payloads import payload_options, read_payloads
from ._running import ending_on_signal, progress_bar

if TYPE_CHECKING:
    from ..modes.selection import Wanted
    from ..modes.simulation import Simulation


@click.command()
@options.mode
@payload_options
@click.option(
    "--output",
    type=options.PATH,
    default="simulated.sigmf-meta",
    show_default=True,
    help="The file to write.",
)
@click.option(
    "--duration", "duration_s", type=options.POSITIVE, help="Seconds [default: 60, or the payloads']."
)
@click.option(
    "--snr",
    "snr_db",
    type=options.NUMBER,
    default="30",
    show_default=True,
    help="Es/N0 in dB where the satellite is nearest.",
)
@click.option("--seed", type=click.IntRange(0), default=0, help="Another number gives other noise.")
@click.option(
    "--format",
    "sample_format",
    type=click.Choice(["cu8", "cs8", "cs16", "cf32"], case_sensitive=False),
    default="cs16",
    show_default=True,
    help="The samples to write.",
)
@options.together(options.rate, options.center, options.start)
@options.wanted
@options.json
def simulate(
    texts: tuple[str, ...],
    frames: tuple[bytes, ...],
    paths: tuple[Path, ...],
    output: Path,
    sample_format: str,
    wanted: "Wanted",
    as_json: bool,
    **pass_options: Any,
) -> int:
    """Make a SigMF recording of a pass, with Doppler, path loss and noise.

    It sends the mode's own examples, or what --text, --hex and --file give, which repeat to fill
    --duration. With no --start it is the middle of a high pass, and with no elements an orbit is made up.
    """
    from ..modes.simulated_pass import PassOptions, mode_to_simulate, plan_pass, record

    if output.suffix != ".sigmf-meta":
        raise InputError(f"--output is SigMF; name it like {output.stem or 'pass'}.sigmf-meta")
    mode = mode_to_simulate(wanted)
    payloads = read_payloads(mode, texts, frames, paths)
    simulation = plan_pass(mode, wanted, PassOptions(**pass_options), payloads)
    with (
        ending_on_signal(lambda: None) as signals,
        progress_bar(output.name) as show,
        closing(record(simulation, output, sample_format)) as counts,
    ):
        for count in counts:
            show(count, simulation.sample_count)
            if signals:
                return 128 + signals[0]
    Printer(as_json).event(_summary(simulation, output))
    return 0


def _summary(simulation: "Simulation", output: Path) -> Event:
    from ..modes.simulated_pass import elements_path

    [downlink], site = simulation.downlinks, simulation.site
    arguments = [
        "decode",
        str(output),
        "--mode",
        downlink.mode.name,
        "--elements",
        str(elements_path(output)),
    ]
    arguments.append(f"--site={site.latitude_deg:.9g},{site.longitude_deg:.9g},{site.elevation_m:g}")
    if downlink.frequency_hz != simulation.center_hz:
        arguments += ["--frequency", f"{downlink.frequency_hz:.12g}"]
    return {
        "type": "summary",
        "file": str(output),
        "modes": [downlink.mode.name],
        "sample_rate": simulation.sample_rate,
        "duration": round(simulation.duration_s, 3),
        "center": simulation.center_hz,
        "start": format_time(simulation.start),
        "decode": arguments,
        "message": f"{output}: {simulation.duration_s:.1f} s of {downlink.mode.name} at "
        f"{format_hz(simulation.sample_rate, 'S/s')}. Decode it with\n  satstation {shlex.join(arguments)}",
    }
