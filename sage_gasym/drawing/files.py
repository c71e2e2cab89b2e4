"""The names under which a picture is saved: over nothing but an earlier one."""

from __future__ import annotations

import re
from pathlib import Path

from ..base.refusals import BadValue

_SIGNATURES = {
    ".png": rb"\A.{,200}Software\0Matplotlib",
    ".pdf": rb"\A(?!.*/PTEX\.).*/Producer \(Matplotlib pdf backend",
    ".svg": rb"\A<svg [^>]*>\s*<title>(The real curve|A figure of) |\A.{,1000}<dc:title>Matplotlib",
    ".eps": rb"\A.{,500}%%Creator: [Mm]atplotlib",
    ".ps": rb"\A.{,500}%%Creator: [Mm]atplotlib",
    ".pgf": rb"\A%% Creator: Matplotlib",
    ".tex": rb"\A% (The real curve|A figure of) .*\\end\{tikzpicture\}\s*\Z",
}
"""How to know a picture that we write, ourselves or through Sage, by the ending of its name."""


def check_picture_file(name: str) -> None:
    """Refuse a name that is no picture's, and one whose file holds something else."""
    path = Path(name)
    if (signature := _SIGNATURES.get(path.suffix.lower())) is None:
        raise BadValue(
            f"the name of a picture ends in one of {', '.join(_SIGNATURES)}; {name} does not"
        )
    if path.is_file() and (old := path.read_bytes()) and not re.match(signature, old, re.DOTALL):
        raise BadValue(
            f"{name} exists, and is no picture of ours; remove it, or choose another name"
        )
