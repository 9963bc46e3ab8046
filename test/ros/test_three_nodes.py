"""The three nodes as processes, through `rlp_nav demo`."""

import os
import re
import signal
import subprocess
import sys

import pytest
from flying import scenario

from rlp_nav.settings import files

PAPER = {1: 5.812, 2: 5.592, 3: 5.399}


def start_demo(folder, *arguments, **changes):
    files.write(path := folder / 'scene.yaml', scenario(**changes).given)
    command = [sys.executable, '-m', 'rlp_nav', 'demo', str(path), *arguments]
    return subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, text=True, start_new_session=True
    )


def finish(demo):
    """Return what the demo printed, having checked that it left no process behind."""
    try:
        output = demo.communicate(timeout=120)[0]
    finally:
        with pytest.raises(ProcessLookupError):
            os.killpg(demo.pid, signal.SIGKILL)
    return output


def test_at_50_hz_each_level_arrives_within_3_percent_of_the_paper(tmp_path):
    lengths = {}
    for level in PAPER:
        demo = start_demo(tmp_path, '--level', str(level), sim__clock_speed=4.0)
        output = finish(demo)
        assert demo.returncode == 0, output
        lengths[level] = float(re.search(r'arrived .* path length ([\d.]+) m', output)[1])
    assert lengths == pytest.approx(PAPER, rel=0.03)
    assert lengths[3] < lengths[2] < lengths[1]
    assert (tmp_path / 'demo.png').read_bytes().startswith(b'\x89PNG')


def test_an_interrupted_demo_on_real_time_leaves_no_process(tmp_path):
    demo = start_demo(tmp_path, sim__start__x=-500.0, sim__start__delay=0.0)
    assert any('m to go' in line for line in demo.stdout)
    demo.terminate()
    finish(demo)
    assert demo.returncode == 128 + signal.SIGTERM
