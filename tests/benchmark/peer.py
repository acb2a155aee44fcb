"""FLINT's side of one comparison: peer.py CAP TASK ARGUMENT... prints its seconds and the factors' shape."""

import json
import random
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import inputs


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    signal.alarm(int(sys.argv[1]))
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def report(seconds: float, factorization: Any) -> None:
    shape = [[sum(1 for c in factor.coeffs() if c), power] for factor, power in factorization[1]]
    print(json.dumps([seconds, shape]))


def main() -> None:
    match sys.argv[2:]:
        case ["determinant", family, size]:
            report(*timed(lambda: inputs.determinant(family, int(size)).factor()))
        case ["matrix", way, path]:
            rows = inputs.read_matrix(path)
            report(*timed(lambda: inputs.EXPANSIONS[way](rows).factor()))
        case ["expanded", target, kind, *parameters]:
            if kind == "file":
                polynomial = inputs.read(parameters[0])
            elif kind in inputs.ENTRIES:
                polynomial = inputs.determinant(kind, int(parameters[0]))
            else:
                polynomial = inputs.RANDOM[kind](random.Random(" ".join(parameters)), *map(int, parameters[1:]))
            Path(target).write_text(str(polynomial))
            report(*timed(polynomial.factor))
        case ["growth", target, axis, size]:
            text, polynomial = inputs.GROWTH[axis][1](random.Random(0), int(size))
            Path(target, "opaque").write_text(text)
            Path(target, "expanded").write_text(str(polynomial))
            report(*timed(polynomial.factor))
        case ["elimination", target, kind, size]:
            text, work = inputs.ELIMINATION[kind](random.Random(0), int(size))
            Path(target).write_text(text)
            report(*timed(lambda: work().factor()))
        case other:
            sys.exit(f"unknown task {other}")


main()
