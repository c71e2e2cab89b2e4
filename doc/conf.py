"""Sphinx settings. The pictures are drawn by the package while the manual is built."""

from pathlib import Path

import sage_gasym

project = "sage_gasym"
release = sage_gasym.__version__
copyright = "the sage_gasym developers"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "none"
exclude_patterns = ["_build"]
html_theme_options = {"page_width": "1200px", "body_max_width": "none"}
autodoc_typehints = "none"
autodoc_member_order = "bysource"

_FOLDER = Path(__file__).parent / "_build" / "pictures"
_CUBIC = "y^2 = x^3 + x^2 + 10^-6"
_LOOP = "(x + I y)(x + I y + 1)(x + I y + 2)"
_FOLIUM = sage_gasym.sketch("x^3 + y^3 = 3xy")
_PICTURES = {
    "sketch": lambda: sage_gasym.sketch("y^2 = x^2*(y + 1)").plot(),
    "study": lambda: sage_gasym.sketch("(x^2 + 2*x - 3)/(x^2 - 1)").plot(),
    "figure": lambda: sage_gasym.figure(
        "p = 8T/(3v - 1) - 3/v^2", T=[0.85, 1, 1.1], box=((0.2, 4), (-0.5, 2))
    ).plot(),
    "locus": lambda: sage_gasym.figure(
        sage_gasym.sketch(f"Im({_LOOP}) = 0, Re({_LOOP}) <= 0"),
        labels=["root locus"],
        box=((-4, 1), (-2.5, 2.5)),
    ).plot(),
    "isotherms": lambda: sage_gasym.figure(
        "p = 8T/(3v - 1) - 3/v^2, v > 1/3", T=[0.85, 1, 1.1], box=((0.4, 4), (0, 2))
    ).plot(),
    "dispersion": lambda: sage_gasym.figure(
        sage_gasym.sketch("k^2 (1 - w^2) = w^2 (4 - w^2), k >= 0, w >= 0", variables="k,w"),
        box=((0, 5), (0, 5)),
    ).plot(),
    "loop": lambda: sage_gasym.figure(
        _FOLIUM, _FOLIUM.regions()[2], labels=["folium", "loop"]
    ).plot(),
    "projection": lambda: sage_gasym.figure(
        "y^2 + 2xz - 2yz + x = 3, z = y^2 - xy", coordinates="x,z"
    ).plot(),
    "space": lambda: sage_gasym.plot_asymptotes("y^2 + 2*x*z - 2*y*z + x = 3, z = y^2 - x*y"),
    "sequence": lambda: sage_gasym.plot_asymptotes("x/sin(2*x)"),
    "cases": lambda: sage_gasym.asymptotes("x^2 - a*y^2 + b*y = 1", real=True).cases().plot(),
    "tacnode": lambda: sage_gasym.plot_local_branches(
        "2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4", (0, 0), pade=(2, 3)
    ),
    "approximation": lambda: sage_gasym.plot_approximation(
        _CUBIC, sage_gasym.approximate_parametrization(_CUBIC, 1e-3)
    ),
}
_FOLDER.mkdir(parents=True, exist_ok=True)
for _name, _draw in _PICTURES.items():
    _draw().save(str(_FOLDER / f"{_name}.png"))
