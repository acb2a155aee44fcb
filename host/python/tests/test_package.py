import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path

import flint
import henselbox
import pytest
import sympy

x, y, z = sympy.symbols("x y z")
A, B = sympy.symbols("A B", commutative=False)


def texts(answer):
    return [(str(factor), factor.multiplicity) for factor in answer.factors]


def test_a_string():
    answer = henselbox.factor("-(x^2 - y^2)*(x + y)/2", seed=7)
    assert (answer.unit, answer.variables, answer.stats.seed) == (Fraction(-1, 2), ("x", "y"), 7)
    assert texts(answer) == [("x - y", 1), ("x + y", 2)]
    assert answer.factors[0].terms() == {(1, 0): 1, (0, 1): -1}
    assert answer.format("python") == "Rational(-1, 2)*(x - y)*(x + y)**2"


def test_sympy_goes_in_and_comes_back_with_its_own_symbols():
    odd = [sympy.Symbol(r"\alpha'", positive=True), sympy.Dummy("x"), sympy.IndexedBase("a")[1, 2]]
    for a in [z, *odd]:
        expression = 2 * (a + x / 3) ** 2 * (y**2 + 10**5000)
        product = henselbox.factor(sympy.expand(expression)).to_sympy()
        assert len(product.args) == 3 and sympy.expand(product - expression) == 0


def test_a_sympy_matrix_stands_for_its_determinant():
    matrix = sympy.Matrix(3, 3, lambda i, j: [x, y, z][i] ** j)
    assert sympy.expand(henselbox.factor(matrix).to_sympy() - matrix.det()) == 0


def test_flint_goes_in_and_comes_back():
    b, a = flint.fmpz_mpoly_ctx.get(["b", "a"]).gens()
    polynomial = 6 * (a - b) ** 2 * (a * b + 1)
    unit, factors = henselbox.factor(polynomial).to_flint()
    assert len(factors) == 2 and unit * math.prod(f**power for f, power in factors) == polynomial
    assert texts(henselbox.factor(flint.fmpq_poly([-1, 0, 4], 3))) == [("2*x - 1", 1), ("2*x + 1", 1)]


def test_elements_of_sympy_rings_over_q_are_taken():
    _, u, v = sympy.ring("u,v", sympy.QQ)
    assert texts(henselbox.factor(u**2 - v**2 / 4)) == [("2*u - v", 1), ("2*u + v", 1)]


def test_atoms():
    with pytest.warns(UserWarning, match="no identity"):
        assert texts(henselbox.factor("sin(t)^2 - 1", atoms=True)) == [("sin(t) - 1", 1), ("sin(t) + 1", 1)]


def test_flint_keeps_its_ring_and_takes_any_name():
    for ring in [flint.fmpz_mpoly_ctx.get(["b", "a"], "degrevlex"), flint.fmpq_mpoly_ctx.get(["b", "a"])]:
        b, a = ring.gens()
        _, [(factor, power)] = henselbox.factor((a + 2 * b) ** 2, variables="a b").to_flint()
        assert factor.context() is ring and (factor, power) == (a + 2 * b, 2)
    assert henselbox.factor(flint.fmpz_poly([1, 2, 1])).to_flint() == (1, [(flint.fmpz_poly([1, 1]), 2)])
    assert str(henselbox.factor("β + 2*u3b2").factors[0].to_flint()) == "2*u3b2 + u3b2_"


def toeplitz_text(size):
    return len(str(henselbox.factor("builtin:toeplitz", arg=size)))


def test_a_forked_child_works_after_its_parent():
    expected = toeplitz_text(12)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(toeplitz_text, [12]).get(timeout=200) == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_does_not_wait_for_a_running_function(threads):
    released, finished = threading.Event(), []

    def stuck(point, p):
        os.kill(os.getpid(), signal.SIGINT)
        finished.append(released.wait(100))
        return 0

    with pytest.raises(KeyboardInterrupt):
        henselbox.factor(stuck, variables="x", threads=threads)
    assert not finished
    released.set()


def test_the_wheel_has_the_command():
    command = [Path(sys.executable).with_name("henselbox"), "factor", "-e"]
    assert subprocess.check_output([*command, "x^2 - 1"], text=True) == "(x - 1) *\n(x + 1)\n"
    assert subprocess.run([*command, "x +"], capture_output=True).returncode == 2


def test_plugins(tmp_path):
    assert [len(f) for f in henselbox.factor("builtin:toeplitz", arg=8).factors] == [167, 167]
    (tmp_path / "bad.wat").write_text("(module)")
    with pytest.raises(henselbox.InputError, match="does not export"):
        henselbox.factor(str(tmp_path / "bad.wat"))


def test_functions():
    def one(point, p):
        return None if point[0] % 50 == 0 else point[0] ** 2 - 4 * point[1] ** 2

    def many(points, p):
        return [one(point, p) for point in points]

    expected = [("a - 2*b", 1), ("a + 2*b", 1)]
    assert texts(henselbox.factor(one, variables="a b")) == expected
    assert texts(henselbox.factor(many, variables=["a", "b"], batched=True, threads=2)) == expected


@pytest.mark.parametrize(
    ("source", "options", "error", "message"),
    [
        ("x +", {}, henselbox.InputError, "line 1, column 4"),
        (sympy.sin(x), {}, henselbox.InputError, "sin"),
        (x + 0.5, {}, henselbox.InputError, "exact"),
        (sympy.Poly(x**2 + 1, modulus=2), {}, henselbox.InputError, "modulus"),
        (sympy.ring("x", sympy.GF(2))[1] ** 2 + 1, {}, henselbox.InputError, "modulus"),
        (sympy.field("x", sympy.GF(2))[1] ** 2 + 1, {}, henselbox.InputError, "modulus"),
        (sympy.Poly(x**2 + y**2, x, domain=sympy.GF(2)[y]), {}, henselbox.InputError, "modulus"),
        (sympy.Poly(x**2 + 1, gaussian=True), {}, henselbox.InputError, "over QQ_I"),
        (sympy.Matrix([[x, 1], [1, x]]).to_DM(sympy.GF(2)[x]), {}, henselbox.InputError, "modulus"),
        (A * B - B * A, {}, henselbox.InputError, "commute"),
        (sympy.MatrixSymbol("M", 2, 2) ** 2, {}, henselbox.InputError, "commute"),
        (flint.nmod_poly([1, 0, 1], 2), {}, henselbox.InputError, "nmod_poly"),
        ("x^50 + y", {"max_degree": 10}, henselbox.LimitError, "max-degree"),
        (lambda point, p: 0.5, {"variables": "x"}, henselbox.BlackBoxError, "integers"),
        (lambda point, p: time.perf_counter_ns(), {"variables": "x"}, henselbox.BlackBoxError, "random"),
        (lambda point, p: 1 // 0, {"variables": "x"}, ZeroDivisionError, "zero"),
        (object(), {}, TypeError, "object"),
    ],
)
def test_errors_have_types(source, options, error, message):
    with pytest.raises(error, match=message):
        henselbox.factor(source, **options)


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_job():
    started, phases = threading.Event(), []

    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def observe(progress):
        phases.append(progress.phase)
        started.set()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        henselbox.factor("builtin:toeplitz", arg=24, progress=observe)
    assert phases


def test_a_notebook_gets_a_short_table():
    answer = henselbox.factor("builtin:toeplitz", arg=10)
    assert "919 more terms" in answer._repr_html_() and len(repr(answer)) < 1000 < len(str(answer))
