"""Has Singular judge seeded factors over number fields, and absolute ones: algebraic.py BINARY COUNT [FIRST]"""

import json
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from random import Random
from typing import Any

import flint

BATCH = 50
SECONDS = 60
"""The seeds that one Singular process takes, and its time."""

RING = flint.fmpz_mpoly_ctx.get(["w", "x", "y", "z"])
W, *VARIABLES = RING.gens()


@dataclass
class Field:
    """The polynomial of w, and what a conjugate of w is. If we are given other generators: w in them, and each in w."""

    minimal: Any
    conjugate: Any = None
    spelling: str = "w"
    generators: tuple[tuple[str, str], ...] = ()


FIELDS = [
    Field(W**2 + 1, -W, "I", (("I", "w"),)),
    Field(W**2 + 3, -W, "sqrt(-3)", (("sqrt(-3)", "w"),)),
    Field(W**3 - 2, None, "root(2,3)", (("root(2,3)", "w"),)),
    Field(
        W**4 - 10 * W**2 + 1,
        -W,
        "(sqrt(8)/2 + sqrt(6)/sqrt(2))",
        (("sqrt(2)", "(w^3 - 9*w)/2"), ("sqrt(3)", "(11*w - w^3)/2"), ("sqrt(6)", "(w^2 - 5)/2")),
    ),
    Field(W**2 - W - 1, 1 - W),
    Field(W**4 - W**2 + 1, W**5),
    Field(W**3 - W - 1),
    Field(W**4 - 2, -W),
    Field(W**5 - W - 1),
]


@dataclass
class Case:
    kind: str
    field: Field
    powers: list[tuple[Any, int]]
    text: str
    flags: list[str]


def polynomial(rng: Random, field: Field, terms: int) -> Any:
    names = VARIABLES[: rng.randint(1, 3)] if rng.random() < 0.7 else rng.sample(VARIABLES, 2)
    largest = rng.choice([1, 3, 3, 100, 2**70])
    total = RING.constant(0)
    while total.is_zero():
        for _ in range(terms):
            coefficient = sum(rng.randint(-largest, largest) * W ** rng.randint(0, 4) for _ in range(2))
            total += coefficient * rng.choice(names) ** rng.randint(0, 2) * rng.choice(names) ** rng.randint(0, 1)
        total %= field.minimal
    return total


def case(seed: int) -> Case:
    rng = Random(seed)
    field = rng.choice(FIELDS)
    kind = rng.choice(["product", "product", "conjugates", "norm", "fraction", "absolute"])
    powers = [
        (polynomial(rng, field, rng.randint(1, 4)), rng.choice([1, 1, 1, 2, 3])) for _ in range(rng.randint(1, 3))
    ]
    if kind in ("norm", "absolute"):
        norms = [field.minimal.resultant(polynomial(rng, field, rng.randint(2, 3)), "w") for _ in powers[:2]]
        powers = [(norm, rng.choice([1, 1, 2, -1])) for norm in norms[: 1 + (field.minimal.total_degree() < 4)]]
    elif kind == "conjugates" and field.conjugate is not None:
        powers.append((powers[0][0].compose(field.conjugate, *VARIABLES) % field.minimal, 1))
    elif kind == "fraction":
        powers += [(polynomial(rng, field, 3), -rng.randint(1, 2)), (powers[0][0], -1)]
    sides = [RING.constant(1), RING.constant(1)]
    for base, exponent in powers:
        sides[exponent < 0] = sides[exponent < 0] * base ** abs(exponent) % field.minimal
    text = rng.choice(["({})/({})".format(*sides), "*".join(f"({base})^({exponent})" for base, exponent in powers)])
    flags = ["--opaque"] * (rng.random() < 0.4) + [f"--seed={seed}"]
    extensions = [name for name, _ in field.generators] or [str(field.minimal)]
    flags += ["--absolute"] if kind == "absolute" else [f"--extension={extension}" for extension in extensions]
    return Case(kind, field, powers, text.replace("w", field.spelling), flags)


def in_w(text: str, field: Field) -> str:
    """Singular would take `1/2` for an exponent, and overflow short integers."""
    for name, value in field.generators:
        text = text.replace(name, f"({value})")
    return re.sub(r"(?<![\^\d])(\d+)", r"number(\1)", text)


def judging(own: Case, answer: dict[str, Any]) -> str:
    """A script that prints `right` if the product is the input, and the factors are irreducible and distinct."""
    is_absolute = own.kind == "absolute"
    lines = [
        "ring s = 0, (x,y,z,r), dp;" if is_absolute else f"ring s = (0,w), (x,y,z), dp; minpoly = {own.field.minimal};"
    ]
    lines.append(f"poly a = {in_w(answer['unit'], own.field)}; poly b = 1; int ok = 1; ideal all; poly f; list l;")
    for base, exponent in own.powers:
        lines.append(
            "{0} = {0}*({1})^{2};".format("a" if exponent < 0 else "b", in_w(str(base), own.field), abs(exponent))
        )
    for factor in answer["factors"]:
        value, exponent = in_w(factor["polynomial"], own.field), factor["multiplicity"]
        root = factor.get("root", {}).get("minimal_polynomial")
        lines.append(f"f = resultant({in_w(root, own.field)}, {value}, r);" if root else f"f = {value};")
        lines.append(
            "{0} = {0}*f^{1}; all = all + ideal(f/leadcoef(f));".format("b" if exponent < 0 else "a", abs(exponent))
        )
        lines.append("l = factorize(f, 2); ok = ok && size(l[1]) == 1 && l[2][1] == 1;")
        if is_absolute:
            degree = int(root.split()[0].removeprefix("r^")) if root else 1
            lines.append(
                f"def t = absFactorize(f); setring t; ok = ok && absolute_factors[4] == {degree}; setring s; kill t;"
            )
    lines.append(
        f'if (ok && a == b && size(all) == {len(answer["factors"])}) {{ "right"; }} else {{ "wrong"; }} kill s, ok;'
    )
    return "\n".join(lines)


def script(binary: str, seed: int) -> str:
    own = case(seed)
    command = [binary, "factor", "-", "--format=json", "--threads=1", *own.flags]
    try:
        done = subprocess.run(command, input=own.text, capture_output=True, text=True, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        sys.exit(f"seed {seed}: no answer in {SECONDS} seconds")
    if done.returncode:
        sys.exit(f"seed {seed}: {done.stderr}")
    return judging(own, json.loads(done.stdout))


def verdicts(scripts: list[str], seconds: int) -> list[str]:
    """Singular gets each case of a batch alone, if it cannot finish the batch."""
    text = 'option(noredefine); printlevel = -1; LIB "absfact.lib";' + "\n".join(scripts) + "quit;"
    try:
        said = subprocess.run(["Singular", "-q"], input=text, capture_output=True, text=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired:
        return ["too hard"] if len(scripts) == 1 else [verdicts([one], 3)[0] for one in scripts]
    return said.splitlines() if len(said.splitlines()) == len(scripts) else [said] * len(scripts)


def check(binary: str, seeds: range) -> Counter[str]:
    counts: Counter[str] = Counter()
    for seed, verdict in zip(seeds, verdicts([script(binary, seed) for seed in seeds], 10), strict=True):
        if verdict not in ("right", "too hard"):
            sys.exit(f"seed {seed}: {verdict}\n{case(seed)}")
        counts[case(seed).kind if verdict == "right" else "too hard for Singular"] += 1
    return counts


def main() -> None:
    binary, count, first = sys.argv[1], int(sys.argv[2]), int((sys.argv[3:] or ["0"])[0])
    batches = [range(start, min(start + BATCH, first + count)) for start in range(first, first + count, BATCH)]
    with ThreadPoolExecutor(2) as pool:
        print(dict(sum(pool.map(lambda seeds: check(binary, seeds), batches), Counter[str]())))


if __name__ == "__main__":
    main()
