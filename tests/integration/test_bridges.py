"""Each bridge in its own system. Mathics3 stands in for Mathematica: MATHICS_PYTHON is a Python that has it."""

import os
import shutil

import pytest
from conftest import ROOT

MATHICS = f"{os.environ.get('MATHICS_PYTHON')} -m mathics --quiet --no-readline -f job"
COMMANDS = {
    "mathematica": MATHICS if "MATHICS_PYTHON" in os.environ else "mathics3",
    "singular": "Singular -q job",
    "pari": "gp -q -s 1G job",
    "maxima": "maxima --very-quiet --batch-string='batchload(\"job\")$'",
    "macaulay2": "M2 --script job",
}

# Each line that checks something prints `yes`. The last asks for what is refused.
# Mathics3 puts a whole command line in quotes, which its script undoes.
SCRIPTS = {
    "mathematica": """
        yes[test_] := Print[If[TrueQ[test], "yes", "no"]]; Unprotect[Run]
        Run[line_ /; StringTake[line, 4] != "true"] := Run["true\\" && " <> line <> " && \\"true"]
        yes[HenselboxFactor[{{a[1], C[1]}, {C[1], a[1]}}] === (a[1] - C[1]) (a[1] + C[1])]
        yes[Expand[HenselboxFactor[(x^2 - Sin[t]^2)/(2 y)] 2 y - x^2 + Sin[t]^2] === 0]
        yes[HenselboxFactor[x^2 + 2 I Sqrt[2] x - 2] === (x + I Sqrt[2])^2]
        yes[Expand[{x, y} /. First[HenselboxSolve[{x + y == a, x - y == 2 b}, {x, y}]]] === {a/2 + b, a/2 - b}]
        yes[HenselboxEliminate[x^2 == a && x^3 == b, x] === (a^3 - b^2 == 0)]
        HenselboxSolve[x^2 == 1, x]
    """,
    "singular": """
        proc yes(int holds) { if (holds) { "yes"; } else { "no"; } }
        ring r = 0, (I, x(1), @y, b), dp;
        matrix m[2][2] = I, x(1)/3, x(1)/3, I; list l = HenselboxFactor(m);
        yes(l[1][1] == 1/9 && l[1][2]*l[1][3] == 9*det(m) && l[2] == intvec(1, 1, 1));
        l = HenselboxSolve(ideal(b*I + x(1) - @y, I - x(1)), ideal(I, x(1)));
        yes(l[1][1] == I && l[1][2] == @y && l[1][3] == b + 1);
        yes(HenselboxEliminate(ideal(I^2 - @y, I^3 - b), I)[1] == @y^3 - b^2);
        ring s = (0,a), (x,y), dp; minpoly = a2 + 1; list l = HenselboxFactor(a*x2 + a*y2);
        yes(l[1][1] == a && l[1][2] == x - a*y && l[1][3] == x + a*y);
        ring t = (0,p), (x,y), dp; list l = HenselboxFactor((x2 - p2*y2)/(p + 1));
        yes(l[1][1]*l[1][2]*l[1][3] == (x2 - p2*y2)/(p + 1));
        ring u = 0, (v(1..5)), dp; poly f = (1 + v(1) + v(2) + v(3) + v(4) + v(5))^24 + 1; f = f + v(1);
        yes(size(f) > 100000 && HenselboxFactor(f)[1][2] == f);
        HenselboxSolve(ideal(v(1)^2 - 1), v(1));
    """,
    "pari": """
        yes(test) = print(if(test, "yes", "no"));
        f = HenselboxFactor([hb2, a_1; a_1, hb2]); yes(f[, 2] == [1, 1]~ && abs(factorback(f)/(hb2^2 - a_1^2)) == 1);
        yes(HenselboxFactor(3*(x^2 - 1)/y^2) == [x - 1, 1; x + 1, 1; y, -2]);
        yes(HenselboxFactor(x^2 + 2*I*x - 1) == Mat([x + I, 2]));
        yes(HenselboxFactor(x^2 - Mod(2, w^2 - 2))[, 1] == [x - Mod(w, w^2 - 2), x + Mod(w, w^2 - 2)]~);
        yes(HenselboxSolve([a*x + y - 1, x - y], [x, y]) == [1/(a + 1), 1/(a + 1)]~);
        yes(abs(HenselboxEliminate([x^2 - a, x^3 - b], [x])/(a^3 - b^2)) == 1);
        f = (1 + x + y + a + b + w)^24 + 1 + x; yes(HenselboxFactor(f)[1, 1] == f);
        HenselboxSolve([x^2 - 1], [x]);
    """,
    "maxima": """
        yes(test) := print(if is(test) then "yes" else "no")$
        yes(HenselboxFactor(matrix([a[1], %b], [%b, a[1]])) = (a[1] - %b)*(a[1] + %b))$
        yes(HenselboxFactor((x^2 - 1)/(2*y^2)) = (x - 1)*(x + 1)/(2*y^2))$
        yes(HenselboxFactor(x^2 + 2*%i*sqrt(2)*x - 2) = (x + sqrt(2)*%i)^2)$
        yes(HenselboxSolve([c*x + y = 1, x = y], [x, y]) = [x = 1/(c + 1), y = 1/(c + 1)])$
        yes(HenselboxEliminate([x^2 = b, x^3 = c], [x]) = [b^3 - c^2])$
        yes(nterms(HenselboxFactor((1 + x + y + b + c + w)^24 + 1 + x)) = 118755)$
        errcatch(HenselboxSolve([x^2 = 1], [x]))$
    """,
    "macaulay2": """
        yes = test -> print(if test then "yes" else "no");
        R = QQ[x_1, x', I, b];
        yes(#HenselboxFactor matrix{{x_1, x'}, {x', x_1}} == 2);
        yes(value HenselboxFactor((x_1^2 - I^2)/(2*b)) == (x_1^2 - I^2)/(2*b));
        yes((HenselboxSolve({b*x_1 + x' - I, x_1 - x'}, {x_1, x'}))#0#1 == I/(b + 1));
        yes(HenselboxEliminate(ideal(x_1^2 - I, x_1^3 - b), {x_1}) == ideal(I^3 - b^2));
        K = toField(QQ[a]/(a^2 + 1)); S = K[u, v];
        yes(#HenselboxFactor(u^2 + v^2) == 2 and value HenselboxFactor(u^2 + v^2) == u^2 + v^2);
        U = ZZ[y_1..y_5]; f = (1 + sum gens U)^24 + 1 + y_1;
        yes(size f > 100000 and value HenselboxFactor f == f);
        HenselboxSolve({y_1^2 - 1}, {y_1});
    """,
}


@pytest.mark.parametrize("system", COMMANDS)
def test_round_trips_and_errors(sh, system):
    if not shutil.which(COMMANDS[system].split()[0]):
        pytest.skip(f"{system} is not installed")
    script = "\n".join(line.strip() for line in SCRIPTS[system].splitlines())
    sh(f"mkdir temporary; henselbox bridge {system} > job; cat >> job", script + "\n")
    said = sh(f"TMPDIR=$PWD/temporary HOME=$PWD/temporary {COMMANDS[system]} < /dev/null 2>&1 || true")
    checks = sum(line.count("yes(") + line.count("yes[") for line in script.splitlines()[2:])
    assert said.split().count("yes") == checks, said
    assert "henselbox: " in said and "linear" in said, said
    assert sh("find temporary -type f -not -path '*/.*'") == ""


def test_a_file_that_is_no_request_stays(sh):
    sh(f"cp {ROOT}/README.md file")
    assert "no request" in sh("henselbox bridge pari --reply file", status=2)
    assert sh("ls") == "file"
