"""Real algebra systems run random transcripts, and henselbox must find their value or refuse.

python -m tests.transcripts BINARY COUNT [SYSTEM ...]
"""

import json
import math
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from typing import Any

import sympy

from .case import POINTS, Case
from .system import System
from .systems import SYSTEMS

LEAST_ANSWERED = 0.9
MOST_ERRORS = 0.2
"""Past this share of programs on which the system fails, too little is checked."""


def value_at(answer: dict[str, Any], point: dict[str, int]) -> Fraction:
    def of_term(term: str) -> int:
        powers = (factor.partition("^") for factor in term.lstrip("-").split("*"))
        size = math.prod(int(point.get(base, base)) ** int(exponent or 1) for base, _, exponent in powers)
        return -int(size) if term.startswith("-") else int(size)

    def of_factor(factor: dict[str, Any]) -> Fraction:
        terms = factor["polynomial"].replace(" - ", " + -").split(" + ")
        return Fraction(Fraction(sum(map(of_term, terms))) ** factor["multiplicity"])

    return Fraction(answer["unit"]) * math.prod(map(of_factor, answer["factors"]))


def algebraic_value_at(answer: dict[str, Any], point: dict[str, int]) -> Any:
    powers = (f"({factor['polynomial']})^({factor['multiplicity']})" for factor in answer["factors"])
    return sympy.sympify("*".join([f"({answer['unit']})", *powers]), locals=dict(point))


def are_equal(ours: Any, theirs: Any) -> bool:
    difference = ours - theirs
    if isinstance(difference, sympy.Expr):
        return bool(sympy.expand(sympy.numer(sympy.together(difference))) == 0)
    return math.isclose(ours, theirs) if isinstance(theirs, float) else bool(difference == 0)


def agrees(answer: dict[str, Any], theirs: list[Any], up_to_a_unit: bool) -> bool:
    if None in theirs or not set(answer["variables"]) <= set(POINTS[0]):
        return False
    evaluate = algebraic_value_at if "field" in answer else value_at
    ours = [evaluate(answer, point) for point in POINTS]
    if up_to_a_unit:
        return are_equal(ours[0] * theirs[1], ours[1] * theirs[0]) and not are_equal(ours[0] * theirs[0], 0)
    return all(are_equal(a, b) for a, b in zip(ours, theirs, strict=True))


def check(binary: str, system: System, seeds: range) -> Counter[str]:
    counts: Counter[str] = Counter()
    cases = [Case(system, seed) for seed in seeds]
    for case, answers in zip(cases, system.answers([case.program for case in cases]), strict=True):
        theirs = case.values(answers)
        if theirs is None:
            counts["errors"] += 1
            if "SHOW_ERRORS" in os.environ:
                print(case.text(answers), answers[-2:])
            continue
        text = case.text(answers)
        counts["supported"] += case.is_supported
        for way, flags in [("recognised", []), ("named", ["--from", system.name])]:
            command = [binary, "factor", "-", "--format=json", "--threads=1", *flags]
            done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)
            if done.returncode == 0 and agrees(json.loads(done.stdout), theirs, case.is_gcd):
                counts[way] += case.is_supported
            elif done.returncode not in (2, 3):
                counts["differences"] += 1
                print(f"{system.name} {case.seed}, {way}: they have {theirs} for\n{text}{done.stderr}", flush=True)
            elif case.is_supported and "SHOW_REFUSALS" in os.environ:
                print(f"{system.name} {case.seed}, {way}: {done.stderr}", flush=True)
    return counts


def passes(binary: str, system: System, count: int) -> bool:
    """Goes on until the system has run `count` programs without an error."""
    counts: Counter[str] = Counter()
    tried = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        while (missing := count + counts["errors"] - tried) > 0 and counts["errors"] <= MOST_ERRORS * tried:
            seeds = range(tried, tried + missing)
            batches = [seeds[start : start + system.batch] for start in range(0, missing, system.batch)]
            counts += sum(pool.map(partial(check, binary, system), batches), Counter())
            tried += missing
    print(
        f"{system.name}: {tried - counts['errors']} transcripts, {counts['differences']} differences; "
        f"of {counts['supported']} with only supported words, {counts['recognised']} answered, "
        f"and {counts['named']} with --from",
        flush=True,
    )
    answers_enough = min(counts["recognised"], counts["named"]) >= LEAST_ANSWERED * counts["supported"] > 0
    return missing <= 0 and not counts["differences"] and answers_enough


def main() -> int:
    sys.set_int_max_str_digits(0)
    binary, count, *names = sys.argv[1:]
    results = [passes(binary, SYSTEMS[name], int(count)) for name in names or SYSTEMS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
