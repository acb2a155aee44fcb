"""Compares henselbox with FLINT on seeded random inputs of every kind: differential.py BINARY COUNT [FIRST_SEED]"""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import chain
from multiprocessing import get_context
from random import Random
from typing import Any

import flint

sys.set_int_max_str_digits(0)

BATCH = 250
"""The seeds that one process takes."""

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


def determinant(ring: Any, rows: list[list[Any]]) -> Any:
    minors = (determinant(ring, [row[:j] + row[j + 1 :] for row in rows[1:]]) for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * minor for j, minor in enumerate(minors)) if rows else ring.constant(1)


def matrix_text(rows: list[list[Any]]) -> str:
    return "[" + ",".join("[" + ",".join(map(str, row)) + "]" for row in rows) + "]"


def high_degree(rng: Random, ring: Any) -> Case:
    """Few terms of high degree, which is where factors are read from a series."""
    return written(rng, [(sparse(rng, ring, 5, rng.choice([15, 40])), 1) for _ in range(2)])


def matrix(rng: Random, ring: Any) -> Case:
    pool = [sparse(rng, ring, 2, 2) for _ in range(rng.randint(2, 6))] + [ring.constant(0)] * rng.randint(0, 4)
    scales = [sparse(rng, ring, 2, 1) for _ in range(rng.randint(2, 4))]
    rows = [[(scale if rng.random() < 0.8 else 1, rng.choice(pool)) for _ in scales] for scale in scales]
    text = ",".join("[" + ",".join(rng.choice([f"({a})*({b})", str(a * b)]) for a, b in row) + "]" for row in rows)
    return determinant(ring, [[a * b for a, b in row] for row in rows]), f"[{text}]"


def degenerate(rng: Random, ring: Any, x: str) -> Case:
    """Constants, zero, repeated terms and zeroth powers."""
    a, b, f = rng.randint(-3, 3), rng.randint(1, 3), sparse(rng, ring, 2, 1)
    one, variable = ring.constant(1), ring.gens()[ring.names().index(x)]
    constants = [(a * one, str(a)), ((a + b) * one, f"{a} + {b}"), (0 * one, f"{x} - {x}"), (0 * one, "0")]
    repeats = [((a + b) * variable, f"{a}*{x} + {b}*{x}"), (variable**2 + b, f"{x}*{x} + {b}"), (f * f, f"({f})*({f})")]
    zeroth = [(b * one, f"{b}*{x}^0"), (f + 1, f"{f} + (1/{x})^0"), (variable + 1, f"{x} + ({x} + {b})^0")]
    return rng.choice([*constants, *repeats, *zeroth])


def around_operations(rng: Random, ring: Any) -> Case:
    """Their results as summands, factors, bases and entries."""
    (f, f_text), (g, g_text) = operation(rng, ring, 1), degenerate(rng, ring, rng.choice(ring.names()))
    if len(f) > 20:
        return f, f_text
    sums = [
        (f + g, f"{f_text} + ({g_text})"),
        (g - f, f"({g_text}) - {f_text}"),
        (2 * f + 1, f"1 + {f_text} + {f_text}"),
    ]
    products = [(f * g + 1, f"{f_text}*({g_text}) + 1"), (f**2 - 4, f"{f_text}^2 - 4")]
    return rng.choice([*sums, *products, (f - 3 * g, f"det([[{f_text}, 3], [{g_text}, 1]])")])


def operation(rng: Random, ring: Any, depth: int = 2) -> Case:
    """Resultants and their kin, with leading coefficients that cancel, degree zero, common roots and nesting."""

    def operand() -> Case:
        if depth > 1 and rng.random() < 0.2:
            return operation(rng, ring, depth - 1)
        if rng.random() < 0.3:
            return degenerate(rng, ring, x)
        f, g, hidden = sparse(rng, ring, 3, 2), sparse(rng, ring, 2, 1), f"{x}^{rng.randint(1, 4)}"
        disguises = [(f, str(f)), (f, f"({hidden} + 1)^2 + {f} - 1 - ({hidden})^2 - 2*{hidden}")]
        return rng.choice([*disguises, (f * g, f"({f})*({g})"), (shared * g, f"({shared})*({g})")])

    x, shared = rng.choice(ring.names()), sparse(rng, ring, 2, 1)
    (f, f_text), (g, g_text) = operand(), operand()
    if rng.random() < 0.05:
        g, g_text = f, f_text
    match rng.randrange(4) if max(len(f), len(g)) < 12 and max(f.total_degree(), g.total_degree()) < 12 else 0:
        case 0:
            return f.derivative(x), f"diff({f_text}, {x})"
        case 1:
            return f.discriminant(x) if f.derivative(x) else 0 * f, f"discriminant({f_text}, {x})"
        case 2:
            return f.resultant(g, x), f"resultant({f_text}, {g_text}, {x})"
    size, variable = rng.randint(1, 3), ring.gens()[ring.names().index(x)]

    def entry() -> Case:
        return degenerate(rng, ring, x) if rng.random() < 0.3 else (value := sparse(rng, ring, 2, 1), str(value))

    rows = [[entry() for _ in range(size)] for _ in range(size)]
    shifted = [[variable * int(i == j) - value for j, (value, _) in enumerate(row)] for i, row in enumerate(rows)]
    return determinant(ring, shifted), f"charpoly({matrix_text([[text for _, text in row] for row in rows])}, {x})"


def matrix_algebra(rng: Random, ring: Any) -> Case:
    """Sums, products, inverses and Kronecker products, of matrices that are written or given by a rule."""
    size, one = rng.randint(1, 3), ring.constant(1)
    indices = range(size)

    def times(a: Any, b: Any) -> Any:
        return [[sum(a[i][k] * b[k][j] for k in indices) for j in indices] for i in indices]

    def operand(depth: int) -> tuple[Any, str]:
        f, g = sparse(rng, ring, 2, 1), sparse(rng, ring, 1, 1)
        if not depth:
            entries = [[sparse(rng, ring, 2, 1) * rng.randint(0, 1) for _ in indices] for _ in indices]
            ruled = [[f ** (i + 1) if i <= j else g * abs(i - 2 * j - 1) for j in indices] for i in indices]
            rule = f"Matrix({size}, {size}, (i, j) -> if(i <= j, ({f})^i, ({g})*abs(i - 2*j)))"
            return rng.choice([(entries, matrix_text(entries)), (ruled, rule)])
        (a, a_text), (b, b_text) = operand(depth - 1), operand(0)
        shifted = [[f * int(i == j) - a[i][j] for j in indices] for i in indices]
        options = [(times(a, b), f"({a_text}*{b_text})"), (shifted, f"(({f})*identity({size}) - {a_text})")]
        options += [([[a[j][i] + b[i][j] for j in indices] for i in indices], f"(transpose({a_text}) + {b_text})")]
        options += [(a, f"({a_text}*{b_text}*{b_text}^-1)"), (a, f"(inverse({b_text})*({b_text}*{a_text}))")]
        return rng.choice(options if determinant(ring, b) else options[:3])

    (a, text), (i, j) = operand(rng.randint(0, 2)), rng.choices(indices, k=2)
    whole, trace = determinant(ring, a), sum(a[k][k] for k in indices)
    parts = [(a[i][j] * one, f"{text}[{i + 1}, {j + 1}]"), (trace * 3, f"trace(kron([[1, 5], [0, 2]], {text}))")]
    return rng.choice([(whole, text), (whole, f"det({text})"), *parts])


def rules(rng: Random, ring: Any) -> Case:
    """Loops, functions, substitutions, coefficients and high derivatives."""
    (f, f_text), g, count = operation(rng, ring, 1), sparse(rng, ring, 2, 1), rng.randint(0, 4)
    if len(f) > 8 or f.total_degree() > 8:
        return f, f_text
    x, y = rng.choices(ring.names(), k=2)
    one, position = ring.constant(1), ring.names().index(x)
    images = {y: ring.gen(position), x: g}
    replaced = f.compose(*(images.get(name, own) for name, own in zip(ring.names(), ring.gens(), strict=True)))
    pairs = ", ".join(f"{name} = {image}" for name, image in images.items())
    derivative = f * g**3
    for _ in range(count):
        derivative = derivative.derivative(x)
    terms = {(*e[:position], 0, *e[position + 1 :]): c for e, c in f.terms() if e[position] == count}
    falling = math.prod((g - k for k in range(count)), start=one)
    return rng.choice(
        [
            (replaced, f"subs({f_text}, {pairs})"),
            (derivative, f"diff({f_text}*({g})^3, {x}, {count})"),
            (ring.from_dict(terms), f"coeff({f_text}, {x}, {count})"),
            (falling / math.factorial(count), f"binomial({g}, {count})"),
            (falling, f"F(u, n) = if(n == 0, 1, u*F(u - 1, n - 1)); F({g}, {count})"),
            (sum((k * g**k + f for k in range(count)), 0 * one), f"sum(k*({g})^k + {f_text}, k = 0..{count} - 1)"),
            (falling, f"product([{g} - k for k in 0..4][m], m = 1..{count})"),
        ]
    )


FAMILIES: dict[Callable[[Random, Any], Case], float] = {
    **{product: 10, long_product: 1, many_factors: 2, homogeneous: 2, on_a_lattice: 2},
    **{powers: 1, square_roots: 0.3, matrix: 3, high_degree: 0.5, operation: 4, around_operations: 4},
    **{matrix_algebra: 4, rules: 4},
}


@dataclass
class Task:
    """A command, its standard input, perhaps a second file, and each result as a numerator and a denominator."""

    words: list[str]
    text: str
    results: list[tuple[Any, Any]]
    file: str = ""


def polynomial(rng: Random, ring: Any) -> Task:
    value, text = rng.choices(list(FAMILIES), list(FAMILIES.values()))[0](rng, ring)
    return Task(["factor", "-"], text, [(value, ring.constant(1))])


def common_factors(rng: Random, ring: Any) -> Task:
    """Zero, constants and repeated factors among the operands. The unit of a gcd is 1."""
    pool = [sparse(rng, ring, 3, 2) for _ in range(4)] + [ring.gen(0), ring.constant(rng.choice([0, 6]))]
    values = [math.prod(rng.choices(pool, k=rng.randint(1, 4))) for _ in range(rng.randint(2, 3))]
    if all(value.is_constant() for value in values):
        return common_factors(rng, ring)
    common = reduce(lambda a, b: a.gcd(b), values)
    return Task(
        ["factor", "-"], f"gcd({', '.join(map(str, values))})", [(common / common.factor()[0], ring.constant(1))]
    )


def quotient(rng: Random, ring: Any, pool: list[Any]) -> tuple[tuple[Any, Any], str]:
    """A sum of one or two fractions, whose sides draw on a pool of factors."""
    above, below, texts = ring.constant(0), ring.constant(1), []
    for _ in range(rng.randint(1, 2)):
        a, b = sparse(rng, ring, 3, 2) * rng.choice([1, *pool]), math.prod(rng.choices(pool, k=rng.randint(1, 2)))
        above, below = above * b + a * below, below * b
        texts.append(rng.choice([f"({a})/({b})", f"({a})*({b})^-1"]))
    return (above, below), " + ".join(texts)


def fraction(rng: Random, ring: Any) -> Task:
    value, text = quotient(rng, ring, [sparse(rng, ring, 3, 2) for _ in range(3)])
    return Task(["factor", "-"], text, [value])


def fractions(rng: Random, ring: Any) -> Task:
    pool = [sparse(rng, ring, 3, 1) for _ in range(3)]
    values, texts = zip(*(quotient(rng, ring, pool) for _ in range(rng.randint(1, 5))), strict=True)
    return Task(["factor", "-", "--each"], f"[{', '.join(texts)}]", list(values))


def system(rng: Random, ring: Any) -> Task:
    """Cramer's rule is the oracle."""
    size, sides = rng.randint(1, 3), rng.randint(1, 2)
    rows = [[sparse(rng, ring, 2, 1) * rng.choice([0, 1, 1]) for _ in range(size + sides)] for _ in range(size)]
    left = [row[:size] for row in rows]
    if not (below := determinant(ring, left)):
        return system(rng, ring)
    replaced = (
        [[*row[:k], row[size + side], *row[k + 1 : size]] for row in rows] for side in range(sides) for k in range(size)
    )
    results = [(determinant(ring, matrix), below) for matrix in replaced]
    return Task(["solve", "-"], matrix_text(left), results, matrix_text([row[size:] for row in rows]))


def equations(rng: Random, ring: Any) -> Task:
    """Redundant combinations of planted rules, in which each solved unknown has only later ones."""
    count, pool = rng.randint(1, 9), [sparse(rng, ring, 3, 1) for _ in range(3)]
    solved = sorted(rng.sample(range(count), rng.randint(1, min(count, 5))))
    names = [*(f"u{k}" for k in range(count)), "1"]
    rules, results = [], []
    for unknown in solved:
        later = [k for k in range(unknown + 1, count + 1) if k not in solved]
        terms = [(names[k], *quotient(rng, ring, pool)) for k in later if rng.random() < 0.9]
        rules.append(f"{names[unknown]} - (0{''.join(f' + ({text})*{name}' for name, _, text in terms)})")
        results += [value for _, value, _ in terms if value[0] != 0]
    mixed = [
        f"({sparse(rng, ring, 2, 1)})*({rule}) + ({sparse(rng, ring, 2, 1)})*({rng.choice(['0', *rules[:index]])})"
        for index, rule in enumerate(rules)
    ]
    mixed += [f"{rng.choice(mixed)} = {rng.choice(['0', *rules])}" for _ in range(rng.randint(0, 3))]
    rng.shuffle(mixed)
    return Task(["solve", "-", f"--unknowns={','.join(names[:-1])}"], f"[{', '.join(mixed)}]", results)


def expected(above: Any, below: Any) -> tuple[Fraction, list[tuple[str, int]]]:
    common = above.gcd(below)
    (top, upper), (bottom, lower) = (above / common).factor(), (below / common).factor()
    factors = [(str(f), power) for f, power in upper] + [(str(f), -power) for f, power in lower]
    return Fraction(str(top / bottom)), sorted(factors)


def found(answer: dict[str, Any]) -> list[tuple[Fraction, list[tuple[str, int]]]]:
    def factors(side: dict[str, Any], sign: int = 1) -> list[tuple[str, int]]:
        return [(factor["polynomial"], sign * factor["multiplicity"]) for factor in side["factors"]]

    if "rules" in answer:
        answer = {"results": [term for rule in answer["rules"] for term in rule["terms"]]}
    if "unit" in answer or "results" in answer:
        return [(Fraction(result["unit"]), sorted(factors(result))) for result in answer.get("results", [answer])]
    unknowns = [x for column in answer.get("solutions") or [answer["solution"]] for x in column]
    sides = ((x["numerator"], x["denominator"]) for x in unknowns)
    return [(Fraction(a["unit"]) / Fraction(b["unit"]), sorted(factors(a) + factors(b, -1))) for a, b in sides]


def fault(seed: int) -> str | None:
    rng = Random(seed)
    names = list("abcdef"[: rng.randint(1, 6)])
    task = rng.choices([polynomial, fraction, fractions, system, common_factors, equations], [14, 3, 1, 2, 2, 3])[0](
        rng, flint.fmpq_mpoly_ctx.get(names, "lex")
    )
    flags = ["--format=json", f"--vars={','.join(names)}", f"--seed={seed}", f"--threads={rng.randint(1, 2)}"]
    flags += rng.choice([[], ["--opaque"], ["--method=cmbbshl"]] if len(task.text) < 20_000 else [[]])
    flags += rng.choice([[], [f"--order={','.join(rng.sample(names, len(names)))}"]])
    with tempfile.NamedTemporaryFile("w") as file:
        print(task.file, file=file, flush=True)
        command = [sys.argv[1], *task.words, *[file.name] * bool(task.file), *flags]
        try:
            done = subprocess.run(command, input=task.text, capture_output=True, text=True, timeout=60)
        except subprocess.TimeoutExpired:
            return f"seed {seed}: no answer in a minute"
    if done.returncode:
        return f"seed {seed}: exit {done.returncode}: {done.stderr}"
    is_right = found(json.loads(done.stdout)) == [expected(*result) for result in task.results]
    return None if is_right else f"seed {seed}: a different answer"


def faults_of(seeds: range) -> list[str]:
    return list(filter(None, map(fault, seeds)))


def faults_in_a_process(seeds: range) -> list[str]:
    """FLINT crashes now and then, on a heap that an earlier input has damaged. Each half then gets a fresh process."""
    try:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            return pool.submit(faults_of, seeds).result()
    except BrokenProcessPool:
        if len(seeds) == 1:
            return [f"seed {seeds[0]}: FLINT crashed, so the answer is not checked"]
        middle = len(seeds) // 2
        return faults_in_a_process(seeds[:middle]) + faults_in_a_process(seeds[middle:])


def main() -> int:
    first = int(sys.argv[3]) if sys.argv[3:] else 0
    seeds, faults = range(first, first + int(sys.argv[2])), 0
    batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for message in chain.from_iterable(pool.map(faults_in_a_process, batches)):
            print(message, flush=True)
            faults += 1
    print(f"{len(seeds)} inputs, {faults} faults")
    return 1 if faults or not seeds else 0


if __name__ == "__main__":
    sys.exit(main())
