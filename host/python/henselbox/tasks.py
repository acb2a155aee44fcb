"""What can be asked for."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any

from . import _native, sage
from .errors import InputError
from .result import Expansion, Factorization, Progress
from .rules import Rules
from .sources import Request, describe, is_box, names_of, text_of
from .spelling import Spelling, extension_texts, library_of

_OPTIONS: Request = {
    "arg": b"",
    "order": (),
    "method": "auto",
    "extension": (),
    **dict.fromkeys(["primitive_only", "opaque", "max_minor", "atoms", "absolute"], False),
    **dict.fromkeys(["seed", "threads", "max_degree", "max_memory", "probe_timeout", "plugin_memory"]),
    **dict.fromkeys(["checkpoint", "progress", "dialect", "define"]),
}
_FIELDS: Request = {
    **dict.fromkeys(["text", "file", "variables", "builtin", "module", "function", "rhs", "only", "wanted", "at"]),
    **{
        "outputs": [],
        "unknowns": [],
        "symbols": [],
        "operands": [],
        "free": [],
        "nonzero": [],
        "complete": False,
        "is_plain": False,
    },
}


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
    extension: object = (),
    absolute: bool = False,
    dialect: str | None = None,
    define: Mapping[str, object] | None = None,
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
    """The verified factorization of `source` over the integers. It may be a rational function.

    `source` is one of:

    - a string with an expression or a matrix, or a Path to a file with one;
    - a SymPy expression or matrix, or a python-flint polynomial;
    - a Sage polynomial, fraction, matrix or symbolic expression, whose answer has `to_sage`;
    - the result of `resultant`, `discriminant`, `charpoly` or `diff`;
    - the path of a .wasm or .wat plugin, or "builtin:NAME", with `arg` for its argument;
    - a function (point, p) -> int, with `variables`. It may return None to decline a point.
      With `batched`, it takes a list of points and returns a list of values.

    SymPy's `I` and roots of rationals make the factors those over their field. `extension` adjoins one number or
    several: `I`, `sqrt(2)`, or a minimal polynomial such as "w^4 - w^2 + 1". `absolute` factors over the complex
    numbers.

    `dialect` is the command line's --from, and `define={"n": 15}` is its --define n=15.
    `progress` is called on this thread, up to ten times a second. An exception that it or the
    function raises ends the job, and is passed on. The other options are those of the command line.
    """
    options = {name: value for name, value in locals().items() if name in _OPTIONS}
    if library_of(source) == "sage":
        ring = sage.Ring(source)
        options["extension"] = [*extension_texts(extension), *ring.extension]
        [[(_, answer)]] = _run("factor", {"text": ring.text().encode(), "is_plain": True}, options)
        return Factorization(
            answer, [ring.symbols[ring.names.index(own)] for own in answer.summary()["variables"]], ring
        )
    fields, symbols = describe(source, variables, batched)
    [[(_, answer)]] = _run("factor", fields, options)
    return Factorization(answer, symbols, source if library_of(source) == "flint" else None)


def factor_each(
    source: object,
    *,
    variables: Sequence[Any] | None = None,
    outputs: Sequence[str] | int = (),
    batched: bool = False,
    **options: Any,
) -> list[Factorization]:
    """The factorization of every entry of a list or a matrix, or of every output of a plugin or a function.

    A function gives a sequence for each point, and needs `outputs`: their names, or their number. All outputs
    share their probes. The options are those of `factor`.
    """
    names = [f"f{index + 1}" for index in range(outputs)] if isinstance(outputs, int) else names_of(outputs) or []
    fields, symbols = describe(source, variables, batched, names)
    [answers] = _run("each", fields, options)
    return [Factorization(answer, symbols, name=name) for name, answer in answers]


def gcd(
    *sources: object, variables: Sequence[Any] | None = None, batched: bool = False, **options: Any
) -> Factorization:
    """The factored greatest common divisor of any sources that `factor` takes. Only the common factors are lifted.

    Variables are matched by name. The options are those of `factor`.
    """
    spelling = Spelling(sources, names_of(variables))
    if spelling.symbols is None or any(map(is_box, sources)):
        operands, spelling.symbols = [describe(source, variables, batched)[0] for source in sources], None
    else:
        operands = [{"text": text_of(source, spelling), **spelling.fields} for source in sources]
    if any("function" in operand for operand in operands):
        options = {"threads": 1} | options
    [[(_, answer)]] = _run("gcd", {"operands": [_request("gcd", operand, options) for operand in operands]}, options)
    return _in_symbols(answer, spelling)


def explain(source: str | os.PathLike[str], *, variables: Sequence[Any] | None = None, **options: Any) -> str:
    """How `factor` reads a text: its dialect and the evidence, the variables, and each line that is skipped."""
    if is_box(source):
        raise InputError("only a text has a reading, and this is a black box")
    return str(_run("explain", describe(source, variables)[0], options))


def solve(
    matrix: object,
    rhs: object = None,
    *,
    unknowns: Sequence[Any] = (),
    only: Sequence[Any] | None = None,
    free: Sequence[Any] = (),
    variables: Sequence[Any] | None = None,
    **options: Any,
) -> list[Factorization] | list[list[Factorization]] | Rules:
    """The factored solution of `matrix` x = `rhs`, or of linear equations.

    Without `rhs`, the first argument holds equations: SymPy's, a text, or the Path of a file or of a folder of Kira's
    files. The answer has `Rules` for `only` some of the `unknowns`, or else for all. Each is solved in terms of later
    ones, and those in `free` come last.

    A square matrix that is not singular gives a list of its unknowns, or `only` some, counted from 0. If `rhs` has
    several columns, there is such a list for each. Any other matrix gives `Rules` in x[1], x[2] and so on.
    The options are those of `factor`.
    """
    if rhs is None:
        return _solve_equations(matrix, unknowns, only, free, names_of(variables), options)
    if unknowns:
        raise TypeError("the unknowns of a matrix have no names: leave out unknowns=")
    spelling = Spelling([matrix, rhs], names_of(variables))
    fields = {"text": text_of(matrix, spelling), "rhs": text_of(rhs, spelling), "only": only, **spelling.fields}
    fields["wanted"] = None if only is None else [f"x[{position + 1}]" for position in only]
    columns = _run("solve", fields | {"free": [f"x[{position + 1}]" for position in free]}, options)
    if isinstance(columns, _native.Solved):
        return Rules(columns, spelling)
    solutions = [[_in_symbols(answer, spelling) for _, answer in column] for column in columns]
    return solutions[0] if len(solutions) == 1 else solutions


def _solve_equations(
    equations: object,
    unknowns: Sequence[Any],
    only: Sequence[Any] | None,
    free: Sequence[Any],
    names: list[str] | None,
    options: Request,
) -> Rules:
    symbols = [unknown for unknown in unknowns if getattr(unknown, "is_Symbol", False)]
    spelling = Spelling([equations, symbols], None)
    source = {"file": equations} if isinstance(equations, os.PathLike) else {"text": text_of(equations, spelling)}
    fields = source | spelling.fields | {"unknowns": spelling.names(unknowns), "free": spelling.names(free)}
    fields["variables"] = None if names is None else spelling.names(names)
    fields["wanted"] = None if only is None else spelling.names(only)
    return Rules(_run("solve", fields, options), spelling)


def eliminate(
    equations: object,
    unknowns: Sequence[Any] = (),
    *,
    nonzero: Sequence[object] | str = (),
    complete: bool = False,
    variables: Sequence[Any] | None = None,
    **options: Any,
) -> Factorization:
    """The irreducible polynomials in the other variables, at whose general zeros the `equations` have a finite common
    root in the `unknowns`. The unit is 0 if they have one for general values.

    Only the roots count at which no denominator, and none of `nonzero`, is zero. With `complete`, n + 1 equations give
    every factor of one Dixon minor, so that one of them vanishes at every root. The positions of any factors that
    could not be decided are in the answer's `unconfirmed`. The options are those of `factor`.
    """
    listed = names_of(unknowns) or []
    names = names_of(variables)
    spelling = Spelling([equations], names and [*(name for name in names if name not in listed), *listed])
    values = [nonzero] if isinstance(nonzero, str) else [spelling.text(value) for value in nonzero]
    fields = {"text": text_of(equations, spelling), "nonzero": values, "complete": complete, **spelling.fields}
    answer, unconfirmed = _run("eliminate", fields | {"unknowns": spelling.names(unknowns)}, options)
    conditions = _in_symbols(answer, spelling)
    conditions.unconfirmed = tuple(unconfirmed)
    return conditions


def expand(
    source: object, *, variables: Sequence[Any] | None = None, batched: bool = False, **options: Any
) -> Expansion:
    """The verified terms of `source`. The arguments are those of `factor`."""
    fields, symbols = describe(source, variables, batched)
    return Expansion(_run("expand", fields, options), symbols)


def inspect(
    source: object,
    *,
    at: Sequence[Any] | None = None,
    variables: Sequence[Any] | None = None,
    batched: bool = False,
    **options: Any,
) -> dict[str, Any]:
    """The degrees of `source` and of its factors, and its value and derivatives `at` a rational point.

    The keys are those of `henselbox inspect --format json`. The other arguments are those of `factor`.
    """
    fields, symbols = describe(source, variables, batched)
    found: dict[str, Any] = json.loads(_run("inspect", fields | {"at": at and ",".join(map(str, at))}, options))
    names = [name for name in names_of(symbols) or [] if not options.get("extension") or name in found["variables"]]
    return found | {"variables": names or found["variables"]}


def _in_symbols(answer: _native.Answer, spelling: Spelling) -> Factorization:
    return Factorization(answer, spelling.symbols_for(answer.summary()["variables"]))


def _request(task: str, fields: Request, given: Request) -> Request:
    if unknown := given.keys() - _OPTIONS.keys():
        raise TypeError(f"there is no option {unknown.pop()}")
    options = _OPTIONS | given
    argument, timeout = options["arg"], options["probe_timeout"]
    request = _FIELDS | fields | options
    request |= {
        "task": task,
        "argument": argument if isinstance(argument, bytes) else str(argument).encode(),
        "extension": extension_texts(options["extension"]),
        "order": [str(variable) for variable in options["order"]],
        "probe_timeout": None if timeout is None else timedelta(seconds=timeout),
        "dialect": "plain" if request["is_plain"] else options["dialect"],
        "define": [f"{name}={value}" for name, value in (options["define"] or {}).items()],
    }
    if "function" in fields and options["threads"] is None:
        # Python code runs on one thread at a time anyway.
        request["threads"] = 1
    return request


def _run(task: str, fields: Request, options: Request) -> Any:
    progress = options.get("progress")
    report = None if progress is None else lambda *now: progress(Progress(*now))
    outcome, notes = _native.run(_request(task, fields, options), report)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return outcome
