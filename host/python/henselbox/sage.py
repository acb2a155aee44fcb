"""Sage's polynomials, fractions, matrices and symbolic expressions: as text, and back."""

import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .errors import InputError
from .generators import Generator


class Ring:
    """The ring of a Sage value. Its variables are written as x1, x2, …, and the generator of a number field as w."""

    def __init__(self, source: Any) -> None:
        from sage.structure.element import Matrix

        self._is_matrix = isinstance(source, Matrix)
        self._source = source
        self._parent = source.base_ring() if self._is_matrix else source.parent()
        self._is_symbolic = hasattr(self._parent, "wild")
        self._generator: Any = None
        self.extension: list[str] = []
        variables = sorted(source.variables(), key=str) if self._is_symbolic else self._generators_of(self._parent)
        self.symbols = list(variables)
        self.names = [f"x{index + 1}" for index in range(len(self.symbols))]

    def _generators_of(self, ring: Any) -> list[Any]:
        """Those of each ring in a tower, which must stand on Z, Q or a number field."""
        from sage.rings.fraction_field import FractionField_generic
        from sage.rings.integer_ring import ZZ
        from sage.rings.number_field.number_field_base import NumberField
        from sage.rings.rational_field import QQ

        if ring in (ZZ, QQ):
            return []
        if isinstance(ring, FractionField_generic):
            return self._generators_of(ring.ring())
        if _is_polynomial_ring(ring):
            return [*ring.gens(), *self._generators_of(ring.base_ring())]
        if not (isinstance(ring, NumberField) and ring.is_absolute()):
            raise InputError(f"only polynomials over Z, Q and absolute number fields can be factored, not over {ring}")
        self._generator = ring.gen()
        self.extension = [_in_w(ring.polynomial().list())]
        return []

    def text(self) -> str:
        write = self._expression if self._is_symbolic else self._element
        if not self._is_matrix:
            return write(self._source)
        return "[" + ",".join("[" + ",".join(map(write, row)) + "]" for row in self._source.rows()) + "]"

    def _element(self, value: Any, first: int = 0) -> str:
        """An element of the ring whose variables start at position `first`."""
        from sage.rings.fraction_field import FractionField_generic

        ring = value.parent()
        if isinstance(ring, FractionField_generic):
            return f"(({self._element(value.numerator(), first)})/({self._element(value.denominator(), first)}))"
        if not _is_polynomial_ring(ring):
            return f"({value})" if self._generator is None else f"({_in_w(value.list())})"
        terms = []
        for key, coefficient in value.dict().items():
            exponents = key if hasattr(key, "__len__") else [key]
            powers = [f"{self.names[first + index]}^{own}" for index, own in enumerate(exponents) if own]
            terms.append("*".join([self._element(coefficient, first + ring.ngens()), *powers]))
        return "(" + ("+".join(terms) or "0") + ")"

    def _expression(self, value: Any) -> str:
        from sage.rings.rational_field import QQ
        from sage.symbolic.operators import add_vararg, mul_vararg

        if value.is_symbol():
            return self.names[[str(symbol) for symbol in self.symbols].index(str(value))]
        if value.operator() in (add_vararg, mul_vararg):
            sign = "+" if value.operator() is add_vararg else "*"
            return "(" + sign.join(map(self._expression, value.operands())) + ")"
        if value.operator() is operator.pow:
            return "({})^{}".format(*map(self._expression, value.operands()))
        if value.is_numeric() and value.is_exact() and value.real() in QQ and value.imag() in QQ:
            real, imaginary = QQ(value.real()), QQ(value.imag())
            return f"({real}+({imaginary})*sqrt(-1))" if imaginary else f"({real})"
        raise InputError(f"{value} is not a polynomial or a fraction with exact coefficients")

    def factorization(
        self,
        unit: Fraction,
        powers: list[tuple[dict[tuple[int, ...], int], int]],
        names: Sequence[str],
        numbers: Sequence[Generator],
    ) -> Any:
        """From the terms and the multiplicity of each factor, in these names and numbers."""
        from sage.rings.integer_ring import ZZ
        from sage.structure.factorization import Factorization

        ring = self._parent.ring() if hasattr(self._parent, "ring") else self._parent
        values = [ring(self.symbols[self.names.index(name)]) for name in names] + [*map(self._number, numbers)]
        rest = ZZ(unit.numerator) / ZZ(unit.denominator)
        factors = []
        for terms, multiplicity in powers:
            factor = _sum([_term(ring(coefficient), values, exponents) for exponents, coefficient in terms.items()])
            if factor.is_constant() if self._is_symbolic else factor.is_unit():
                rest *= factor**multiplicity
            else:
                factors.append((factor, multiplicity))
        return Factorization(factors, unit=ring(rest) if rest in ring else rest, sort=False, simplify=False)

    def _number(self, number: Generator) -> Any:
        from sage.rings.integer_ring import ZZ

        if self._is_symbolic and number.radical:
            radicand, index = number.radical
            return self._parent(radicand) ** (ZZ(1) / index)
        if number.name != "w" or self._generator is None:
            raise InputError(f"{number.name} is not in the caller's ring: make a ring over that field")
        return self._generator


def _is_polynomial_ring(ring: Any) -> bool:
    from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
    from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative

    return isinstance(ring, MPolynomialRing_base | PolynomialRing_commutative)


def _in_w(coefficients: list[Any]) -> str:
    return "+".join(f"({coefficient})*w^{power}" for power, coefficient in enumerate(coefficients))


def _term(coefficient: Any, values: list[Any], exponents: tuple[int, ...]) -> Any:
    for value, exponent in zip(values, exponents, strict=True):
        if exponent:
            coefficient *= value**exponent
    return coefficient


def _sum(terms: list[Any]) -> Any:
    """By halves, as adding one term at a time is quadratic."""
    return terms[0] if len(terms) == 1 else _sum(terms[: len(terms) // 2]) + _sum(terms[len(terms) // 2 :])
