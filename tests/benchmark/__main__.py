"""Time henselbox beside FLINT, in one run: python3 tests/benchmark [SUITE]..."""

import argparse
import subprocess
from pathlib import Path

import suites
from measure import ROOT, Settings


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/benchmark", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"{', '.join(suites.ALL)} (default: determinants)")
    parser.add_argument("--cap", type=int, default=300, help="seconds that FLINT gets for one input")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared", help="folder of the public test cases")
    parser.add_argument("--plot", type=Path, help="where the determinants suite draws its plot")
    parser.add_argument("--flint", type=Path, help="where a tuned FLINT is installed, for univariate and products")
    parser.add_argument("--release", type=Path, help="an earlier build of henselbox, for systems")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(suites.ALL):
        parser.error(f"no suite is called {unknown.pop()}")
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    settings = Settings(arguments.cap, arguments.cases, arguments.plot, arguments.flint, arguments.release)
    for name in arguments.suites or ["determinants"]:
        print(f"\n## {name}\n")
        suites.ALL[name](settings)


main()
