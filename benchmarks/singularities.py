"""Time ``singularities``, printed, beside Singular's ``genus``, which does part of that work."""

from sage.all import Curve, fork
from speed import PLANE, dense, seconds

from sage_gasym import singularities


def projection():
    f, g = dense(3, 3, seed=1), dense(3, 3, seed=2)
    return PLANE(f.resultant(g, f.parent().gen(2)))


PATIENCE = 30


@fork(timeout=PATIENCE)
def genus_time(f):
    """Run in a process of its own, since it may have to be stopped."""
    return seconds(lambda g: Curve(g).genus(), f, 3)


CURVES = {
    "A4 and a point at infinity": PLANE("y^2 - x^5 - x^6"),
    "tacnode and node": PLANE("2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4"),
    "astroid": PLANE("(x^2 + y^2 - 1)^3 + 27*x^2*y^2"),
    "y^2 = x^7 - 1": PLANE("y^2 - x^7 + 1"),
    "two dense cubic surfaces, projected": projection(),
}

if __name__ == "__main__":
    print(f"{'curve':40}{'ours':>10}{'genus':>10}")
    for name, f in CURVES.items():
        ours = seconds(lambda g: str(singularities(g)), f, 3)
        theirs = genus_time(f)
        shown = f"{theirs:9.3f}s" if isinstance(theirs, float) else f"{f'> {PATIENCE}':>9}s"
        print(f"{name:40}{ours:9.3f}s{shown}", flush=True)
