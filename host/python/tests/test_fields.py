"""Algebraic numbers, and Sage where it is installed."""

import henselbox
import pytest
import sympy
from sympy import I, sqrt

x, y, w = sympy.symbols("x y w")


@pytest.mark.parametrize(
    ("value", "options", "shape"),
    [
        ((x + I * y) ** 2 * (1 + I), {}, [1, 2]),
        (x**2 - 2 * sqrt(3) * x + 3, {}, [2]),
        (x**4 + y**4, {"extension": [I, sqrt(2)]}, [2, 2, 2, 2]),
        (x**3 - 2, {"extension": sympy.cbrt(2)}, [2, 3]),
        (x**2 + y**2, {"absolute": True}, [2]),
    ],
)
def test_sympy_gets_its_own_numbers_back(value, options, shape):
    answer = henselbox.factor(sympy.expand(value), **options)
    assert [len(factor) for factor in answer.factors] == shape
    assert sympy.expand(answer.to_sympy().doit() - value) == 0


def test_a_symbol_may_name_a_root():
    answer = henselbox.factor(x**2 - w**2, extension=w**2 - 2)
    assert (answer.variables, answer.numbers) == (("x",), (henselbox.Generator("w", {2: 1, 0: -2}, False),))
    assert answer.to_sympy().doit() == (x - w) * (x + w)
    assert henselbox.solve([I * x + y - 1, x - I * y + I], unknowns=[x, y]).to_sympy()[x].expand() == I * y - I


def test_sage_gets_its_own_ring_back():
    sage = pytest.importorskip("sage.all__sagemath_symbolics")
    from sage.matrix.constructor import matrix
    from sage.rings.number_field.number_field import CyclotomicField

    a, b = sage.ZZ["a, b"].gens()
    c = sage.QQ["t"].fraction_field()["I"].gen()
    t = c.base_ring().gen()
    u, v = CyclotomicField(3)["u, v"].gens()
    cases = [(6 * a**2 - 6 * b**2, 2), ((a**2 - 1) / (2 * b), 3), (c**2 / t - t, 2), (u**3 - v**3, 3)]
    for value, count in cases:
        answer = henselbox.factor(value).to_sage()
        assert (answer.value(), len(answer)) == (value, count)
        assert all(value.parent().has_coerce_map_from(factor.parent()) for factor, _ in answer)
    assert henselbox.factor(matrix([[a, b], [b, a]])).to_sage().value() == a**2 - b**2
    p, q = sage.SR.var("p, q")
    expression = p**2 + 2 * sage.I * sage.sqrt(2) * p * q - 2 * q**2
    [(base, power)] = henselbox.factor(expression).to_sage()
    assert (base**power - expression).expand().is_trivial_zero()
    with pytest.raises(henselbox.InputError, match="not over"):
        henselbox.factor(sage.Integers(4)["a"].gen())
