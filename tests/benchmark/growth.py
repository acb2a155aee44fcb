"""How the time grows with one thing at a time, and elimination, each beside FLINT on one thread."""

import math
import tempfile
from pathlib import Path
from statistics import geometric_mean

import inputs
from eliminants import eliminants
from measure import Settings, flint, header, henselbox, ratio, row


def growth(settings: Settings) -> None:
    """An exponent e says that ten times the size took 10^e times as long. Seconds and ratios are at the larger size."""
    kinds = {"expanded": [], "opaque": ["--opaque"]}
    header(
        "what grows",
        "FLINT seconds",
        "exponent",
        *(f"{kind} {part}" for kind in kinds for part in ("seconds", "exponent", "ratio")),
    )
    for axis, (smaller, _) in inputs.GROWTH.items():
        peers, runs = [], []
        for size in (smaller, 10 * smaller):
            with tempfile.TemporaryDirectory() as folder:
                peers.append(flint(settings.cap, "growth", folder, axis, size))
                runs.append([henselbox(Path(folder, kind), "--threads=1", *flags) for kind, flags in kinds.items()])
        cells: list[object] = [peers[1].seconds, f"{math.log10(peers[1].seconds / peers[0].seconds):.1f}"]
        for small, large in zip(*runs, strict=True):
            cells += [large.seconds, f"{math.log10(large.seconds / small.seconds):.1f}", ratio([large], peers[1:])]
        row(f"{axis}: {smaller:,} to {10 * smaller:,}", *cells)


def elimination(settings: Settings) -> None:
    """Each side computes the value and factors it. Our time is the whole process.

    Once FLINT hits the cap, it is spared the larger sizes of that kind.
    """
    header("input", "terms", "seconds", "FLINT seconds", "ratio")
    ratios = []
    for kind, sizes in zip(inputs.ELIMINATION, [range(8, 13), (5, 6), (4, 6), (4, 5), (200, 400)], strict=True):
        is_hopeless = False
        for size in sizes:
            with tempfile.NamedTemporaryFile() as text:
                theirs = flint(1 if is_hopeless else settings.cap, "elimination", text.name, kind, size)
                ours = henselbox(text.name, "--threads=1")
            terms = sum(count for count, _ in ours.shape or [])
            if is_hopeless:
                row(f"{kind} {size}", terms, ours.wall, "not tried", "")
                continue
            row(f"{kind} {size}", terms, ours.wall, theirs.seconds, ratio([ours], [theirs], whole_process=True))
            ratios += [theirs.seconds / ours.wall] * (max(theirs.seconds, ours.wall) > 0.1)
            is_hopeless = theirs.shape is None
    row("geometric mean, where a side takes over 0.1 s", "", "", "", f"{geometric_mean(ratios):.1f}x")
    if (settings.cases / "field").exists():
        print()
        eliminants(settings)
