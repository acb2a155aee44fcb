"""One random program, and the text that a user would paste of it."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any

import sympy

from .grammar import Writer
from .system import System

POINTS = [{"x": 101, "y": 37, "z": 59}, {"x": 211, "y": 83, "z": 149}]

SPELLINGS = {"%i": "I", "i_": "I", "Sqrt[2]": "sqrt(2)", "E(4)": "I", "E(8)": "((1+I)/sqrt(2))"}
"""What the systems call the algebraic numbers of their grammars, and what SymPy does."""


@dataclass
class Case:
    system: System
    seed: int
    statements: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._rng = Random(f"{self.system.name} {self.seed}")
        self._writer = Writer(self._rng, self.system.grammar)
        self._defined: set[str] = set()
        self._has_prompts = bool(self.system.prompt) and self._rng.random() < 0.5
        self.statements += self._write("<UnsupportedRing>" if self._rng.random() < 0.03 else "<Ring>").splitlines()
        for _ in range(self._rng.randint(0, 3)):
            self._rng.choice([self._define_scalar, self._define_scalar, self._define_matrix, self._define_function])()
        if self._has_prompts and self._rng.random() < 0.3:
            self._add(self._write("<Sum>"), is_shown=True)
        self.is_gcd = self._rng.random() < 0.05
        self._value = self._ask()
        self.is_supported = self._writer.is_supported

    @property
    def program(self) -> list[str]:
        """The statements, and one that prints the value at each point."""
        probes = " ".join(map(self._probe, POINTS))
        return [*self.statements, probes.replace("{value}", self._value)]

    def values(self, answers: list[str]) -> list[Any] | None:
        """None if the system met an error. A value is None if it is no number."""
        printed = re.findall(r'#([^#"]+)#', "".join(answers[len(self.statements) :]))
        if len(printed) != len(POINTS) or re.search(self.system.error, "".join(answers)):
            return None
        return [_number(re.sub(r"[\s\\]", "", text)) for text in printed]

    def text(self, answers: list[str]) -> str:
        system = self.system
        lines = [] if self._has_prompts else [self._write("<Comment>")]
        for number, (statement, answer) in enumerate(zip(self.statements, answers, strict=False), 1):
            if not self._has_prompts:
                lines.append(statement)
                continue
            lines.append(system.prompt.format(number=number) + statement)
            if answer.strip():
                lines.append(system.label.format(number=number) + answer.strip("\n"))
        is_bare = self.statements[-1].startswith(self._value) and not self.is_gcd
        if is_bare and not self._has_prompts and system.prints_input and self._rng.random() < 0.5:
            lines.append(answers[len(self.statements) - 1].strip("\n"))
        return "\n".join(lines) + "\n"

    def _probe(self, point: dict[str, int]) -> str:
        return re.sub(r"\{([xyz])\}", lambda found: str(point[found[1]]), self.system.probe)

    def _write(self, template: str) -> str:
        return self._writer.write(template).replace("^", self.system.power).replace("CARET", "^")

    def _add(self, statement: str, is_shown: bool = False) -> None:
        if self.system.line_breaks and not self._has_prompts and self._rng.random() < 0.2:
            statement = statement.replace(" + ", self._rng.choice(self.system.line_breaks), 1)
        statement += self.system.ends[0] if is_shown else self._rng.choice(self.system.ends)
        if "Remark" in self.system.grammar and self._rng.random() < 0.15:
            statement += self._write(" <Remark>")
        self.statements.append(statement)

    def _define(self, name: str, value: str, declared_type: str) -> None:
        prefix = "" if name in self._defined else declared_type
        self._add(prefix + self.system.definition.format(name=name, value=value))
        self._defined.add(name)

    def _define_scalar(self) -> None:
        name = self._rng.choice("fgh")
        self._define(name, self._write("<Var>*<Var> + <Sum>"), self.system.types[0])
        self._writer.allow("Name", name)

    def _define_matrix(self) -> None:
        if "Matrix" in self.system.grammar:
            self._define("A", self._write("<Matrix>"), self.system.types[1])
            self._writer.allow("Named", "A")

    def _define_function(self) -> None:
        if "Function" in self.system.grammar and "F" not in self._defined:
            self._add(self._write("<Function>"))
            self._defined.add("F")
            self._writer.allow("Call", self.system.grammar["Application"][0])

    def _ask(self) -> str:
        """Adds the last statement, and returns an expression for its value."""
        ditto = self.system.ditto
        if ditto and not self.is_gcd and self._rng.random() < 0.2:
            self._add(self._write("<Var> + <Sum>"), is_shown=self._rng.random() < 0.9)
            self._add(self._write(f"{ditto}*<Factor> - <Term>"), is_shown=True)
            return ditto
        value = self._write("<Gcd>" if self.is_gcd else "<Var> + <Sum>")
        question = "{value}" if self.is_gcd and self.system.prompt else self._write("<Question>")
        self._add(question.replace("{value}", value), is_shown=True)
        return value


def _number(text: str) -> Any:
    for spelling, name in SPELLINGS.items():
        text = text.replace(spelling, name)
    if re.search(r"I|sqrt|\^", text) and re.fullmatch(r"(I|sqrt|[-+*/^()\d])+", text):
        return sympy.sympify(text)
    try:
        return float(text) if "." in text else Fraction(text.replace("(", "").replace(")", ""))
    except ValueError:
        return None
