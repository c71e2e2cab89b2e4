"""
The errors that the package raises on purpose. Any other exception is a fault.

Each has the name of the built-in error that it extends, so that a traceback reads as users know it.
"""

from __future__ import annotations

import builtins
from collections.abc import Sequence
from threading import get_ident, main_thread


class Refusal(Exception):
    r"""
    The base of all errors by which the package declines an input.

    Each is also a ``ValueError``, ``TypeError``, ``NotImplementedError`` or ``RuntimeError``.

    EXAMPLES::

        sage: from sage_gasym import Refusal, asymptotes
        sage: try:
        ....:     asymptotes("x*y = (")
        ....: except Refusal as error:
        ....:     print(error)
        the text ends after 'x*y = ('; a number, name or bracket must follow
    """


class ValueError(Refusal, builtins.ValueError):
    """The input is of the right type, but cannot be used."""


class TypeError(Refusal, builtins.TypeError):
    """The input is of the wrong type."""


class NotImplementedError(Refusal, builtins.NotImplementedError):
    """The question is sound, but past what the package can do."""


class RuntimeError(Refusal, builtins.RuntimeError):
    """The call was made where it cannot run."""


BadValue = ValueError
BadType = TypeError
Unsupported = NotImplementedError
NO_VALUE = builtins.ValueError, ArithmeticError, builtins.RuntimeError
"""What Sage raises where a substitution meets a pole."""


class Undecided(BadValue):
    """A question could be neither proved nor refuted. The message is the reason."""


class FailedArithmetic(Undecided):
    """Sage raised an error of its own on some algebraic numbers in an expression."""

    def __init__(
        self, message: str = "Sage failed to multiply out the algebraic numbers there"
    ) -> None:
        super().__init__(message)


def needs_values(purpose: str, constants: Sequence[str]) -> BadValue:
    """Return the error for something that cannot be done with free constants."""
    return BadValue(
        f"{purpose} needs numbers, but the curve has the constants {', '.join(constants)}; "
        f"give them values first, as in subs({constants[0]}=1)"
    )


# A forked process keeps the number of the thread that forked it, and PARI's state with it.
_HOME = main_thread().ident


def on_main_thread() -> bool:
    """Return whether PARI can run here."""
    return get_ident() == _HOME


def check_thread() -> None:
    """Refuse to compute where PARI would crash the process."""
    if get_ident() != _HOME:
        raise RuntimeError(
            "sage_gasym computes on the main thread only, since PARI crashes on any other; use "
            "processes, and pass a result to one as dumps(result)"
        )
