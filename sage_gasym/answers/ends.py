"""The ends of a real branch: where they go, and on which side of the asymptote."""

from __future__ import annotations

from functools import cached_property, partial

from sage.modules.free_module_element import vector

from ..base.aliases import Data, Vector
from ..base.refusals import BadValue, needs_values
from ..base.storage import Result, method_of
from ..coefficients import display
from ..coefficients.algebraic.embeddings import common_ring
from ..coefficients.gens import ZERO, Gen
from ..curves.curve import AlgebraicCurve
from ..curves.shadow import ShadowCurve
from ..infinity.survey import Survey
from ..places.jets import EmbeddedJet, Jet
from ..places.place import Terms
from ..univariate.expansion.end_place import AnalyticPlace
from .infinity_branch import InfinityBranch, branches_of

_SIDES = {1: "above", -1: "below", 0: "on"}, {1: "right", -1: "left", 0: "on"}


def growth(branch: InfinityBranch, terms: list[Terms] | None = None) -> EmbeddedJet:
    """Return the unbounded terms of a branch. Those that share them are a finite distance apart."""
    coordinates = terms or branch._truncation.perfect.coordinates
    unbounded = [{j: c for j, c in part.items() if j > 0} for part in coordinates]
    return EmbeddedJet(Jet(branch._embedding.field, unbounded), branch._embedding)


class BranchEnd(Result, tag="branch end"):
    r"""
    One way in which real points run to infinity; see :meth:`InfinityBranch.ends`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: for end in asymptotes("x^2*y = 1").ends(): print(end)
        End towards (1, 0), above y = 0
        End towards (-1, 0), above y = 0
        End towards (0, 1), right of x = 0
        End towards (0, 1), left of x = 0
        sage: TestSuite(end).run()
    """

    def __init__(self, branch: InfinityBranch, sign: int) -> None:
        self._branch, self._sign = branch, sign

    def _stored(self) -> Data:
        return self._branch, ends(self._branch).index(self)

    @classmethod
    def _restored(cls, data: Data) -> BranchEnd:
        return ends(data[0])[data[1]]

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, BranchEnd) and self._branch == other._branch
        return same and isinstance(other, BranchEnd) and self._order() == other._order()

    def __hash__(self) -> int:
        return hash(self._branch)

    def _terms(self, k: int, prec: int) -> list[Terms]:
        """Return the terms in coordinate ``k``, by powers of a parameter that tends to ``+oo``."""
        scale = self._branch._real_scale * self._sign
        terms = self._branch._place.terms_in(k, prec)
        return [{-j: c * scale**-j for j, c in part.items()} for part in terms]

    def _order(self) -> int:
        """Return the sign of the first odd term, which tells the two ends of a branch apart."""
        branch = self._branch
        k, n = branch._truncation.fastest, max(branch._place.pole_orders)
        if branch._place.real_signs is not None:
            return self._sign
        terms = self._terms(k, (branch._primitive_depth() - 1) * n + 1)
        odd = [(j, -i, c) for i, part in enumerate(terms) for j, c in part.items() if j % 2]
        return int(branch._embedding.sign(max(odd, key=lambda term: term[:2])[2]))

    @cached_property
    def _leading(self) -> list[Terms]:
        return self._terms(self._branch._truncation.fastest, 1)

    def _growth(self) -> tuple[EmbeddedJet, int]:
        """Return the unbounded terms, and the end of that curve which this one follows."""
        member = growth(self._branch, self._leading)
        return member, member.embedding.sign(member.jet.unit)

    def _direction(self) -> list[Gen]:
        n = max(self._branch._place.pole_orders)
        lead = self._leading[self._branch._truncation.fastest][n]
        scale = lead**-1 * self._branch._embedding.sign(lead)
        return [part.get(n, ZERO) * scale for part in self._leading]

    def _direction_text(self) -> display.Text:
        write = partial(self._branch._embedding.written, taken=self._branch._curve.names)
        return display.tuple_of(display.total(write(c) if c else []) for c in self._direction())

    @property
    def _text(self) -> display.Text:
        direction, asymptote = self._direction_text(), self._branch.asymptote()._text
        side = self.side() if len(self._leading) == 2 else None
        word = {None: "along", "left": "left of", "right": "right of"}.get(side, side)
        return display.Text(
            f"End towards {direction.plain}, {word} {asymptote.plain}",
            rf"\text{{End towards }} {direction.tex} \text{{, {word} }} {asymptote.tex}",
        )

    def branch(self) -> InfinityBranch:
        r"""
        Return the branch of which this is an end.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("exp(x)").ends()[0].branch()
            Branch at (1 : 0 : 0) with asymptote y = 0
        """
        return self._branch

    def direction(self) -> Vector:
        r"""
        Return the direction in which the end leaves, as a vector whose first non-zero entry is ±1.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [end.direction() for end in asymptotes("y^2 = x^3").ends()]
            [(0, 1), (0, -1)]
        """
        numbers = [self._branch._embedding.exact(c) for c in self._direction()]
        return vector(common_ring(numbers), numbers)

    def side(self) -> str | None:
        r"""
        Return the side of the asymptote on which this end of a plane curve runs.

        OUTPUT: ``"above"`` or ``"below"`` if :meth:`InfinityBranch.coordinate` is the first, else
        ``"left"`` or ``"right"``; ``"on"`` if the asymptote is part of the curve; ``None`` if the
        curve keeps crossing it, or if no side could be proved

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [end.side() for end in asymptotes("x*y = 1").ends()]
            ['above', 'below', 'right', 'left']
            sage: asymptotes("sin(x)/x").ends()[0].side() is None
            True
        """
        branch = self._branch
        if len(branch._curve.names) != 2:
            raise BadValue("an asymptote has sides only in the plane")
        k = branch._truncation.coordinate
        if isinstance(branch._place, AnalyticPlace):
            sign = branch._place.offset_sign(k, self._sign)
            return None if sign is None else _SIDES[k][sign]
        curve = branch._curve.above if isinstance(branch._curve, ShadowCurve) else branch._curve
        assert isinstance(curve, AlgebraicCurve)
        prec = 2
        while True:
            tail = [c for j, c in self._terms(k, prec)[1 - k].items() if j < 0]
            # By Bézout, only a component follows the asymptote further than this.
            if tail or prec > curve.degree * branch._truncation.degree + 1:
                return _SIDES[k][branch._embedding.sign(tail[0]) if tail else 0]
            prec *= 2


@method_of(InfinityBranch)
def ends(self: InfinityBranch) -> tuple[BranchEnd, ...]:
    r"""
    Return the ways in which real points run to infinity along this branch.

    A real algebraic branch has two; any other has two, one or none.

    EXAMPLES::

        sage: from sage_gasym import infinity_branches
        sage: infinity_branches("y = x + 1/x")[0].ends()
        (End towards (1, 1), above y = x, End towards (-1, -1), below y = x)
    """
    if self._survey.constants:
        raise needs_values("the direction of an end", self._survey.constants)
    ends = [BranchEnd(self, sign) for sign in self._signs()]
    return tuple(sorted(ends, key=BranchEnd._order, reverse=True))


def real_ends(survey: Survey) -> list[BranchEnd]:
    """Return the ends of all real branches."""
    return [end for branch in branches_of(survey, real=True) for end in ends(branch)]
