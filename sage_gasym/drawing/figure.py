"""
Any curves in one frame, for a paper. The drawing code is loaded only when a figure is drawn.

An object is asked what it can do. A family has ``_members()``, which are pairs of a label and a subject. A region
has ``_shading()``, which are trapezoids, and ``_outlines()``, which are pairs of a subject and whether it is dashed;
and ``_names()`` for its coordinates and ``_label()`` for the legend. So the ``plot`` of a region is
``figure(self, **options).plot()``. For one panel for each subject, see :func:`.plots.plot_panels`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..answers.collection import SpaceCurveAsymptotes
from ..base.aliases import Data, Graphics
from ..base.refusals import BadType, BadValue, needs_values
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.display import Text
from ..curves.statement import Statement
from ..reading.arguments import read_value
from ..reading.interpretation import read_statement, with_values
from ..reading.options import Options
from ..sketches.engines import is_function
from ..sketches.layout import counted
from ..sketches.sketch import Sketch
from .files import check_picture_file
from .plots import scene_of_answer

if TYPE_CHECKING:
    from .layers import Scene

_Entry: TypeAlias = tuple[Text, Any]
"""A label, and a statement, a subject or a region."""
_READING = "constants", "parameter", "polar", "domain"
_MOST_CURVES = 100
_LONGEST_LABEL = 70


def _names_of(item: Any) -> Sequence[str]:
    return tuple(item._names() if hasattr(item, "_shading") else item.names)


def _plain(option: Any) -> Any:
    """Return an option in a form that any version of Sage can store."""
    if isinstance(option, list | tuple):
        return type(option)(map(_plain, option))
    return option.html_color() if hasattr(option, "html_color") else option


class Figure(Result, tag="figure"):
    r"""
    Some curves in one frame, with one legend. It is made by :func:`figure`.

    EXAMPLES::

        sage: from sage_gasym import figure
        sage: F = figure("x*y = 1", "y = exp(x)"); F
        Figure of 2 curves: x*y = 1; y = e^x
        sage: TestSuite(F).run()
    """

    def __init__(self, entries: Sequence[_Entry], options: dict[str, Any]) -> None:
        self._entries, self._options = tuple(entries), options

    def _stored(self) -> Data:
        return [(tuple(label), item) for label, item in self._entries], self._options

    @classmethod
    def _restored(cls, data: Data) -> Figure:
        return cls([(Text(*label), item) for label, item in data[0]], data[1])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Figure) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return hash(tuple(label for label, _ in self._entries))

    def _repr_(self) -> str:
        labels = "; ".join(label.plain for label, _ in self._entries)
        return f"Figure of {counted(len(self._entries), 'curve')}: {labels}"

    def _latex_(self) -> str:
        labels = (label.tex or display.prose(label.plain) for label, _ in self._entries)
        start = display.prose(f"Figure of {counted(len(self._entries), 'curve')}: ")
        return start + r";\; ".join(labels)

    def _scene_with(self, options: dict[str, Any]) -> Scene:
        from .pictures import joint_scene

        names = _names_of(self._entries[0][1])
        return joint_scene(
            self._entries, names, {"coordinates": (0, 1), **self._options, **options}
        )

    @cached_property
    def _scene(self) -> Scene:
        return self._scene_with({})

    def plot(self, **options: Any) -> Graphics:
        r"""
        Return the figure as Sage's graphics. The options overrule those of :func:`figure`.

        EXAMPLES::

            sage: from sage_gasym import figure
            sage: figure("x^2 + y^2 = 1", "r = theta/6").plot(title="Two curves")
            Graphics object consisting of ... graphics primitives
        """
        from .writing import graphics_of

        return graphics_of(self._scene_with(options) if options else self._scene)

    def tikz(self) -> str:
        r"""
        Return a ``tikzpicture``, which needs only ``\usepackage{tikz}``.

        EXAMPLES::

            sage: from sage_gasym import figure
            sage: print(figure("(x^2 - 1)/(x - 1)", asymptotes=False).tikz())
            % A figure of y = (x^2 - 1)/(x - 1), drawn by sage_gasym.
            \begin{tikzpicture}...
              \filldraw[fill=white, draw=black] (1,2) circle[radius=2.3pt];
            \end{tikzpicture}
        """
        from .writing import text_of

        return text_of(self._scene, ".tex")

    def svg(self) -> str:
        r"""
        Return the text of an SVG file.

        EXAMPLES::

            sage: from sage_gasym import figure
            sage: figure("sin(x)/x").svg().startswith("<svg ")
            True
        """
        from .writing import text_of

        return text_of(self._scene, ".svg")

    def save(self, path: Any) -> None:
        r"""
        Write a file whose name ends in ``.tex``, ``.svg``, ``.pdf``, ``.png``, ``.eps``, ``.ps`` or ``.pgf``.

        A file of that name is replaced only if it is a picture that this package or matplotlib wrote.
        With ``.sobj`` the figure is stored, like any object of Sage.

        EXAMPLES::

            sage: from sage_gasym import figure
            sage: name = tmp_filename(ext=".tex")
            sage: figure("y = x^2").save(name)
            sage: open(name).read().startswith("% A figure of y = x^2")
            True
        """
        from .writing import save_scene

        if not isinstance(path, str | os.PathLike):
            raise BadType(f"save needs the name of a file, not {path!r}")
        if (name := os.fsdecode(path)).endswith(".sobj"):
            super().save(name)  # type: ignore[misc]
        else:
            check_picture_file(name)
            save_scene(self._scene, name)

    def _test_window(self, **options: object) -> None:
        """Check that all that is drawn lies in the window."""
        for layer in self._scene.layers:
            for part in (*layer.lines, *layer.points, *layer.areas):
                self._tester(**options).assertLessEqual(abs(part - 0.5).max(), 0.5 + 1e-6)


def label_of(statement: Statement) -> Text:
    """Return a curve as it was typed; a function, as an equation."""
    text = statement.typed.text
    text = text._replace(tex=re.sub(r"\s*\\cdot\s*(?=[A-Za-z]|\\(?!frac)[a-z])", r"\\,", text.tex))
    head = re.sub(r"\(.*\)", "", text.plain).split(",")[0]
    if (
        "=" not in head
        and is_function(statement)
        and not re.search(rf"\b{re.escape(statement.names[1])}\b", text.plain)
    ):
        text = display.equation(display.power(statement.names[1]), text)
    return (
        text
        if len(text.plain) <= _LONGEST_LABEL
        else Text(text.plain[: _LONGEST_LABEL - 3] + "...", "")
    )


def _with_constants(statement: Statement, values: dict[str, Any], is_alone: bool) -> list[_Entry]:
    """Return one curve for each choice of the values of its constants."""
    if missing := [name for name in statement.constants if name not in values]:
        raise needs_values("a figure", missing)
    own = {name: values[name] for name in statement.constants}
    lists = {name: [*v] for name, v in own.items() if isinstance(v, list | tuple | range)}
    if not all(lists.values()):
        raise BadValue("a list of values for a constant must not be empty")
    entries: list[_Entry] = []
    for choice in product(*lists.values()):
        if len(entries) == _MOST_CURVES:
            raise BadValue(f"a figure holds at most {_MOST_CURVES} curves")
        chosen = dict(zip(lists, choice, strict=True))
        member = with_values(statement, own | chosen) if own else statement
        said = [display.equation(display.power(n), _written(v, n)) for n, v in chosen.items()]
        parts = [*([] if is_alone and said else [label_of(statement if said else member)]), *said]
        is_formula = all(part.tex for part in parts)
        label = display.join(parts, ", ", r",\; ")
        entries.append((label if is_formula else Text(label.plain, ""), member))
    return entries


def _written(value: Any, name: str) -> Text:
    """Write a value; a decimal as it was given."""
    if isinstance(value, float) or type(value).__name__ in ("RealLiteral", "RealNumber"):
        if "e" not in (digits := f"{float(value):.12g}"):
            return Text(digits, digits)
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+\.[0-9]+", value):
        return Text(value, value)
    return display.formula(read_value(value, name))


def figure(
    *curves: Any, box: Any = None, labels: Any = None, variables: Any = None, **options: Any
) -> Figure:
    r"""
    Put any curves into one frame, with one legend that names each asymptote once.

    INPUT:

    - ``curves`` -- in any form that :func:`sketch` takes; or sketches, families and regions
    - ``box`` -- (optional) the window, as a pair of numbers for each axis
    - ``labels`` -- (optional) a list with the words for each curve. They stay text, unless they are one
      formula between dollars.
    - ``variables``, ``constants``, ``parameter``, ``polar``, ``domain`` -- as for :func:`asymptotes`
    - the name of a constant -- its value, or a list of values, which gives one curve for each
    - ``coordinates`` -- the two on which a curve in space is projected; by default the first
    - the options of :func:`plot_asymptotes`; ``color``, ``linestyle`` and ``thickness`` may be lists

    OUTPUT: a :class:`Figure`

    All that is drawn lies within a pixel of a curve, and all of each curve within a pixel of what is
    drawn or shaded as undecided.

    EXAMPLES::

        sage: from sage_gasym import figure
        sage: F = figure("p = 8T/(3v - 1) - 3/v^2", T=[0.85, 1, 1.1], box=((0.4, 4), (0, 2))); F
        Figure of 3 curves: T = 0.85; T = 1; T = 1.1
        sage: F.tikz().count("controls") < 40
        True
    """
    from .layers import as_label
    from .options import Settings

    if not curves:
        raise BadValue('a figure needs a curve, as in figure("x*y = 1")')
    reading = {name: options.pop(name) for name in _READING if name in options}
    options.pop("real", None)
    entries, used = list[_Entry](), set[str]()
    for curve in curves:
        if hasattr(type(curve), "_members"):
            entries += curve._members()
        elif hasattr(type(curve), "_shading"):
            entries.append((curve._label(), curve))
        elif isinstance(curve, Sketch):
            entries.append((label_of(curve._subject.statement), curve._subject))
        else:
            statement = _read(curve, variables, reading, options)
            entries += _with_constants(statement, options, len(curves) == 1)
            used.update(statement.constants)
    if not entries:
        raise BadValue("there is no curve to draw")
    options = {name: _plain(value) for name, value in options.items() if name not in used}
    if labels is not None:
        labels = [labels] if isinstance(labels, str) else labels
        if not isinstance(labels, list | tuple) or len(labels) != len(entries):
            raise BadValue(
                f"labels must be a list with one entry for each curve, here {len(entries)}"
            )
        options["legend_label"] = [*map(str, labels)]
        entries = [
            (as_label(words), item) for words, (_, item) in zip(labels, entries, strict=True)
        ]
    if box is not None:
        options["box"] = box
    shown = []
    for _, item in entries:
        settings = Settings(_names_of(item), {"coordinates": (0, 1), **options})
        shown.append((settings.shown, settings.names))
    if any(own[0] != shown[0][0] or own[1] == shown[0][1][::-1] for own in shown):
        raise BadValue("the curves list their coordinates in different orders; pass variables=")
    return Figure(entries, options)


def _read(
    curve: Any, variables: Any, reading: dict[str, Any], options: dict[str, Any]
) -> Statement:
    """Read a curve. A keyword that is no option of a picture names a constant, as ``T`` in ``T=1``."""
    from .options import is_option

    names = [name for name in options if not is_option(name)]
    if isinstance(curve, str) and "constants" not in reading and variables is None:
        own = [
            name for name in names if re.search(rf"(?<![A-Za-z_]){re.escape(name)}(?![\w])", curve)
        ]
        reading = {**reading, "constants": own} if own else reading
    return read_statement(curve, Options.of(variables, **reading, real=True))


def save_picture(result: Any, name: str, options: dict[str, Any]) -> None:
    """Save the picture of asymptotes, or of anything that a figure takes. Our own writers need a plane."""
    from .writing import save_scene

    suffix = Path(name).suffix.lower()
    if isinstance(result, SpaceCurveAsymptotes):
        plane = {"coordinates": (0, 1)} if suffix == ".tex" else {}
        save_scene(scene_of_answer(result, {**plane, **options}), name)
    elif suffix in (".tex", ".svg"):
        figure(result, **options).save(name)
    else:
        result.plot(**options).save(name)
