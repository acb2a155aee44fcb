"""The benchmark's polynomials, built with FLINT."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

import flint

ENTRIES: dict[str, Callable[[Any, int, int], Any]] = {
    "toeplitz": lambda x, i, j: x[abs(i - j)],
    "cyclic": lambda x, i, j: x[(j - i) % len(x)],
    "vandermonde": lambda x, i, j: x[i] ** j,
}


def read(path: str | Path) -> Any:
    text = Path(path).read_text()
    names = sorted(set(re.findall(r"[A-Za-z_]\w*", text)))
    return flint.fmpq_mpoly(re.sub(r"\s", "", text), flint.fmpq_mpoly_ctx.get(names or ["x"]))


def ring(variables: int) -> Any:
    return flint.fmpz_mpoly_ctx.get([f"x{index + 1}" for index in range(variables)])


def read_matrix(path: str | Path) -> list[list[Any]]:
    """Rows in brackets, whose entries are polynomials."""
    text = re.sub(r"\s", "", Path(path).read_text())
    context = flint.fmpq_mpoly_ctx.get(sorted(set(re.findall(r"[A-Za-z_]\w*", text))))
    return [[flint.fmpq_mpoly(entry, context) for entry in row.split(",")] for row in re.findall(r"\[([^][]+)]", text)]


def by_minors(rows: list[list[Any]]) -> Any:
    """Row by row, the minor on every set of columns."""
    minors = {0: rows[0][0] ** 0}
    for row in rows:
        larger: dict[int, Any] = {}
        for columns, minor in minors.items():
            for j in (j for j, entry in enumerate(row) if entry and not columns >> j & 1):
                term = row[j] * (-1) ** (columns >> j).bit_count() * minor
                key = columns | 1 << j
                larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return minors[(1 << len(rows)) - 1]


def by_bareiss(rows: list[list[Any]]) -> Any:
    """Fraction-free elimination, up to the sign, with the shortest pivot of each column."""
    previous = rows[0][0] ** 0
    while rows:
        pivot, *above = rows.pop(min(range(len(rows)), key=lambda i: len(rows[i][0]) or math.inf))
        rows = [[(pivot * a - first * b) / previous for a, b in zip(row, above, strict=True)] for first, *row in rows]
        previous = pivot
    return previous


EXPANSIONS = {"minors": by_minors, "Bareiss": by_bareiss}


def determinant(family: str, size: int) -> Any:
    x = ring(size).gens()
    return by_minors([[ENTRIES[family](x, i, j) for j in range(size)] for i in range(size)])


def polybench(rng: Random, variables: int, least_degree: int, skew: int) -> Any:
    """37 to 50 terms, each of a total degree up to 30 dealt out among the variables by weight."""
    weights = [skew ** (index / (variables - 1)) for index in range(variables)]
    terms = {}
    for _ in range(rng.randint(37, 50)):
        dealt = rng.choices(range(variables), weights, k=rng.randint(least_degree, 30))
        terms[tuple(map(dealt.count, range(variables)))] = rng.choice([-1, 1]) * rng.randint(1, 2**14)
    return ring(variables).from_dict(terms)


def randpoly(rng: Random, variables: int, degree: int, terms: int) -> Any:
    """Monomials drawn uniformly from those of at most this total degree, with coefficients 1 to 99."""
    chosen: dict[tuple[int, ...], int] = {}
    while len(chosen) < min(terms, math.comb(degree + variables, variables)):
        bars = sorted(rng.sample(range(degree + variables), variables))
        chosen[tuple(bar - before - 1 for before, bar in zip([-1, *bars], bars, strict=False))] = rng.randint(1, 99)
    return ring(variables).from_dict(chosen)


def table_10(rng: Random, variables: int, terms: int) -> Any:
    """Monagan and Tuncer's first family: monic, and without a term that survives setting a variable to 0."""
    x = ring(variables).gens()
    return x[0] ** 35 + math.prod(x) * randpoly(rng, variables, 35 - variables, terms)


def table_11(rng: Random, variables: int, terms: int) -> Any:
    """Their second family: a constant, and for each variable a multiple of it."""
    return rng.randint(1, 99) + sum(
        x * randpoly(rng, variables, 19, terms // variables) for x in ring(variables).gens()
    )


def dense(rng: Random, variables: int, degree: int) -> Any:
    """Every monomial up to a total degree, as in Fateman's benchmark."""
    # Over Z, python-flint overflows while it sorts factors with such coefficients.
    x = flint.fmpq_mpoly_ctx.get(ring(variables).names()).gens()
    return (1 + sum(x)) ** degree + rng.randint(1, 99)


RANDOM: dict[str, Callable[..., Any]] = {
    "product": lambda *spec: polybench(*spec) * polybench(*spec),
    "irreducible": lambda *spec: polybench(*spec) * polybench(*spec) + polybench(*spec),
    "dense": lambda *spec: dense(*spec) * dense(*spec),
    "table-10": lambda *spec: table_10(*spec) * table_10(*spec),
    "table-11": lambda *spec: table_11(*spec) * table_11(*spec),
}


def rational_ring(variables: int) -> Any:
    """Over Z, python-flint overflows while it sorts factors with long coefficients."""
    return flint.fmpq_mpoly_ctx.get(ring(variables).names())


def planted(
    rng: Random, variables: int = 4, degree: int = 4, terms: int = 12, bits: int = 8, factors: int = 2, power: int = 1
) -> tuple[str, Any]:
    """A product as text, and expanded. Each term has up to six variables, and the first factor has the power."""

    def factor() -> Any:
        chosen = {(0,) * variables: 1}
        for _ in range(terms - 1):
            used = rng.sample(range(variables), min(variables, 6))
            chosen[tuple(rng.randint(0, degree) * (k in used) for k in range(variables))] = rng.getrandbits(bits) + 1
        return rational_ring(variables).from_dict(chosen)

    powers = [(factor(), 1 if index else power) for index in range(factors)]
    return "*".join(f"({f})^{exponent}" for f, exponent in powers), math.prod(f**exponent for f, exponent in powers)


def integer_matrix(rng: Random, size: int) -> list[list[int]]:
    return [[rng.randint(-9, 9) for _ in range(size)] for _ in range(size)]


def pencil(rng: Random, size: int) -> tuple[str, Any]:
    rows = integer_matrix(rng, size)
    return f"charpoly({rows}, x)", flint.fmpz_mat(rows).charpoly()


GROWTH: dict[str, tuple[int, Callable[[Random, int], tuple[str, Any]]]] = {
    "degree, sparse": (20, lambda rng, size: planted(rng, variables=3, degree=size)),
    "degree, dense": (6, lambda rng, size: planted(rng, variables=2, degree=size, terms=2 * size**2)),
    "variables": (10, lambda rng, size: planted(rng, variables=size, degree=2, terms=40)),
    "coefficient bits": (1000, lambda rng, size: planted(rng, bits=size)),
    "factors": (3, lambda rng, size: planted(rng, variables=3, degree=1, terms=5, factors=size)),
    "multiplicity": (2, lambda rng, size: planted(rng, variables=3, degree=2, terms=6, power=size)),
    "terms": (50, lambda rng, size: planted(rng, variables=6, degree=8, terms=size)),
    "matrix rows": (12, pencil),
}
"""For each thing that grows, its smaller size, and the input of a size."""

Job = tuple[str, Callable[[], Any]]
"""Our text, and FLINT's work."""


def generic_discriminant(_: Random, degree: int) -> Job:
    x, *coefficients = ring(degree + 2).gens()
    f = sum(coefficient * x**power for power, coefficient in enumerate(coefficients))
    return f"discriminant({f}, x1)", lambda: f.discriminant("x1")


def generic_resultant(_: Random, degree: int) -> Job:
    x, *coefficients = ring(2 * degree + 3).gens()
    f, g = (sum(c * x**power for power, c in enumerate(coefficients[start::2])) for start in (0, 1))
    return f"resultant({f}, {g}, x1)", lambda: f.resultant(g, "x1")


def dense_resultant(rng: Random, degree: int) -> Job:
    f, g = (randpoly(rng, 4, degree, 10**6) for _ in "fg")
    return f"resultant({f}, {g}, x1)", lambda: f.resultant(g, "x1")


def iterated_discriminant(_: Random, period: int) -> Job:
    z, c, b = ring(3).gens()
    orbit = z
    for _step in range(period):
        orbit = b * orbit**2 + orbit + c
    return f"discriminant({orbit - z}, x1)", lambda: (orbit - z).discriminant("x1")


def characteristic(rng: Random, size: int) -> Job:
    rows = integer_matrix(rng, size)
    return f"charpoly({rows}, x)", lambda: flint.fmpz_mat(rows).charpoly()


ELIMINATION: dict[str, Callable[[Random, int], Job]] = {
    "generic discriminant of degree": generic_discriminant,
    "generic resultant of degrees": generic_resultant,
    "dense resultant in 4 variables of degrees": dense_resultant,
    "discriminant of a quadratic map's period": iterated_discriminant,
    "charpoly of an integer matrix of size": characteristic,
}
