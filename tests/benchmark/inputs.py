"""The benchmark's polynomials, built with FLINT."""

import math
from collections.abc import Callable
from random import Random
from typing import Any

import flint

ENTRIES: dict[str, Callable[[Any, int, int], Any]] = {
    "toeplitz": lambda x, i, j: x[abs(i - j)],
    "cyclic": lambda x, i, j: x[(j - i) % len(x)],
    "vandermonde": lambda x, i, j: x[i] ** j,
}


def ring(variables: int) -> Any:
    return flint.fmpz_mpoly_ctx.get([f"x{index + 1}" for index in range(variables)])


def determinant(family: str, size: int) -> Any:
    """Minor expansion: row by row, the minor on every set of columns."""
    x = ring(size).gens()
    minors = {0: x[0] ** 0}
    for i in range(size):
        larger: dict[int, Any] = {}
        for columns, minor in minors.items():
            for j in (j for j in range(size) if not columns >> j & 1):
                term = ENTRIES[family](x, i, j) * (-1) ** (columns >> j).bit_count() * minor
                key = columns | 1 << j
                larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return minors[(1 << size) - 1]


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
