"""The arguments that say how a curve is to be read."""

from __future__ import annotations

import sys
from typing import Any, NamedTuple, TypeAlias

from sage.structure.element import Vector as SageVector

from ..base.refusals import BadType, BadValue

Names: TypeAlias = tuple[str, ...]


def is_sympy(item: Any) -> bool:
    """Return whether an object is SymPy's, without loading SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(item, sympy.Basic | sympy.MatrixBase)


def as_list(given: Any) -> list[Any]:
    """Return the formulas of a list, tuple, vector or SymPy matrix, or the only one."""
    is_sympy_list = is_sympy(given) and hasattr(given, "__len__")
    return list(given) if is_sympy_list or isinstance(given, list | tuple | SageVector) else [given]


def read_names(variables: Any, argument: str = "variables") -> Names:
    """Read an argument that names some letters."""
    if variables is None:
        return ()
    given = (
        variables.replace(",", " ").split() if isinstance(variables, str) else as_list(variables)
    )
    names = tuple(map(str, given))
    if len(set(names)) != len(names) or not all(n.isidentifier() and n[0] != "_" for n in names):
        raise BadValue(f"{argument} must be distinct names, such as 'x, y', not {variables!r}")
    return names


class Options(NamedTuple):
    """The arguments, checked; ``domain`` is as the user gave it."""

    variables: Names = ()
    constants: Names = ()
    parameter: str | None = None
    polar: bool = False
    domain: Any = None
    real: bool = False

    @staticmethod
    def of(variables: Any = None, **given: Any) -> Options:
        """Check the keywords of a public function."""
        if unknown := [name for name in given if name not in Options._fields]:
            raise BadType(
                f"unknown argument {unknown[0]!r}; choose from {', '.join(Options._fields)}"
            )
        names, constants = read_names(variables), read_names(given.get("constants"), "constants")
        parameter = read_names(given.get("parameter"), "parameter")
        if len(parameter) > 1:
            raise BadValue("a curve has one parameter")
        if twice := set(constants) & {*names, *parameter}:
            raise BadValue(f"{min(twice)} cannot be both a constant and a variable")
        domain = given.get("domain")
        is_pair = isinstance(domain, list | tuple) and len(domain) == 2
        if domain is not None and not is_pair and not hasattr(domain, "left_open"):
            kind = type(domain).__name__.removesuffix("_with_category")
            raise BadType(
                f"domain must be a pair such as (0, oo) or an Interval, not the {kind} {domain!r}"
            )
        polar, real = (bool(given.get(name)) for name in ("polar", "real"))
        return Options(names, constants, next(iter(parameter), None), polar, domain, real)

    @property
    def open_ends(self) -> tuple[bool, bool]:
        """Which ends the domain lacks. Only SymPy's interval may lack one."""
        low, high = (bool(getattr(self.domain, end, False)) for end in ("left_open", "right_open"))
        return low, high

    @property
    def named(self) -> Names:
        """All the letters that the arguments name."""
        return (*self.variables, *self.constants, *filter(None, [self.parameter]))
