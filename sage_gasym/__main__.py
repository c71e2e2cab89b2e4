"""The command line: ``python -m sage_gasym "x^3 + y^3 = 3*x*y"``."""

from __future__ import annotations

import argparse
import json
import operator
import re
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn

from .answers.collection import SpaceCurveAsymptotes
from .base.aliases import Value
from .base.limits import set_limits
from .base.refusals import BadValue, Refusal
from .base.session import guarded
from .curves.transcendental import TranscendentalCurve
from .drawing.figure import figure
from .drawing.files import check_picture_file
from .drawing.plots import scene_of_answer
from .infinity.cases.surveys import survey_of
from .infinity.survey import Request
from .reading.arguments import read_domain, read_search
from .reading.doubts import AmbiguousCurveWarning
from .reading.interpretation import interpret
from .reading.notation.text.reader import parse
from .reading.options import Options
from .reading.restriction import cut
from .sketches.sketch import Sketch
from .sketches.subject import Subject

_RUNNING = "running"
_BELOW = operator.lt, operator.le


class _Arguments(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadValue(f"{message}; see --help")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Arguments(
        prog="python -m sage_gasym",
        description="Print the generalized asymptotes of a curve, or its sketch.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "curve",
        nargs="*",
        help="equations, a parametrization or a function; without it, or with -, standard input",
    )
    parser.add_argument("--real", action="store_true", help="the answer of a calculus book")
    parser.add_argument(
        "--constants", metavar="NAMES", help="the letters that are constants, as in a,b"
    )
    parser.add_argument("--parameter", metavar="NAME", help="the variable of a parametrization")
    parser.add_argument(
        "--polar", action="store_true", help="the two variables are a radius and an angle"
    )
    parser.add_argument(
        "--domain", metavar="P,Q", help="the range of the running variable, as in 0,oo or '(0,1]'"
    )
    parser.add_argument("--explain", action="store_true", help="print the derivation")
    parser.add_argument(
        "--sketch", action="store_true", help="print the whole shape, or the study of a function"
    )
    parser.add_argument("--latex", action="store_true", help="print LaTeX")
    parser.add_argument(
        "--plot",
        metavar="FILE",
        help="also save a picture, such as curve.png, curve.svg or curve.tex",
    )
    parser.add_argument(
        "--figure", metavar="FILE", help="only save a picture, in which each argument is a curve"
    )
    parser.add_argument("--window", metavar="X0,X1,Y0,Y1", help="the part that a picture shows")
    parser.add_argument(
        "--values",
        metavar="NAME=P,Q",
        action="append",
        default=[],
        help="with --figure, one curve for each value of a constant",
    )
    parser.add_argument(
        "--label", metavar="WORDS", action="append", help="the legend's entry for the next curve"
    )
    parser.add_argument("--scale", choices=["linear", "loglog", "semilogx", "semilogy"])
    parser.add_argument(
        "--marks", metavar="KINDS", help="the points to mark: all, none, or as in hole,maximum"
    )
    parser.add_argument("--no-asymptotes", action="store_true", help="do not draw the asymptotes")
    parser.add_argument(
        "--coordinates", metavar="NAMES", help="the two or three coordinates to draw"
    )
    parser.add_argument("--variables", metavar="NAMES", help="the coordinates in order, as in x,y")
    parser.add_argument("--algorithm", choices=["puiseux", "limits", "derivatives"])
    parser.add_argument("--radius", type=float, help="seek poles within this radius")
    parser.add_argument(
        "--limit",
        metavar="NAME=N",
        action="append",
        default=[],
        help="raise a limit on the size of the input",
    )
    # A blank keeps argparse from taking a formula such as -x^2+y for an option.
    is_formula = [
        a.startswith("-") and not a.startswith("--") and a not in ("-", "-h") for a in arguments
    ]
    return parser.parse_intermixed_args(
        [" " + a if blank else a for blank, a in zip(is_formula, arguments, strict=True)]
    )


def _standard_input() -> str:
    data = sys.stdin.buffer.read()
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise BadValue("the input is not Unicode; save it as UTF-8") from None


def _read_interval(text: str) -> tuple[tuple[Value, Value], list[bool]]:
    """Return the ends of an interval, and which of them are open. With no brackets, it is closed."""
    for interval in text, f"[{text}]":
        with suppress(Refusal):
            readings = parse(f"{_RUNNING} if {_RUNNING} in {interval}", [_RUNNING])
            relations, *others = (some for reading in readings for some in reading.alternatives)
            if not others and [r.operator() in _BELOW for r in relations] == [True, True]:
                break
    else:
        raise BadValue(f'--domain takes one interval, such as 0,oo or "(0,1]", not {text!r}')
    ends = relations[0].lhs(), relations[1].rhs()
    return ends, [r.operator() is operator.lt for r in relations]


def _picture_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {"coordinates": options.coordinates, "scale": options.scale}
    given["legend_label"] = options.label
    if options.window:
        ends = [end.strip() for end in options.window.split(",")]
        if len(ends) not in (4, 6):
            raise BadValue("--window takes two numbers for each axis, as in -1,1,0,2")
        given["box"] = [*zip(ends[::2], ends[1::2], strict=True)]
    if options.marks:
        kinds = [name.strip() for name in options.marks.split(",")]
        given["marks"] = {"all": True, "none": False}.get(options.marks, kinds)
    given["asymptotes"] = not options.no_asymptotes
    return {name: value for name, value in given.items() if value is not None}


def _save(result: Any, options: argparse.Namespace) -> None:
    """Save the picture of asymptotes, or of anything that a figure takes."""
    from .drawing.writing import save_scene

    settings = _picture_options(options)
    if isinstance(result, SpaceCurveAsymptotes):
        if options.plot.lower().endswith(".tex"):
            settings.setdefault("coordinates", (0, 1))
        save_scene(scene_of_answer(result, settings), options.plot)
    elif options.plot.lower().endswith((".tex", ".svg")):
        figure(result, **settings).save(options.plot)
    else:
        result.plot(**settings).save(options.plot)


@guarded
def _figure(curves: list[str], options: argparse.Namespace) -> None:
    for name in "plot", "sketch", "explain", "latex", "domain", "algorithm", "radius":
        if getattr(options, name) not in (None, False):
            raise BadValue(f"--figure only draws; leave out --{name}")
    settings = _picture_options(options)
    for setting in options.values:
        name, _, values = (part.strip() for part in setting.partition("="))
        if not name.isidentifier() or not values or name in settings:
            raise BadValue(f"write --values NAME=P,Q, as in a=1,2, not {setting!r}")
        settings[name] = values.split(",") if "," in values else values
    reading = {name: getattr(options, name) for name in ("constants", "parameter", "polar")}
    settings |= {name: value for name, value in reading.items() if value}
    figure(*curves, variables=options.variables, **settings).save(options.figure)


def _sketch(result: Sketch, options: argparse.Namespace) -> None:
    for name in "explain", "algorithm", "radius":
        if getattr(options, name) not in (None, False):
            raise BadValue(f"--{name} is for asymptotes; leave it out with --sketch")
    if options.plot:
        _save(result, options)
    print(result._latex_() if options.latex else result)


def _run(arguments: Sequence[str]) -> None:
    options = _parse(arguments)
    if options.plot is not None:
        check_picture_file(options.plot)
    for setting in options.limit:
        name, _, value = setting.partition("=")
        if not value.isdecimal():
            raise BadValue(f"write --limit NAME=N, as in degree=2000, not {setting!r}")
        set_limits(**{name: int(value)})
    curve = options.curve
    if curve in ([], ["-"]):
        if not curve and sys.stdin.isatty():
            raise BadValue('give a curve, such as "x*y = 1"; see --help')
        curve = [_standard_input()]
    if options.values and not options.figure:
        raise BadValue("--values is for --figure")
    (_figure if options.figure else _answer)(curve, options)


@guarded
def _answer(curve: list[str], options: argparse.Namespace) -> None:
    domain, is_open = _read_interval(options.domain) if options.domain else (None, [])
    reading = Options.of(
        options.variables,
        constants=options.constants,
        parameter=options.parameter,
        polar=options.polar,
        domain=domain,
        real=options.real or options.sketch,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AmbiguousCurveWarning)
        model, doubt = interpret(curve, reading)
    if any(is_open) and isinstance(model, TranscendentalCurve) and (ends := read_domain(reading)):
        typed, model = model.typed, cut(model, *ends, is_open)
        model.typed = typed
    if doubt:
        advice = re.sub(r'(\w+)="([^"]*)"', r"--\1 \2", doubt).replace("polar=True", "--polar")
        print("sage_gasym: warning:", advice, file=sys.stderr)
    if options.sketch:
        _sketch(Sketch(Subject.of(model)), options)
        return
    request = Request(options.algorithm, *read_search(None, options.radius))
    result = SpaceCurveAsymptotes(survey_of(model, request), options.real)
    if options.plot:
        _save(result, options)
    shown = result.explain() if options.explain else result
    print(shown._latex_() if options.latex else shown)


def main(arguments: Sequence[str]) -> int:
    """Run the command, and return its status."""
    try:
        _run(arguments)
    except (ValueError, TypeError, NotImplementedError, OSError) as error:
        print("sage_gasym:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
