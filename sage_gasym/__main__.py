"""The command line: ``python -m sage_gasym "x^3 + y^3 = 3*x*y"``."""

from __future__ import annotations

import argparse
import json
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

from sage.misc.latex import latex

from .answers.queries import asymptotes
from .base.limits import set_limits
from .base.refusals import BadValue
from .base.session import guarded
from .coefficients.display import prose
from .drawing.figure import figure, save_picture
from .drawing.files import check_picture_file
from .reading.arguments import read_interval
from .reading.doubts import AmbiguousCurveWarning
from .regions.region import region
from .sketches.families.family import SketchFamily
from .sketches.queries import sketch

_OF_SKETCHES = "sketch", "box", "region", "regions", "length", "meet", "critical"
"""The options that ask for a sketch, or for what follows from one."""


class _Arguments(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadValue(f"{message}; see --help")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Arguments(
        prog="python -m sage_gasym",
        description="Print the generalized asymptotes of a curve, its sketch, or a region.",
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
    parser.add_argument("--box", metavar="X0,X1,Y0,Y1", help="the part that is sketched")
    parser.add_argument(
        "--region", action="store_true", help="read inequalities; print their region and its area"
    )
    parser.add_argument(
        "--regions", action="store_true", help="print the regions of a curve, with their areas"
    )
    parser.add_argument("--length", action="store_true", help="print the length of a curve")
    parser.add_argument("--digits", type=int, default=15, help="those of an area or a length")
    parser.add_argument(
        "--meet",
        metavar="CURVE",
        help="print the points on another curve, with their multiplicities",
    )
    parser.add_argument("--between", metavar="P,Q", help="the range in which --meet seeks")
    parser.add_argument(
        "--critical",
        metavar="KIND",
        help="print the values of a constant at which the number of such points changes",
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
        help="the value of a constant; with --figure, one curve for each of several",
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


def _sides(text: str | None, option: str) -> list[tuple[str, str]] | None:
    ends = [end.strip() for end in text.split(",")] if text else []
    if len(ends) not in (0, 4, 6):
        raise BadValue(f"{option} takes two numbers for each axis, as in -1,1,0,2")
    return [*zip(ends[::2], ends[1::2], strict=True)] or None


def _values(options: argparse.Namespace) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for setting in options.values:
        name, _, values = (part.strip() for part in setting.partition("="))
        if not name.isidentifier() or not values or name in given:
            raise BadValue(f"write --values NAME=P,Q, as in a=1,2, not {setting!r}")
        given[name] = values.split(",") if "," in values else values
    return given


def _reading(options: argparse.Namespace) -> dict[str, Any]:
    names = "constants", "parameter", "polar", "variables"
    return {name: value for name in names if (value := getattr(options, name))}


def _picture_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {"coordinates": options.coordinates, "scale": options.scale}
    given["legend_label"] = options.label
    given["box"] = _sides(options.window, "--window")
    if options.marks:
        kinds = [name.strip() for name in options.marks.split(",")]
        given["marks"] = {"all": True, "none": False}.get(options.marks, kinds)
    given["asymptotes"] = not options.no_asymptotes
    return {name: value for name, value in given.items() if value is not None}


@guarded
def _figure(curves: list[str], options: argparse.Namespace) -> None:
    for name in "plot", "explain", "latex", "domain", "algorithm", "radius", *_OF_SKETCHES:
        if getattr(options, name) not in (None, False):
            raise BadValue(f"--figure only draws; leave out --{name}")
    settings = {**_picture_options(options), **_values(options), **_reading(options)}
    figure(*curves, **settings).save(options.figure)


def _read_domain(text: str | None) -> Any:
    """Return the argument ``domain``. Only SymPy's interval may lack an end."""
    if text is None:
        return None
    ends, is_open = read_interval(text)
    if not any(is_open):
        return ends
    from sympy import Interval

    return Interval(*(end._sympy_() for end in ends), *is_open)


def _tell(warning: Warning | str, *_: object) -> None:
    """Show a warning with the options of the command line in place of Python's arguments."""
    advice = re.sub(r'(\w+)="([^"]*)"', r"--\1 \2", str(warning)).replace("polar=True", "--polar")
    print("sage_gasym: warning:", advice, file=sys.stderr)


def _lines(result: Any, options: argparse.Namespace) -> Iterator[Sequence[Any]]:
    """Yield what is asked of a sketch, a family or a region, with the words between."""
    if options.region:
        yield from ([result], ["Area: ", result.area(options.digits)])
        return
    if options.sketch or not (
        options.regions or options.length or options.meet or options.critical
    ):
        yield [result]
    if isinstance(result, SketchFamily):
        if options.regions or options.length or options.meet:
            raise BadValue(
                f"give the constants values first, as in --values {result.constants()[0]}=1"
            )
        yield from (
            [value]
            for value in (result.critical_values(options.critical) if options.critical else ())
        )
    elif options.critical:
        raise BadValue("--critical is for a curve with a constant")
    if options.length:
        yield ["Length: ", result.length(options.digits)]
    for part in result.regions() if options.regions else ():
        yield [part, ", of area ", part.area(options.digits)]
    if options.meet:
        points = result.intersections(
            options.meet, options.between and read_interval(options.between)[0]
        )
        for point in points:
            yield [
                point,
                *([", of multiplicity ", point._multiplicity] if point._multiplicity else []),
            ]
        yield from [] if points else [["No common points"]]


@guarded
def _sketch(curve: list[str], options: argparse.Namespace) -> None:
    for name in "explain", "algorithm", "radius":
        if getattr(options, name) not in (None, False):
            raise BadValue(f"--{name} is for asymptotes; leave it out with --sketch")
    reading = {**_reading(options), "domain": _read_domain(options.domain), **_values(options)}
    if options.region and any(getattr(options, name) for name in _OF_SKETCHES if name != "region"):
        raise BadValue("--region reads inequalities; leave out the options for curves")
    box = _sides(options.box, "--box")
    result = region(curve, **reading) if options.region else sketch(curve, box, **reading)
    if options.plot:
        save_picture(result, options.plot, _picture_options(options))
    for line in _lines(result, options):
        typeset = (prose(part) if isinstance(part, str) else latex(part) for part in line)
        print("".join(map(str, typeset if options.latex else line)))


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
    is_sketch = any(getattr(options, name) for name in _OF_SKETCHES)
    if options.values and not (options.figure or is_sketch):
        raise BadValue("--values is for --figure, --sketch and --region")
    with warnings.catch_warnings():
        warnings.simplefilter("always", AmbiguousCurveWarning)
        warnings.showwarning = _tell  # type: ignore[assignment]
        (_figure if options.figure else _sketch if is_sketch else _answer)(curve, options)


@guarded
def _answer(curve: list[str], options: argparse.Namespace) -> None:
    result = asymptotes(
        curve,
        options.algorithm,
        domain=_read_domain(options.domain),
        radius=options.radius,
        real=options.real,
        **_reading(options),
    )
    if options.plot:
        save_picture(result, options.plot, _picture_options(options))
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
