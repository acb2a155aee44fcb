"""Linear systems: public ones, how reading and selecting grow, and how a costly box scales."""

import itertools
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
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
            yield "".join(
                f"box{indices}*({factor})\n".replace(" ", "") for indices, factor in terms if max(indices) > 0
            )


def job(*arguments: object, repeats: int = 3, binary: Path = BINARY) -> tuple[dict[str, Any], float, float]:
    """The statistics, the wall time and the peak MiB of the median run."""
    runs = sorted((spawn([binary, *arguments, "--format=json", "-q"]) for _ in range(repeats)), key=lambda run: run[2])
    status, output, wall, mebibytes = runs[repeats // 2]
    if status:
        sys.exit(f"henselbox failed on {arguments}")
    return json.loads(output[output.rindex('"stats": ') + 9 :].strip()[:-1]), wall, mebibytes


def reduction(family: Path, only: str = "") -> list[str]:
    return ["solve", f"{family}.kira.gz", f"--only={only or f'@{family}.wanted'}", f"--free=@{family}.free"]


def systems(settings: Settings) -> None:
    """We start from all equations. The earlier release gets the square system that they come to, ready made."""
    folder = settings.cases / "field"
    if not folder.exists() or settings.release is None:
        sys.exit("this suite needs --cases and --release")

    def square(name: str, only: str = "") -> list[str]:
        only = only or (folder / f"{name}.only").read_text().strip()
        return ["solve", f"{folder}/{name}.mat", f"{folder}/{name}.rhs", f"--only={only}"]

    families = ["ibp_box", "ibp_diamond", "ibp_box_large", "ibp_tth"]
    cases = [(name, reduction(folder / name), square(name)) for name in families]
    one = reduction(folder / "ibp_tth", "basis[1,1,1,1,1,1,0,0,0,0,-1]")
    cases += [("ibp_tth, one target", one, square("ibp_tth", "5427"))]
    cases += [(name, square(name, "1"), square(name, "1")) for name in ("crowds", "nand10")]
    header("input", "probes", "seconds", "MiB", "earlier seconds", "ratio")
    for name, ours, theirs in cases:
        stats, wall, mebibytes = job(*ours, "--threads=1")
        earlier = job(*theirs, "--threads=1", repeats=1, binary=settings.release)[1]
        row(name, stats["probes"], wall, round(mebibytes), earlier, f"{earlier / wall:.1f}x")
    for name, only, threads in [("one target", "basis[1,1,1,1,1,1,1,0,-2]", 1), ("on two cores", "", 2)]:
        stats, wall, mebibytes = job(*reduction(folder / "ibp_xbox", only), f"--threads={threads}", repeats=1)
        row(f"ibp_xbox, {name}", stats["probes"], wall, round(mebibytes), "not tried", "")


def selecting(_: Settings) -> None:
    """One small target, so that nearly all the time is for reading, selecting, and checking all equations."""
    header("equations", "MB", "seconds", "MiB", "microseconds for each")
    for size in (4, 9, 16):
        with tempfile.NamedTemporaryFile("w", suffix=".kira") as file:
            count = sum(file.write(equation + "\n") > 0 for equation in box_identities(size, size))
            file.flush()
            _stats, wall, mebibytes = job("solve", file.name, "--only=box[2,1,1,1]", "--threads=1")
            row(count, file.tell() / 1e6, wall, round(mebibytes), wall / count * 1e6)


def workers(settings: Settings) -> None:
    """Each probe sleeps, so threads stand in for ranks. One worker would take the probes' time, and the host's own."""
    diamond = settings.cases / "field" / "ibp_diamond"
    cases = [("toeplitz 12", ["factor", "builtin:toeplitz", "--arg=12"], 10)]
    cases += [("ibp_diamond", reduction(diamond), delay) for delay in (10, 100, 1000) if diamond.parent.exists()]
    header("input", "ms a probe", "probes", "seconds", "speed-up", "share of the ideal")
    for name, arguments, delay in cases:
        own = job(*arguments, "--seed=1", "--threads=1")[1]
        stats, wall, _ = job(*arguments, "--seed=1", f"--threads={WORKERS}", f"--probe-delay={delay}", repeats=1)
        speedup = (own + stats["probes"] * delay / 1000) / wall
        row(name, delay, stats["probes"], wall, speedup, f"{speedup / WORKERS:.0%}")
