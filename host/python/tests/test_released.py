"""What was written against a released package still works."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import henselbox
import pytest

ROOT = Path(__file__).resolve().parents[3]

LIFTED_REFUSAL = 'with pytest.raises(henselbox.InputError, match="takes 3 equations"):'
"""`eliminate` takes any number of equations, so the call below this line must succeed."""


@pytest.fixture(params=["b09d1f7", "0c7f620"])
def released(request, tmp_path):
    """The folder of the package as it was released."""
    archive = subprocess.run(
        ["git", "archive", f"{request.param}:host/python"], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "x", "-C", tmp_path], input=archive.stdout, check=True)
    return tmp_path


def definitions(folder):
    """Each function and class that the package exported."""
    nodes = [node for file in sorted(folder.glob("*.py")) for node in ast.parse(file.read_text()).body]
    [listed] = [node.value for node in nodes if isinstance(node, ast.Assign) and ast.unparse(node.targets) == "__all__"]
    return [node for node in nodes if getattr(node, "name", None) in ast.literal_eval(listed)]


def assert_takes_the_same_arguments(old, function):
    parameters = inspect.signature(function).parameters
    positional = [argument.arg for argument in old.args.args]
    assert list(parameters)[: len(positional)] == positional, old.name
    assert {argument.arg for argument in old.args.kwonlyargs} <= parameters.keys(), old.name
    required = [
        p for p in parameters.values() if p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    ]
    assert len(required) <= len(positional) - len(old.args.defaults), old.name


def test_every_name_and_argument_is_still_there(released):
    exported = definitions(released / "henselbox")
    assert len(exported) >= 9
    for old in exported:
        current = getattr(henselbox, old.name)
        if isinstance(old, ast.FunctionDef):
            assert_takes_the_same_arguments(old, current)
            continue
        for method in (node for node in old.body if isinstance(node, ast.FunctionDef) and node.name[0] != "_"):
            if inspect.isfunction(member := getattr(current, method.name)):
                assert_takes_the_same_arguments(method, member)


def test_its_own_tests_pass(released):
    for file in released.glob("tests/*.py"):
        file.write_text(file.read_text().replace(LIFTED_REFUSAL, "if True:"))
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    done = subprocess.run(command, cwd=released / "tests", capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
