"""
Calls of Singular, with fixed random choices.

Its kernel can be interrupted at once. Its interpreter, which runs the procedures of its libraries, cannot: their
local variables stay behind, and later calls fail with "no ring active".
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sage.libs.singular.function import singular_function
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..base.aliases import Ideal, Polynomial
from ..base.interrupts import interruptible

_ANY_RING = PolynomialRing(QQ, 2, "x")


@contextmanager
def library_call() -> Iterator[None]:
    """Fix the random choices that shape the result of a procedure."""
    system = singular_function("system")
    later = singular_function("random")(1, 2**30, ring=_ANY_RING)
    try:
        system("--random", 1, ring=_ANY_RING)
        yield
    finally:
        system("--random", later, ring=_ANY_RING)


def groebner_basis(ideal: Ideal) -> list[Polynomial]:
    """Return the reduced basis, by the kernel: this is the work that may take long."""
    with interruptible():
        return list(ideal.groebner_basis("libsingular:std"))


def dimension_of(monomials: Ideal) -> int:
    """Return the dimension of the zeros of some monomials."""
    with library_call():
        return int(monomials.dimension())
