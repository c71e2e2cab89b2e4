"""What branches at infinity and branches at a point have in common."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import count

from ..base.aliases import Data
from ..base.storage import Result
from ..coefficients.gens import ONE, Gen
from ..coefficients.interface import Embedding
from ..places.jets import EmbeddedJet, Jet
from ..places.place import Place, Terms
from .curve import AlgebraicCurve, Curve
from .implicit import ImplicitCurve
from .implicitization import implicitize
from .rational import RationalCurve


class Branch(Result):
    """A place with one embedding of its residue field."""

    def __init__(self, curve: Curve, place: Place, embedding: Embedding) -> None:
        self._curve, self._place, self._embedding = curve, place, embedding

    def _leading_terms(self, depth: int) -> Sequence[Terms]:
        """Return the terms in the dominant coordinate, to ``depth`` whole powers of it."""
        raise NotImplementedError

    def _siblings(self) -> Sequence[Branch]:
        """Return the branches from which this one must be told apart, and itself."""
        raise NotImplementedError

    def _jet(self, depth: int) -> EmbeddedJet:
        jet = Jet.at_infinity(self._embedding.field, self._leading_terms(depth))
        return EmbeddedJet(jet, self._embedding)

    def _primitive_depth(self) -> int:
        """Return a depth at which the exponents are coprime."""
        return next(2**k for k in count() if self._jet(2**k).jet.step == 1)

    @cached_property
    def _is_real(self) -> bool:
        assert isinstance(self._curve, AlgebraicCurve)
        if self._place.residue.base.is_real:
            return self._embedding.is_real or self._embedding.is_real_number(
                self._embedding.field.generator
            )
        if isinstance(self._curve, RationalCurve):
            # On a real curve the mirror image is a branch too, and the label tells all apart.
            return bool(self._label[1].is_real() and implicitize(self._curve).base.is_real)
        # By Bézout, a branch that follows its mirror image this far is its mirror image.
        depth = 1
        while self._jet(depth).is_real():
            if depth > self._curve.degree**2 + 1:
                return True
            depth *= 2
        return False

    @cached_property
    def _real_scale(self) -> Gen:
        """The factor of ``1/LOCAL`` that makes the coefficients of a real branch real."""
        if self._embedding.is_real or not isinstance(self._curve, AlgebraicCurve):
            return ONE
        return self._jet(self._primitive_depth()).jet.unit ** -1

    @cached_property
    def _label(self) -> Data:
        """What identifies this branch on its curve, in every release."""
        return self._find_label()

    def _find_label(self) -> Data:
        """Return the first terms that no other branch shares."""
        if self._place.label is not None:
            return self._place.label
        depth, rivals = 1, self._siblings()
        while True:
            jet = self._jet(depth)
            rivals = [branch for branch in rivals if branch._jet(depth) == jet]
            if len(rivals) <= 1:
                return depth, jet
            depth *= 2

    def _has_label(self, label: Data) -> bool:
        if self._place.label is not None:
            return self._place.has_label(label)
        return bool(self._jet(label[0]) == label[1])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Branch) or type(other) is not type(self):
            return False
        return self._curve == other._curve and other._has_label(self._label)

    def __hash__(self) -> int:
        return hash(self._place.pole_orders)

    def _test_on_curve(self, **options: object) -> None:
        """Check that the first terms of the series satisfy the equations of an implicit curve."""
        if isinstance(self._curve, ImplicitCurve):
            values = self._curve.residuals(self._place.series(6), self._into_residue_field)
            self._tester(**options).assertFalse(any(values))

    def _into_residue_field(self, number: Gen) -> Gen:
        """Map a coefficient of the curve to the field of the place."""
        return self._place.residue.lift(number)
