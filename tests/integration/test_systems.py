"""Real algebra systems write the input, and read the answer."""

import builtins
import keyword
import re

import pytest
import sympy

PRODUCT = "(x+2*y+3*z+123456789012345678901234567890)^7*(x*y-z^2)^2*(x-1/3)"
ROWS = [["x+1", "-y", "0"], ["2*y^2", "x-z", "y"], ["0", "-1", "x*z-3"]]
FLAT = ",".join(sum(ROWS, []))
LISTS = ",".join(f"[{','.join(row)}]" for row in ROWS)
PARI = f"[{';'.join(map(','.join, ROWS))}]"
GP, MAXIMA, SINGULAR = "gp -q -f", "maxima --very-quiet", "Singular -q"


@pytest.mark.parametrize(
    ("program", "script", "meaning"),
    [
        (GP, f"print({PRODUCT})", PRODUCT),
        (GP, PRODUCT, PRODUCT),
        (GP, f"print({PARI})", f"[{LISTS}]"),
        (GP, PARI, f"[{LISTS}]"),
        (MAXIMA, f"display2d:false$ expand({PRODUCT});", PRODUCT),
        (MAXIMA, f"grind(expand({PRODUCT}))$", PRODUCT),
        (MAXIMA, f"grind(matrix({LISTS}))$", f"[{LISTS}]"),
        (SINGULAR, f"ring r=0,(x,y,z),dp; {PRODUCT}; quit;", PRODUCT),
        (SINGULAR, f"ring r=0,(x,y,z),dp; short=0; {PRODUCT}; quit;", PRODUCT),
        (SINGULAR, f"ring r=0,(x,y,z),dp; matrix m[3][3]={FLAT}; m; quit;", f"[{LISTS}]"),
        (SINGULAR, f"ring r=0,(x,y,z),dp; matrix m[3][3]={FLAT}; print(m); quit;", f"[{LISTS}]"),
        ("cat > f.frm; form -q f.frm", f"Off statistics;\nSymbols x,y,z;\nLocal F = {PRODUCT};\nPrint;\n.end", PRODUCT),
    ],
)
def test_their_output_is_read(sh, program, script, meaning):
    written = sh(program, script + "\n")
    assert sh("henselbox factor - --vars x,y,z", written) == sh("henselbox factor -", meaning)


@pytest.mark.parametrize("write", [str, repr, lambda matrix: str(matrix.det()), lambda matrix: str(matrix.tolist())])
def test_sympy_output_is_read(sh, write):
    assert sh("henselbox factor -", write(sympy.Matrix(ROWS))) == sh("henselbox factor -", f"[{LISTS}]")


def test_sympy_reads_the_answer(sh):
    answer = sympy.sympify(sh("henselbox factor - --format python", "(lambda^2 - S^2)*(a[1] + 2*β)^2/6"))
    assert answer.equals(sympy.sympify("(vlambda**2 - vS**2)*(a_1 + 2*β)**2/6"))
    assert len(answer.free_symbols) == 4


def test_python_reads_the_readmes_example_and_long_numbers(sh):
    text = sh("henselbox factor builtin:toeplitz --arg 14 --format python")
    point = {f"x{k}": k**3 % 17 for k in range(1, 15)}
    expected = sympy.Matrix(14, 14, lambda i, j: point[f"x{abs(i - j) + 1}"]).det()
    assert eval(text, dict(point)) == expected
    assert sympy.sympify(text, {name: sympy.Integer(value) for name, value in point.items()}) == expected
    text = sh("henselbox factor - --format python", "-(10^9000 + 7)*(3^20000*x - 1)/7^6000")
    x = sympy.Symbol("x")
    expected = -(10**9000 + 7) * (3**20000 * x - 1) / 7**6000
    for value in [eval(text, {"x": x, "Rational": sympy.Rational}), sympy.sympify(text)]:
        assert sympy.expand(value - expected) == 0
    assert sh("henselbox factor - --format python", text) == text


def test_no_name_of_sympy_or_python_stays(sh):
    names = {name for name in [*dir(sympy), *dir(builtins), *keyword.kwlist] if not name.startswith("_")}
    names |= {"ϕ", "φ", "µ", "μ"}
    text = sh(f"henselbox factor - --format python --vars {','.join(names)}", " + ".join(names))
    value = sympy.sympify(text)
    assert len(value.free_symbols) == len(value.args) == len(names)


def test_no_name_of_singular_stays(sh):
    names = sorted(set(re.findall(r"[A-Za-z]\w*", sh(SINGULAR, "print(reservedNameList()); names(Top); quit;"))))
    answer = sh(f"henselbox factor - --format singular --vars {','.join(names)}", " + ".join(names))
    ring = answer.replace(" + ", ",")
    assert len(names) > 200 and sh(SINGULAR, f"ring r=0,{ring},dp; size({answer}); quit;") == str(len(names))


def test_singular_reads_the_answer(sh):
    answer = sh("henselbox factor - --format singular", f"-{PRODUCT}*(v(1)^2 - det^2*a[2]^2)")
    script = f"ring r=0,(x,y,z,v(1),vdet,a_2),dp; {answer} + {PRODUCT}*(v(1)^2 - vdet^2*a_2^2); quit;"
    assert sh(SINGULAR, script) == "0"


def test_sympy_and_singular_read_rules(sh):
    equations = ["2*x + a*z - 1", "(a + 1)*y - 3*z + x"]
    solve = f"henselbox solve -e '[{','.join(equations)}]' --unknowns x,y,z --format"
    rules = sympy.sympify(sh(f"{solve} python"))
    assert [sympy.cancel(sympy.sympify(equation).subs(rules)) for equation in equations] == [0, 0]
    value = "poly(r[{0}][2][1])/r[{0}][2][2] + poly(r[{0}][3][1])/r[{0}][3][2]".format
    script = f"ring q=(0,a),(x,y,z),dp; def r = {sh(f'{solve} singular')};"
    assert sh(SINGULAR, f"{script} subst({equations[1]}, r[1][1], {value(1)}, r[2][1], {value(2)}); quit;") == "0"


def test_a_terminal_gets_a_summary_and_progress(sh):
    shown = sh("TERM=xterm script -qec 'henselbox factor builtin:toeplitz --arg 16 --threads 1' /dev/null")
    assert "221842 more terms" in shown and "-o FILE" in shown and "probes/s" in shown


def test_completions(sh):
    assert "henselbox" in sh("source <(henselbox completions bash); complete -p henselbox")
