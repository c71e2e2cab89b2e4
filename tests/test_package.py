"""The package as a whole: its names, its layers, and its manners in a session."""

import ast
import doctest
import gc
import graphlib
import inspect
import multiprocessing
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
import sage.all
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, Curve, parallel, set_verbose
from sage.repl.preparse import preparse
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_base import BackendSimple
from sage.repl.rich_output.output_catalog import OutputHtml, OutputPlainText

import sage_gasym
from sage_gasym import Refusal, asymptotes, local_branches

ROOT = Path(sage_gasym.__file__).parent
LAYERS = """base expressions coefficients coefficients/algebraic coefficients/symbolic coefficients/parametric
places curves reading univariate/expansion univariate/zeros local infinity infinity/cases answers
real real/sweep real/study real/subdivision sketches distance approximate drawing splines regions""".split()


class Notebook(BackendSimple):
    def supported_output(self):
        return {OutputPlainText, OutputHtml}


def test_no_name_of_sage_is_shadowed():
    assert not set(sage_gasym.__all__) & set(dir(sage.all))


def test_every_public_name_has_examples():
    for name in sage_gasym.__all__:
        public = getattr(sage_gasym, name)
        members = (
            [m for n, m in vars(public).items() if not n.startswith("_")]
            if inspect.isclass(public)
            else []
        )
        assert all("sage: " in item.__doc__ for item in [public, *members]), name


def test_methods_are_attached():
    curve = Curve(QQ["x,y"]("x*y - 1"))
    assert {"asymptotes", "local_branches", "hausdorff_distance"} <= set(dir(curve))
    assert "generalized asymptotes" in curve.asymptotes.__doc__ and curve.approaches("y = 0")


def imports():
    """Return the modules that each one imports, wherever in it the import stands."""
    paths = {p.relative_to(ROOT).with_suffix("").parts: p for p in ROOT.rglob("*.py")}
    graph = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
                graph[module] |= {base, *((*base, a.name) for a in node.names)} & set(paths)
    return graph


def test_a_folder_imports_only_from_those_before_it():
    def level(module):
        if len(module) == 1:
            assert module[0] in ("__init__", "__main__"), "no module lies loose at the top"
            return len(LAYERS)
        folder = "/".join(module[:-1])
        return LAYERS.index(folder if folder in LAYERS else module[0])

    for module, others in imports().items():
        assert all(level(other) <= level(module) for other in others), module


def test_a_name_stands_for_one_class_or_type():
    pattern = re.compile(r"^(?:class (\w+)|(\w+): TypeAlias)", re.MULTILINE)
    names = Counter(
        "".join(n) for path in ROOT.rglob("*.py") for n in pattern.findall(path.read_text())
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_circle_of_imports():
    graph = imports()
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph) > 90


def run(code):
    return subprocess.run([sys.executable, "-c", code], text=True, capture_output=True)


def test_import_loads_nothing_heavy():
    code = "import sys, sage.all; old = set(sys.modules); import sage_gasym; print(*set(sys.modules) - old)"
    loaded = set(run(code).stdout.split())
    assert "sage_gasym" in loaded and not loaded & {"sympy", "numpy", "matplotlib"}


def test_airy_functions_do_not_start_maxima():
    code = """if True:
        import sys, sage.all, sage_gasym
        print(sage_gasym.asymptotes("1/airy_ai(-x)", real=True))
        print(sage_gasym.asymptotes("airy_ai(acosh(-x)^(1/3))"))
        print(sage_gasym.asymptotes("airy_ai(sin(airy_bi(4 - x^2)*(2/x)))"))
        print(sage_gasym.asymptotes("airy_bi(a + 1/x + 1) + airy_ai(factorial(x))", domain=(1, 2)))
        print(sage_gasym.asymptotes("1/airy_ai(atan(erfi(x/(x + 2))))"))
        print(sage_gasym.asymptotes("airy_bi(x^2 + frac((x^2 + 1)^(1/3))/x)"))
        print("sage.interfaces.maxima_lib" in sys.modules)"""
    lines = run(code).stdout.splitlines()
    assert "  x = 2.338107410?" in lines and lines[-1] == "False"


def test_import_without_sage_says_how_to_get_it():
    assert "passagemath" in run("import sys; sys.modules['sage'] = None; import sage_gasym").stderr


def test_interrupt_leaves_a_branch_usable():
    curve = "2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4"
    branch = local_branches(curve, (0, 0))[0]
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.05)
            branch.parametrization(20000)
        finally:
            cancel_alarm()
    assert branch.parametrization(300) == local_branches(curve, (0, 0))[0].parametrization(300)


def test_results_typeset_in_a_notebook_only():
    manager, result = get_display_manager(), asymptotes("y = x^2 + 1/x")
    assert result._rich_repr_(manager) is None
    terminal = manager.switch_backend(Notebook())
    try:
        assert "y = x^{2}" in result._rich_repr_(manager).html.get_str()
    finally:
        manager.switch_backend(terminal)


def test_verbose(capsys):
    set_verbose(1)
    try:
        asymptotes("x*y = 1, z = x")
    finally:
        set_verbose(0)
    assert "projecting" in capsys.readouterr().out


CURVES = ["x^3 + y^3 = 3*x*y", "x*exp(1/x)", "x*(y - sqrt(2)*x - I) = 1", "1/(x - I) + exp(x)"]


def several(text):
    A = asymptotes(text)
    return A, A[0], A.families()[0], A.branches()[0], A.ends()


@pytest.fixture
def no_collection():
    """PARI crashes if another thread happens to free its objects."""
    gc.disable()
    yield
    gc.enable()


def test_parallel(no_collection):
    expected = list(map(several, CURVES))
    for (arguments, _), result in parallel(2)(asymptotes)(CURVES):
        assert result == asymptotes(*arguments)
    with multiprocessing.Pool(1) as pool:
        assert pool.map(several, CURVES) == expected
        with pytest.raises(Refusal, match="empty"):
            pool.map(asymptotes, [""])
    with ProcessPoolExecutor(1) as executor:
        assert list(executor.map(several, CURVES)) == expected


def test_a_thread_gets_an_error(no_collection):
    A = asymptotes(CURVES[0])
    with ThreadPoolExecutor(1) as executor:
        for call in (asymptotes, CURVES[0]), (str, A), (len, sage.all.loads(sage.all.dumps(A))):
            with pytest.raises(RuntimeError, match="main thread"):
                executor.submit(*call).result()


def test_readme_examples():
    blocks = (Path(__file__).parent.parent / "README.md").read_text().split("```")[1::2]
    examples = "\n".join(block for block in blocks if "sage: " in block)
    test = doctest.DocTestParser().get_doctest(
        examples.replace("sage: ", ">>> "), dict(vars(sage.all)), "README", None, 0
    )
    for example in test.examples:
        example.source = preparse(example.source).strip() + "\n"
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 5 and not result.failed


def test_no_garbage_is_left_where_freeing_it_aborts_a_symbolic_operation():
    code = """
import gc
from sage.all import SR, function
from sage_gasym import asymptotes
f = function("f", derivative_func=lambda *_, **__: SR(gc.collect()))
gc.disable()
cycle = [asymptotes("x + atan(x)")]
cycle += [cycle, str(cycle)]
del cycle
f(SR.var("x")).derivative()
"""
    assert run(code).returncode == 0
