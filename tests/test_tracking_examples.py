import os
import re
import subprocess
import sys

from conftest import ROOT
from stand_ins import free_port

PAYLOAD = "54 45 53 54"


def output_of(example, folder, *arguments):
    def run(*command):
        environment = {**os.environ, "HOME": str(folder)}
        return subprocess.check_output(command, cwd=folder, env=environment, text=True, timeout=120)

    run("grcc", ROOT / "examples" / f"{example}.grc")
    return run(sys.executable, f"{example}.py", *arguments)


def test_the_tracked_receiver_takes_out_ten_kilohertz(tmp_path):
    output = output_of("tracked_receiver", tmp_path)
    assert output.count(PAYLOAD) == 3
    assert max(abs(float(hz)) for hz in re.findall(r"frequency_error \. (\S+)\)", output)) < 20


def test_the_gpredict_receiver_decodes_and_ends_with_its_stream(tmp_path):
    assert (
        output_of("gpredict_receiver", tmp_path, "--seconds=1", f"--port={free_port()}").count(PAYLOAD) == 4
    )
