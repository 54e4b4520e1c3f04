"""Runs the command and measures what it used."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_RUN = Path(__file__).resolve().parent.parent / "run"


@dataclass(frozen=True)
class Measured:
    events: list[dict[str, Any]]
    cpu_s: float  # all threads, start-up included
    peak_mb: float


def measure(*arguments: object) -> Measured:
    with subprocess.Popen([_RUN, *map(str, arguments), "--json"], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        events = [json.loads(line) for line in process.stdout]
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise RuntimeError(f"satstation {' '.join(map(str, arguments))} failed")
    return Measured(events, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
