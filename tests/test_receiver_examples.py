import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("blind_array", "54 45 53 54"),
        ("signal_detector", "(start . 4)"),
        ("waterfall_saver", "drift-waterfall.png"),
        ("cw_loopback", "CQ CQ DE N0CALL K"),
        ("fitsat_loopback", "(complete . #t)"),
        ("voice_recorder", "voice-fm.wav"),
    ],
)
def test_the_example_compiles_ends_and_prints_its_last_event(tmp_path, name, printed):
    for command in (["grcc", "-o", ".", EXAMPLES / f"{name}.grc"], [sys.executable, f"{name}.py"]):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=True)
    assert printed in done.stdout
