"""Sparse factors of polynomials and rational functions that are given by a black box.

>>> import henselbox
>>> henselbox.factor("[[x, y], [y, x]]")
(x - y) *
(x + y)
"""

from .errors import BlackBoxError, HenselboxError, InputError, LimitError, UnverifiedError
from .generators import Generator
from .operations import Operation, charpoly, diff, discriminant, resultant
from .result import Expansion, Factor, Factorization, Progress, Stats
from .rules import Rules
from .tasks import eliminate, expand, explain, factor, factor_each, gcd, inspect, solve

__all__ = [
    "BlackBoxError",
    "Expansion",
    "Factor",
    "Factorization",
    "Generator",
    "HenselboxError",
    "InputError",
    "LimitError",
    "Operation",
    "Progress",
    "Rules",
    "Stats",
    "UnverifiedError",
    "charpoly",
    "diff",
    "discriminant",
    "eliminate",
    "expand",
    "explain",
    "factor",
    "factor_each",
    "gcd",
    "inspect",
    "resultant",
    "solve",
]
