"""From what the caller brings to what the native part takes."""

import operator
import os
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from .errors import BlackBoxError, InputError

Request = dict[str, Any]
_NAME = re.compile(r"[^\W\d]\w*(\[\d+(,\d+)*\])*")


def library_of(source: object) -> str:
    return type(source).__module__.partition(".")[0]


def describe(source: object, variables: Sequence[Any] | None, batched: bool) -> tuple[Request, list[Any] | None]:
    """The request's fields for a source, and its SymPy symbols if it has any."""
    library = library_of(source)
    names = None if variables is None else [str(variable) for variable in variables]
    if library == "sympy":
        return _from_sympy(source, names)
    if library == "flint":
        return _from_flint(source, names), None
    if isinstance(source, int | Fraction):
        return {"text": _number(source).encode(), "variables": names}, None
    if isinstance(source, str) and source.startswith("builtin:"):
        return {"builtin": source.removeprefix("builtin:"), "variables": names}, None
    if isinstance(source, os.PathLike) or (isinstance(source, str) and source.endswith((".wasm", ".wat"))):
        path = Path(source)
        return {"module" if path.suffix in (".wasm", ".wat") else "text": path.read_bytes(), "variables": names}, None
    if isinstance(source, str):
        return {"text": source.encode(), "variables": names}, None
    if callable(source):
        if names is None:
            raise InputError("a function needs the names of its variables: pass variables=[...]")
        return {"function": _checked(source, batched), "variables": names}, None
    raise TypeError(f"cannot factor a {type(source).__name__}")


def _number(value: int | Fraction) -> str:
    """Decimal is exempt from Python's limit on the digits that str() writes."""
    return f"({Decimal(value.numerator)}/{Decimal(value.denominator)})"


def _checked(function: Callable[..., Any], batched: bool) -> Callable[[list[list[int]], int], list[int | None]]:
    def evaluate(points: list[list[int]], p: int) -> list[int | None]:
        values = list(function(points, p)) if batched else [function(point, p) for point in points]
        if len(values) != len(points):
            raise BlackBoxError(f"the function gave {len(values)} values for {len(points)} points")
        try:
            return [None if value is None else operator.index(value) % p for value in values]
        except TypeError as error:
            raise BlackBoxError(f"the function must give integers or None: {error}") from None

    return evaluate


def _from_flint(source: Any, names: list[str] | None) -> Request:
    if not type(source).__name__.startswith(("fmpz_mpoly", "fmpq_mpoly", "fmpz_poly", "fmpq_poly")):
        raise InputError(f"only polynomials over Z and Q can be factored, and this is a {type(source).__name__}")
    own = list(source.context().names()) if hasattr(source, "context") else None
    return {"text": str(source).encode(), "variables": names or own}


def _from_sympy(source: Any, names: list[str] | None) -> tuple[Request, list[Any]]:
    import sympy

    rows = _rows(source.arg if isinstance(source, sympy.Determinant) else source)
    atoms = (atom for row in rows for entry in row for atom in _symbols(entry))
    symbols = sorted(
        set(atoms), key=lambda s: [int(run) if run.isdigit() else run for run in re.split(r"(\d+)", str(s))]
    )
    if names is not None:
        if missing := [str(symbol) for symbol in symbols if str(symbol) not in names]:
            raise InputError(f"variables= lacks {', '.join(missing)}")
        symbols = [s for name in names for s in [s for s in symbols if str(s) == name] or [sympy.Symbol(name)]]
    spelled = [str(symbol).replace(" ", "") for symbol in symbols]
    if len(set(spelled)) < len(spelled) or not all(map(_NAME.fullmatch, spelled)):
        spelled = [f"x{index + 1}" for index in range(len(symbols))]
    spelling = dict(zip(symbols, spelled, strict=True))

    def text(node: Any) -> str:
        if node in spelling:
            return str(spelling[node])
        if node.is_Rational:
            return _number(Fraction(node.p, node.q))
        if node.is_Add or node.is_Mul:
            return "(" + ("+" if node.is_Add else "*").join(map(text, node.args)) + ")"
        if node.is_Pow and node.exp.is_Integer and node.exp >= 0:
            base = text(node.base)
            return f"{base}^{node.exp}" if node.base in spelling else f"({base})^{node.exp}"
        raise InputError(f"{node} is not a polynomial with exact rational coefficients")

    matrix = ",".join("[" + ",".join(map(text, row)) + "]" for row in rows)
    return {"text": f"[{matrix}]".encode(), "variables": spelled or None}, symbols


def _rows(source: Any) -> list[list[Any]]:
    """The entries of a matrix, or a scalar as the only one, as plain SymPy expressions."""
    import sympy

    if hasattr(source, "to_Matrix"):
        _check_domain(source.domain)
        source = source.to_Matrix()
    rows = source.tolist() if isinstance(source, sympy.MatrixBase) else [[source]]
    return [[_expression(entry) for entry in row] for row in rows]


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
    if not node.is_commutative:
        raise InputError(f"{node} has symbols that do not commute, and only commutative polynomials can be factored")
    if node.is_Symbol or node.is_Indexed:
        return {node}
    return set().union(*map(_symbols, node.args))
