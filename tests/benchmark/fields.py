"""Factors over number fields and absolute ones, beside Singular's."""

import math
import re
import tempfile
from pathlib import Path
from random import Random
from statistics import geometric_mean

from eliminants import singular
from inputs import randpoly, ring
from measure import Run, Settings, header, henselbox, row

PUBLIC = {"product_gaussian": "I^2 + 1", "product_quintic": "w^5 - w - 1", "norm_absolute": ""}
"""Each with its minimal polynomial, or none for absolute factors."""
PLANTED = [("w^2 + 1", 4, 30), ("w^2 + 1", 6, 60), ("w^3 - 2", 5, 30), ("w^4 - w^2 + 1", 5, 30), ("w^8 - w - 1", 4, 15)]
"""A minimal polynomial, the variables, and the terms of each of two factors."""


def product(minimal: str, variables: int, terms: int) -> str:
    """Expanded, with the first variable for w. Its factors' monomials do not depend on the field."""
    rng, others = Random(0), Random(1)
    w = ring(variables + 1).gens()[0]
    modulus = type(w)(minimal.replace("w", "x1"), w.context())
    factors = []
    for _ in range(2):
        monomials = randpoly(rng, variables, 12, terms).monoms()
        powers = range(modulus.total_degree())
        factors.append(w.context().from_dict({(k, *own): others.randint(1, 99) for own in monomials for k in powers}))
    return re.sub(r"\bx1\b", "w", str(math.prod(factors) % modulus))


def ours(text: str, minimal: str) -> Run:
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        flags = {"": ["--absolute"], "w": []}.get(minimal, [f"--extension={minimal}"])
        return henselbox(file.name, "--threads=1", *flags, repeats=9)


def theirs(text: str, minimal: str, cap: int) -> float:
    """The terms are added in groups, as Singular's time for one sum is quadratic."""
    names = ",".join(sorted(set(re.findall(r"x\d+", text))))
    terms = text.strip().replace(" - ", " + -").split(" + ")
    groups = "".join(f"f = f + ({'+'.join(terms[start : start + 100])});" for start in range(0, len(terms), 100))
    if not minimal:
        return singular(f'LIB "absfact.lib"; ring s = 0, ({names}), dp; poly f; {groups} def t = absFactorize(f);', cap)
    field = f"ring s = (0,{minimal[0]}), ({names}), dp; minpoly = {minimal};"
    return singular(f"{field} poly f; {groups} list l = factorize(f);", cap)


def fields(settings: Settings) -> None:
    """Whole processes on one thread."""
    header("input", "seconds", "Singular seconds", "ratio")
    cases = {name: (Path(settings.cases, "field", f"{name}.txt").read_text(), own) for name, own in PUBLIC.items()}
    for minimal, variables, terms in PLANTED:
        cases[f"{minimal}: {terms} terms in {variables} variables"] = product(minimal, variables, terms), minimal
    ratios = []
    for name, (text, minimal) in cases.items():
        own, peer = ours(text, minimal).wall, float(theirs(text, minimal, settings.cap))
        row(name, own, peer, f"{'> ' * (peer >= settings.cap)}{peer / own:.1f}x")
        ratios += [peer / own] * (max(own, peer) > 0.1)
    row("geometric mean, where a side takes over 0.1 s", "", "", f"{geometric_mean(ratios):.1f}x")

    print()
    header("input", "seconds", "beside", "seconds", "ratio")
    for terms in (100, 300):
        gaussian, rational = (ours(product(minimal, 8, terms), minimal).wall for minimal in ("w^2 + 1", "w"))
        row(f"two factors of {terms} terms over Q(i)", gaussian, "the same over Z", rational, gaussian / rational)
    split = henselbox("builtin:cyclic", "--arg=31", "--absolute", "--threads=1", repeats=3).wall
    whole = henselbox("builtin:cyclic", "--arg=13", "--threads=1").wall
    row("cyclic 31, absolute", split, "cyclic 13 over Z", whole, split / whole)
