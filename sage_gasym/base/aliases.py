"""Names for the types of Sage and its libraries, which carry no annotations of their own."""

from __future__ import annotations

from typing import Any, TypeAlias

Expr: TypeAlias = Any
"""An element of the symbolic ring."""
Rational: TypeAlias = Any
"""An element of ``QQ`` or ``ZZ``."""
Number: TypeAlias = Any
"""An exact number: in ``QQ``, a number field, ``AA``, ``QQbar`` or ``SR``."""
Value: TypeAlias = Any
"""A value of a parameter: a number, or one of the two real infinities."""
Ball: TypeAlias = Any
"""A real or complex ball of Arb."""
Polynomial: TypeAlias = Any
"""One of Sage's polynomials, or a quotient of two."""
Series: TypeAlias = Any
"""One of Sage's power or Puiseux series."""
Ring: TypeAlias = Any
"""One of Sage's rings or fields."""
Ideal: TypeAlias = Any
Matrix: TypeAlias = Any
Vector: TypeAlias = Any
Variety: TypeAlias = Any
"""One of Sage's curves, or a point of one of its spaces."""
Graphics: TypeAlias = Any
"""A picture of Sage, in two or three dimensions."""
Colour: TypeAlias = Any
Array: TypeAlias = Any
"""An array of NumPy."""
Random: TypeAlias = Any
"""A random generator of NumPy."""
Data: TypeAlias = Any
"""What defines a stored object: numbers, texts, expressions and containers of them."""
