"""The options of a picture, read once."""

from __future__ import annotations

from collections.abc import Sequence
from colorsys import hsv_to_rgb
from typing import Any

from sage.symbolic.ring import SR

from ..base.limits import as_integer
from ..base.refusals import BadType, BadValue, Refusal
from ..real.boxes import Box, read_box
from ..real.kinds import KINDS, Kind
from ..real.ranges import Extent, read_number
from .exhibits import MARKED
from .framing import Side, as_rational_bound

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
_PALETTE = "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dashdot": "-."}
_OWN = (
    *("coordinates", "color", "rgbcolor", "linestyle", "thickness", "legend", "legend_label"),
    *("marks", "asymptotes", "arrows", "box", "xrange", "yrange"),
)
_SCALES = {
    "linear": (False, False),
    "loglog": (True, True),
    "semilogx": (True, False),
    "semilogy": (False, True),
}


def _hexadecimal(rgb: Sequence[float]) -> str:
    return "#" + "".join(f"{round(255 * float(c)):02X}" for c in rgb)


def colour(i: int) -> str:
    """Return the ``i``-th colour for curves that must be told apart."""
    if i < len(_PALETTE):
        return _PALETTE[i]
    # Steps of the golden angle keep the hues apart.
    return _hexadecimal(hsv_to_rgb(i * 0.381966 % 1, 0.85, 0.55 + 0.15 * (i % 3)))


def _read_colour(given: Any) -> str:
    from sage.plot.colors import rgbcolor

    try:
        return _hexadecimal(rgbcolor(given))
    except (ValueError, TypeError):
        raise BadValue(f"{given!r} is no colour; give a name, '#rrggbb' or a Color") from None


def _read_dashes(given: Any) -> str:
    if not isinstance(given, str) or given not in (*_DASHES, *_DASHES.values()):
        raise BadValue(f"linestyle must be one of {', '.join(_DASHES)}, not {given!r}")
    return _DASHES.get(given, given)


def _read_thickness(given: Any) -> float:
    try:
        if 0 < (value := float(given)) < 100:
            return value
    except (TypeError, ValueError):
        pass
    raise BadValue(f"thickness must be a positive number of points, not {given!r}")


def _each(given: Any) -> list[Any]:
    """Return the values for the curves in turn. Three numbers are one colour."""
    is_list = isinstance(given, list) or (
        isinstance(given, tuple) and any(isinstance(c, str) or hasattr(c, "rgb") for c in given)
    )
    return [] if given is None else list(given) if is_list else [given]


def _read_switch(given: Any, name: str) -> bool:
    if given not in (True, False):
        raise BadType(f"{name} must be True or False, not {given!r}")
    return bool(given)


def _read_marks(given: Any) -> Sequence[Kind] | None:
    if given is None or isinstance(given, bool):
        return given if given is None else MARKED if given else ()
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple) or not all(
        isinstance(n, str) and n in KINDS for n in names
    ):
        raise BadValue(f"marks must be True, False, or some of {', '.join(map(repr, KINDS))}")
    return [KINDS[name] for name in names]


def is_option(name: str) -> bool:
    """Return whether a keyword is an option of a plane picture."""
    from sage.plot.graphics import Graphics

    return name in _OWN or name in Graphics.SHOW_OPTIONS


class Settings:
    """What the user asked of a picture of curves with some coordinates."""

    def __init__(self, names: Sequence[str], options: dict[str, Any]) -> None:
        self.rest = rest = dict(options)
        """What is left for Sage's ``show``."""
        self.shown = _read_coordinates(rest.pop("coordinates", None), names)
        self.names = [names[k] for k in self.shown]
        self.colours = [*map(_read_colour, _each(rest.pop("color", rest.pop("rgbcolor", None))))]
        self.dashes = [*map(_read_dashes, _each(rest.pop("linestyle", None)))]
        self.thicknesses = [*map(_read_thickness, _each(rest.pop("thickness", None)))] or [1.8]
        self.labels = _each(rest.pop("legend_label", None))
        self.has_legend = bool(rest.pop("legend", True)) & bool(rest.pop("show_legend", True))
        self.marks = _read_marks(rest.pop("marks", None))
        self.has_asymptotes = _read_switch(rest.pop("asymptotes", True), "asymptotes")
        self.has_arrows = _read_switch(rest.pop("arrows", True), "arrows")
        self.is_log = self._read_scale(rest.get("scale"))
        box = rest.pop("box", None)
        if isinstance(box, list | tuple) and len(box) == len(names) != len(self.names):
            box = [box[k] for k in self.shown]
        sides = read_box(box, self.names) or [Extent()] * len(self.names)
        self.sides = [
            self._read_range(*each) for each in zip("xyz", sides, self.is_log, strict=False)
        ]
        if len(self.shown) == 2 and (unknown := [name for name in rest if not is_option(name)]):
            raise BadType(f"unknown plot option {unknown[0]!r}; see plot_asymptotes?")

    def _read_scale(self, given: Any) -> tuple[bool, ...]:
        name = given[0] if isinstance(given, list | tuple) and given else given or "linear"
        if not isinstance(name, str) or name not in _SCALES:
            raise BadValue(f"scale must be one of {', '.join(_SCALES)}, not {given!r}")
        if len(self.shown) == 2:
            return _SCALES[name]
        if name != "linear":
            raise BadValue("logarithmic axes are for plane pictures; choose two coordinates")
        self.rest.pop("scale", None)
        return False, False, False

    def _read_range(self, axis: str, side: Extent, is_log: bool) -> Side:
        refusal = BadValue(f"the range of {axis} must be finite, and {axis}min below {axis}max")
        try:
            # As in Sage's plots, a range may begin with its variable.
            low, high = tuple(self.rest.pop(f"{axis}range", None) or (None, None))[-2:]
            given = self.rest.pop(f"{axis}min", low), self.rest.pop(f"{axis}max", high)
            values = [
                c if g is None else read_number(g, axis) for g, c in zip(given, side, strict=True)
            ]
        except (Refusal, TypeError, ValueError):
            raise refusal from None
        low, high = ends = [*map(as_rational_bound, values)]
        if any(end is None and g is not None for end, g in zip(ends, given, strict=True)):
            raise refusal
        if low is not None and high is not None and low >= high:
            raise refusal
        if is_log and any(end is not None and end <= 0 for end in ends):
            raise BadValue(f"on a logarithmic axis the range of {axis} must be positive")
        return low, high

    def window(self) -> Box | None:
        """Return the box in which to examine a plane curve that has no window of its own."""
        if sorted(self.shown) != [0, 1] or all(end is None for side in self.sides for end in side):
            return None
        sides = []
        for k in 0, 1:
            low, high = self.sides[self.shown.index(k)]
            least = (high or 10) / SR(1000) if self.is_log[self.shown.index(k)] else -10
            low = (least if high is None or least < high else high - 20) if low is None else low
            high = (10 if low < 10 else 2 * low + 10) if high is None else high
            sides.append(Extent(SR(low), SR(high)))
        return tuple(sides)


def _read_coordinates(given: Any, names: Sequence[str]) -> list[int]:
    if given is None:
        if len(names) > 3:
            raise BadValue(
                f"the curve has {len(names)} coordinates; choose two or three to show, "
                "as in coordinates=(0, 1, 2)"
            )
        return list(range(len(names)))
    items = given.replace(",", " ").split() if isinstance(given, str) else given
    shown = [
        names.index(str(c)) if str(c) in names else as_integer(c, "an index in coordinates")
        for c in items
    ]
    is_known = set(shown) <= set(range(len(names)))
    if len(set(shown)) != len(shown) or len(shown) not in (2, 3) or not is_known:
        raise BadValue(f"coordinates must be two or three of {', '.join(names)}, or their indices")
    return shown
