"""The package as a whole: its names, its layers, and its manners in a session."""

import ast
import doctest
import inspect
import subprocess
import sys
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
from sage_gasym import asymptotes, local_branches

ROOT = Path(sage_gasym.__file__).parent
LAYERS = ["places", "curves", "analytic", "infinity", "local", "approximate", "plotting"]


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


def test_imports_point_towards_places():
    for level, layer in enumerate(LAYERS):
        for path in (ROOT / layer).glob("*.py"):
            imports = [
                n
                for n in ast.parse(path.read_text()).body
                if isinstance(n, ast.ImportFrom) and n.level == 2
            ]
            assert not {n.module.split(".")[0] for n in imports} & set(LAYERS[level:]), path


def run(code):
    return subprocess.run([sys.executable, "-c", code], text=True, capture_output=True)


def test_import_loads_nothing_heavy():
    code = "import sys, sage.all; old = set(sys.modules); import sage_gasym; print(*set(sys.modules) - old)"
    loaded = set(run(code).stdout.split())
    assert "sage_gasym" in loaded and not loaded & {"sympy", "numpy", "matplotlib"}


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


def test_parallel():
    for (arguments, _), result in parallel(2)(asymptotes)(["x^3 + y^3 = 3*x*y", "x*exp(1/x)"]):
        assert result == asymptotes(*arguments)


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
