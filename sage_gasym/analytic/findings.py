"""Examining every end of a non-rational curve, and saying what was not decided."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from typing import Any

from sage.misc.verbose import verbose
from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..bounds import check_limit
from ..coefficients import constants
from ..coefficients.enclosures import enclose
from ..curves.curve import Curve
from ..curves.transcendental import PARAMETER, TranscendentalCurve
from ..places.jets import EmbeddedJet, Jet
from ..places.place import NoExpansion, Place
from ..reading.formulas import Formulas
from ..reading.numbers import exact_number
from ..refusals import BadType, BadValue, Undecided
from .approach import Approach, is_infinite
from .elementary import elementary, needs_real_parameter
from .end_place import AnalyticPlace, same_value
from .singularities import Singularities

DEFAULT_RADIUS = 10


@dataclass
class Findings:
    """The places of a curve at infinity, and all that keeps them from being the whole story."""

    places: list[Place] = field(default_factory=list)
    unresolved: list[tuple[Any, str]] = field(default_factory=list)
    without: list[tuple[Any, int]] = field(default_factory=list)
    """The values and sides at which the curve is unbounded and has no asymptote."""
    radius: Any = None
    """Beyond this radius there may be poles that were not examined."""
    only: tuple[Any, ...] | None = None

    def is_complete(self) -> bool:
        """Return whether every end was examined and decided."""
        return not self.unresolved and self.radius is None and self.only is None

    def without_asymptote(self) -> list[Any]:
        """Return the values in :attr:`without`, each once."""
        return list({str(value): value for value, _ in self.without}.values())

    def notes(self, curve: Curve) -> list[str]:
        """Return the sentences that must be read with the asymptotes."""
        s = getattr(curve, "parameter", "")
        ends = [
            f"{s} -> {value}"
            + ("" if is_infinite(value) else " from the " + ("right" if side > 0 else "left"))
            for value, side in self.without
        ]
        notes = [f"No asymptote as {' or '.join(ends)}."] * bool(ends)
        notes += [
            f"Unresolved{'' if value is None else f' at {s} = {value}'}: {reason}."
            for value, reason in self.unresolved
        ]
        if self.radius is not None:
            notes.append(
                f"Incomplete: poles were sought only in |{s}| <= {self.radius}; pass radius= for more."
            )
        if self.only is not None:
            notes.append(
                f"Incomplete: examined only at {s} = {', '.join(map(str, self.only)) or 'nothing'}."
            )
        return notes

    def warn(self, curve: Curve) -> None:
        """Warn of undecided ends, for a result that has no other way to mention them."""
        if self.unresolved:
            warnings.warn(" ".join(Findings(unresolved=self.unresolved).notes(curve)), stacklevel=3)


def _read_value(value: Any) -> Any:
    for infinite, texts in (
        (Infinity, ("oo", "+oo", "inf", "+Infinity")),
        (minus_infinity, ("-oo", "-inf", "-Infinity")),
    ):
        if str(value) in texts:
            return infinite
    formulas = Formulas([value])
    if formulas.used or len(formulas.items) != 1 or formulas.has_equation:
        raise BadValue(f"poles must be numbers, oo or -oo, not {value!r}")
    return formulas.items[0]


def read_search(poles: Any, radius: Any) -> tuple[tuple[Any, ...] | None, Any]:
    """Check the arguments ``poles`` and ``radius``."""
    if poles is not None and radius is not None:
        raise BadValue("give poles or radius, not both")
    if poles is not None:
        values: list[Any] = []
        for value in map(
            _read_value, poles if isinstance(poles, list | tuple | set | range) else [poles]
        ):
            values += [value] * (not any(same_value(value, known) for known in values))
        return tuple(values), None
    if radius is None:
        return None, None
    try:
        size = float(radius)
    except (TypeError, ValueError):
        raise BadType(f"radius must be a real number, not {radius!r}") from None
    if not size >= 0:
        raise BadValue(f"radius must not be negative, but is {radius}")
    check_limit("radius", size, "the radius")
    return None, _read_value(radius if hasattr(radius, "parent") else exact_number(size))


def search(curve: TranscendentalCurve, radius: Any) -> Singularities:
    """Find the finite values at which the curve may be unbounded."""
    # A rational bound that is a little larger keeps a pole on the circle.
    bound = QQ(enclose(SR(radius), 200).real().upper())
    return Singularities(curve, bound)


def examine(curve: TranscendentalCurve, poles: Any, radius: Any) -> Findings:
    """Examine the given values of the parameter, or else all that matter."""
    findings = Findings(only=poles)
    only_real = any(map(needs_real_parameter, curve.functions))
    if poles is None:
        found = search(curve, DEFAULT_RADIUS if radius is None else radius)
        points = [p for p in found.points if radius is None or found.is_within(p)]
        findings.unresolved += found.problems
        if found.is_limited or len(points) < len(found.points):
            findings.radius = DEFAULT_RADIUS if radius is None else radius
        poles = [*points, Infinity, minus_infinity]
    formulas = [elementary(f) for f in curve.functions]
    ends = [(value, 1 if value is Infinity else -1) for value in poles if is_infinite(value)]
    for sides in [*([(value, 1), (value, -1)] for value in poles if not is_infinite(value)), ends]:
        verbose(
            f"examining {curve.parameter} = {', '.join(str(value) for value, _ in sides)}", level=1
        )
        try:
            if only_real and sides is not ends and constants.imaginary_sign(sides[0][0]):
                raise Undecided("with abs and its like, only real values are examined")
            approaches = [Approach(formulas, PARAMETER, *side) for side in sides]
        except Undecided as reason:
            findings.unresolved.append((sides[0][0], str(reason)))
            continue
        _examine_point(approaches, findings)
    findings.unresolved = list(
        {f"{v} {reason}": (v, reason) for v, reason in findings.unresolved}.values()
    )
    return findings


def _examine_point(approaches: list[Approach], findings: Findings) -> None:
    """Examine both sides of a point, or both real ends."""
    outcomes: list[tuple[Approach, AnalyticPlace | None, bool]] = []
    for approach in approaches:
        try:
            singularity = approach.singularity
            is_pole = singularity.is_meromorphic and not is_infinite(approach.value)
            if (
                singularity.is_essential
                and not is_infinite(approach.value)
                and constants.imaginary_sign(approach.value)
            ):
                raise Undecided("it is an essential singularity off the real line")
            if approach.fastest is None:
                approach.check_uniform()
            elif approach.has_asymptote():
                signs = (
                    {1: approach, -1: approaches[1]}
                    if is_pole and approach is approaches[0]
                    else {1: approach}
                )
                place = AnalyticPlace(signs)
                place.pole_orders  # noqa: B018  (may be undecided)
                is_real = _is_real(approach, findings)
                place.real_signs = tuple(signs) if is_real else ()
                outcomes.append((approach, place, is_real))
            else:
                outcomes.append((approach, None, _is_real(approach, Findings())))
            if is_pole:
                break
        except Undecided as reason:
            findings.unresolved.append((approach.value, str(reason)))
    # A complex side that says what the other side says is the same branch, seen round the point.
    if len(outcomes) == 2 and not (outcomes[0][2] and outcomes[1][2]):
        if _say_the_same(outcomes[0][1], outcomes[1][1]):
            del outcomes[0 if outcomes[1][2] else 1]
    for approach, kept, _ in outcomes:
        if kept is None:
            findings.without.append((approach.value, approach.side))
        else:
            findings.places.append(kept)


def _is_real(approach: Approach, findings: Findings) -> bool:
    try:
        return approach.is_real
    except Undecided:
        findings.unresolved.append(
            (approach.value, "it is not known whether the curve is real there")
        )
        return False


def _say_the_same(a: Place | None, b: Place | None) -> bool:
    """Return whether two sides both lack an asymptote, or are proved to have the same truncations."""
    if a is None or b is None:
        return a is b

    def truncation(place: Place, k: int) -> EmbeddedJet | None:
        try:
            return EmbeddedJet(
                Jet.at_infinity(place.residue.field, place.terms_in(k, 1)), place.residue.base
            )
        except NoExpansion:
            return None

    try:
        poles = [k for k, order in enumerate(a.pole_orders) if order]
        return a.pole_orders == b.pole_orders and all(
            truncation(a, k) == truncation(b, k) for k in poles
        )
    except Undecided:
        return False
