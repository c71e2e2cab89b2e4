"""
Objects saved by a release must load in every later one.

Never write a file in ``saved`` again. For a new class or format, add an entry here and run
``python tests/base/test_storage.py``, which saves only the missing ones.
"""

from copy import deepcopy
from pathlib import Path

import pytest
from sage.all import SR, assuming, assumptions, dumps, load, loads, save, sqrt

from sage_gasym import ParametricCurve, asymptotes, infinity_branches, local_branches, set_limits
from sage_gasym.answers.infinity_branch import InfinityBranch, branches_of
from sage_gasym.base.storage import VERSION, reopen
from sage_gasym.infinity.survey import Survey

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


@pytest.mark.parametrize("name", OBJECTS)
def test_saved_object_loads(name):
    loaded, fresh = load(str(SAVED / f"{name}.sobj")), OBJECTS[name]()
    assert loaded == fresh and str(loaded) == str(fresh)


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


def test_an_open_answer_of_an_earlier_release_loses_no_asymptote():
    # Si(4 - x^2)*sec(exp(-x)), which listed 13 when it was saved, and this pole as the last.
    rows = [*map(str, load(str(SAVED / "2-open-answer.sobj")))]
    assert len(rows) >= 13 and "x = -4*I*pi + log(-2/pi)" in rows


def test_an_answer_loses_no_pole_to_those_that_are_now_examined_first():
    # tan(4 - x^2)/Ci(exp(1/x)) with real=True, which listed 11 when it was saved, and this as the last.
    rows = [*map(str, load(str(SAVED / "2-isolated-poles.sobj")))]
    assert len(rows) >= 11 and "x = 0.2595225822?" in rows


def test_an_answer_loses_no_pole_where_the_search_now_starts_elsewhere():
    # log(sin(1/x) + x) with real=True, which listed this among 18 when it was saved.
    assert "x = 0.002257505418?" in map(str, load(str(SAVED / "2-crowded-poles.sobj")))


def test_an_answer_of_the_first_counting_keeps_its_rows():
    # log(cot(exp(x^2 + 1))), which listed ten poles and two sequences when it was saved.
    A = load(str(SAVED / "2-first-counting.sobj"))
    assert "x = -1/2*sqrt(-8*I*pi + 4*log(-2*pi) - 4)" in str(A) and len(A.sequences()) >= 2


def test_an_answer_of_the_second_counting_keeps_its_rows():
    # r = cot(theta^2)^2 with real=True, which listed 17 when it was saved under this limit.
    before = set_limits(steps=20000)
    try:
        fresh = asymptotes("r = cot(theta^2)^2", real=True)
        assert len(fresh) < 17 <= len(load(str(SAVED / "2-second-counting.sobj")))
    finally:
        set_limits(**before)


def test_a_branch_loads_though_the_search_now_ends_before_it():
    branch = load(str(SAVED / "2-open-answer.sobj"))[-2].branches()[0]
    survey, label = branch._stored()
    short = Survey(survey.curve, survey.request._replace(effort=0.5, patience=1))
    assert not any(b._has_label(label) for b in branches_of(short))
    assert str(InfinityBranch._restored((short, label))) == str(branch)


def test_an_answer_loses_no_pole_where_the_steps_are_counted_higher():
    saved = asymptotes("tan(4 - x^2)/Ci(exp(1/x))", real=True)._survey
    *data, reach = saved._stored()
    data[1:] = saved.request._replace(effort=0.6)
    short, whole = (len(Survey._restored((*data, *more)).single) for more in ([], [reach]))
    assert short < len(saved.single) <= whole


def test_a_case_loads_though_the_constants_now_split_otherwise():
    survey = asymptotes("exp(a*x)", real=True).cases()[1]._survey
    template, request, assumed, [(a, signs)] = survey._stored()
    loaded = survey._restored((template, request, assumed, [(a**3 + a, signs)]))
    assert [r.text().plain for r in loaded.relations] == ["a = 0"]


@pytest.mark.parametrize("text", ["1/(x - tan(x))", "a/sin(x) + 1/(x - cos(x))"])
def test_the_limit_on_steps_is_stored(text):
    A = asymptotes(text, real=True)
    stored, printed, before = dumps(A), str(A), set_limits(steps=1000)
    try:
        assert str(asymptotes(text, real=True)) != printed == str(loads(stored))
    finally:
        set_limits(**before)


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="later release"):
        reopen(VERSION + 1, "asymptote", b"", [])


if __name__ == "__main__":
    for name, make in OBJECTS.items():
        if not (SAVED / f"{name}.sobj").exists():
            save(make(), str(SAVED / name))
