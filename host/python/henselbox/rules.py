"""The solution of linear equations."""

from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from .result import _ALL, _SHOWN_TERMS, Factorization, Stats
from .spelling import Spelling


class Rules(Mapping[Any, dict[Any, Factorization]]):
    """For each solved unknown, the factored coefficient of each free one. The constant term has the key None.

    Unknowns are the caller's SymPy symbols, or else their names. `free` lists those that stay free.
    """

    def __init__(self, solved: _native.Solved, spelling: Spelling) -> None:
        summary = solved.summary()
        symbols = spelling.symbols_for(summary["variables"])
        self._solved = solved
        self._rules = {
            spelling.symbol(unknown): {
                None if free is None else spelling.symbol(free): Factorization(answer, symbols)
                for free, answer in terms
            }
            for unknown, terms in solved.rules()
        }
        self.variables: tuple[str, ...] = tuple(map(str, symbols or summary["variables"]))
        self.free = tuple(map(spelling.symbol, summary["free"]))
        self.stats = Stats(*summary["stats"])

    def format(self, syntax: str = "text") -> str:
        """The rules as text, json, maple, mathematica, python or singular."""
        return self._solved.render(syntax, _ALL)

    def to_sympy(self) -> dict[Any, Any]:
        """The rules as SymPy's `subs` takes them."""
        import sympy

        def symbol(unknown: Any) -> Any:
            return 1 if unknown is None else sympy.Symbol(unknown) if isinstance(unknown, str) else unknown

        return {
            symbol(unknown): sympy.Add(*(coefficient.to_sympy() * symbol(free) for free, coefficient in terms.items()))
            for unknown, terms in self.items()
        }

    def __getitem__(self, unknown: Any) -> dict[Any, Factorization]:
        return self._rules[unknown]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return self._solved.render("text", _SHOWN_TERMS)
