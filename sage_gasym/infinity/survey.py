"""The examination of a curve at infinity, from which every answer is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.misc.verbose import verbose

from ..aliases import Data
from ..analytic.findings import Findings, examine, read_search
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.rational import RationalCurve
from ..curves.transcendental import TranscendentalCurve
from ..reading.interpretation import read_curve
from ..reading.parametric import as_transcendental
from ..refusals import BadValue, Undecided
from ..storage import Stored
from .algorithms import ALGORITHMS
from .truncation import Truncation


class Survey(Stored, tag="survey"):
    """A curve, and how it is to be examined."""

    def __init__(
        self, curve: Curve, algorithm: str | None = None, poles: Any = None, radius: Any = None
    ) -> None:
        self.curve, self.algorithm, self.poles, self.radius = curve, algorithm, poles, radius

    @staticmethod
    def read(
        curve: Any, variables: Any, algorithm: Any = None, poles: Any = None, radius: Any = None
    ) -> Survey:
        """Check the arguments of a public function, and examine the curve."""
        if not isinstance(algorithm, str | None) or algorithm not in ALGORITHMS:
            raise BadValue(
                f"unknown algorithm {algorithm!r}; choose 'puiseux', 'limits', 'derivatives' or None"
            )
        poles, radius = read_search(poles, radius)
        model = read_curve(curve, variables)
        limited = poles is not None or radius is not None
        if not isinstance(model, RationalCurve | TranscendentalCurve):
            if limited:
                raise BadValue("poles and radius need a parametrization; leave them out")
            if algorithm in ("limits", "derivatives"):
                raise BadValue(
                    f"the algorithm {algorithm!r} needs a parametrization, but this curve is "
                    "implicit; use 'puiseux', or leave the algorithm out"
                )
        elif limited:
            model = as_transcendental(model)
        survey = Survey(model, algorithm, poles, radius)
        survey.truncations  # noqa: B018  (errors and delays belong to the call, not to a later one)
        return survey

    def _stored(self) -> Data:
        return self.curve, self.algorithm, self.poles, self.radius

    @classmethod
    def _restored(cls, data: Data) -> Survey:
        return cls(*data)

    @cached_property
    def _result(self) -> tuple[list[Truncation], Findings]:
        if isinstance(self.curve, AlgebraicCurve):
            findings = Findings(list(self.curve.places_at_infinity))
        else:
            assert isinstance(self.curve, TranscendentalCurve)
            findings = examine(self.curve, self.poles, self.radius)
        truncations = []
        for i, place in enumerate(findings.places):
            verbose(f"truncating place {i + 1} of {len(findings.places)}", level=1)
            try:
                truncations.append(Truncation(place, ALGORITHMS[self.algorithm]))
            except Undecided as reason:
                findings.unresolved.append((place.parameter(place.residue.base), str(reason)))
        return truncations, findings

    @property
    def truncations(self) -> Sequence[Truncation]:
        """One for each place at infinity that has an asymptote."""
        return self._result[0]

    @property
    def findings(self) -> Findings:
        """The ends that have no asymptote, were not decided, or were not examined."""
        return self._result[1]
