"""One recording in, its events out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from ..blocks.recording_source import recording_source
from ..errors import InputError
from ..events import Event, format_time
from ..recordings import Recording, open_recording
from ..units import format_hz
from . import MODE_OF_SUFFIX, parse_mode
from .channel import Stream
from .flowgraph import Flowgraph
from .mode import Reception
from .selection import Wanted, select_channels

RESULT_COUNTS = {"frame": "frames", "image": "images", "text": "texts", "audio": "sounds"}


@dataclass(frozen=True)
class RecordingOptions:
    """What the user says about a recording, which overrides its header and its name."""

    sample_format: str | None = None
    sample_rate: float | None = None
    center_hz: float | None = None
    start: datetime | None = None
    clock_offset_s: float = 0.0

    def open(self, path: Path) -> Recording:
        return open_recording(
            path,
            sample_format=self.sample_format,
            sample_rate=self.sample_rate,
            center_hz=self.center_hz,
            start=self.start,
        )

    def corrected(self, start: datetime | None) -> datetime | None:
        return start and start + timedelta(seconds=self.clock_offset_s)

    def stream(self, recording: Recording) -> Stream:
        start = self.corrected(recording.start)
        return Stream(recording.sample_rate, recording.sample_format, recording.center_hz, start)


class Decoding:
    """Iterate over it for the events, which end with a summary."""

    def __init__(
        self, path: Path, wanted: Wanted, out_folder: Path, options: RecordingOptions | None = None
    ) -> None:
        self.path, self.wanted, self.options = path, wanted, options or RecordingOptions()
        self.output_stem = out_folder / ("stdin" if str(path) == "-" else path.stem)
        self.on_progress: Callable[[int, int | None], None] = lambda samples_read, sample_count: None
        self._source: recording_source | None = None

    def end(self) -> None:
        """Stops reading. What was read still gives its events."""
        if self._source is not None:
            self._source.end()

    def __iter__(self) -> Iterator[Event]:
        counts: Counter[str] = Counter()
        facts: Event = {}
        holds_samples = self.options.sample_format or self.path.suffix.lower() not in MODE_OF_SUFFIX
        for event in self._decode_samples(facts) if holds_samples else self._decode_other(facts):
            counts[event["type"]] += 1
            yield event
        totals = {plural: counts[kind] for kind, plural in RESULT_COUNTS.items()}
        summary = {"type": "summary", "file": str(self.path), **totals, **facts}
        yield summary | {"message": describe_summary(summary)}

    def _decode_other(self, facts: Event) -> Iterator[Event]:
        mode = parse_mode(self.wanted.mode_name or MODE_OF_SUFFIX[self.path.suffix.lower()])
        start = self.options.corrected(self.options.start)
        target = self.wanted.target(start)
        facts.update(modes=[mode.name], input=f"{self.path.suffix} file", start=format_time(start))
        yield from mode.decode_file(
            self.path, Reception(0.0, False, self.output_stem, start, target.elements, target.name)
        )

    def _decode_samples(self, facts: Event) -> Generator[Event, None, None]:
        with self.options.open(self.path) as recording:
            stream = self.options.stream(recording)
            channels = select_channels(self.wanted, stream)
            if not channels:
                raise InputError("the mode is not known; give --mode or --sat")
            source = self._source = recording_source(recording)
            graph = Flowgraph(source, stream)
            for channel in channels:
                graph.add_mode(channel.mode, channel.tuning, self.output_stem, channel.satellite)
            yield from graph.run(lambda: self.on_progress(source.samples_read, recording.sample_count))
        facts.update(
            modes=[channel.mode.name for channel in channels],
            input=f"{recording.description}, {'IQ' if stream.is_iq else 'audio'}",
            sample_rate=stream.sample_rate,
            duration=round(source.samples_read / stream.sample_rate, 3),
            center=stream.center_hz,
            start=format_time(stream.start),
            doppler_corrected=stream.is_iq and any(channel.tuning.is_tracked for channel in channels),
        )


def found_anything(summary: Event) -> bool:
    return any(summary.get(plural) for plural in RESULT_COUNTS.values())


def describe_summary(summary: Event) -> str:
    found = [
        f"{summary[plural]} {plural if summary[plural] > 1 else plural[:-1]}"
        for plural in RESULT_COUNTS.values()
        if summary[plural]
    ]
    facts = [summary["input"]]
    if "sample_rate" in summary:
        facts.append(f"{summary['duration']:.1f} s at {format_hz(summary['sample_rate'], 'S/s')}")
    if summary.get("doppler_corrected"):
        facts.append("Doppler-corrected")
    modes = " and ".join(summary["modes"])
    return f"{summary['file']}: {', '.join(found) or 'nothing'} as {modes} ({', '.join(facts)})"
