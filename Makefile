# Every target sets up what it needs. With SAGE=sage they run on your own SageMath; without it,
# on passagemath in .venv.
PYTHON ?= python3
SAGE ?=
JOBS ?= 2
export PYTHONPATH := $(CURDIR)

# The matrices are small, so more threads only get in the way.
export OPENBLAS_NUM_THREADS := 1

ifeq ($(SAGE),)
export PATH := $(CURDIR)/.venv/bin:$(PATH)
READY := .venv/.ready
RUN := .venv/bin/python
DOCTEST := .venv/bin/sage -t
CHECKS := pytest doctest doc lint notebook
else
# Recent versions of SageMath have no -python and no -t, and older ones need them for their environment.
ifeq ($(shell $(SAGE) -python -c "print('yes')" 2>/dev/null),yes)
RUN := $(SAGE) -python
DOCTEST := $(SAGE) -t
else
RUN := $(shell $(SAGE) -c "import sys; print(sys.executable)")
DOCTEST := $(RUN) -m sage.doctest
export PATH := $(dir $(RUN)):$(PATH)
endif
ifeq ($(RUN),)
$(error $(SAGE) does not start; give its full path, as in SAGE=/opt/sage/bin/sage)
endif
TOOLS := .tools/$(shell $(RUN) -c "import sys; print(sys.implementation.cache_tag)")
READY := $(TOOLS)/.ready
pytest-%: PYTHONPATH := $(CURDIR):$(CURDIR)/$(TOOLS)
CHECKS := pytest doctest
endif

.PHONY: demo install test lint pytest doctest doc notebook bench rates dist clean

demo: $(if $(SAGE),,$(READY))
	$(RUN) -m sage_gasym "x^3 + y^3 = 3*x*y" --plot demo.png
	$(RUN) -m sage_gasym "y^2 + 2*x*z - 2*y*z + x = 3, z = y^2 - x*y"
	$(RUN) -m sage_gasym "((s^2 + 5)/(s*(s - 2)^2), (s^2 + 3*s + 1)/(s*(s - 2)))"
	@echo "The first curve is drawn in demo.png."

install: $(if $(SAGE),,$(READY))
	$(if $(SAGE),$(RUN) -m pip install .,@echo "It is installed; start .venv/bin/sage.")

# The longest checks come first, so that the short ones fill the gaps.
test: $(READY)
	$(MAKE) --no-print-directory -j$(JOBS) $(CHECKS)

lint: .venv/.ready
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

# Plain processes: pytest-xdist runs a thread, on which a garbage collection can crash PARI.
pytest: $(addprefix pytest-,$(shell seq $(JOBS)))

pytest-%: $(READY)
	$(RUN) -m pytest -q --share $*/$(JOBS)

doctest: $(READY)
	$(DOCTEST) -p $(JOBS) --force-lib sage_gasym doc/*.rst

doc: .venv/.ready
	.venv/bin/python -m sphinx -q -W --keep-going -b html doc doc/_build/html

notebook: .venv/.ready
	.venv/bin/python -m nbconvert --execute --to html --output-dir doc/_build doc/tour.ipynb

bench: $(READY)
	$(RUN) benchmarks/calls.py
	$(RUN) benchmarks/speed.py
	$(RUN) benchmarks/functions.py
	$(RUN) benchmarks/singularities.py
	$(RUN) benchmarks/sketches.py
	$(RUN) benchmarks/studies.py
	$(RUN) benchmarks/figures.py
	$(RUN) benchmarks/plane.py
	$(RUN) benchmarks/sympy_limits.py

rates: $(READY)
	$(RUN) benchmarks/splines.py
	$(RUN) benchmarks/approximation.py

dist: .venv/.ready
	.venv/bin/python -m build

# uv installs passagemath five times as fast as pip does.
.venv/.ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet uv
	.venv/bin/uv pip install --quiet --python .venv/bin/python --only-binary :all: -r pyproject.toml --all-extras
	.venv/bin/uv pip install --quiet --python .venv/bin/python --no-deps -e .
	touch $@

# The test tools go into a folder here, and leave your Sage as it is.
.tools/%/.ready: pyproject.toml
	$(RUN) -m pip install --quiet --upgrade --target $(@D) pytest hypothesis
	touch $@

clean:
	rm -rf .venv .tools build dist doc/_build demo.png *.egg-info
