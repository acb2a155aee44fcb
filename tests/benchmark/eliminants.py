"""Public systems of equations, beside the faster of Singular's two ways."""

import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

from measure import Settings, header, row
from systems import job


def numbered(letter: str, count: int) -> str:
    return ",".join(f"{letter}{index}" for index in range(1, count + 1))


SYSTEMS = {
    "Cyclic6Root": (numbered("x", 5), ""),
    "KK6": (numbered("x", 6), ""),
    "KK7": (numbered("x", 7), ""),
    "ParamElim": ("vu,v,w", ""),
    "SB": (numbered("mm", 8), ""),
    "SIW": ("S,W", ""),
    "cubic": ("vss,vtt", ""),
    "robot_rrc": ("x1,x3", "1+x1^2,1+x3^2"),
    "robot_yumi": ("x2,x3,x5", "1+x2^2,1+x3^2,1+x5^2"),
    "sphere": ("vrr,vss", ""),
    "tetrahedron": ("x,y,u,v,w", ""),
}
"""The unknowns of each, and what is not zero."""

BY_BASIS = """
    e = eliminate(e + ideal(inverse_*product_(nonzero) - 1), inverse_*product_(unknowns));
    factorize(e[1]);
"""

BY_CHAIN = """
    int i; int j; int k; int best; ideal next; poly pivot; poly g; ideal f;
    for (i = 1; i <= size(unknowns); i++) {
        best = 0;
        for (j = 1; j <= size(e); j++) {
            if (height(e[j], unknowns[i]) > 0) {
                if (best == 0) { best = j; }
                if (height(e[j], unknowns[i]) < height(e[best], unknowns[i])) { best = j; }
            }
        }
        pivot = e[best]; next = 0;
        for (j = 1; j <= size(e); j++) {
            if (j != best) {
                g = e[j];
                if (height(g, unknowns[i]) > 0) {
                    g = gcd(g, pivot);
                    f = factorize(resultant(pivot/g, e[j]/g, unknowns[i]), 1); g = 1;
                    for (k = 1; k <= size(f); k++) { if (deg(gcd(f[k], product_(nonzero))) < 1) { g = g*f[k]; } }
                }
                next = next + ideal(g);
            }
        }
        e = next;
    }
    if (deg(e[1]) < 1) { "? the chain has lost the factors"; }
"""
"""It keeps no repeated or excluded factor. Its last factors are not sifted, which would take more time."""


def preamble(path: Path, unknowns: str, nonzero: str) -> str:
    *definitions, equations = path.read_text().split(";")
    defined = [definition.split(":=")[0].strip() for definition in definitions]
    parameters = sorted(set(re.findall(r"[A-Za-z]\w*", path.read_text())) - {*defined, *unknowns.split(",")})
    script = f"""
        ring ring_ = 0, (inverse_,{unknowns},{",".join(parameters)}), dp;
        {"".join(f"poly {definition.replace(':=', '=')};" for definition in definitions)}
        ideal e = {equations.strip()[1:-1]}; ideal unknowns = {unknowns}; ideal nonzero = {nonzero or 1};
    """
    procedures = """
        proc product_(ideal all_) {
            poly p_ = 1; for (int n_ = 1; n_ <= size(all_); n_++) { p_ = p_*all_[n_]; } return(p_);
        }
        proc height(poly p_, poly v_) { return(nrows(coeffs(p_, v_)) - 1); }
    """
    return procedures + re.sub(r"\b([ef])\b(?! = )", r"\1_", script)


def singular(script: str, cap: float) -> float:
    """The seconds, or the cap if it does not finish. An error counts as not finishing."""
    start = time.perf_counter()
    try:
        done = subprocess.run(["Singular", "-q"], input=script + "quit;", capture_output=True, text=True, timeout=cap)
    except subprocess.TimeoutExpired:
        return cap
    if "? " in done.stdout:
        print(done.stdout.partition("? ")[2].splitlines()[0], file=sys.stderr)
        return cap
    return time.perf_counter() - start


def eliminants(settings: Settings) -> None:
    """Whole processes on one thread. The second way gets only as long as the first took."""
    header("system", "seconds", "Singular seconds", "its way", "ratio")
    ratios = []
    for name, (unknowns, nonzero) in SYSTEMS.items():
        path = settings.cases / "field" / f"system_{name}.txt"
        flags = [f"--unknowns={unknowns}", "--threads=1", *[f"--nonzero={nonzero}"] * bool(nonzero)]
        ours = job("eliminate", path, *flags)[1]
        by_chain = singular(preamble(path, unknowns, nonzero) + BY_CHAIN, settings.cap)
        theirs = singular(preamble(path, unknowns, nonzero) + BY_BASIS, by_chain)
        way = "neither" if theirs >= settings.cap else "eliminate" if theirs < by_chain else "resultants"
        row(name, ours, float(theirs), way, f"{'> ' * (way == 'neither')}{theirs / ours:.1f}x")
        ratios += [theirs / ours] * (max(ours, theirs) > 0.1)
    row("geometric mean, where a side takes over 0.1 s", "", "", "", f"{geometric_mean(ratios):.1f}x")
