"""Sparse factors of multivariate integer polynomials that are given by a black box.

>>> import henselbox
>>> henselbox.factor("[[x, y], [y, x]]")
(x - y) *
(x + y)
"""

import os
import warnings
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any

from . import _native
from .errors import BlackBoxError, HenselboxError, InputError, LimitError, UnverifiedError
from .result import Factor, Factorization, Progress, Stats
from .sources import describe, library_of

__all__ = [
    "BlackBoxError",
    "Factor",
    "Factorization",
    "HenselboxError",
    "InputError",
    "LimitError",
    "Progress",
    "Stats",
    "UnverifiedError",
    "factor",
]


def factor(
    source: object,
    *,
    variables: Sequence[Any] | None = None,
    batched: bool = False,
    arg: str | bytes | int = b"",
    order: Sequence[Any] = (),
    primitive_only: bool = False,
    opaque: bool = False,
    max_minor: bool = False,
    atoms: bool = False,
    method: str = "auto",
    seed: int | None = None,
    threads: int | None = None,
    max_degree: int | None = None,
    max_memory: int | None = None,
    probe_timeout: float | None = None,
    plugin_memory: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Factorization:
    """The verified factorization of `source` over the integers.

    `source` is one of:

    - a string with an expression or a matrix, or a Path to a file with one;
    - a SymPy expression or matrix, or a python-flint polynomial;
    - the path of a .wasm or .wat plugin, or "builtin:NAME", with `arg` for its argument;
    - a function (point, p) -> int, with `variables`. It may return None to decline a point.
      With `batched`, it takes a list of points and returns a list of values.

    `progress` is called on this thread, up to ten times a second. An exception that it or the
    function raises ends the job, and is passed on. The other options are those of the command line.
    """
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    fields, symbols = describe(source, variables, batched)
    request = dict.fromkeys(["text", "builtin", "module", "function"]) | fields
    request |= {
        "argument": arg if isinstance(arg, bytes) else str(arg).encode(),
        "order": [str(variable) for variable in order],
        "primitive_only": primitive_only,
        "opaque": opaque,
        "max_minor": max_minor,
        "atoms": atoms,
        "method": method,
        "seed": seed,
        # Python code runs on one thread at a time anyway.
        "threads": 1 if threads is None and "function" in fields else threads,
        "max_degree": max_degree,
        "max_memory": max_memory,
        "probe_timeout": None if probe_timeout is None else timedelta(seconds=probe_timeout),
        "plugin_memory": plugin_memory,
        "checkpoint": checkpoint,
    }
    answer = _native.factor(request, None if progress is None else lambda *now: progress(Progress(*now)))
    for warning in answer.summary()["warnings"]:
        warnings.warn(warning, stacklevel=2)
    return Factorization(answer, symbols, source if library_of(source) == "flint" else None)
