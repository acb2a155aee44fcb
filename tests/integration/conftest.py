"""Tests that need other tools. .ci/run installs them."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def sh(tmp_path):
    """Runs a shell command in a new folder, with the release build on the path, and returns its output."""
    environment = os.environ | {"PATH": f"{ROOT}/target/release:{os.environ['PATH']}", "ROOT": str(ROOT)}

    def run(command, text="", status=0):
        arguments = ["bash", "-eo", "pipefail", "-c", command]
        done = subprocess.run(arguments, input=text, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == status, f"{command}\n{done.stdout}\n{done.stderr}"
        return (done.stderr if status else done.stdout).strip()

    return run
