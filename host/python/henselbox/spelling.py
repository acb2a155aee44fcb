"""Writing SymPy objects, numbers, lists and operations as text for the reader."""

import os
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .errors import InputError
from .operations import Operation

_NAME = re.compile(r"[^\W\d]\w*(\[-?\d+(,-?\d+)*\])*")
_SEPARATED = re.compile(r"(?:[^\s,\[(]|\[[^]]*\]|\([^)]*\))+")


def library_of(source: object) -> str:
    return type(source).__module__.partition(".")[0]


def _number(value: int | Fraction) -> str:
    """Decimal is exempt from Python's limit on the digits that str() writes."""
    return f"({Decimal(value.numerator)}/{Decimal(value.denominator)})"


class Spelling:
    """One name for each SymPy symbol of some sources. `symbols` is None if they hold text too, or nothing else."""

    def __init__(self, sources: Sequence[object], names: list[str] | None) -> None:
        leaves = list(_leaves(sources))
        free = sorted(_free_symbols(sources), key=_natural_key)
        bound = sorted({s for leaf in leaves for s in _symbols_of(leaf)} - set(free), key=_natural_key)
        is_sympy = any(library_of(leaf) == "sympy" for leaf in leaves)
        has_text = any(isinstance(leaf, str) or library_of(leaf) == "flint" for leaf in leaves)
        if is_sympy and not has_text and names is not None:
            free = _in_order(free, names)
        self._known = list(dict.fromkeys([*free, *bound]))
        spelled = [str(symbol).replace(" ", "") for symbol in self._known]
        if len(set(spelled)) < len(spelled) or not all(map(_NAME.fullmatch, spelled)):
            if has_text:
                raise InputError("these symbols have names that text cannot share: give everything in SymPy")
            spelled = [f"x{index + 1}" for index in range(len(spelled))]
        self._names = dict(zip(self._known, spelled, strict=True))
        self._symbols = dict(zip(spelled, self._known, strict=True))
        self._by_text = {str(symbol): name for symbol, name in reversed(self._names.items())}
        self._families: dict[str, list[str]] = {}
        for symbol, name in self._names.items():
            if symbol.is_Indexed and not name.startswith(f"{symbol.base}["):
                self._families.setdefault(str(symbol.base), []).append(name)
        self.symbols = free if is_sympy and not has_text else None
        variables = names if self.symbols is None else spelled[: len(free)] or None
        of_flint = [name for leaf in leaves if library_of(leaf) == "flint" for name in _flint_names(leaf)]
        is_written_here = not any(isinstance(leaf, str | os.PathLike) for leaf in leaves)
        self.fields = {"variables": variables, "symbols": [*spelled, *of_flint], "is_plain": is_written_here}
        """What tells the reader that these names are variables, whatever they look like."""

    def symbols_for(self, names: Sequence[str]) -> list[Any] | None:
        """The symbols that an answer's variables stand for."""
        return None if self.symbols is None else [self._symbols[name] for name in names]

    def symbol(self, name: str) -> Any:
        """The symbol that a name in an answer stands for, or else that name."""
        return self._symbols.get(name, name)

    def name(self, variable: object) -> str:
        """The name of a symbol, or of the one that a string names."""
        return str(self._names.get(variable) or self._by_text.get(str(variable), variable))

    def names(self, variables: Sequence[Any] | str) -> list[str]:
        """The same for several. A SymPy IndexedBase, or its name, stands for all its entries."""
        listed = _SEPARATED.findall(variables) if isinstance(variables, str) else variables
        return [name for variable in listed for name in self._families.get(str(variable)) or [self.name(variable)]]

    def text(self, source: Any) -> str:
        if isinstance(source, Operation):
            operands = ", ".join(map(self.text, source.operands))
            return f"{source.name}({operands}, {self.name(source.variable)})"
        if isinstance(source, list | tuple):
            return "[" + ",".join(map(self.text, source)) + "]"
        if isinstance(source, int | Fraction):
            return _number(source)
        if isinstance(source, str):
            return source
        if library_of(source) == "flint":
            check_flint(source)
            return str(source)
        if library_of(source) != "sympy":
            raise TypeError(f"cannot factor a {type(source).__name__}")
        if getattr(source, "is_Equality", False):
            return " = ".join(map(self.text, source.args))
        if _is_matrix(source):
            return "[" + ",".join("[" + ",".join(map(self._scalar, row)) + "]" for row in _rows(source)) + "]"
        return self._scalar(_expression(source))

    def _scalar(self, node: Any) -> str:
        import sympy

        if node in self._names:
            return str(self._names[node])
        if node.is_Rational:
            return _number(Fraction(node.p, node.q))
        if node.is_Add or node.is_Mul:
            return "(" + ("+" if node.is_Add else "*").join(map(self._scalar, node.args)) + ")"
        if node.is_Pow and node.exp.is_Integer:
            base = self._scalar(node.base)
            return f"{base}^({node.exp})" if node.base in self._names else f"({base})^({node.exp})"
        if node is sympy.I:
            return "sqrt(-1)"
        if node.is_Pow and node.base.is_Rational and node.exp.is_Rational:
            return f"({self._scalar(node.base)}^{self._scalar(node.exp)})"
        if isinstance(node, sympy.Determinant):
            return f"det({self.text(node.arg)})"
        raise InputError(f"{node} is not a polynomial or a fraction with exact coefficients")


def check_flint(source: object) -> None:
    if not type(source).__name__.startswith(("fmpz_mpoly", "fmpq_mpoly", "fmpz_poly", "fmpq_poly")):
        raise InputError(f"only polynomials over Z and Q can be factored, and this is a {type(source).__name__}")


def _flint_names(source: Any) -> list[str]:
    return list(source.context().names()) if hasattr(source, "context") else []


def _natural_key(symbol: object) -> list[int | str]:
    return [int(run) if run.isdigit() else run for run in re.split(r"(\d+)", str(symbol))]


def _in_order(symbols: list[Any], names: list[str]) -> list[Any]:
    import sympy

    if missing := [str(symbol) for symbol in symbols if str(symbol) not in names]:
        raise InputError(f"variables= lacks {', '.join(missing)}")
    return [s for name in names for s in [s for s in symbols if str(s) == name] or [sympy.Symbol(name)]]


def _leaves(source: object) -> Iterator[object]:
    if isinstance(source, Operation):
        yield from _leaves([source.operands, source.variable])
    elif isinstance(source, list | tuple):
        for item in source:
            yield from _leaves(item)
    else:
        yield source


def _free_symbols(source: object) -> set[Any]:
    if isinstance(source, Operation):
        inner, own = _free_symbols(source.operands), _symbols_of(source.variable)
        return inner - own if source.eliminates else inner | own
    if isinstance(source, list | tuple):
        return set().union(*map(_free_symbols, source))
    return _symbols_of(source)


def _symbols_of(leaf: Any) -> set[Any]:
    if library_of(leaf) != "sympy":
        return set()
    if getattr(leaf, "is_Equality", False):
        return _free_symbols(leaf.args)
    return set().union(*(_symbols(entry) for row in _rows(leaf) for entry in row))


def _is_matrix(source: Any) -> bool:
    import sympy

    return hasattr(source, "to_Matrix") or isinstance(source, sympy.MatrixBase)


def _rows(source: Any) -> list[list[Any]]:
    """The entries of a matrix, or a scalar as the only one, as plain SymPy expressions."""
    import sympy

    if hasattr(source, "to_Matrix"):
        _check_domain(source.domain)
        source = source.to_Matrix()
    rows = source.tolist() if isinstance(source, sympy.MatrixBase) else [[source]]
    return [[_expression(entry) for entry in row] for row in rows]


def extension_texts(given: object) -> list[str]:
    """One number or several, each as text or in SymPy."""
    listed = given if isinstance(given, list | tuple | set) else [given]
    return [Spelling([number], None).text(number) for number in listed]


def _expression(value: Any) -> Any:
    import sympy

    if isinstance(value, sympy.Poly):
        _check_domain(value.get_domain())
        return value.as_expr()
    if hasattr(value, "parent") and not isinstance(value, sympy.Basic):
        _check_domain(value.parent())
        return value.parent().to_sympy(value)
    if not isinstance(value, sympy.Expr):
        raise InputError(f"a {type(value).__name__} is not a polynomial with exact rational coefficients")
    return value


def _check_domain(domain: Any) -> None:
    """Refuses all but Z, Q, and polynomials or fractions over those. In EX each coefficient speaks for itself."""
    while domain.is_PolynomialRing or domain.is_FractionField:
        domain = domain.domain
    if not (domain.is_ZZ or domain.is_QQ or domain.is_EX or domain.is_EXRAW):
        kind = "has a modulus" if domain.is_FiniteField else f"is over {domain}"
        raise InputError(f"only polynomials over Z and Q can be factored, and this one {kind}")


def _symbols(node: Any) -> set[Any]:
    if type(node).__name__ == "Determinant":
        return _symbols_of(node.arg)
    if not node.is_commutative:
        raise InputError(f"{node} has symbols that do not commute, and only commutative polynomials can be factored")
    if node.is_Symbol or node.is_Indexed:
        return {node}
    return set().union(*map(_symbols, node.args))
