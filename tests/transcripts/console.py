"""A prompt for the systems that run in Python: console.py sympy|sage|mathics. A line of @@ is printed as it is."""

import builtins
import code
import importlib
import sys
from collections.abc import Callable
from typing import Any


def python(imports: list[str], prepare: Callable[[str], str]) -> Callable[[str], object]:
    start: dict[str, Any] = {}
    for module in imports:
        exec(f"from {module} import *", start)
    console = code.InteractiveConsole()

    def run(line: str) -> None:
        if "NEXT CASE" in line:
            vars(builtins).pop("_", None)
            console.locals = dict(start)
        console.runsource(prepare(line) + "\n")

    return run


def sage() -> Callable[[str], object]:
    parts = [f"sage.all__sagemath_{part}" for part in ("symbolics", "singular", "modules")]
    return python(parts, lambda line: importlib.import_module("sage.repl.preparse").preparse(line))


def mathics() -> Callable[[str], object]:
    importlib.import_module("mathics.core.load_builtin").import_and_load_builtins()
    definitions = importlib.import_module("mathics.core.definitions").Definitions(add_builtin=True)

    def run(line: str) -> None:
        evaluation = importlib.import_module("mathics.core.evaluation").Evaluation(definitions, format="text")
        result = evaluation.parse_evaluate(line, timeout=None)
        for message in result.out if result else evaluation.out:
            print(("Error: " if message.is_message else "") + message.text)
        if result and result.result:
            print(result.result)

    return run


def main() -> None:
    sys.stderr = sys.stdout
    run = {"sympy": lambda: python(["sympy"], str), "sage": sage, "mathics": mathics}[sys.argv[1]]()
    for line in sys.stdin.read().splitlines():
        if line == "@@":
            print(line)
        elif line:
            run(line)


if __name__ == "__main__":
    main()
