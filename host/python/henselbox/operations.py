"""Values that are never expanded. They nest, and every task takes them as its source."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Operation:
    """A function of some operands, in one variable."""

    name: str
    operands: tuple[object, ...]
    variable: object

    @property
    def eliminates(self) -> bool:
        return self.name in ("resultant", "discriminant")


def resultant(f: object, g: object, x: object) -> Operation:
    """The Sylvester determinant of f and g, for their true degrees in x."""
    return Operation("resultant", (f, g), x)


def discriminant(f: object, x: object) -> Operation:
    """(-1)^(n(n-1)/2) resultant(f, f', x)/lc(f)."""
    return Operation("discriminant", (f,), x)


def charpoly(matrix: object, x: object) -> Operation:
    """det(x I - matrix)."""
    return Operation("charpoly", (matrix,), x)


def diff(f: object, x: object) -> Operation:
    """The derivative of f in x."""
    return Operation("diff", (f,), x)
