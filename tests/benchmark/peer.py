"""FLINT's side of one comparison: peer.py CAP TASK ARGUMENT... prints its seconds and the factors' shape."""

import json
import random
import re
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import flint
import inputs


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    signal.alarm(int(sys.argv[1]))
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def report(seconds: float, factorization: Any) -> None:
    shape = [[sum(1 for c in factor.coeffs() if c), power] for factor, power in factorization[1]]
    print(json.dumps([seconds, shape]))


def read(path: str) -> Any:
    text = Path(path).read_text()
    names = sorted(set(re.findall(r"[A-Za-z_]\w*", text)))
    return flint.fmpq_mpoly(re.sub(r"\s", "", text), flint.fmpq_mpoly_ctx.get(names or ["x"]))


def main() -> None:
    match sys.argv[2:]:
        case ["determinant", family, size]:
            report(*timed(lambda: inputs.determinant(family, int(size)).factor()))
        case ["univariate", path]:
            terms = {int(exponents[0]): c for exponents, c in read(path).terms()}
            report(*timed(flint.fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)]).numer().factor))
        case ["expanded", target, kind, *parameters]:
            if kind == "file":
                polynomial = read(parameters[0])
            elif kind in inputs.ENTRIES:
                polynomial = inputs.determinant(kind, int(parameters[0]))
            else:
                polynomial = inputs.RANDOM[kind](random.Random(" ".join(parameters)), *map(int, parameters[1:]))
            Path(target).write_text(str(polynomial))
            report(*timed(polynomial.factor))
        case ["product", prime, length]:
            a, b = (flint.nmod_poly([random.getrandbits(62) for _ in range(int(length))], int(prime)) for _ in "ab")
            print(json.dumps([min(timed(lambda: a * b)[0] for _ in range(5)), []]))
        case other:
            sys.exit(f"unknown task {other}")


main()
