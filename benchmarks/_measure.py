"""Runs the command and measures what it used."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_RUN = Path(__file__).resolve().parent.parent / "run"
# A process starts with its parent's peak memory as its own, so the parent has to be a small one.
_PARENT = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print([os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024])
"""


@dataclass(frozen=True)
class Measured:
    events: list[dict[str, Any]]
    cpu_s: float  # all threads, start-up included
    peak_mb: float


def measure(*arguments: object) -> Measured:
    words = [*map(str, arguments), "--json"]
    done = subprocess.run([sys.executable, "-Sc", _PARENT, _RUN, *words], capture_output=True, check=True)
    *events, (status, cpu_s, peak_mb) = map(json.loads, done.stdout.splitlines())
    if status not in (0, 1):
        raise RuntimeError(f"satstation {' '.join(words)} failed: {done.stderr.decode()}")
    return Measured(events, cpu_s, peak_mb)
