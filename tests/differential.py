"""Compares henselbox with FLINT on seeded random inputs: differential.py BINARY COUNT [FIRST_SEED]"""

import json
import math
import subprocess
import sys
from collections.abc import Callable
from multiprocessing import Pool
from random import Random
from typing import Any

import flint

Case = tuple[Any, str]
"""A polynomial, and a text that stands for it."""


def sparse(rng: Random, ring: Any, terms: int = 6, degree: int = 3) -> Any:
    """Small or huge coefficients, on a random subset of the variables."""
    used = [rng.random() < 0.7 for _ in ring.gens()]
    size = 2 ** rng.choice([0, 1, 1, 3, 3, 8, 30, 62, 64, 150])
    monomials = [tuple(rng.randint(0, degree) * on for on in used) for _ in range(rng.randint(1, terms))]
    return ring.from_dict({monomial: rng.choice([-1, 1]) * rng.randint(1, size) for monomial in monomials})


def written(rng: Random, factors: list[tuple[Any, int]]) -> Case:
    product = math.prod(factor**power for factor, power in factors)
    return product, str(product) if rng.random() < 0.6 else "*".join(f"({f})^{power}" for f, power in factors)


def product(rng: Random, ring: Any) -> Case:
    factors = [(sparse(rng, ring), rng.choice([1, 1, 1, 2, 3])) for _ in range(rng.randint(1, 3))]
    return written(rng, [*factors, (ring.constant(flint.fmpq(rng.randint(-9, 9), rng.choice([1, 1, 6]))), 1)])


def long_product(rng: Random, ring: Any) -> Case:
    """Thousands of terms of a bounded total degree, which is where exponents are sheared."""

    def factor() -> Any:
        powers = (rng.choices(ring.gens(), k=3) for _ in range(rng.randint(30, 60)))
        return sum(rng.randint(-99, 99) * math.prod(x ** rng.randint(0, 5) for x in term) for term in powers)

    result = factor() * factor() * sparse(rng, ring, 3, 1) ** rng.randint(0, 2)
    if rng.random() < 0.3:
        degree, terms = result.total_degree(), result.terms()
        result = ring.from_dict({(*e[:-1], degree - sum(e[:-1])): c for e, c in terms if not e[-1]}) * sum(ring.gens())
    return result, str(result)


def many_factors(rng: Random, ring: Any) -> Case:
    return written(rng, [(sparse(rng, ring, 2, 1), 1) for _ in range(rng.randint(4, 9))])


def homogeneous(rng: Random, ring: Any) -> Case:
    def form(degree: int) -> Any:
        return sum(rng.randint(-3, 3) * math.prod(rng.choices(ring.gens(), k=degree)) for _ in range(5))

    return written(rng, [(form(rng.randint(1, 4)), rng.choice([1, 1, 2])) for _ in range(rng.randint(1, 3))])


def on_a_lattice(rng: Random, ring: Any) -> Case:
    """Monomials in place of variables, so that irreducible factors may split."""
    images = [math.prod(x ** rng.choice([0, 0, 1, 2, 3]) for x in ring.gens()) for _ in ring.gens()]
    return written(rng, [(sparse(rng, ring, 3, 2).compose(*images), 1) for _ in range(rng.randint(1, 2))])


def powers(rng: Random, ring: Any) -> Case:
    """These split badly modulo every prime."""
    a, b, power = sparse(rng, ring, 2, 1), sparse(rng, ring, 2, 1), rng.randint(2, 24)
    sign = rng.choice([-1, 1, 4])
    return a**power + sign * b**power, f"({a})^{power} + {sign}*({b})^{power}"


def square_roots(rng: Random, ring: Any) -> Case:
    """Swinnerton-Dyer polynomials, whose local factors only lattice reduction can recombine."""
    x, result = flint.fmpz_poly([0, 1]), flint.fmpz_poly(1)
    for _ in range(rng.randint(1, 2)):
        f = x + rng.randint(-2, 2)
        for radicand in rng.sample([-3, -1, 2, 3, 5, 6, 7, 11], rng.randint(2, 5)):
            even, odd = flint.fmpz_poly(0), flint.fmpz_poly(0)
            for coefficient in reversed(f.coeffs()):
                even, odd = even * x + odd * radicand + coefficient, odd * x + even
            f = even**2 - radicand * odd**2
        result *= f
    return written(rng, [(sum(c * ring.gen(0) ** k for k, c in enumerate(result.coeffs())), 1)])


def matrix(rng: Random, ring: Any) -> Case:
    def determinant(rows: list[list[Any]]) -> Any:
        minors = (determinant([row[:j] + row[j + 1 :] for row in rows[1:]]) for j in range(len(rows)))
        return sum((-1) ** j * rows[0][j] * minor for j, minor in enumerate(minors)) if rows else ring.constant(1)

    pool = [sparse(rng, ring, 2, 2) for _ in range(rng.randint(2, 6))] + [ring.constant(0)] * rng.randint(0, 4)
    scales = [sparse(rng, ring, 2, 1) for _ in range(rng.randint(2, 4))]
    rows = [[(scale if rng.random() < 0.8 else 1, rng.choice(pool)) for _ in scales] for scale in scales]
    text = ",".join("[" + ",".join(rng.choice([f"({a})*({b})", str(a * b)]) for a, b in row) + "]" for row in rows)
    return determinant([[a * b for a, b in row] for row in rows]), f"[{text}]"


FAMILIES: list[Callable[[Random, Any], Case]]
FAMILIES = [product, long_product, many_factors, homogeneous, on_a_lattice, powers, square_roots, matrix]


def fault(seed: int) -> str | None:
    rng = Random(seed)
    names = list("abcdef"[: rng.randint(1, 6)])
    ring = flint.fmpq_mpoly_ctx.get(names, "lex")
    polynomial, text = rng.choices(FAMILIES, [10, 1, 2, 2, 2, 1, 0.3, 3])[0](rng, ring)
    flags = ["--format=json", f"--vars={','.join(names)}", f"--seed={seed}", f"--threads={rng.randint(1, 2)}"]
    flags += rng.choice([[], ["--opaque"], ["--method=cmbbshl"]] if len(text) < 20_000 else [[]])
    flags += rng.choice([[], [f"--order={','.join(rng.sample(names, len(names)))}"]])
    try:
        done = subprocess.run(
            [sys.argv[1], "factor", "-", *flags], input=text, capture_output=True, text=True, timeout=60
        )
    except subprocess.TimeoutExpired:
        return f"seed {seed}: no answer in a minute"
    if done.returncode:
        return f"seed {seed}: exit {done.returncode}: {done.stderr}"
    answer, (unit, factors) = json.loads(done.stdout), polynomial.factor()
    found = sorted((f["polynomial"], f["multiplicity"]) for f in answer["factors"])
    expected = sorted((str(factor), power) for factor, power in factors)
    return None if (answer["unit"], found) == (str(unit), expected) else f"seed {seed}: a different answer"


def main() -> int:
    first = int(sys.argv[3]) if sys.argv[3:] else 0
    seeds, faults = range(first, first + int(sys.argv[2])), 0
    with Pool() as pool:
        for message in filter(None, pool.imap_unordered(fault, seeds, 16)):
            print(message, flush=True)
            faults += 1
    print(f"{len(seeds)} inputs, {faults} faults")
    return 1 if faults or not seeds else 0


if __name__ == "__main__":
    sys.exit(main())
