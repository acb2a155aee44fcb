"""Real algebra systems write the input, and read the answer."""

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


def test_singular_reads_the_answer(sh):
    answer = sh("henselbox factor - --format singular", f"-{PRODUCT}*(v(1)^2 - det^2*a[2]^2)")
    script = f"ring r=0,(x,y,z,v(1),vdet,a_2),dp; {answer} + {PRODUCT}*(v(1)^2 - vdet^2*a_2^2); quit;"
    assert sh(SINGULAR, script) == "0"


def test_a_terminal_gets_a_summary_and_progress(sh):
    shown = sh("TERM=xterm script -qec 'henselbox factor builtin:toeplitz --arg 16 --threads 1' /dev/null")
    assert "221842 more terms" in shown and "-o FILE" in shown and "probes/s" in shown


def test_completions(sh):
    assert "henselbox" in sh("source <(henselbox completions bash); complete -p henselbox")
