"""satstation decode"""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import _options as options
from ._output import Printer
from ._running import ending_on_signal, progress_bar

if TYPE_CHECKING:
    from ..modes.decoding import RecordingOptions
    from ..modes.selection import Wanted

log = logging.getLogger(__name__)


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@options.mode
@options.wanted
@options.recording
@options.out
@options.json
def decode(
    paths: tuple[Path, ...],
    wanted: "Wanted",
    recording_options: "RecordingOptions",
    out_folder: Path,
    as_json: bool,
) -> int:
    """Turn recordings into frames, pictures and text.

    FILE is WAV, FLAC, Ogg, MP3, SigMF or raw samples; - is standard input. With --elements and --site,
    IQ is Doppler-corrected.
    """
    from ..modes.decoding import Decoding, found_anything

    printer, found = Printer(as_json), False
    for path in paths:
        decoding = Decoding(path, wanted, out_folder, recording_options)
        with ending_on_signal(decoding.end) as signals, progress_bar(path.name) as decoding.on_progress:
            for event in decoding:
                printer.event(event)
        found = found or found_anything(event)
        if signals:
            return 128 + signals[0]
    if not found:
        log.warning("nothing decoded: the signal may be too weak, off tune, or in another mode")
    return 0 if found else 1
