"""Compares `eliminate` with Singular's elimination ideal on seeded systems: eliminants.py BINARY COUNT [FIRST_SEED]"""

import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from random import Random

BATCH = 25
SECONDS = 10
"""The seeds that one Singular process takes, and its time."""


@dataclass
class System:
    """Each equation is a numerator over a denominator."""

    unknowns: list[str]
    parameters: list[str]
    equations: list[tuple[str, str]] = field(default_factory=list)
    nonzero: list[str] = field(default_factory=list)


def polynomial(rng: Random, names: list[str], terms: int = 3, degree: int = 2) -> str:
    monomials = {"*".join(sorted(rng.choices([*names, "1"], k=rng.randint(1, degree)))) for _ in range(terms)}
    return "(" + "+".join(f"({rng.choice([-2, -1, 1, 1, 3])})*{monomial}" for monomial in sorted(monomials)) + ")"


def system(seed: int) -> System:
    """Besides general systems: common components, roots at infinity, roots on curves, and fractions."""
    rng = Random(seed)
    made = System(list("xyz"[: rng.choice([1, 2, 2, 2, 3])]), list("abc"[: rng.randint(1, 3)]))
    names = made.unknowns + made.parameters

    def linear(among: list[str] = names) -> str:
        return polynomial(rng, among, 3, 1)

    kind = rng.choice(["general", "general", "common", "infinity", "curve", "fractions", "multiple"])
    shared, condition = linear(), polynomial(rng, made.parameters)
    for index in range(max(1, len(made.unknowns) + rng.choice([0, 1, 1, 1, 1, 1, 2]))):
        own = f"({polynomial(rng, names)}+{made.unknowns[index % len(made.unknowns)]})"
        other = {
            "common": f"{shared}*{linear()}",
            "infinity": f"{shared}*{rng.choice(made.unknowns)}+{linear(made.parameters)}",
            "curve": f"{shared}*{linear()}+{condition}*{linear()}",
            "multiple": f"{linear()}^2*{rng.choice(names)}",
        }
        above = other[kind] if kind in other and rng.random() < 0.75 else own
        made.equations.append((above, f"({linear()}+7)" if kind == "fractions" and rng.random() < 0.5 else "1"))
        if kind == "fractions" and rng.random() < 0.5:
            made.equations[-1] = (
                f"{above}+{rng.choice(made.parameters)}*{made.equations[-1][1]}",
                made.equations[-1][1],
            )
    if rng.random() < 0.4:
        made.nonzero = [rng.choice([shared, linear(), *names]) for _ in range(rng.randint(1, 2))]
    return made


def our_answer(seed: int, made: System) -> tuple[str, list[str], str]:
    """The unit, the factors and the way to them."""
    everything = "+".join(made.unknowns + made.parameters)
    entries = [f"({above})/{below}" for above, below in made.equations]
    entries[0] += f"+({everything})-({everything})"
    command = [sys.argv[1], "eliminate", "-", f"--unknowns={','.join(made.unknowns)}", "--format=json", "--threads=1"]
    command += [f"--seed={seed}", *(f"--nonzero={value}" for value in made.nonzero)]
    done = subprocess.run(command, input=f"[{','.join(entries)}]", capture_output=True, text=True, timeout=120)
    if done.returncode:
        raise RuntimeError(f"seed {seed}: {done.stderr}")
    answer = json.loads(done.stdout)
    ways = [way for way in ("Dixon", "resultants", "lines") if way in " ".join(answer["stats"]["methods"])]
    return answer["unit"], [factor["polynomial"] for factor in answer["factors"]], " and ".join(ways) or "a basis alone"


def script(made: System, unit: str, factors: list[str]) -> str:
    """Prints `same` if the factors are those of the gcd of the elimination ideal, and otherwise those."""
    nonzero = "*".join(["1", *made.nonzero, *(below for _, below in made.equations)])
    numerators = ",".join(above for above, _ in made.equations)
    return f"""
        ring r = 0, (t,{",".join(made.unknowns + made.parameters)}), dp;
        ideal e = eliminate(ideal(t*{nonzero} - 1, {numerators}), t*{"*".join(made.unknowns)});
        poly g = 0; int k;
        for (k = 1; k <= ncols(e); k++) {{ g = gcd(g, e[k]); }}
        ideal f = factorize(g, 1); poly theirs = 1;
        for (k = 1; k <= ncols(f); k++) {{ theirs = theirs*f[k]; }}
        poly ours = {"*".join(f"({factor})" for factor in [unit, *factors])};
        k = simplify(ours, 1) == simplify(theirs, 1) && (deg(g) < 1 || size(f) == {len(factors)});
        if (k) {{ "same"; }} else {{ string(f); }}
        kill k, r;
    """


def singular(scripts: list[str]) -> list[str | None]:
    """What each script prints, unless Singular takes too long for it."""
    try:
        text = "".join(scripts) + "quit;"
        done = subprocess.run(["Singular", "-q"], input=text, capture_output=True, text=True, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return [None] if len(scripts) == 1 else [line for one in scripts for line in singular([one])]
    return list(done.stdout.splitlines())


def outcomes(seeds: range) -> list[str]:
    systems = [system(seed) for seed in seeds]
    answers = [our_answer(seed, made) for seed, made in zip(seeds, systems, strict=True)]
    printed = singular([script(made, *answer[:2]) for made, answer in zip(systems, answers, strict=True)])
    found = []
    for seed, made, (unit, factors, way), line in zip(seeds, systems, answers, printed, strict=True):
        if line not in ("same", None):
            print(f"seed {seed}: {made} gives {unit}, {factors}; Singular has {line}", flush=True)
        found.append(way if line == "same" else "too hard for Singular" if line is None else "DIFFERENT")
    return found


def main() -> int:
    first = int(sys.argv[3]) if sys.argv[3:] else 0
    seeds = range(first, first + int(sys.argv[2]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        batches = pool.map(outcomes, [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)])
        counts = Counter(outcome for batch in batches for outcome in batch)
    print(dict(counts))
    return 1 if counts["DIFFERENT"] or 10 * counts["too hard for Singular"] >= len(seeds) else 0


if __name__ == "__main__":
    sys.exit(main())
