"""From what the caller brings to what the native part takes."""

import operator
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from .errors import BlackBoxError, InputError
from .spelling import Spelling, library_of

Request = dict[str, Any]


def names_of(variables: Sequence[Any] | None) -> list[str] | None:
    if isinstance(variables, str):
        return variables.replace(",", " ").split()
    return None if variables is None else [str(variable) for variable in variables]


def text_of(source: object, spelling: Spelling) -> bytes:
    return Path(source).read_bytes() if isinstance(source, os.PathLike) else spelling.text(source).encode()


def is_box(source: object) -> bool:
    """Whether it is a plugin or a function, and so has no text."""
    if isinstance(source, os.PathLike | str):
        return os.fspath(source).startswith("builtin:") or os.fspath(source).endswith((".wasm", ".wat"))
    return callable(source) and library_of(source) not in ("sympy", "flint", "sage")


def describe(
    source: object, variables: Sequence[Any] | None, batched: bool = False, outputs: Sequence[str] = ()
) -> tuple[Request, list[Any] | None]:
    """The request's fields for a source, and its SymPy symbols if it has any."""
    names = names_of(variables)
    library = library_of(source)
    if isinstance(source, str) and source.startswith("builtin:"):
        return {"builtin": source.removeprefix("builtin:"), "variables": names}, None
    if isinstance(source, os.PathLike | str) and is_box(source):
        return {"module": Path(source).read_bytes(), "variables": names}, None
    if callable(source) and is_box(source):
        if names is None:
            raise InputError("a function needs the names of its variables: pass variables=[...]")
        return {"function": _checked(source, batched, len(outputs)), "variables": names, "outputs": list(outputs)}, None
    if library == "flint" and hasattr(source, "context"):
        names = names or list(source.context().names())
    spelling = Spelling([source], names)
    file = source if isinstance(source, os.PathLike) else None
    return {"text": text_of(source, spelling), "file": file, **spelling.fields}, spelling.symbols


def _checked(
    function: Callable[..., Any], batched: bool, outputs: int
) -> Callable[[list[list[int]], int], list[int | None]]:
    """The function, on batches, with all its values in one list. With `outputs` it gives so many for each point."""

    def evaluate(points: list[list[int]], p: int) -> list[int | None]:
        values = list(function(points, p)) if batched else [function(point, p) for point in points]
        if len(values) != len(points):
            raise BlackBoxError(f"the function gave {len(values)} values for {len(points)} points")
        try:
            if outputs:
                rows = [[None] * outputs if row is None else list(row) for row in values]
                if any(len(row) != outputs for row in rows):
                    raise BlackBoxError(f"the function must give {outputs} values for each point")
                values = [value for row in rows for value in row]
            return [None if value is None else operator.index(value) % p for value in values]
        except TypeError as error:
            raise BlackBoxError(f"the function must give integers or None: {error}") from None

    return evaluate
