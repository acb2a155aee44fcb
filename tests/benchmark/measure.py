"""Running one job of either program in a process of its own."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / "target" / "release" / "henselbox"


@dataclass
class Settings:
    cap: int
    cases: Path
    plot: Path | None
    flint: Path | None
    release: Path | None

    def files(self, *patterns: str) -> list[Path]:
        found = sorted(path for pattern in patterns for path in (self.cases / "cases").glob(pattern))
        if not found:
            print(f"skipped {', '.join(patterns)}: not found under --cases", file=sys.stderr)
        return found


@dataclass
class Run:
    """A finished job. `shape` lists each factor's terms and multiplicity, and is None past the cap."""

    wall: float
    seconds: float
    mebibytes: float
    shape: list[tuple[int, int]] | None
    probes: int = 0


def spawn(command: Sequence[object]) -> tuple[int, str, float, float]:
    """The exit status, the output without its polynomials, the wall time and the peak MiB."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        kept, inside = [], False
        while piece := output.readline(1 << 20):
            text = '"polynomial": "' + piece if inside else piece
            inside = re.search(r'"polynomial": "[^"]*$', text) is not None
            kept.append(re.sub(r'"polynomial": "[^"]*("|$)', "", text))
    return process.returncode, "".join(kept).replace("{,", "{"), wall, usage.ru_maxrss / 1024


def henselbox(*arguments: object, repeats: int = 1, launcher: Sequence[object] = (BINARY,)) -> Run:
    """The median of `repeats` runs of `henselbox factor`, each with its own seed."""
    runs = []
    for seed in range(repeats):
        status, output, wall, mebibytes = spawn([*launcher, "factor", *arguments, "--format=json", f"--seed={seed}"])
        if status:
            sys.exit(f"henselbox failed on {arguments}")
        answer = json.loads(output)
        shape = sorted((factor["terms"], factor["multiplicity"]) for factor in answer["factors"])
        runs.append(Run(wall, answer["stats"]["seconds"], mebibytes, shape, answer["stats"]["probes"]))
    return sorted(runs, key=lambda run: run.wall)[repeats // 2]


def flint(cap: int, *task: object) -> Run:
    """One task of peer.py. Its `seconds` leave out starting Python and building the input."""
    status, output, wall, mebibytes = spawn([sys.executable, Path(__file__).with_name("peer.py"), cap, *task])
    if status == -signal.SIGALRM:
        return Run(wall, cap, mebibytes, None)
    if status:
        sys.exit(f"FLINT failed on {task}")
    seconds, shape = json.loads(output)
    return Run(wall, seconds, mebibytes, sorted(map(tuple, shape)))


def ratio(ours: Sequence[Run], theirs: Sequence[Run], whole_process: bool = False) -> str:
    """FLINT's total time over ours. It is a lower bound if FLINT hit its cap."""
    if any(peer.shape not in (None, own.shape) for own, peer in zip(ours, theirs, strict=True)):
        sys.exit("henselbox and FLINT disagree")
    value = sum(run.seconds for run in theirs) / sum(run.wall if whole_process else run.seconds for run in ours)
    bound = "> " if any(run.shape is None for run in theirs) else ""
    return f"{bound}{value:,.{0 if value >= 20 else 2}f}x"


def row(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    shown = (f"{c:,}" if isinstance(c, int) else f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells)
    print("|", " | ".join(shown), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    print("|---" * len(titles) + "|")
