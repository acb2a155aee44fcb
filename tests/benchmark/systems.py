"""Linear systems: how reading and selecting grow, and how a costly box scales."""

import itertools
import json
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

from measure import BINARY, Settings, header, row, spawn

INVARIANTS = [["0", "0", "s", "0"], ["0", "0", "0", "t"], ["s", "0", "0", "0"], ["0", "t", "0", "0"]]
WORKERS = 32


def box_identities(dots: int, rank: int) -> Iterator[str]:
    """Integration by parts for the one-loop box with unit masses, in Kira's format."""
    for seed in itertools.product(range(-rank, dots + 2), repeat=4):
        if max(seed) < 1 or sum(max(a - 1, 0) for a in seed) > dots or sum(max(-a, 0) for a in seed) > rank:
            continue
        for j in range(4):
            terms = [(list(seed), f"d-({sum(seed)})")]
            for i in (i for i in range(4) if seed[i]):
                raised = [a + (k == i) for k, a in enumerate(seed)]
                terms.append((raised, f"{seed[i]}*({INVARIANTS[i][j]}-2)"))
                terms.append(([a - (k == j) for k, a in enumerate(raised)], str(-seed[i])))
            yield "".join(f"box{indices}*({factor})\n".replace(" ", "") for indices, factor in terms if max(indices) > 0)


def job(*arguments: object) -> tuple[dict[str, Any], float, float]:
    """The statistics, the wall time and the peak MiB of the median of three runs."""
    runs = sorted((spawn([BINARY, *arguments, "--format=json", "-q"]) for _ in range(3)), key=lambda run: run[2])
    status, output, wall, mebibytes = runs[1]
    if status:
        sys.exit(f"henselbox failed on {arguments}")
    return json.loads(output)["stats"], wall, mebibytes


def selecting(_: Settings) -> None:
    """One small target, so that nearly all the time is for reading, selecting, and checking all equations."""
    header("equations", "MB", "seconds", "MiB", "microseconds for each")
    for size in (6, 13, 25):
        with tempfile.NamedTemporaryFile("w", suffix=".kira") as file:
            count = sum(file.write(equation + "\n") > 0 for equation in box_identities(size, size))
            file.flush()
            _stats, wall, mebibytes = job("solve", file.name, "--only=box[2,1,1,1]", "--threads=1")
            row(count, file.tell() / 1e6, wall, round(mebibytes), wall / count * 1e6)


def workers(settings: Settings) -> None:
    """Each probe sleeps, so threads stand in for ranks. One worker would take the probes' time, and the host's own."""
    diamond = settings.cases / "field" / "ibp_diamond"
    system = ["solve", f"{diamond}.kira.gz", f"--only=@{diamond}.wanted", f"--free=@{diamond}.free"]
    cases = [("toeplitz 12", ["factor", "builtin:toeplitz", "--arg=12"], 10)]
    cases += [("ibp_diamond", system, delay) for delay in (10, 100) if diamond.parent.exists()]
    header("input", "ms a probe", "probes", "seconds", "speed-up", "share of the ideal")
    for name, arguments, delay in cases:
        own = job(*arguments, "--seed=1", "--threads=1")[1]
        stats, wall, _ = job(*arguments, "--seed=1", f"--threads={WORKERS}", f"--probe-delay={delay}")
        speedup = (own + stats["probes"] * delay / 1000) / wall
        row(name, delay, stats["probes"], wall, speedup, f"{speedup / WORKERS:.0%}")
