"""
Objects saved by a release must load in every later one.

Never write a file in ``saved`` again. For a new class or format, add an entry here and run
``python tests/base/test_storage.py``, which saves only the missing ones.
"""

import pickle
import subprocess
import sys
from copy import deepcopy
from pathlib import Path

import pytest
from sage.all import SR, assuming, assumptions, dumps, load, loads, save, sqrt

from sage_gasym import (
    ParametricCurve,
    asymptotes,
    infinity_branches,
    local_branches,
    region,
    set_limits,
    singularities,
    sketch,
)
from sage_gasym.base.storage import VERSION, reopen

SAVED = Path(__file__).parents[1] / "saved"
OBJECTS = {
    "1-plane": lambda: asymptotes("x^3 + y^3 = 3*x*y"),
    "1-space-real": lambda: asymptotes("x*y = sqrt(2), z = x + y").real().lines(),
    "1-function": lambda: asymptotes("tan(x) + atan(x)", radius=5),
    "1-absolute-value": lambda: asymptotes("abs(x) + 1/x"),
    "1-asymptote": lambda: asymptotes("y^3 = 2*x^3 + x^2")[2],
    "1-symbolic-asymptote": lambda: asymptotes("x + atan(x)")[0],
    "1-isolated-zero": lambda: asymptotes("1/(x - cos(x))", radius=1)[1],
    "1-family": lambda: asymptotes("y^3 = 2*x^3 + x^2").families()[0],
    "1-branch": lambda: infinity_branches("x^2*y^2 = 2")[1],
    "1-function-branch": lambda: infinity_branches("x*exp(1/x)")[2],
    "1-end": lambda: asymptotes("(s, 1/s^2)").ends()[3],
    "2-plane": lambda: asymptotes("x^3 + y^3 = 3*x*y"),
    "2-constants": lambda: asymptotes("x^2 - a*y^2 + b*y = 1"),
    "2-case": lambda: asymptotes("x^2 - a*y^2 + b*y = 1", real=True).cases()[2],
    "2-numbered-root": lambda: asymptotes("y^3 + a*x^2*y + x^3 = 1")[0],
    "2-function-with-constants": lambda: asymptotes("c/(1 + exp(-a(x - b)))", real=True),
    "2-pieces": lambda: asymptotes("x*abs(x) + y*abs(y) = 1"),
    "2-domain": lambda: asymptotes("1/(x - tan(x))", domain=(0, 5))[1],
    "2-roots": lambda: asymptotes("x^(1/3) + y^(1/3) + x*y = 0"),
    "2-sequence": lambda: asymptotes("x/sin(2*x)", real=True).sequences()[0],
    "2-indices": lambda: asymptotes("x/sin(2*x)", real=True).sequences()[0].indices(),
    "2-large-argument": lambda: asymptotes("gamma(x + 20000)/x", real=True),
    "2-reach": lambda: asymptotes("x*exp(1/x) + 1/sin(x)", real=True),
    "2-explanation": lambda: asymptotes("x*exp(1/x)").explain(),
    "2-local-branches": lambda: local_branches("y^2 = a*x^2 + x^3", (0, 0)),
    "1-parametric": lambda: ParametricCurve("(s^2, I/s)"),
    "1-local-branch": lambda: local_branches("(x^2 - 2)^2 = 3*y^2", (sqrt(2), 0))[1],
}
# Format 3 has each kind that the earlier ones had, and these.
KINDS = {name[2:]: make for name, make in OBJECTS.items()} | {
    "function-case": lambda: asymptotes("(a*exp(x) + b)/(exp(x) + a)", real=True).cases()[1],
    "function-end": lambda: asymptotes("x*exp(1/x)").ends()[1],
    "singularities": lambda: singularities("(y^2 - x^5)*(x^2 + y^2 - 2)"),
    "singularity-in-space": lambda: singularities("(t^2, t^3, t^4)")[0],
    "branch-in-a-chart": lambda: singularities("y^2 = x^5")[1].branches()[0],
    "member": lambda: asymptotes("tan(x)").sequences()[0](100),
    "member-branch": lambda: infinity_branches("tan(x)")[1],
    "sketch": lambda: sketch("x^3 + y^3 = 3x*y"),
    "sketch-in-space": lambda: sketch("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1"),
    "sketch-point": lambda: sketch("x^3 + y^3 = 3x*y").points("maximum")[0],
    "sketch-component": lambda: sketch("y^2 = x^3 - x").components()[1],
    "sketch-end": lambda: sketch("x*y = 1").components()[0].ends()[1],
    "study": lambda: sketch("x*exp(1/x)"),
    "study-point": lambda: sketch("log(x)/x").points("maximum")[0],
    "study-of-a-polar-curve": lambda: sketch("r = 1 + cos(theta)"),
    "study-of-two-sheets": lambda: sketch("y^2 = x*log(x)^2"),
    "sketch-set": lambda: sketch("tan(x)").domain(),
}
OBJECTS |= {f"3-{name}": make for name, make in KINDS.items()}
# Format 3 kept a polar curve as its parametrization.
del OBJECTS["3-study-of-a-polar-curve"]
KINDS |= {
    "part": lambda: sketch("x*y = 1, x > 0").asymptotes(),
    "sketch-in-a-box": lambda: sketch("r = sin(3 theta)", box=((0, 1), (-1, sqrt(2)))),
    "study-by-subdivision": lambda: sketch("x^2 + y^2 = 2 + sin(x*y)"),
    "study-point-of-a-system": lambda: sketch("x^2 + y^2 = 2 + sin(x*y)").points("maximum")[0],
    "study-of-a-family": lambda: sketch("y^2 = x^3 - 3x + a"),
    "study-of-a-case": lambda: sketch("y^2 = x^3 - 3x + a").cases()[2],
    "family-point": lambda: sketch("(x - k) e^(-x)").cases()[0].points("maximum")[0],
    "general-singularities": lambda: singularities("y^2 = (x - a)^2*(x + 1)"),
    "common-point": lambda: sketch("y = x^3").intersections("y = 0")[0],
    "region": lambda: region("x^2 <= y < 1"),
    "region-of-a-curve": lambda: sketch("x^3 + y^3 = 3x*y").regions()[2],
    "boundary": lambda: region("x^2 <= y < 1").boundary(),
    "sketch-of-a-union": lambda: sketch("y = sqrt(x) or x^2 + y^2 = a", a=2),
}
OBJECTS |= {f"4-{name}": make for name, make in KINDS.items()}


@pytest.fixture
def no_search(monkeypatch):
    """Return a function after whose call any examination of a curve fails."""
    return lambda: monkeypatch.setattr("sage_gasym.infinity.survey.examine", None)


@pytest.mark.parametrize("name", OBJECTS)
def test_saved_object_loads(name, no_search):
    fresh = OBJECTS[name]()
    printed = str(fresh)
    if name[0] in "34" and "study" not in name:
        no_search()
    loaded = load(str(SAVED / f"{name}.sobj"))
    assert loaded == fresh and str(loaded) == printed


def test_a_saved_spline_is_not_fitted_again():
    B = load(str(SAVED / "3-spline.sobj"))
    assert B.pieces() == (((0, 0), (1, 1), (2, 2), (3, 3)),) and B.box() == ((0, 3), (0, 3))
    assert B.error() * 10**6 == 63 and "(0,0) -- (3,3)" in B.tikz()


@pytest.mark.parametrize("name", ["panels", "picture-in-space"])
def test_a_saved_picture_is_drawn(name, tmp_path):
    load(str(SAVED / f"3-{name}.sobj")).save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").stat().st_size > 10000


def test_a_saved_polar_curve_opens():
    S = load(str(SAVED / "3-study-of-a-polar-curve.sobj"))
    assert S == sketch("r = 1 + cos(theta)") and "Cusp at (0, 0) where theta = pi" in str(S)


def test_a_saved_study_of_an_equation_opens():
    S = load(str(SAVED / "3-study-of-an-equation.sobj"))
    assert "y -> +oo on one arc" in str(S) and S.points("singular")[0].coordinates() == (1, 0)


def test_an_assumption_takes_nothing_from_a_stored_object():
    A = asymptotes("abs(x) + 1/x")
    stored, x = dumps(A), SR.var("x")
    with assuming(x > 0):
        for B in loads(stored), deepcopy(A), load(str(SAVED / "1-absolute-value.sobj")):
            assert str(B) == str(A) and len(B) == 3
        assert len(assumptions()) == 1 and str(abs(x)) == "x"


def test_no_cache_is_stored():
    branch = infinity_branches("x^3 + y^3 = 3*x*y")[0]
    size = len(dumps(branch))
    branch.series(300)
    assert len(dumps(branch)) == size and loads(dumps(branch)).series(5) == branch.series(5)


def test_the_steps_do_not_depend_on_earlier_work():
    before = set_limits(steps=3000)
    try:
        first, second = (asymptotes("1/(x - tan(x))", real=True) for _ in range(2))
        assert "steps" in str(first) and str(first) == str(second) == str(loads(dumps(first)))
    finally:
        set_limits(**before)


@pytest.mark.parametrize(
    "name", "open-answer isolated-poles crowded-poles first-counting second-counting".split()
)
def test_an_open_answer_from_between_the_releases_opens(name):
    loaded = load(str(SAVED / f"2-{name}.sobj"))
    assert "Unresolved" in str(loaded) and len(loaded) > 9


def test_an_open_answer_of_format_2_keeps_its_rows_and_is_then_a_value(no_search):
    rows = (SAVED / "2-released-open-answer.txt").read_text().splitlines()
    loaded = load(str(SAVED / "2-released-open-answer.sobj"))
    assert set(rows) <= set(map(str, loaded))
    stored = dumps(loaded)
    no_search()
    assert str(loads(stored)) == str(loaded)


@pytest.mark.parametrize(
    "text", ["1/(x - tan(x))", "a/sin(x) + 1/(x - cos(x))", "log(x)/(x - tan(x))"]
)
@pytest.mark.parametrize("real", [False, True])
def test_an_open_answer_loads_as_it_was_found(text, real, no_search):
    before = set_limits(steps=3000)
    try:
        A = asymptotes(text, real=real)
        derivation = A.explain()
    finally:
        set_limits(**before)
    assert str(A) != str(asymptotes(text, real=real))
    no_search()
    B, explained = loads(dumps((A, derivation)))
    assert B == A and str(B) == str(A) and str(explained) == str(derivation)
    assert str(B.unresolved()) == str(A.unresolved()) and str(B.cases()) == str(A.cases())


def test_a_series_is_rebuilt_at_its_own_end(no_search):
    branches = infinity_branches("x*exp(1/x) + 1/(x - pi)") + infinity_branches("a*x + atan(x)")
    stored = dumps(branches[:2] + branches[-1:])
    no_search()
    for old, new in zip(branches[:2] + branches[-1:], loads(stored), strict=True):
        assert str(new.series(3)) == str(old.series(3))


def test_a_case_with_letters_opens_in_another_process(tmp_path):
    A = asymptotes("(a*exp(x) + b)/(exp(x) + a)", real=True)
    (tmp_path / "answer").write_bytes(pickle.dumps(A))
    code = "import pickle, sys; A = pickle.load(open(sys.argv[1], 'rb')); print(A.cases(), A.explain())"
    printed = subprocess.check_output([sys.executable, "-c", code, tmp_path / "answer"], text=True)
    assert printed == f"{A.cases()} {A.explain()}\n"


def test_listing_the_members_changes_nothing():
    A = asymptotes("(x^2)^psi(4 - x^2)")
    said = str(A), A.unresolved()
    assert len(A) > 100 and (str(loads(dumps(A))), A.unresolved()) == said


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="later release"):
        reopen(VERSION + 1, "asymptote", b"", [])


if __name__ == "__main__":
    for name, make in OBJECTS.items():
        if not (SAVED / f"{name}.sobj").exists():
            save(make(), str(SAVED / name))
