"""Fails if the modules of a folder of the host import each other in a circle, or if one imports from the crate root."""

import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path

Module = tuple[str, ...]


def module_of(file: Path) -> Module:
    parts = file.with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def flattened(text: str) -> str:
    """The text with each `a::{b, c}` written as `a::b, a::c`."""
    group = re.compile(r"([\w:]+)::\{([^{}]*)\}")
    while group.search(text):
        text = group.sub(
            lambda found: ", ".join(f"{found[1]}::{item.strip()}" for item in found[2].split(",") if item.strip()), text
        )
    return text


def imports(source: str, module: Module) -> list[Module]:
    """The full paths that a module names, outside its comments and tests."""
    code = re.sub(r"//.*", "", source.split("#[cfg(test)]\nmod tests {")[0])
    paths = []
    for found in re.findall(r"\b(?:crate|super|self)(?:::\w+)+", flattened(code)):
        path = module
        for part in found.split("::"):
            path = {"crate": (), "super": path[:-1], "self": path}.get(part, (*path, part))
        paths.append(path)
    return paths


def faults(root: Path) -> list[str]:
    files = {module_of(file.relative_to(root)): file for file in root.rglob("*.rs")}
    needs: dict[Module, set[Module]] = defaultdict(set)
    found = []
    for module, file in files.items():
        if not module or module[-1] in ("tests", "fixture", "walkthrough"):
            continue
        for path in imports(file.read_text(), module):
            if path[:1] not in files:
                found.append(f"{file} takes {path[0]} from the crate root")
            fork = next((depth for depth, (a, b) in enumerate(zip(module, path, strict=False)) if a != b), None)
            if fork is not None and path[: fork + 1] in files:
                needs[module[: fork + 1]].add(path[: fork + 1])
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        found.append("a circle: " + " <- ".join("/".join(module) for module in error.args[1]))
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).parent.parent / "host" / "src")) or None)
