"""Telling the user that an input was read in the likelier of two ways."""

from __future__ import annotations

from ..base import session


class AmbiguousCurveWarning(UserWarning):
    r"""
    An input was read in the likelier of two ways. The message says how to ask for the other.

    EXAMPLES::

        sage: import warnings
        sage: from sage_gasym import AmbiguousCurveWarning, asymptotes
        sage: with warnings.catch_warnings():
        ....:     warnings.simplefilter("error", AmbiguousCurveWarning)
        ....:     asymptotes("r = 1/t")
        Traceback (most recent call last):
        ...
        AmbiguousCurveWarning: read as a polar curve, which polar=True confirms; for the graph of r
        over t, pass variables="t,r"
    """


def warn(doubt: str) -> None:
    """Warn at the line that called the package."""
    session.warn(doubt, AmbiguousCurveWarning)
