"""What the generator must know of an algebra system."""

import re
import subprocess
import tempfile
from dataclasses import dataclass

from .grammar import Grammar


@dataclass(frozen=True)
class System:
    name: str
    command: list[str]
    grammar: Grammar
    """It has Call, Rows, Matrix, Question, Gcd, Comment, Ring, Quirk and Unsupported. It may replace others."""
    definition: str
    """With {name} and {value}. A first definition starts with the type of a scalar or a matrix."""
    probe: str
    """Prints the {value} at {x}, {y} and {z}, between two # signs."""
    reset: str
    """Forgets all definitions."""
    error: str
    """A pattern for what it prints on an error."""
    separator: str = r"@@\n"
    """A pattern for what stands between the answers of two statements, and a statement that prints that, if needed."""
    marker: str = ""
    setup: str = ""
    types: tuple[str, str] = ("", "")
    ends: tuple[str, str] = ("", "")
    """Of a statement that prints its value, and of one that does not."""
    ditto: str = ""
    prompt: str = ""
    label: str = ""
    """These two may have the line's {number}."""
    line_breaks: tuple[str, ...] = ()
    """What may stand for a plus sign between blanks."""
    prints_input: bool = True
    """Whether an answer could be pasted back, so that it may end a text without prompts."""
    power: str = "^"
    batch: int = 250
    seconds: int = 20
    """What a batch of programs may take."""

    def answers(self, programs: list[list[str]]) -> list[list[str]]:
        """What each statement of each program prints. A program that the system does not get past has no answers."""
        parts = self._run(programs) if programs else []
        if len(parts) == len(programs) + 1 or not programs:
            return parts[:-1]
        if not parts:
            raise RuntimeError(f"{self.name} did not start")
        stuck = len(parts) - 1
        return [*self.answers(programs[:stuck]), [], *self.answers(programs[stuck + 1 :])]

    def _run(self, programs: list[list[str]]) -> list[list[str]]:
        """The answers that follow each reset. There is one more reset at the end."""
        lines = [line for program in [*programs, []] for line in [self.reset, *program]]
        script = "\n".join([self.setup, *(f"{self.marker}\n{line}".lstrip() for line in lines), ""])
        command = ["timeout", "--signal=KILL", str(self.seconds), *self.command]
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(
                command, input=script, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, cwd=folder
            )
        parts = "\0".join(re.split(self.separator, done.stdout)).split("NEXT CASE")[1:]
        return [part.split("\0")[1:] for part in parts]
