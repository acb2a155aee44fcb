"""The suites whose peer is a FLINT that was built with AVX2 and `fft_small`."""

import json
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import flint
import inputs
from measure import ROOT, Run, Settings, header, henselbox, ratio, row


def peer(settings: Settings, *task: object) -> Run:
    if settings.flint is None:
        sys.exit("this suite needs --flint PREFIX, where a tuned FLINT is installed")
    binary, library = ROOT / "target" / "tuned-flint", settings.flint / "lib"
    flags = [f"-I{settings.flint / 'include'}", f"-L{library}", f"-Wl,-rpath,{library}", "-lflint", "-lgmp", "-lm"]
    subprocess.run(
        ["cc", "-O2", "-march=native", Path(__file__).with_name("tuned.c"), "-o", binary, *flags], check=True
    )
    seconds, shape = json.loads(subprocess.run([binary, *map(str, task)], check=True, capture_output=True).stdout)
    return Run(seconds, seconds, 0, sorted(map(tuple, shape)))


def univariate_inputs(settings: Settings) -> Iterator[tuple[str, Any]]:
    for path in settings.files("univ_*"):
        terms = {int(exponents[0]): c for exponents, c in inputs.read(path).terms()}
        yield path.stem, flint.fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)]).numer()
    for degree in (1000, 2000, 4000, 8000):
        rng = random.Random(degree)
        f, g = (
            flint.fmpz_poly([rng.randint(-999, 999) for _ in range(degree // 2)] + [rng.randint(1, 999)]) for _ in "fg"
        )
        yield f"product of degree {degree}", f * g


def univariate(settings: Settings) -> None:
    header("input", "seconds", "FLINT seconds", "ratio")
    ratios = []
    for name, polynomial in univariate_inputs(settings):
        with tempfile.TemporaryDirectory() as folder:
            text, listed = Path(folder, "text"), Path(folder, "listed")
            text.write_text(str(polynomial))
            listed.write_text(f"{len(polynomial)}  " + " ".join(map(str, polynomial.coeffs())))
            ours = henselbox(text, "--threads=1", repeats=1 if name.startswith("product") else 3)
            theirs = peer(settings, "factor", listed)
        row(name, ours.seconds, theirs.seconds, ratio([ours], [theirs]))
        ratios.append(theirs.seconds / ours.seconds)
    row("geometric mean", "", "", f"{geometric_mean(ratios):.2f}x")


def products(settings: Settings) -> None:
    """Modulo a 50-bit prime, each side has one that suits its transforms."""
    command = ["cargo", "bench", "--quiet", "-p", "henselbox-kernel", "--features", "std", "--", "product"]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    header("bits of the prime", "length", "ms", "FLINT ms", "ratio")
    for length, prime, seconds in re.findall(r"length (\d+) modulo (\d+): (\S+) s", output):
        bits = int(prime).bit_length()
        theirs = peer(settings, "product", prime if bits > 50 else 0, length).seconds
        row(bits, int(length), 1e3 * float(seconds), 1e3 * theirs, f"{theirs / float(seconds):.2f}x")
