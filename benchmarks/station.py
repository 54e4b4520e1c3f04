"""The station through 200 accelerated passes, each received and decoded: does anything grow?"""

import json
import subprocess
import tempfile
import time
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path

import psutil
from gnuradio.satstation.orbit.elements import Elements, omm_record

_RUN = Path(__file__).resolve().parent.parent / "run"
_PASSES, _SPEED = 200, 500
_START = datetime(2025, 3, 1, tzinfo=UTC)
_SATELLITES, _REVOLUTIONS_PER_DAY = 4, 14.1


def _write_settings(folder: Path) -> Path:
    """Polar orbits cross the pole every time round. Each pass over it lasts a quarter of a minute."""
    period = timedelta(days=1) / _REVOLUTIONS_PER_DAY
    orbits = [
        Elements(f"SAT-{n}", None, _START + period * n / _SATELLITES, _REVOLUTIONS_PER_DAY, 1e-4, 90, 0, 0, 0)
        for n in range(_SATELLITES)
    ]
    (folder / "elements.json").write_text(json.dumps(list(map(omm_record, orbits))))
    settings = {
        "site": [90, 0],
        "folder": "store",
        "quota": "20 MB",
        "elements": "elements.json",
        "min_elevation": 86,
        "devices": {"sdr": {"device": "simulated"}},
        "rotator": {"device": "simulated", "slew": [60, 30], "park": [180, 0]},
        "satellites": [
            {"sat": each.name, "mode": "gmsk:9600:ngham", "frequency": "145.9M"} for each in orbits
        ],
        "web": {"port": 0},
    }
    (folder / "station.yaml").write_text(json.dumps(settings))
    return folder / "station.yaml"


def run() -> None:
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        options = (
            "--config",
            _write_settings(Path(folder)),
            "--start",
            _START.isoformat(),
            "--speed",
            _SPEED,
        )
        command = [str(word) for word in (_RUN, "station", "run", "--json", *options)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            station, started = psutil.Process(process.pid), time.monotonic()
            print("passes  seconds  memory MB  descriptors  threads")
            for event in map(json.loads, process.stdout):
                if event["type"] == "observation" and outcomes.total() < _PASSES:
                    outcomes[f"{event['status']} and {event['rating']}"] += 1
                    if outcomes.total() % 25 == 0:
                        print(
                            f"{outcomes.total():6} {time.monotonic() - started:8.0f} "
                            f"{station.memory_info().rss / 1e6:10.1f} {station.num_fds():12} "
                            f"{station.num_threads():8}",
                            flush=True,
                        )
                    if outcomes.total() == _PASSES:
                        process.terminate()
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
