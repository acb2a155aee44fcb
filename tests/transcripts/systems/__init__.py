"""The systems that can be installed. Each has its own grammar."""

from . import form, gap, macaulay2, mathics, maxima, pari, sage, singular, sympy

SYSTEMS = {own.SYSTEM.name: own.SYSTEM for own in [singular, pari, maxima, form, gap, macaulay2, sympy, sage, mathics]}
