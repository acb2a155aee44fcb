"""Fractions, lists, systems and elimination, with SymPy as the oracle."""

from fractions import Fraction

import henselbox
import pytest
import sympy

a, b, c, x, y = sympy.symbols("a b c x y")


def same(answer, expected):
    return sympy.cancel(answer.to_sympy().doit() - expected) == 0


def test_a_fraction_has_negative_multiplicities():
    answer = henselbox.factor((x**2 - y**2) / (2 * (x + y) * y**3))
    assert (answer.unit, [(str(f), f.multiplicity) for f in answer.factors]) == (0.5, [("x - y", 1), ("y", -3)])
    boxed = henselbox.factor(lambda v, p: pow(v[0] + v[1], -1, p), variables="x y")
    assert same(boxed, 1 / (x + y))


def test_lists_and_functions_with_several_outputs():
    entries = [x**2 - 1, 0, y / (x + 1)]
    assert all(map(same, henselbox.factor_each(entries), entries))
    answers = henselbox.factor_each(lambda v, p: [v[0] * v[1], v[0] ** 2 - 4], variables="x y", outputs="f g")
    assert [(answer.name, len(answer.factors)) for answer in answers] == [("f", 2), ("g", 2)]
    with pytest.raises(henselbox.BlackBoxError, match="2 values"):
        henselbox.factor_each(lambda v, p: [1], variables="x", outputs=2)


def test_solve():
    matrix = sympy.Matrix([[a, 1 / b], [b, c]])
    rhs = sympy.Matrix([[1, x], [0, 1]])
    expected = matrix.LUsolve(rhs)
    assert all(map(same, henselbox.solve(matrix, [1, 0]), expected[:, 0]))
    assert all(same(column[0], expected[1, k]) for k, column in enumerate(henselbox.solve(matrix, rhs, only=[1])))


def test_equations_give_rules(tmp_path):
    equations = [sympy.Eq(a * x + y, 1), 2 * a * x + 2 * y - 2, b * y - c]
    rules = henselbox.solve(equations, unknowns=[x, y, c])
    expected = sympy.solve(equations, [x, y])
    assert rules.free == (c,) and set(rules[x]) == {c, None} and rules.variables == ("a", "b")
    assert all(sympy.cancel(value.doit() - expected[unknown]) == 0 for unknown, value in rules.to_sympy().items())
    assert set(henselbox.solve(equations, unknowns="x y c", only=[c], free=[y])[c]) == {y}

    g, odd = sympy.IndexedBase("G"), sympy.Symbol("d'")
    for d in (a, odd):
        assert same(henselbox.solve([g[2, -1] - d * g[1, 0]], unknowns=[g], free=[g[1, 0]])[g[2, -1]][g[1, 0]], d)
    (tmp_path / "system.kira").write_text("T[2]*(-2)\nT[1]*(d-2)\n")
    for path in (tmp_path, tmp_path / "system.kira"):
        assert henselbox.solve(path).format("mathematica") == "{T[2] -> 1/2*(d - 2)*T[1]}"
    assert str(henselbox.solve([[a, 1]], [b], free=[0])) == "x[2] = -a*x[1] + b"


def test_expand_and_inspect():
    assert henselbox.expand((x + 1) ** 2 / 3).numerator == {(2,): 1, (1,): 2, (0,): 1}
    assert same(henselbox.expand(1 / x + 1 / (y + 1)), 1 / x + 1 / (y + 1))
    found = henselbox.inspect(x**2 / (y + 1), at=[3, Fraction(1, 2)])
    assert (found["value"], found["derivatives"]) == ("6", ["4", "-4"])
    assert [factor["multiplicity"] for factor in found["factors"]] == [2, -1]


def test_operations_nest():
    f, g = x**3 + a * x * y + b, x**2 - y
    answer = henselbox.factor(henselbox.discriminant(henselbox.resultant(f, g, x), y))
    assert answer.variables == ("a", "b")
    assert same(answer, sympy.discriminant(sympy.resultant(f, g, x), y))
    matrix = sympy.Matrix([[a, b, 0], [b, a, b], [0, b, a]])
    assert same(henselbox.factor(henselbox.diff(henselbox.charpoly(matrix, x), x)), matrix.charpoly(x).diff().as_expr())


def test_eliminate():
    answer = henselbox.eliminate([sympy.Eq(x + y, a), x - y - b, x * y - c], [x, y])
    assert same(answer, a**2 - b**2 - 4 * c)
    assert same(henselbox.eliminate([x * (x - a), x * (x**2 - b)], [x], nonzero=[x]), a**2 - b)
    assert henselbox.eliminate("Eliminate[{x == a, x y == b}, {x, y}]").unit == 0
    assert same(henselbox.eliminate([a * x - 1, a * x**2 - b], [x], complete=True), a * (a * b - 1))
    with pytest.raises(henselbox.InputError, match="y is in no equation"):
        henselbox.eliminate("[x + b, x - a]", "x y")
    with pytest.raises(TypeError, match="no option"):
        henselbox.eliminate("[x + b, x - a]", "x", thread=1)


@pytest.mark.parametrize("name", ["x1", "xy", "y2x", "I", "det", "sin", "mod", "from"])
def test_a_callers_symbol_is_never_reinterpreted(name):
    t = sympy.Symbol(name)
    assert same(henselbox.factor(henselbox.resultant(x * t - 1, t + y, t)), x * y + 1)
    assert same(henselbox.eliminate([x * t - 1, t + y], [t]), x * y + 1)


def test_gcd_takes_any_sources():
    assert same(henselbox.gcd((x**2 - y**2) * a, (x + y) ** 2 * b), x + y)
    assert str(henselbox.factor("gcd(x^2 - y^2, 3x - 3y)")) == "(x - y)"
    assert str(henselbox.gcd("builtin:vandermonde", "x1^2 - x3^2", arg=3)) == "(x1 - x3)"
    assert same(henselbox.gcd(lambda v, p: v[0] ** 3 - v[1] ** 3, x**2 - y**2, variables="x y"), x - y)
    with pytest.raises(henselbox.InputError, match="gcd"):
        henselbox.expand("gcd(x, y)")


def test_dialects_and_definitions(tmp_path):
    assert same(henselbox.factor("2x^2", dialect="singular"), 4 * x**2)
    assert same(henselbox.factor("sum(x^k, k = 0..n)", define={"n": 3}), 1 + x + x**2 + x**3)
    assert "dialect: Macaulay2" in henselbox.explain("R = QQ[x]\nx^2 -- a square")
    (tmp_path / "f.sing").write_text("2x^2")
    assert same(henselbox.factor(tmp_path / "f.sing"), 4 * x**2)


def test_the_names_of_nested_entries_give_their_places():
    assert [answer.name for answer in henselbox.factor_each([x, [y, [a]]])] == ["f[1]", "f[2,1]", "f[2,2,1]"]
